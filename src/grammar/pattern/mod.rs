//! Regex terminals, in the dialect of `java.util.regex` or of Python's `re`.
//!
//! `java` or `python` parses the source into the tree of `node`. From that, `engine` makes what
//! matches texts, and `shape` makes a grammar expression, from which texts are generated.

mod anchor;
mod classes;
mod engine;
mod java;
mod node;
mod program;
mod python;
mod quoting;
mod run;
mod shape;
#[cfg(test)]
mod tests;
mod translation;

use std::hash::{Hash, Hasher};
use std::ops::Range;

use regex_syntax::hir::Hir;

use self::engine::Engine;
use self::node::{RegexNode, Width};
use self::quoting::escaped_for_quotes;
use self::run::Run;
use self::shape::shape_of;
use self::translation::translated;
use super::{CharSet, Expr, ExprKind};
use crate::source::Span;

/// Which of a pattern's matches at a place count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Matching {
    /// The one that a backtracking engine finds first.
    LeftmostFirst,
    EveryLength,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RegexDialect {
    /// A regex sees the text from its own place on, so `^` holds there.
    Java,
    /// A regex sees the whole text, also what is before its place.
    Python,
}

impl RegexDialect {
    fn parse(self, source: &str) -> Result<RegexNode, PatternError> {
        match self {
            Self::Java => java::parse(source),
            Self::Python => python::parse(source),
        }
    }

    /// How many characters the regex `source` can take.
    pub fn width_of(self, source: &str) -> Result<Width, PatternError> {
        Ok(self.parse(source)?.width())
    }

    /// Whether both are regexes that differ in nothing but their spelling.
    pub fn reads_alike(self, one: &str, other: &str) -> bool {
        matches!((self.parse(one), self.parse(other)), (Ok(one), Ok(other)) if one == other)
    }

    /// A regex that matches one member of `set`.
    pub fn class(self, set: &CharSet) -> String {
        translation::class(set, self)
    }
}

#[derive(Debug)]
pub struct Pattern {
    source: String,
    dialect: RegexDialect,
    matching: Matching,
    has_anchors: bool,
    may_be_empty: bool,
    is_text_in_any_case: bool,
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
    /// It is no regex: its dialect's own engine refuses it too.
    Malformed,
    /// That engine takes it, but gramlab cannot match it in the same way.
    Unsupported,
    TooLarge,
}

/// The most bytes of an automaton. A short regex can ask for one that is exponentially larger.
const SIZE_LIMIT: usize = 4 << 20;

impl PatternError {
    fn too_large(length: usize) -> Self {
        Self {
            kind: PatternErrorKind::TooLarge,
            message: "this regex is past the limit on regex size: an automaton of 4 MiB".to_owned(),
            bytes: 0..length,
        }
    }
}

impl Pattern {
    /// A regex in Java's dialect.
    pub fn new(source: &str, matching: Matching, span: Span) -> Result<Self, PatternError> {
        Self::in_dialect(RegexDialect::Java, source, matching, span)
    }

    pub fn in_dialect(
        dialect: RegexDialect,
        source: &str,
        matching: Matching,
        span: Span,
    ) -> Result<Self, PatternError> {
        let node = dialect.parse(source)?;
        let hir = node.to_hir();
        let engine = Engine::new(&node, &hir, matching, dialect)
            .ok_or_else(|| PatternError::too_large(source.len()))?;
        Ok(Self {
            source: source.to_owned(),
            dialect,
            matching,
            has_anchors: node.has_anchors(),
            may_be_empty: node.may_be_empty(),
            is_text_in_any_case: dialect == RegexDialect::Python
                && python::sets::is_text_in_any_case(&node),
            shape: shape_of(&hir, span),
            hir,
            engine,
        })
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    /// A source that means the same in `dialect`, if one is known.
    pub fn source_in(&self, dialect: RegexDialect) -> Option<String> {
        if dialect == self.dialect {
            return Some(self.source.clone());
        }
        let node = self.dialect.parse(&self.source).ok()?;
        let translation = translated(&node, dialect)?;
        let reads_alike = dialect.parse(&self.source) == Ok(node);
        Some(if reads_alike {
            self.source.clone()
        } else {
            translation
        })
    }

    /// A Java source that can stand between double quotes on one line: with no line end, no bare
    /// `"` and no backslash at its end. `None` if escaping those would change its meaning.
    pub fn quotable_source(&self) -> Option<String> {
        let source = self.source_in(RegexDialect::Java)?;
        let escaped = escaped_for_quotes(&source);
        (escaped == source || java::parse(&escaped) == java::parse(&source)).then_some(escaped)
    }

    pub fn matching(&self) -> Matching {
        self.matching
    }

    /// The pattern as a grammar expression, without its anchors.
    pub fn shape(&self) -> &Expr {
        &self.shape
    }

    /// A lookaround counts as an anchor.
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

    /// Whether it is a fixed text with letters, in any case, as Lark's `"select"i` is.
    pub fn is_text_in_any_case(&self) -> bool {
        self.is_text_in_any_case
    }

    pub fn may_be_empty(&self) -> bool {
        self.may_be_empty
    }

    pub fn matches_all_of(&self, text: &str) -> bool {
        let mut is_whole = false;
        self.matches(text, 0, &mut |length| is_whole |= length == text.len());
        is_whole
    }

    /// Gives `found` the length of each match at the byte `start` of `text`, in order, and
    /// returns how many bytes it read.
    pub fn matches(&self, text: &str, start: usize, found: &mut impl FnMut(usize)) -> usize {
        match self.dialect {
            RegexDialect::Java => self.engine.matches(&text[start..], 0, self.matching, found),
            RegexDialect::Python => self.engine.matches(text, start, self.matching, found),
        }
    }

    /// Whether it is plain that its one match at the start of `bytes` is not just those, in a text
    /// that is still being written.
    pub fn misses(&self, text: &str, bytes: Range<usize>) -> bool {
        let mut taken = None;
        let mut note = |length| taken = Some(length);
        match &self.engine {
            _ if self.matching != Matching::LeftmostFirst => return false,
            // Java's anchors are left to the check of the whole text.
            _ if self.has_anchors && self.dialect == RegexDialect::Java => return false,
            Engine::Program(program) if self.has_anchors => {
                let mut run = Run::new(program, text);
                run.matches(bytes.start, self.matching, &mut note);
                if run.has_looked_at_end {
                    return false;
                }
            }
            _ => {
                self.matches(text, bytes.start, &mut note);
            }
        }
        taken != Some(bytes.len())
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        (&self.source, self.dialect, self.matching)
            == (&other.source, other.dialect, other.matching)
    }
}

impl Eq for Pattern {}

impl Hash for Pattern {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.source, self.dialect, self.matching).hash(state);
    }
}
