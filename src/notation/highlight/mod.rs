//! Colours, rule heads and brackets for an editor. Unlike a reader, this goes on past any error.

mod colouring;
mod scan;
mod syntax;

pub use colouring::{Class, Colouring, Comment, RuleLayout};
pub use syntax::Syntax;
