//! What can be said of a grammar: lints, FIRST and FOLLOW, conflicts and ambiguity.
//!
//! Each analysis is a file or folder here. Most read a `PlainGrammar`, and give values that
//! `report` puts into words.

mod ambiguity;
mod conflicts;
mod facts;
mod lint;
mod sets;
mod summary;
#[cfg(test)]
mod tests;

pub use ambiguity::Ambiguity;
pub use conflicts::Conflict;
pub use facts::{Facts, Recursion, Shortest};
pub use lint::{excuse_chosen_start, lint};
pub use sets::{Sets, TerminalSet};
pub use summary::Analysis;
