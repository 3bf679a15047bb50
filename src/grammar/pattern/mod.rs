//! Regex terminals, in the dialect of `java.util.regex`.
//!
//! `java` parses the source into the tree of `node`. From that, `engine` makes what matches texts,
//! and `shape` makes a grammar expression, from which texts are generated.

mod anchor;
mod classes;
mod engine;
mod java;
mod node;
mod program;
mod quoting;
mod shape;
#[cfg(test)]
mod tests;

use std::hash::{Hash, Hasher};
use std::ops::Range;

use regex_syntax::hir::Hir;

use self::engine::Engine;
use self::quoting::escaped_for_quotes;
use self::shape::shape_of;
use super::{Expr, ExprKind};
use crate::source::Span;

/// Which of a pattern's matches at a place count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Matching {
    /// The one that a backtracking engine finds first.
    LeftmostFirst,
    EveryLength,
}

#[derive(Debug)]
pub struct Pattern {
    source: String,
    matching: Matching,
    has_anchors: bool,
    may_be_empty: bool,
    hir: Hir,
    shape: Expr,
    engine: Engine,
}

/// What is wrong with a pattern, and at which of its bytes.
#[derive(Debug, PartialEq, Eq)]
pub struct PatternError {
    pub kind: PatternErrorKind,
    pub message: String,
    pub bytes: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PatternErrorKind {
    /// It is no regex: Java refuses it too.
    Malformed,
    /// Java takes it, but gramlab cannot match it in the same way.
    Unsupported,
    TooLarge,
}

/// The most bytes of an automaton. A short regex can ask for one that is exponentially larger.
const SIZE_LIMIT: usize = 4 << 20;

impl Pattern {
    pub fn new(source: &str, matching: Matching, span: Span) -> Result<Self, PatternError> {
        let node = java::parse(source)?;
        let hir = node.to_hir();
        let engine = Engine::new(&node, &hir, matching).ok_or_else(|| PatternError {
            kind: PatternErrorKind::TooLarge,
            message: "this regex is past the limit on regex size: an automaton of 4 MiB".to_owned(),
            bytes: 0..source.len(),
        })?;
        Ok(Self {
            source: source.to_owned(),
            matching,
            has_anchors: node.has_anchors(),
            may_be_empty: node.may_be_empty(),
            shape: shape_of(&hir, span),
            hir,
            engine,
        })
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    /// The source as it can stand between double quotes on one line: with no line end, no bare `"`
    /// and no backslash at its end. `None` if escaping those would change its meaning.
    pub fn quotable_source(&self) -> Option<String> {
        let source = escaped_for_quotes(&self.source);
        (source == self.source || java::parse(&source) == java::parse(&self.source))
            .then_some(source)
    }

    pub fn matching(&self) -> Matching {
        self.matching
    }

    /// The pattern as a grammar expression, without its anchors.
    pub fn shape(&self) -> &Expr {
        &self.shape
    }

    pub fn has_anchors(&self) -> bool {
        self.has_anchors
    }

    /// Whether it matches just where [`Self::shape`] does.
    pub fn is_its_shape(&self) -> bool {
        let counts_all_matches = self.matching == Matching::EveryLength || self.has_one_length();
        !self.has_anchors() && counts_all_matches
    }

    /// Whether it can match at only one length wherever it stands.
    fn has_one_length(&self) -> bool {
        let mut has_choice = false;
        self.shape.walk(&mut |expr| {
            has_choice |= match &expr.kind {
                ExprKind::Repeat(..) => true,
                ExprKind::Group(group) => group.len() > 1,
                _ => false,
            }
        });
        let properties = self.hir.properties();
        let longest = properties.maximum_len();
        !has_choice || (longest.is_some() && longest == properties.minimum_len())
    }

    pub fn may_be_empty(&self) -> bool {
        self.may_be_empty
    }

    /// Gives `found` the length of each match at the start of `text`, in order, and returns how
    /// many bytes it read.
    pub fn matches(&self, text: &str, found: &mut impl FnMut(usize)) -> usize {
        self.engine.matches(text, self.matching, found)
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        (&self.source, self.matching) == (&other.source, other.matching)
    }
}

impl Eq for Pattern {}

impl Hash for Pattern {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.source, self.matching).hash(state);
    }
}
