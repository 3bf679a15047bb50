//! On which side a rule leads back to itself.

use fixedbitset::FixedBitSet;

use crate::analysis::sets::Sets;
use crate::grammar::NonterminalId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    None,
    Left,
    Right,
    Both,
    /// Only between other symbols, as within brackets.
    Middle,
}

/// The rules that can start with themselves, end with themselves, and hold themselves anywhere.
pub struct Recursions {
    left: FixedBitSet,
    right: FixedBitSet,
    anywhere: FixedBitSet,
}

impl Recursions {
    pub fn new(sets: &Sets<'_>) -> Self {
        let cfg = sets.plain.cfg();
        let nullable = &sets.lookahead.nullable;
        Self {
            left: cfg.left_edges(nullable).cyclic(),
            right: cfg.right_edges(nullable).cyclic(),
            anywhere: cfg.children().cyclic(),
        }
    }

    pub fn of(&self, rule: NonterminalId) -> Recursion {
        let at = rule.index();
        match (self.left[at], self.right[at]) {
            (true, true) => Recursion::Both,
            (true, false) => Recursion::Left,
            (false, true) => Recursion::Right,
            (false, false) if self.anywhere[at] => Recursion::Middle,
            (false, false) => Recursion::None,
        }
    }
}
