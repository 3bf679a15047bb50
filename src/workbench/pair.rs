//! The tree that is shown beside another of the same text, and how the two differ.

use super::results::Trees;
use crate::recognize::{Count, Parse, Recognizer};

pub struct Pair {
    /// The next tree, or after the last the first.
    pub other: Trees,
    /// The node of each concrete tree at which they part.
    pub parting: Option<[usize; 2]>,
    pub abstract_parting: Option<usize>,
    pub listing: Listing,
}

/// Which of a text's trees can be paged through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    All,
    /// A cycle gives endlessly many more.
    WithoutCycle,
    /// The only one without a cycle, and one that goes round a cycle once.
    OneRound,
}

impl Listing {
    pub fn of(parse: &Parse, count: &Count, recognizer: &Recognizer) -> Self {
        match count {
            Count::Infinite if parse.trees_without_cycle(recognizer) == 1 => Self::OneRound,
            Count::Infinite => Self::WithoutCycle,
            _ => Self::All,
        }
    }
}

impl Pair {
    pub fn new(own: &Trees, other: Trees, listing: Listing) -> Self {
        Self {
            parting: own.concrete.tree.parting(&other.concrete.tree),
            abstract_parting: own.abstracted.tree.parting(&other.abstracted.tree),
            other,
            listing,
        }
    }
}
