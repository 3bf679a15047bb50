//! What an undefined name is taken for, in a grammar that has no lexer.
//!
//! A name in capitals, and prose, stand for themselves. A customary name becomes a rule with its
//! usual texts, and its own name. Anything else stays undefined.

use std::sync::Arc;

use super::customary::{self, Class, Usual};
use super::described;
use crate::grammar::{
    Alternative, CharSet, DefaultPool, Expr, ExprKind, Layer, Matching, Pattern, Rule, RuleId,
    RuleKind, Weight,
};
use crate::source::Span;

/// Words that show a name to be a description.
const PROSE_WORDS: [&str; 12] = [
    "any", "all", "except", "but", "not", "a", "an", "the", "one", "sequence", "from", "other",
];

/// The uses of a name that no rule defines.
pub struct Use<'a> {
    pub name: &'a str,
    /// Its first place.
    pub span: Span,
    pub kind: UseKind,
    /// Whether it stands somewhere as the name of a type does.
    pub names_a_type: bool,
    /// The rule of which it is the whole body.
    pub body_of: Option<&'a str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UseKind {
    Name,
    /// A description, in brackets that hold no names in this file.
    Prose,
}

/// The tokens that have been given a rule of their usual texts.
#[derive(Default)]
pub struct AssumedTokens(Vec<(String, &'static Usual)>);

impl Use<'_> {
    fn is_prose(&self) -> bool {
        let words: Vec<&str> = self.name.split(' ').collect();
        self.kind == UseKind::Prose
            || self.name.starts_with("any_")
            || self.name.starts_with("any-")
            || words.len() > 1 && words.iter().any(|word| PROSE_WORDS.contains(word))
    }

    fn is_end(&self) -> bool {
        is_end_name(self.name)
    }

    fn is_capitals(&self) -> bool {
        self.name.contains(char::is_uppercase) && !self.name.contains(char::is_lowercase)
    }

    pub fn is_keyword_of_type(&self) -> bool {
        self.names_a_type && customary::is_also_keyword(self.name)
    }

    /// Its usual texts, if it has any and is no keyword here.
    pub fn usual(&self) -> Option<&'static Usual> {
        if self.is_keyword_of_type() {
            return None;
        }
        if self.characters().is_some() {
            return customary::any_character();
        }
        // In `name = ? a letter, then digits ?` the head says more than the last word does.
        let of_head = self.body_of.and_then(customary::usual_texts);
        let of_head =
            of_head.filter(|usual| matches!(usual.class, Class::Identifier | Class::Value));
        let of_prose = || {
            of_head
                .or_else(|| customary::usual_texts_of_prose(self.name))
                .filter(|_| self.is_prose())
        };
        customary::usual_texts(self.name).or_else(of_prose)
    }

    /// The characters that it names, as `digit1-9` does.
    fn characters(&self) -> Option<CharSet> {
        let may_describe = self.is_prose() || self.name.starts_with("digit");
        may_describe.then(|| described::characters(self.name))?
    }

    pub fn is_token(&self) -> bool {
        self.is_capitals()
            || self.is_prose()
            || self.is_end()
            || customary::is_customary(self.name)
            || self.characters().is_some()
    }

    /// The terminal for a token that has no rule: its name, and for `EOF` the end of the text too.
    pub fn terminal(&self, span: Span) -> Expr {
        let own_name = Expr::literal(self.name, span);
        if !self.is_end() {
            return own_name;
        }
        let end = Alternative::of(Expr::new(ExprKind::Eof, span));
        Expr::group(vec![end, never_generated(own_name)], span)
    }
}

/// Whether a token of this name stands for the end of the text.
pub fn is_end_name(name: &str) -> bool {
    matches!(
        customary::words(name).concat().as_str(),
        "eof" | "teof" | "tokeof" | "endoffile" | "endofinput" | "endmarker"
    )
}

fn never_generated(item: Expr) -> Alternative {
    Alternative {
        weight: Some(Weight::NEVER),
        ..Alternative::of(item)
    }
}

impl AssumedTokens {
    /// The rule of a customary token. [`Self::complete`] adds to it what depends on the other
    /// rules.
    pub fn rule(&mut self, token: &Use<'_>, usual: &'static Usual) -> Option<Rule> {
        let pattern = Pattern::new(usual.regex, Matching::EveryLength, token.span).ok()?;
        let (layer, mut terminal) = match usual.class {
            Class::Character | Class::Blank => (Layer::Phrase, pattern.shape().clone()),
            Class::Identifier | Class::Value => (
                Layer::Lexeme,
                Expr::new(ExprKind::Pattern(Arc::new(pattern)), token.span),
            ),
        };
        if let ExprKind::Set(set) = &mut terminal.kind {
            let less_exceptions = || set.minus(&described::quoted(token.name));
            *set = token.characters().unwrap_or_else(less_exceptions);
        }
        self.0.push((token.name.to_owned(), usual));
        let rule = Rule::new(
            token.name,
            RuleKind::Syntax,
            vec![Alternative::of(terminal)],
        );
        Some(Rule {
            layer,
            name_span: token.span,
            span: token.span,
            ..rule
        })
    }

    /// Once the lexemes are known: keeps keywords out of identifiers, and lets each token match its
    /// own name. Returns the tokens' pools.
    pub fn complete(
        &self,
        rules: &mut [Rule],
        id_of: impl Fn(&str) -> Option<RuleId>,
    ) -> Vec<DefaultPool> {
        let mut keywords = keywords(rules);
        keywords.extend(self.0.iter().map(|(name, _)| name.clone()));
        keywords.sort_unstable();
        keywords.dedup();
        let mut pools = Vec::new();
        for (name, usual) in &self.0 {
            let Some(id) = id_of(name) else { continue };
            let rule = &mut rules[id.index()];
            let span = rule.name_span;
            if usual.class == Class::Identifier {
                exclude(&mut rule.alternatives[0].items[0], &keywords);
            }
            // Within a name, `letter` would be six letters as well as one.
            let is_within_lexeme = rule.layer == Layer::Lexeme
                && matches!(usual.class, Class::Character | Class::Blank);
            if !is_within_lexeme {
                rule.alternatives
                    .push(never_generated(Expr::literal(name, span)));
            }
            let values = usual.pool.split(',').filter(|value| {
                !value.is_empty() && !keywords.iter().any(|keyword| keyword == value)
            });
            let values: Vec<&str> = values.collect();
            if !values.is_empty() {
                pools.push(DefaultPool {
                    rule: id,
                    values: values.join(","),
                    span,
                });
            }
        }
        pools
    }
}

/// The words that are terminals of a grammar's phrases.
pub fn keywords(rules: &[Rule]) -> Vec<String> {
    let is_word = |text: &str| {
        text.len() > 1
            && text.starts_with(char::is_alphabetic)
            && text.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let mut found = Vec::new();
    for rule in rules.iter().filter(|rule| rule.layer == Layer::Phrase) {
        rule.walk(|expr| match &expr.kind {
            ExprKind::Literal(text) if is_word(text) => found.push(text.clone()),
            _ => {}
        });
    }
    found
}

fn exclude(terminal: &mut Expr, keywords: &[String]) {
    let span = terminal.span;
    let words = keywords
        .iter()
        .map(|keyword| Alternative::of(Expr::literal(keyword, span)));
    let barred = Expr::group(words.collect(), span);
    *terminal = Expr::new(
        ExprKind::Except(Box::new(terminal.clone()), Box::new(barred)),
        span,
    );
}
