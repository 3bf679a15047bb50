//! The lines that give a grammar as a tuple, and look like rules without being any:
//!
//! ```text
//! Variables: S, A      N = {S, A}
//! Terminals: a, b      T = {a, b}
//! Start: S             S = S
//! Rules:               P = { S -> aA, A -> b }
//! ```
//!
//! A file has them if it lists both its variables and its terminals. The rules say all that the lists
//! do, so only the start is taken from them.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::head::{Head, Sign};
use super::mask::{Masked, PRIMES, is_letter, is_space, lines};

/// A longer start of a line is a sentence.
const LONGEST_LABEL: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Heading {
    Variables,
    Terminals,
    Start,
    Rules,
}

/// Each part with the stems of the words for it, and with its letters in textbooks.
const LABELS: [(Heading, &str, &str); 4] = [
    (
        Heading::Variables,
        "nonterm noterm naoterm nãoterm nichtterm neterm variab variav variáv",
        "N V VN Vn NT",
    ),
    (
        Heading::Terminals,
        "terminal terminai terminau alphabet alfabet sigma",
        "T E Σ VT Vt",
    ),
    (Heading::Start, "start initial inicial axiom", "S"),
    (
        Heading::Rules,
        "produc produç rules regras reglas règles regeln",
        "P R",
    ),
];

/// A line that starts with a word or a letter for a part.
struct Labelled<'t> {
    part: Heading,
    label: &'t str,
    is_letter: bool,
    start: usize,
    /// What follows its sign. A list may go on in the next lines.
    value: Range<usize>,
}

#[derive(Debug)]
pub struct Headers {
    /// The first of them.
    pub first: Range<usize>,
    /// The name of the start rule.
    pub start: Option<Range<usize>>,
    /// All that is no rule, with the braces and commas of a set of rules.
    skipped: Vec<Range<usize>>,
}

impl Headers {
    pub fn of(text: &str) -> Option<Self> {
        let labelled = lines(text).filter_map(|(offset, line)| Labelled::at(text, offset, line));
        let mut headers: Vec<Labelled<'_>> = labelled.collect();
        if !has_both_lists(&headers) {
            return None;
        }
        let used = used_words(text, &headers);
        let has_arrows = ["->", "→", "=>", "::="]
            .iter()
            .any(|sign| text.contains(sign));
        headers.retain(|line| {
            let is_no_name = if line.is_letter {
                has_arrows
            } else {
                !used.contains(line.label)
            };
            is_no_name && line.has_fit_value(text)
        });
        let headers: Vec<_> = headers.into_iter().unique_by(|line| line.part).collect();
        if !has_both_lists(&headers) {
            return None;
        }
        let start = headers.iter().find(|line| line.part == Heading::Start);
        let skipped = headers.iter().map(|line| line.skipped(text, &headers));
        Some(Self {
            first: headers[0].start..headers[0].value.end,
            start: start.map(|line| without_braces(text, line.value.clone())),
            skipped: skipped.flatten().collect(),
        })
    }

    pub fn blank(&self, masked: &mut Masked) {
        for bytes in &self.skipped {
            masked.blank(bytes.clone());
        }
    }
}

fn has_both_lists(lines: &[Labelled<'_>]) -> bool {
    let has = |part: Heading| lines.iter().any(|line| line.part == part);
    has(Heading::Variables) && has(Heading::Terminals)
}

/// The words that stand anywhere but in a label.
fn used_words<'t>(text: &'t str, labelled: &[Labelled<'_>]) -> FxHashSet<&'t str> {
    let starts = labelled.iter().map(|line| line.start + line.label.len());
    let ends = labelled.iter().map(|line| line.start).chain([text.len()]);
    let between = [0].into_iter().chain(starts).zip(ends);
    between
        .flat_map(|(start, end)| text[start..end].split(|c| !is_letter(c) && c != '-'))
        .collect()
}

fn without_braces(text: &str, bytes: Range<usize>) -> Range<usize> {
    let is_around = |c: char| is_space(c) || "{}[];.".contains(c);
    let from_start = text[bytes.clone()].trim_start_matches(is_around);
    let start = bytes.end - from_start.len();
    start..start + from_start.trim_end_matches(is_around).len()
}

fn is_name(word: &str) -> bool {
    word.chars()
        .all(|c| is_letter(c) || "<>-".contains(c) || PRIMES.contains(&c))
}

/// The part that `label` stands for, and whether it is a textbook's letter for that.
fn part_of(label: &str) -> Option<(Heading, bool)> {
    if !label.chars().all(|c| is_letter(c) || " -".contains(c)) {
        return None;
    }
    let joined = label.to_lowercase().replace([' ', '-', '_'], "");
    LABELS.into_iter().find_map(|(part, stems, letters)| {
        let is_letter = letters.split(' ').any(|own| own == label);
        let is_word = stems.split(' ').any(|stem| joined.contains(stem));
        (is_letter || is_word).then_some((part, is_letter))
    })
}

impl<'t> Labelled<'t> {
    fn at(text: &'t str, offset: usize, line: &'t str) -> Option<Self> {
        let content = line.trim_start_matches(is_space);
        let start = offset + line.len() - content.len();
        let mut places = content.char_indices().take(LONGEST_LABEL);
        let sign = places.find_map(|(at, _)| Some((at, Sign::at(&content[at..])?)));
        let label = content[..sign.map_or(content.len(), |(at, _)| at)].trim_end();
        let (part, is_letter) = part_of(label).filter(|_| label.len() <= LONGEST_LABEL)?;
        if is_letter && sign.is_none_or(|(_, (sign, _))| sign.is_unmistakable()) {
            return None;
        }
        let value_start = start + sign.map_or(content.len(), |(at, (_, length))| at + length);
        let mut value = value_start..offset + line.len();
        if part != Heading::Rules {
            value.end = end_of_list(text, value.clone());
        }
        Some(Self {
            part,
            label,
            is_letter,
            start,
            value,
        })
    }

    fn has_fit_value(&self, text: &str) -> bool {
        let value = &text[without_braces(text, self.value.clone())];
        match self.part {
            Heading::Variables => {
                !value.is_empty() && value.split(|c| is_space(c) || c == ',').all(is_name)
            }
            Heading::Terminals => !value.is_empty(),
            Heading::Start => !value.is_empty() && is_name(value),
            Heading::Rules => value.is_empty() || Head::at(value, 0).is_some(),
        }
    }

    /// The bytes that are no part of a rule, because of this one of the `headers`.
    fn skipped(&self, text: &str, headers: &[Labelled<'_>]) -> Vec<Range<usize>> {
        let mut skipped = Vec::new();
        if self.part != Heading::Rules {
            skipped.push(self.start..self.value.end);
            return skipped;
        }
        skipped.push(self.start..self.value.start);
        let later = headers.iter().find(|line| line.start > self.start);
        let end = later.map_or(text.len(), |line| line.start);
        let marks = marks_of_set(&text[self.value.start..end]);
        let offsets = marks.into_iter().map(|at| self.value.start + at);
        skipped.extend(offsets.map(|at| at..at + 1));
        skipped
    }
}

/// A list that is empty so far, or ends in a comma or a brace, goes on in the next line.
fn end_of_list(text: &str, value: Range<usize>) -> usize {
    let mut end = value.end;
    for line in text[value.end..].split('\n').skip(1) {
        let so_far = text[value.start..end].trim_end();
        let is_open = so_far.is_empty() || so_far.ends_with([',', '{']) || line.trim() == "}";
        let content = line.trim();
        let is_other =
            content.is_empty() || content.contains('|') || Head::at(content, 0).is_some();
        if !is_open || is_other || part_of(content).is_some_and(|(_, is_letter)| !is_letter) {
            break;
        }
        end += 1 + line.len();
    }
    end
}

/// The places of the braces around `rules`, and of the commas if one ends each line but the last.
fn marks_of_set(rules: &str) -> Vec<usize> {
    let from_open = rules.trim_start();
    let inside = from_open.trim_end().strip_prefix('{');
    let Some(inside) = inside.and_then(|rest| rest.strip_suffix('}')) else {
        return Vec::new();
    };
    let open = rules.len() - from_open.len();
    let mut marks = vec![open, open + 1 + inside.len()];
    let full = lines(inside).filter(|(_, line)| !line.trim().is_empty());
    let mut ends: Vec<usize> = full
        .map(|(offset, line)| open + offset + line.trim_end().len())
        .collect();
    ends.pop();
    if ends.iter().all(|at| rules.as_bytes()[*at] == b',') {
        marks.extend(ends);
    }
    marks
}
