//! From the regex of a terminal to an expression of the model.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::escapes::in_sight;
use super::joining::Joined;
use super::library;
use crate::grammar::{Expr, ExprKind, Matching, Pattern, RegexDialect};
use crate::source::{Diagnostic, Span};

/// The patterns that have been made, by their regexes, as a file may write one many times.
#[derive(Default)]
pub struct Patterns(FxHashMap<String, Arc<Pattern>>);

impl Patterns {
    /// A string is a literal, and a regex that takes any one member of a set is that set.
    pub fn expr(&mut self, joined: Joined, span: Span) -> Result<Expr, Diagnostic> {
        if let Some(text) = joined.text {
            return Ok(Expr::literal(text, span));
        }
        let pattern = match self.0.get(&joined.source) {
            Some(known) => known.clone(),
            None => {
                let source = readable(library::standing_alone(&joined.source));
                let matching = Matching::LeftmostFirst;
                let pattern = Pattern::in_dialect(RegexDialect::Python, &source, matching, span)
                    .map_err(|error| Diagnostic::error(error.message).at(span))?;
                let pattern = Arc::new(pattern);
                self.0.insert(joined.source, pattern.clone());
                pattern
            }
        };
        let is_plain = !pattern.has_anchors() && !pattern.is_text_in_any_case();
        let kind = match &pattern.shape().kind {
            // A set as large as `\w` is shown better by its regex.
            ExprKind::Set(set) if is_plain && is_small(set.ranges()) => ExprKind::Set(set.clone()),
            _ => ExprKind::Pattern(pattern),
        };
        Ok(Expr::new(kind, span))
    }
}

fn is_small(ranges: &[(char, char)]) -> bool {
    /// More than any set that is written out by hand is likely to have, and fewer than `\d` has.
    const MOST_RANGES: usize = 32;
    ranges.len() <= MOST_RANGES
}

/// `source` with escapes for the characters that cannot be seen, unless that changes its meaning.
fn readable(source: &str) -> String {
    let escaped: String = source.chars().map(in_sight).collect();
    if escaped == source || RegexDialect::Python.reads_alike(source, &escaped) {
        escaped
    } else {
        source.to_owned()
    }
}
