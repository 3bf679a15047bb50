//! Rewriting a grammar: into another notation, or into another form.
//!
//! `convert` keeps groups and loops, so it changes the rules as written, in a `DraftGrammar`. Any
//! other transformation, such as `normalize`, is a function on plain rules that `rewriting` runs,
//! and has an entry in [`TRANSFORMATIONS`].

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
pub use normalize::{Departure, DepartureKind, departures};
pub use rewriting::{Change, ChangedRules, RuleScope, StepLog, Transformation};

/// Every transformation of plain rules, in the order in which they are offered.
pub const TRANSFORMATIONS: &[&Transformation] = &[NORMALIZE];

/// The one entry that was released with a command and actions of its own, which thus name it.
pub const NORMALIZE: &Transformation = &normalize::TRANSFORMATION;
