//! Understanding and rewriting a grammar: analysis, enumeration, comparison, conversion and normalization.

mod ambiguity;
mod analysis;
mod compare;
mod conflicts;
mod convert;
mod enumerate;
mod language;
mod lint;
mod normalize;
mod sets;
#[cfg(test)]
mod tests;

pub use ambiguity::Ambiguity;
pub use analysis::{Analysis, Facts, Recursion, Shortest};
pub use compare::{Side, compare};
pub use conflicts::Conflict;
pub use convert::{Rewritten, convert};
pub use language::{Effort, Reach, Unit, list};
pub use lint::lint;
pub use normalize::{Change, Scope, Steps, departures, normalize};
