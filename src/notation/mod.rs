//! The notations: each is read into, and written from, the one grammar model.
//!
//! A notation is a folder with one [`descriptor::Descriptor`], which `registry` lists.

mod abnf;
mod additions;
mod antlr;
mod arrow;
mod assemble;
mod bnf;
mod builder;
mod counts;
mod descriptor;
mod detect;
pub mod directives;
mod ebnf;
mod foreign;
mod freeform;
mod grambler;
mod habit;
pub mod highlight;
mod jflap;
mod lark;
mod likeness;
mod listing;
mod reading;
mod registry;
mod resolver;
mod spaced_names;
mod spaces;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;
mod unheeded;
mod version1;
mod writing;
mod yacc;

use builder::Builder;
pub use habit::{Habit, Switch};
pub use likeness::{faithful_switches, keeps_meaning};
pub use listing::{conventions, listing};
pub use reading::{Options, Readers, Reading, read};
pub use registry::Notation;
pub use resolver::{Resolver, import_extensions, stem};
pub use tokens::is_end_name;
pub use writing::{Document, MeaningComments, RuleComment, token_regex};
