//! The notations: each is read into, and written from, the one grammar model.
//!
//! A notation is a folder with one [`descriptor::Descriptor`], which `registry` lists.

mod antlr;
mod arrow;
mod assemble;
mod bnf;
mod builder;
mod descriptor;
mod detect;
mod ebnf;
mod grambler;
pub mod highlight;
mod listing;
mod reading;
mod registry;
mod resolver;
mod syntax;
#[cfg(test)]
mod tests;
mod textbook;
mod writing;

use builder::Builder;
pub use detect::detect;
pub use listing::listing;
pub use reading::{Options, Reading, read};
pub use registry::Notation;
pub use resolver::{Resolver, stem};
pub use writing::Document;
