//! Rewriting a grammar: into another notation, or into the normal form.
//!
//! Both change a `DraftGrammar` step by step, and note each `Loss` on the way.

mod convert;
mod draft;
mod loss;
mod normalize;
#[cfg(test)]
mod tests;

pub use convert::convert;
pub use draft::Rewritten;
pub use loss::{Loss, LossKind};
pub use normalize::{Change, Departure, DepartureKind, Scope, Steps, departures, normalize};
