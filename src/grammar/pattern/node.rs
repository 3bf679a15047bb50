//! A regex as a tree, with its flags and escapes worked out.

use std::sync::Arc;

use regex_syntax::hir::{Capture, Class, Hir, HirKind, Repetition};

use super::anchor::Anchor;
use super::classes::vertical_space;
use crate::grammar::{CharSet, Greed};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RegexNode {
    Set(Arc<CharSet>),
    Anchor(Anchor),
    Look(Box<Lookaround>),
    /// `\R`, which stands for [`RegexNode::line_breaks`].
    LineBreak,
    Sequence(Vec<RegexNode>),
    /// The earlier alternatives are preferred.
    Choice(Vec<RegexNode>),
    Repeat(Box<RegexNode>, Rounds),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rounds {
    pub min: u32,
    pub max: Option<u32>,
    pub greed: Greed,
}

/// A condition on what stands next to a place. It takes no text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lookaround {
    pub body: RegexNode,
    /// How many characters before the place the body starts, if it looks behind.
    pub behind: Option<u64>,
    pub is_negative: bool,
}

/// How many characters a regex can take. The numbers saturate, so no bound is `u64::MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    pub least: u64,
    pub most: u64,
}

impl Width {
    fn exactly(count: u64) -> Self {
        Self {
            least: count,
            most: count,
        }
    }

    fn then(self, next: Self) -> Self {
        Self {
            least: self.least.saturating_add(next.least),
            most: self.most.saturating_add(next.most),
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
        }
    }

    fn times(self, rounds: Rounds) -> Self {
        let most_rounds = rounds.max.map_or(u64::MAX, u64::from);
        Self {
            least: self.least.saturating_mul(rounds.min.into()),
            most: self.most.saturating_mul(most_rounds),
        }
    }
}

impl RegexNode {
    pub fn set(set: CharSet) -> Self {
        Self::Set(Arc::new(set))
    }

    /// A sequence that holds no other sequence.
    pub fn sequence(parts: Vec<RegexNode>) -> Self {
        Self::Sequence(parts.into_iter().flat_map(Self::into_items).collect())
    }

    pub fn into_items(self) -> Vec<RegexNode> {
        match self {
            Self::Sequence(items) => items,
            other => vec![other],
        }
    }

    /// CRLF, or else any one vertical space.
    pub fn line_breaks() -> Self {
        let crlf = ['\r', '\n'].map(|c| Self::set(CharSet::single(c)));
        Self::Choice(vec![
            Self::Sequence(crlf.into()),
            Self::set(vertical_space()),
        ])
    }

    fn children(&self) -> &[RegexNode] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(body, _) => std::slice::from_ref(body),
            Self::Look(look) => std::slice::from_ref(&look.body),
            _ => &[],
        }
    }

    /// Whether this node or one within it is `wanted`.
    pub fn any(&self, wanted: &impl Fn(&RegexNode) -> bool) -> bool {
        wanted(self) || self.children().iter().any(|child| child.any(wanted))
    }

    pub fn depth(&self) -> usize {
        let deepest = self.children().iter().map(Self::depth).max();
        deepest.map_or(0, |depth| depth + 1)
    }

    /// A lookaround counts as an anchor.
    pub fn has_anchors(&self) -> bool {
        self.any(&|node| matches!(node, Self::Anchor(_) | Self::Look(_)))
    }

    pub fn width(&self) -> Width {
        let of_parts = self.children().iter().map(Self::width);
        let nothing = Width::exactly(0);
        match self {
            Self::Set(_) => Width::exactly(1),
            Self::Anchor(_) | Self::Look(_) => nothing,
            Self::LineBreak => Self::line_breaks().width(),
            Self::Sequence(_) => of_parts.fold(nothing, Width::then),
            Self::Choice(_) => of_parts.reduce(Width::or).unwrap_or(nothing),
            Self::Repeat(body, rounds) => body.width().times(*rounds),
        }
    }

    /// Whether it repeats something that can match the empty text.
    pub fn has_empty_loop(&self) -> bool {
        self.any(&|node| match node {
            Self::Repeat(body, count) => count.max != Some(1) && body.may_be_empty(),
            _ => false,
        })
    }

    pub fn may_be_empty(&self) -> bool {
        match self {
            Self::Set(_) | Self::LineBreak => false,
            Self::Anchor(_) | Self::Look(_) => true,
            Self::Sequence(parts) => parts.iter().all(Self::may_be_empty),
            Self::Choice(parts) => parts.iter().any(Self::may_be_empty),
            Self::Repeat(body, count) => count.min == 0 || body.may_be_empty(),
        }
    }

    /// The same regex for `regex-automata`, without its anchors.
    pub fn to_hir(&self) -> Hir {
        match self {
            Self::Set(set) => Hir::class(Class::Unicode(set.class())),
            Self::Anchor(_) | Self::Look(_) => Hir::empty(),
            Self::LineBreak => Self::line_breaks().to_hir(),
            Self::Sequence(parts) => Hir::concat(parts.iter().map(Self::to_hir).collect()),
            Self::Choice(parts) => {
                Hir::alternation(parts.iter().map(|part| sealed(part.to_hir())).collect())
            }
            Self::Repeat(body, count) => Hir::repetition(Repetition {
                min: count.min,
                max: count.max,
                greedy: count.greed == Greed::Greedy,
                sub: Box::new(body.to_hir()),
            }),
        }
    }
}

/// Keeps `Hir::alternation` from factoring `a*a|a*b` into `a*(a|b)`, which prefers another match
/// in `ab`.
fn sealed(alternative: Hir) -> Hir {
    match alternative.kind() {
        HirKind::Concat(_) => Hir::capture(Capture {
            index: 1,
            name: None,
            sub: Box::new(alternative),
        }),
        _ => alternative,
    }
}
