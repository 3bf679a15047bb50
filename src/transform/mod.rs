//! Understanding and rewriting a grammar.

mod lint;

pub use lint::lint;
