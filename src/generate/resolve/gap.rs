//! What is said when no tree has a number of tokens that was asked for.

use crate::generate::constraints::{Conflict, MAX_TOKENS, MIN_TOKENS};
use crate::source::words::counted;

/// The numbers of tokens that work, on either side of `low..=high`, in which none does.
#[derive(Clone, Debug)]
pub struct TokenGap {
    /// The start rule with the other constraints, in words.
    pub subject: String,
    pub low: u32,
    pub high: u32,
    pub below: Option<u32>,
    pub above: Option<u32>,
    /// The greatest number that was looked at, if there are trees with more tokens than that.
    pub seen_to: Option<u32>,
}

impl TokenGap {
    /// Whether no number that was not looked at could be nearer.
    pub fn is_certain(&self) -> bool {
        let Some(seen_to) = self.seen_to else {
            return true;
        };
        let is_nearest = |below: u32| seen_to.saturating_sub(self.high) >= self.low - below;
        self.above.is_some() || self.below.is_some_and(is_nearest)
    }

    /// The nearer of the two numbers, or the smaller if they are as near.
    pub fn nearest(&self) -> Option<u32> {
        let numbers = self.below.into_iter().chain(self.above);
        numbers.min_by_key(|tokens| self.distance_to(*tokens))
    }

    pub fn distance_to(&self, tokens: u32) -> u32 {
        tokens.abs_diff(tokens.clamp(self.low, self.high))
    }

    /// Takes in the trees of `other`, which is a gap for the same constraints.
    pub fn merge(&mut self, other: &Self) {
        self.below = self.below.max(other.below);
        self.seen_to = self.seen_to.into_iter().chain(other.seen_to).min();
        let above = self.above.into_iter().chain(other.above).min();
        self.above = above.filter(|above| self.seen_to.is_none_or(|seen_to| *above <= seen_to));
    }

    /// `None` if no number is known to work.
    pub fn conflict(&self) -> Option<Conflict> {
        let Self { low, high, .. } = *self;
        let tokens = |count: u32| counted(count as usize, "token");
        let asked = if low == high {
            tokens(low)
        } else {
            format!("{low} to {}", tokens(high))
        };
        let what = match (self.below, self.above) {
            (Some(below), Some(above)) => {
                format!("has no text of {asked}; {below} or {above} would work")
            }
            (Some(below), None) if !self.is_certain() => format!(
                "was not found with {} or more; {below} would work",
                tokens(low)
            ),
            (Some(below), None) if self.seen_to.is_some() => {
                format!("has no text of {asked}; {below} would work")
            }
            (Some(below), None) => format!("has at most {}; the minimum is {low}", tokens(below)),
            (None, Some(above)) => {
                format!("needs {} or more; the maximum is {high}", tokens(above))
            }
            (None, None) => return None,
        };
        let constraint = if self.nearest()? < low {
            MIN_TOKENS
        } else {
            MAX_TOKENS
        };
        Some(Conflict {
            constraint,
            message: format!("{} {what}", self.subject),
        })
    }
}
