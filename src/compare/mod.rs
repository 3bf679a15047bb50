//! A shortest text that one grammar accepts and another rejects.
//!
//! The short texts of each grammar are tried on the other, all of them and in order. If none
//! differs, random texts reach deeper. To find nothing proves nothing.

mod exhaustive;
mod random;
mod shrink;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::language::{Reach, alphabet};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    First,
    Second,
}

#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// The text, and the grammar that accepts it.
    pub difference: Option<(String, Side)>,
    /// How far each exhaustive search came.
    pub reaches: Vec<(Side, Reach)>,
    pub random_texts: usize,
}

/// A search for texts of `own` that `other` rejects.
#[derive(Clone, Copy)]
struct Direction<'a> {
    side: Side,
    own: &'a Arc<Recognizer>,
    other: &'a Recognizer,
}

pub fn compare(
    first: &Arc<Recognizer>,
    second: &Arc<Recognizer>,
    budget: &Budget,
) -> Result<Comparison, Stop> {
    let forward = Direction {
        side: Side::First,
        own: first,
        other: second,
    };
    let backward = Direction {
        side: Side::Second,
        own: second,
        other: first,
    };
    let alphabet = alphabet(&[first, second]);
    let mut comparison = Comparison::default();
    for direction in [forward, backward] {
        exhaustive::search(&mut comparison, direction, &alphabet, budget)?;
    }
    if comparison.difference.is_none() {
        for direction in [forward, backward] {
            random::search(&mut comparison, direction, budget)?;
        }
    }
    Ok(comparison)
}

impl Comparison {
    /// The characters in the shortest difference so far.
    fn shortest(&self) -> Option<usize> {
        let (text, _) = self.difference.as_ref()?;
        Some(text.chars().count())
    }

    /// Keeps a difference if it is shorter than the one so far.
    fn offer(&mut self, text: String, side: Side) {
        let length = text.chars().count();
        if self.shortest().is_none_or(|shortest| length < shortest) {
            self.difference = Some((text, side));
        }
    }
}
