//! Rewriting a grammar: into another notation, or into the normal form.

mod convert;
mod normalize;
#[cfg(test)]
mod tests;

pub use convert::{Rewritten, convert};
pub use normalize::{Change, Scope, Steps, departures, normalize};
