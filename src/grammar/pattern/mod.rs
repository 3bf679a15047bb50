//! Regex terminals, in the dialect of `java.util.regex`.

mod anchor;
mod java;
mod node;
mod program;
#[cfg(test)]
mod tests;

use std::hash::{Hash, Hasher};
use std::ops::Range;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Anchored, Input, MatchKind, meta};
use regex_syntax::hir::{Class, Hir, HirKind};

use self::anchor::LineEnds;
use self::node::Node;
use self::program::Program;
use super::{Alternative, CharSet, Expr, ExprKind, Greed, Repeat};
use crate::source::Span;

/// Which of a pattern's matches at a place count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Matching {
    /// The one that a backtracking engine finds first.
    LeftmostFirst,
    EveryLength,
}

#[derive(Debug)]
enum Engine {
    First(meta::Regex),
    Every(Box<dense::DFA<Vec<u32>>>),
    /// Slower than the others, and only for what they would match differently from Java.
    Program(Program),
}

impl Engine {
    /// `None` if it would be past the limit on size.
    fn new(node: &Node, hir: &Hir, matching: Matching) -> Option<Self> {
        match matching {
            _ if node.has_anchors() => Program::new(node).map(Self::Program),
            Matching::LeftmostFirst if node.has_empty_loop() => {
                Program::new(node).map(Self::Program)
            }
            Matching::LeftmostFirst => {
                let config = meta::Config::new()
                    .nfa_size_limit(Some(SIZE_LIMIT))
                    .which_captures(WhichCaptures::Implicit)
                    .auto_prefilter(false);
                let regex = meta::Builder::new().configure(config).build_from_hir(hir);
                regex.ok().map(Self::First)
            }
            Matching::EveryLength => {
                let config = thompson::Config::new()
                    .nfa_size_limit(Some(SIZE_LIMIT))
                    .which_captures(WhichCaptures::None);
                let nfa = thompson::Compiler::new()
                    .configure(config)
                    .build_from_hir(hir)
                    .ok()?;
                let config = dense::Config::new()
                    .match_kind(MatchKind::All)
                    .start_kind(StartKind::Anchored)
                    .dfa_size_limit(Some(SIZE_LIMIT))
                    .determinize_size_limit(Some(SIZE_LIMIT));
                let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa);
                Some(Self::Every(Box::new(dfa.ok()?)))
            }
        }
    }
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
        let properties = self.hir.properties();
        let mut one_length = true;
        self.shape.walk(&mut |expr| {
            one_length &= match &expr.kind {
                ExprKind::Repeat(..) => false,
                ExprKind::Group(group) => group.len() < 2,
                _ => true,
            }
        });
        one_length |= properties
            .maximum_len()
            .is_some_and(|most| properties.minimum_len() == Some(most));
        !self.has_anchors() && (one_length || self.matching == Matching::EveryLength)
    }

    pub fn may_be_empty(&self) -> bool {
        self.may_be_empty
    }

    /// Gives the length of each match at the start of `text`, in order, and returns how many bytes it read.
    pub fn matches(&self, text: &str, found: &mut impl FnMut(usize)) -> usize {
        let input = Input::new(text).anchored(Anchored::Yes);
        match &self.engine {
            Engine::First(regex) => regex.search_half(&input).map_or(1, |end| {
                found(end.offset());
                end.offset()
            }),
            Engine::Program(program) => program.matches(text, self.matching, found),
            Engine::Every(dfa) => {
                let Ok(mut state) = dfa.start_state_forward(&input) else {
                    return 0;
                };
                for at in 0..=text.len() {
                    // This automaton reports a match one byte late.
                    state = text
                        .as_bytes()
                        .get(at)
                        .map_or_else(|| dfa.next_eoi_state(state), |b| dfa.next_state(state, *b));
                    if dfa.is_match_state(state) {
                        found(at);
                    } else if dfa.is_dead_state(state) {
                        return at;
                    }
                }
                text.len()
            }
        }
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

fn escaped_for_quotes(source: &str) -> String {
    let mut out = String::new();
    let mut is_quoted = false;
    let mut chars = source.chars().peekable();
    while let Some(first) = chars.next() {
        let escaped = chars.next_if(|next| first == '\\' && (!is_quoted || *next == 'E'));
        let c = escaped.unwrap_or(first);
        let is_awkward = LineEnds::Any.chars().contains(&c)
            || (c == '"' && escaped.is_none())
            || (c == '\\' && chars.peek().is_none());
        if is_awkward && is_quoted {
            out.push_str(&format!(r"\E\x{{{:X}}}\Q", u32::from(c)));
        } else if is_awkward {
            out.push_str(&format!(r"\x{{{:X}}}", u32::from(c)));
        } else {
            out.push(first);
            out.extend(escaped);
        }
        match escaped {
            Some('Q') => is_quoted = true,
            Some('E') => is_quoted = false,
            _ => {}
        }
    }
    if out.is_empty() { "()".to_owned() } else { out }
}

fn shape_of(hir: &Hir, span: Span) -> Expr {
    let kind = match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => return Expr::literal("", span),
        HirKind::Literal(literal) => {
            return Expr::literal(String::from_utf8_lossy(&literal.0), span);
        }
        HirKind::Capture(capture) => return shape_of(&capture.sub, span),
        HirKind::Class(Class::Unicode(class)) => ExprKind::Set(class.into()),
        HirKind::Class(Class::Bytes(class)) => ExprKind::Set(
            class
                .to_unicode_class()
                .map_or_else(CharSet::default, |c| (&c).into()),
        ),
        HirKind::Concat(parts) => {
            return Expr::sequence(
                parts.iter().map(|part| shape_of(part, span)).collect(),
                span,
            );
        }
        HirKind::Alternation(parts) => ExprKind::Group(
            parts
                .iter()
                .map(|part| Alternative::of(shape_of(part, span)))
                .collect(),
        ),
        HirKind::Repetition(repetition) => {
            let item = shape_of(&repetition.sub, span);
            let greed = if repetition.greedy {
                Greed::Greedy
            } else {
                Greed::Lazy
            };
            let repeated = |repeat| {
                Expr::new(
                    ExprKind::Repeat(Box::new(item.clone()), repeat, greed),
                    span,
                )
            };
            let times = |item: Expr, count: u32| match count {
                0 => None,
                1 => Some(item),
                _ => Some(Expr::new(
                    ExprKind::Times(Box::new(item), count.into()),
                    span,
                )),
            };
            let parts = match (repetition.min, repetition.max) {
                (0, None) => [None, Some(repeated(Repeat::Star))],
                (min, None) => [times(item.clone(), min - 1), Some(repeated(Repeat::Plus))],
                (min, Some(max)) => [
                    times(item.clone(), min),
                    times(repeated(Repeat::Optional), max - min),
                ],
            };
            return Expr::sequence(parts.into_iter().flatten().collect(), span);
        }
    };
    Expr::new(kind, span)
}
