//! Which tokens get the usual texts of their names.
//!
//! A lexer gives each text to one token. So of `IDENTIFIER` and `TYPE_NAME` only the likelier gets
//! `x`, and the other keeps just its own name. Each candidate has a few samples, and is admitted if
//! the tokens before it leave it any of those.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::tokens::{Token, TokenId};
use crate::grammar::{Matching, Pattern};
use crate::notation::tokens::{Class, Use, UseKind, Usual, usual_texts, words};

/// The samples of a name with no pool are found among these, and among single characters.
const PROBES: [&str; 3] = ["true", "false", "\n"];

pub struct Candidate {
    pub id: TokenId,
    pub pattern: Arc<Pattern>,
    samples: Vec<String>,
}

impl Candidate {
    /// The values to generate, as a `@pool` lists them. A pool cannot hold a line end.
    pub fn pool(&self) -> Option<String> {
        let has_blank = self.samples.iter().any(|own| own.trim().is_empty());
        (!has_blank).then(|| self.samples.join(","))
    }
}

/// The customary ones of `tokens`, in the order in which a lexer should try them. `typed` has the
/// names that carry a value, and `of_types` those that stand where the name of a type does.
pub fn best_first<'t>(
    tokens: impl Iterator<Item = (TokenId, &'t Token)>,
    typed: &FxHashSet<&str>,
    of_types: &FxHashSet<String>,
) -> Vec<Candidate> {
    let tokens: Vec<(TokenId, &Token)> = tokens.collect();
    let has_types = tokens.iter().any(|(_, token)| typed.contains(token.text()));
    let mut found = Vec::new();
    for (id, token) in tokens {
        let is_typed = typed.contains(token.text());
        // Where tokens have types, an `INT` that has none carries no value, and so is a keyword.
        let may_be_keyword = of_types.contains(token.text()) || (has_types && !is_typed);
        if let Some(usual) = usual_of(token, is_typed, may_be_keyword) {
            let rank = (!is_typed, words(token.text()).len(), Reverse(token.uses));
            found.push((rank, id, token, usual));
        }
    }
    found.sort_by_key(|(rank, ..)| *rank);
    let mut seen = FxHashSet::default();
    found.retain(|(.., usual)| seen.insert(usual.regex));
    let candidates = found
        .into_iter()
        .filter_map(|(_, id, token, usual)| Some((usual.class, candidate(id, token, usual)?)));
    let mut candidates: Vec<(Class, Candidate)> = candidates.collect();
    candidates.sort_by_key(|(class, own)| lexer_order(*class, &own.pattern));
    candidates.into_iter().map(|(_, own)| own).collect()
}

fn usual_of(token: &Token, is_typed: bool, may_be_keyword: bool) -> Option<&'static Usual> {
    // Without a value, `VAR` is the keyword of a declaration.
    if is_typed && token.text().eq_ignore_ascii_case("var") {
        return usual_texts("identifier");
    }
    let name = Use {
        name: token.text(),
        span: token.span,
        kind: UseKind::Name,
        names_a_type: may_be_keyword,
        body_of: None,
    };
    name.usual().filter(|_| !token.is_end)
}

/// The narrower goes first: `true` before names, and integers and fractions before any number.
fn lexer_order(class: Class, pattern: &Pattern) -> (bool, bool, bool) {
    let is_any_number = pattern.matches_all_of("1") && pattern.matches_all_of("1.5");
    (
        class == Class::Character,
        class == Class::Identifier,
        is_any_number,
    )
}

fn candidate(id: TokenId, token: &Token, usual: &Usual) -> Option<Candidate> {
    let pattern = Pattern::new(usual.regex, Matching::EveryLength, token.span).ok()?;
    // Spaces must be left to part the names of tokens.
    if pattern.matches_all_of(" ") {
        return None;
    }
    let mut samples = Vec::new();
    if usual.pool.is_empty() {
        samples.extend(PROBES.map(str::to_owned));
        samples.extend(
            ('0'..='z')
                .filter(char::is_ascii_alphanumeric)
                .map(String::from),
        );
    }
    for value in usual.pool.split(',') {
        match value.as_bytes() {
            [first, b'.', b'.', last] => {
                samples.extend((*first..=*last).map(|c| char::from(c).to_string()));
            }
            _ => samples.push(value.to_owned()),
        }
    }
    samples.retain(|sample| pattern.matches_all_of(sample));
    Some(Candidate {
        id,
        pattern: Arc::new(pattern),
        samples,
    })
}

/// The texts that have a token already.
pub struct TakenTexts<'t> {
    texts: FxHashSet<&'t str>,
    patterns: Vec<Arc<Pattern>>,
}

impl<'t> TakenTexts<'t> {
    pub fn new(
        texts: impl Iterator<Item = &'t str>,
        patterns: impl Iterator<Item = Arc<Pattern>>,
    ) -> Self {
        Self {
            texts: texts.collect(),
            patterns: patterns.collect(),
        }
    }

    pub fn has(&self, text: &str) -> bool {
        self.texts.contains(text) || self.patterns.iter().any(|own| own.matches_all_of(text))
    }

    /// Leaves a candidate the samples that are free. If there are any, it takes its texts.
    pub fn admit(&mut self, candidate: &mut Candidate) -> bool {
        // Where a quote is a token, a string would swallow all up to the next one.
        let opens_with_token = |sample: &str| {
            let mut quotes = ["\"", "'"].into_iter();
            quotes.any(|quote| sample.starts_with(quote) && self.has(quote))
        };
        let is_free = |sample: &String| !self.has(sample) && !opens_with_token(sample);
        candidate.samples.retain(is_free);
        if candidate.samples.is_empty() {
            return false;
        }
        self.patterns.push(candidate.pattern.clone());
        true
    }
}
