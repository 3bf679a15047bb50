//! Names with spaces in them.
//!
//! ISO/IEC 14977 ignores the gaps in a name, so `big word` is one name. Many authors also leave the
//! commas out, and then a run of words has to be cut into names. With rules for `big word` and
//! `word`, the run `big word word` has one cut. A run that has two is an error, never a guess.

use rustc_hash::FxHashMap;

use crate::grammar::Expr;
use crate::notation::{Builder, assemble};
use crate::source::{Diagnostic, Span};

/// A name of more words is not looked for inside a run, which keeps cutting linear in the run.
const MOST_WORDS_IN_NAME: usize = 32;
/// How many hyphens of an unknown name are tried as a minus, which is bounded for the same reason.
const MOST_HYPHENS: usize = 32;
/// Two cuts are enough to show that a run is ambiguous.
const MOST_CUTS: usize = 2;

#[derive(Clone, Copy)]
pub struct Word<'t> {
    pub text: &'t str,
    pub span: Span,
}

/// From the first of `words` to the last. There is at least one.
pub fn span_of_words(words: &[Word<'_>]) -> Span {
    words[0].span.to(words[words.len() - 1].span)
}

fn joined(words: &[Word<'_>], separator: &str) -> String {
    let texts: Vec<&str> = words.iter().map(|word| word.text).collect();
    texts.join(separator)
}

/// Whether a file sets commas between its symbols.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Commas {
    Everywhere,
    /// Somewhere one is plainly missing, so words that make a name may be several names too.
    Omitted,
}

/// A name that is found in a run of words.
#[derive(Clone, Copy)]
struct FoundName<'n> {
    name: &'n str,
    span: Span,
}

/// One way to cut a run of words into names.
type Cut<'n> = Vec<FoundName<'n>>;

/// The start of one way to cut the words from some place on.
#[derive(Clone, Copy)]
struct CutStep<'n> {
    first: FoundName<'n>,
    /// The index of the word after that name.
    end: usize,
    /// Which of the ways from there this goes on with.
    onward: usize,
}

/// The names that head rules.
#[derive(Default)]
pub struct SpacedNames {
    /// The first spelling of each, by its letters without the gaps.
    by_letters: FxHashMap<String, String>,
    most_words: usize,
}

impl SpacedNames {
    /// Adds a head, and returns the spelling that it goes by.
    pub fn add(&mut self, words: &[Word<'_>]) -> &str {
        self.most_words = self.most_words.max(words.len().min(MOST_WORDS_IN_NAME));
        self.by_letters
            .entry(joined(words, ""))
            .or_insert_with(|| joined(words, " "))
    }

    pub fn find(&self, words: &[Word<'_>]) -> Option<&str> {
        self.find_letters(&joined(words, ""))
    }

    fn find_letters(&self, letters: &str) -> Option<&str> {
        self.by_letters.get(letters).map(String::as_str)
    }

    /// What a run of one word or more refers to.
    pub fn references(&self, builder: &mut Builder, run: &[Word<'_>], commas: Commas) -> Vec<Expr> {
        let span = span_of_words(run);
        if let Some(name) = self.find(run)
            && (commas == Commas::Everywhere || run.len() == 1)
        {
            return vec![builder.reference(name, span)];
        }
        match &self.cuts(run)[..] {
            [] => self.unknown(builder, run, commas),
            [cut] => cut
                .iter()
                .map(|found| builder.reference(found.name, found.span))
                .collect(),
            [one, other, ..] => vec![builder.invalid(ambiguous(one, other).at(span))],
        }
    }

    /// Up to [`MOST_CUTS`] of the ways to cut `words` into names. The ways from each place on are
    /// found from the right, each as a first name and a way from where that ends.
    fn cuts(&self, words: &[Word<'_>]) -> Vec<Cut<'_>> {
        let mut ways: Vec<Vec<CutStep<'_>>> = vec![Vec::new(); words.len()];
        for start in (0..words.len()).rev() {
            for end in start + 1..=words.len().min(start + self.most_words) {
                let Some(name) = self.find(&words[start..end]) else {
                    continue;
                };
                let span = span_of_words(&words[start..end]);
                let first = FoundName { name, span };
                // After the last word there is one way on, which has no names.
                let ways_on = ways.get(end).map_or(1, Vec::len);
                ways[start].extend((0..ways_on).map(|onward| CutStep { first, end, onward }));
                ways[start].truncate(MOST_CUTS);
            }
        }
        let from_start = ways.first().into_iter().flatten();
        from_start.map(|step| follow(*step, &ways)).collect()
    }

    /// Words that are no run of names: an exception with no spaces, or else something undefined.
    fn unknown(&self, builder: &mut Builder, run: &[Word<'_>], commas: Commas) -> Vec<Expr> {
        let span = span_of_words(run);
        if let Some((item, unless)) = self.names_around_hyphen(&joined(run, "")) {
            let item = builder.reference(item, span);
            let unless = builder.reference(unless, span);
            return vec![assemble::exception(item, unless)];
        }
        // If some of the words are names, the error is best shown at those that are not.
        let is_name = |word: &Word<'_>| self.find_letters(word.text).is_some();
        if commas == Commas::Omitted && run.iter().any(is_name) {
            let reference = |word: &Word<'_>| builder.reference(word.text, word.span);
            return run.iter().map(reference).collect();
        }
        vec![builder.reference(&joined(run, " "), span)]
    }

    /// The two names of `letter-vowel`.
    fn names_around_hyphen(&self, letters: &str) -> Option<(&str, &str)> {
        let mut hyphens = letters.match_indices('-').take(MOST_HYPHENS);
        hyphens.find_map(|(at, _)| {
            let before = self.find_letters(&letters[..at])?;
            let after = self.find_letters(&letters[at + 1..])?;
            Some((before, after))
        })
    }
}

/// The whole cut that starts with `step`.
fn follow<'n>(mut step: CutStep<'n>, ways: &[Vec<CutStep<'n>>]) -> Cut<'n> {
    let mut cut = vec![step.first];
    while let Some(ways_on) = ways.get(step.end) {
        step = ways_on[step.onward];
        cut.push(step.first);
    }
    cut
}

fn ambiguous(one: &Cut<'_>, other: &Cut<'_>) -> Diagnostic {
    let with_commas = |cut: &Cut<'_>| {
        let names: Vec<&str> = cut.iter().map(|found| found.name).collect();
        names.join(", ")
    };
    let message = format!(
        "this can be read as `{}` or as `{}`",
        with_commas(one),
        with_commas(other)
    );
    Diagnostic::error(message).help("put commas between all symbols")
}
