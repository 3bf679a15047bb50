//! What can be said of a grammar: lints, FIRST and FOLLOW, conflicts and ambiguity.

mod ambiguity;
mod conflicts;
mod facts;
mod lint;
mod sets;
#[cfg(test)]
mod tests;

pub use ambiguity::Ambiguity;
pub use conflicts::Conflict;
pub use facts::{Analysis, Facts, Recursion, Shortest};
pub use lint::lint;
pub use sets::Sets;
