//! BNF, EBNF and arrows as a version 1 workbook reads them.
//!
//! A stored workbook keeps its language and its start rule for good. The readers of today take
//! much more, and so take some files otherwise: `"\n"` is now a line end, and a full stop that ends
//! every rule no terminal. These readers assume nothing, and must never change what they read.

mod arrow;
mod bnf;
mod detect;
mod ebnf;
#[cfg(test)]
mod testing;
mod textbook;

pub use detect::detect;

use super::builder::Builder;
use super::registry::Notation;
use crate::source::Diagnostic;

type Reader = fn(&mut Builder, &str) -> Result<(), Diagnostic>;

/// The reader of `notation`, if that is not the one of today.
pub fn reader(notation: Notation) -> Option<Reader> {
    match notation.name {
        "arrow" => Some(arrow::read),
        "bnf" => Some(bnf::read),
        "ebnf" => Some(ebnf::read),
        _ => None,
    }
}
