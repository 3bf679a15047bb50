//! A first look at a file, line by line, for what has to be known before it can be cut into tokens:
//! which sign defines its rules, what its names are, and what its quotes and comments look like.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::head::{Head, Sign};
use super::letters::is_capital;
use super::lexer::is_slashed;
use super::mask::{is_letter, is_space, lines};
use super::odd_signs::OddSign;
use super::quotes::is_quote;

/// A line in a sentence's words that happens to hold a sign is not taken for a rule past this many
/// words.
const MOST_WORDS_IN_NAME: usize = 6;

#[derive(Debug)]
pub struct Survey {
    /// The sign that most rules are defined with.
    pub sign: Sign,
    /// The heads that start a line, by the offset of that line's first character.
    pub heads: FxHashMap<usize, Head>,
    pub names: FxHashSet<String>,
    /// The words that stand somewhere with a space, a `;` or a `=` on either side.
    pub words: FxHashSet<String>,
    /// Whether most heads stand in angle brackets.
    pub has_angled_names: bool,
    /// Whether some name ends in a prime, so that `'` after a word opens no literal.
    pub has_primes: bool,
    /// Whether all heads are single capitals, perhaps with an index or primes.
    pub is_textbook: bool,
    /// Whether the file has any quote that is no prime.
    pub has_quotes: bool,
    /// Whether `</` stands somewhere, so that words in angle brackets may be tags.
    pub has_end_tags: bool,
    /// Whether a bare comma follows a symbol somewhere, as in ISO EBNF.
    pub has_commas: bool,
    /// Whether some body is plainly a regex between slashes, so that `/if/` is one too.
    pub has_slashed_regexes: bool,
}

struct Candidate<'t> {
    start: usize,
    indentation: usize,
    head: Head,
    /// The rest of the line that holds the sign.
    body: &'t str,
    /// Whether the line before ends in a way that asks for more, as with `|`.
    is_awaited: bool,
}

impl Survey {
    /// `None` if no line looks like a rule.
    pub fn of(text: &str) -> Option<Self> {
        Self::with_sign(text, None)
    }

    /// The survey of a file that may define its rules with a sign of its own.
    pub fn with_sign(text: &str, odd_sign: Option<OddSign>) -> Option<Self> {
        let candidates = candidates(text, odd_sign);
        let sign = main_sign(&candidates)?;
        let of_main_sign = || candidates.iter().filter(|line| line.head.sign == sign);
        let angled = of_main_sign().filter(|line| line.head.is_angled).count();
        let judge = Judge {
            sign,
            has_angled_names: angled * 2 > of_main_sign().count(),
            margin: of_main_sign().map(|line| line.indentation).min()?,
            text,
            word_counts: word_counts(text),
        };
        let has_slashed_regexes = candidates
            .iter()
            .any(|line| is_slashed(line.body.trim()) && line.body.contains(['[', '\\']));
        let accepted = candidates.into_iter().filter(|line| judge.is_head(line));
        let heads: FxHashMap<usize, Head> = accepted.map(|line| (line.start, line.head)).collect();
        let mut names: FxHashSet<String> = heads.values().map(|head| head.name.clone()).collect();
        if sign == Sign::Arrow {
            names.extend(later_heads(text));
        }
        Some(Self {
            sign,
            has_angled_names: judge.has_angled_names,
            is_textbook: !judge.has_angled_names && names.iter().all(|name| is_capital(name)),
            has_primes: names.iter().any(|name| name.ends_with('\'')),
            has_quotes: text
                .split(precedes_symbol)
                .any(|chunk| chunk.starts_with(is_quote)),
            has_end_tags: text.contains("</"),
            has_commas: text
                .split(is_space)
                .any(|chunk| chunk.len() > 1 && chunk.ends_with(',')),
            words: text
                .split(|c| is_space(c) || matches!(c, ';' | '='))
                .filter(|chunk| chunk.chars().all(is_letter))
                .map(str::to_owned)
                .collect(),
            has_slashed_regexes,
            heads,
            names,
        })
    }
}

/// Whether a symbol may start right after `c`.
pub fn precedes_symbol(c: char) -> bool {
    is_space(c) || "([{=|,".contains(c)
}

/// The capitals that head a later rule of a line, as `A` does in `S -> aA; A -> b`.
fn later_heads(text: &str) -> impl Iterator<Item = String> {
    let starts = text
        .match_indices([';', ','])
        .map(|(at, _)| text.len() - text[at + 1..].trim_start_matches(' ').len());
    let heads = starts.filter_map(|start| Head::at(text, start));
    heads
        .filter(|head| head.sign == Sign::Arrow && is_capital(&head.name))
        .map(|head| head.name)
}

fn candidates(text: &str, odd_sign: Option<OddSign>) -> Vec<Candidate<'_>> {
    let mut found: Vec<Candidate<'_>> = Vec::new();
    let mut is_awaited = false;
    for (offset, line) in lines(text) {
        let content = line.trim_start_matches(is_space);
        let indentation = line.len() - content.len();
        let start = offset + indentation;
        let is_taken = found.last().is_some_and(|last| last.head.end > start);
        let odd_head = odd_sign.and_then(|sign| sign.head(text, start));
        if !content.is_empty()
            && !is_taken
            && let Some(head) = odd_head.or_else(|| Head::of_line(text, start))
        {
            let body = text[head.end..].split('\n').next().unwrap_or_default();
            found.push(Candidate {
                start,
                indentation,
                head,
                body,
                is_awaited,
            });
        }
        is_awaited = content.trim_end().ends_with('|');
    }
    found
}

fn main_sign(candidates: &[Candidate<'_>]) -> Option<Sign> {
    let mut votes: BTreeMap<Sign, usize> = BTreeMap::new();
    let margin = candidates.iter().map(|line| line.indentation).min();
    for Candidate {
        head, indentation, ..
    } in candidates
    {
        // `=` and `:` also stand in titles, remarks and unquoted statements, so they count for
        // less.
        let weight = match (head.sign.is_unmistakable(), head.has_several_words()) {
            (true, false) => 6,
            (false, false) | (true, true) => 2,
            (false, true) => 1,
        };
        // An indented line may continue a rule.
        let sureness = if Some(*indentation) == margin { 2 } else { 1 };
        *votes.entry(head.sign).or_default() += weight * sureness;
    }
    let winner = votes.into_iter().rev().max_by_key(|(_, votes)| *votes);
    winner.map(|(sign, _)| sign)
}

fn word_counts(text: &str) -> FxHashMap<&str, usize> {
    let mut counts = FxHashMap::default();
    for word in text.split(|c| !is_letter(c) && c != '-') {
        *counts.entry(word).or_default() += 1;
    }
    counts
}

/// Tells a rule from a title such as `Expressions:`, and from an unquoted `x = y` that continues a
/// rule.
struct Judge<'t> {
    sign: Sign,
    has_angled_names: bool,
    /// The least indentation of a rule.
    margin: usize,
    text: &'t str,
    word_counts: FxHashMap<&'t str, usize>,
}

impl Judge<'_> {
    fn is_head(&self, line: &Candidate<'_>) -> bool {
        let head = &line.head;
        if head.has_several_words() {
            return self.may_have_several_words(line);
        }
        if head.sign.is_unmistakable() {
            // In a file of `::=`, an indented arrow is a terminal of the rule above.
            return head.sign == self.sign || head.sign == Sign::Backus || !self.continues(line);
        }
        if self.has_angled_names && !head.is_angled {
            return false;
        }
        if head.sign == self.sign {
            return !(line.is_awaited && line.indentation > self.margin);
        }
        let is_used = head.is_angled
            || self
                .word_counts
                .get(head.name.as_str())
                .is_some_and(|count| *count > 1);
        !self.continues(line) && !line.body.trim().is_empty() && is_used
    }

    fn continues(&self, line: &Candidate<'_>) -> bool {
        line.is_awaited || line.indentation > self.margin
    }

    /// ISO EBNF and the Pascal report have names such as `digit excluding zero`.
    fn may_have_several_words(&self, line: &Candidate<'_>) -> bool {
        let head = &line.head;
        let is_in_sentence = head.name.split(' ').count() > MOST_WORDS_IN_NAME;
        if self.has_angled_names || head.sign != self.sign || is_in_sentence {
            return false;
        }
        match head.sign {
            Sign::Equals | Sign::Backus => true,
            Sign::Arrow => false,
            // `Lexical rules:` is a title, unless another rule uses it.
            Sign::Assignment | Sign::Colon => {
                let before = &self.text[..head.name_bytes.start];
                line.body.contains(['|', '"']) && before.contains(&head.name)
            }
        }
    }
}
