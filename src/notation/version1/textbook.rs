//! What textbooks write without quotes and do not mean as a terminal, in arrows and in BNF alike:
//! the signs for the empty text, and the dots in `a | b | ... | z`.

use std::ops::RangeInclusive;

use crate::grammar::{Alternative, Expr, ExprKind};
use crate::notation::Builder;
use crate::source::{Assumption, Diagnostic, Span};

/// These are the empty text only where they are all of an alternative.
const OTHER_WORDS_FOR_EMPTY: &[&str] = &[
    "λ",
    "𝜆",
    "Λ",
    "∈",
    "eps",
    "epsilon",
    "lambda",
    r"\epsilon",
    r"\varepsilon",
    r"\lambda",
];

/// Whether `symbol` is the empty text wherever it stands.
pub fn is_epsilon(symbol: &str) -> bool {
    matches!(symbol, "ε" | "ϵ" | "ɛ" | "𝜀" | "𝜖" | "𝛆")
}

/// Whether `word`, as all of an alternative, is the empty text.
pub fn means_empty(word: &str) -> bool {
    is_epsilon(word) || OTHER_WORDS_FOR_EMPTY.contains(&word)
}

/// The empty text, for a `word` that means it. A word that could be a keyword gets a note.
pub fn empty(builder: &mut Builder, word: &str, span: Span) -> Expr {
    debug_assert!(means_empty(word));
    if word == "lambda" {
        let note = Diagnostic::note("`lambda` on its own is read as the empty text")
            .at(span)
            .help("quote it if it is a terminal");
        builder.assume(Assumption::WordIsEmpty, note);
    }
    Expr::literal("", span)
}

pub fn is_ellipsis(word: &str) -> bool {
    matches!(word, "..." | ".." | "…" | "⋯")
}

/// What stands between two bars of a rule.
pub enum AlternativeOrDots {
    Alternative(Alternative),
    Dots(Span),
}

impl AlternativeOrDots {
    /// The ASCII letter or digit that is all of this.
    fn character(&self) -> Option<char> {
        let Self::Alternative(alternative) = self else {
            return None;
        };
        let [only] = &alternative.items[..] else {
            return None;
        };
        let ExprKind::Literal(text) = &only.kind else {
            return None;
        };
        text.parse().ok().filter(char::is_ascii_alphanumeric)
    }
}

/// Reads `a | b | ... | z` as all the letters.
pub fn fill_ellipses(builder: &mut Builder, written: &[AlternativeOrDots]) -> Vec<Alternative> {
    let mut alternatives = Vec::new();
    for (at, piece) in written.iter().enumerate() {
        match piece {
            AlternativeOrDots::Alternative(alternative) => alternatives.push(alternative.clone()),
            AlternativeOrDots::Dots(span) => match range_around(written, at) {
                Some(range) => alternatives.extend(alternatives_within(range, *span)),
                None => builder.report(stray_dots(*span)),
            },
        }
    }
    alternatives
}

/// From the character before the dots at `at` to the one after them, if the two are of one kind.
fn range_around(written: &[AlternativeOrDots], at: usize) -> Option<RangeInclusive<char>> {
    let low = written[..at].last()?.character()?;
    let high = written.get(at + 1)?.character()?;
    let is_run = low < high && (low..high).all(|c| c.is_ascii_alphanumeric());
    is_run.then_some(low..=high)
}

/// An alternative for each character but the two ends, which are written out.
fn alternatives_within(
    range: RangeInclusive<char>,
    span: Span,
) -> impl Iterator<Item = Alternative> {
    let within = (*range.start()..*range.end()).skip(1);
    within.map(move |c| Alternative::of(Expr::literal(c, span)))
}

fn stray_dots(span: Span) -> Diagnostic {
    Diagnostic::error("these dots do not stand between two letters or two digits")
        .at(span)
        .help("write the alternatives out, or quote the dots if they are a terminal")
}
