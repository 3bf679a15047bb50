//! Rewriting a grammar: into another notation, or into another form.
//!
//! `convert` keeps groups and loops, so it changes the rules as written, in a `DraftGrammar`. Any
//! other transformation, such as `normalize`, is a function on plain rules that `rewriting` runs.

mod convert;
mod draft;
mod loss;
mod normalize;
mod rewriting;
#[cfg(test)]
mod tests;

pub use convert::convert;
pub use draft::Rewritten;
pub use loss::{Loss, LossKind};
pub use normalize::{Departure, DepartureKind, departures, normalize};
pub use rewriting::{Change, RuleScope, StepLog};
