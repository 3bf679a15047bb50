//! Grambler, and its saved Java classes.

mod escapes;
mod reader;
#[cfg(test)]
mod tests;
pub mod writer;

pub use reader::read;

use super::syntax::{Syntax, missing_semicolon};
use crate::source::{Diagnostic, FileId};

#[derive(pest_derive::Parser)]
#[grammar = "notation/grambler/grambler.pest"]
struct GramblerParser;

impl Syntax for Rule {
    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Self::rule | Self::file => "a rule",
            Self::name => "a name",
            Self::literal | Self::string => "a quoted terminal",
            Self::array => "`new String[]{…}`",
            Self::colon => "`:`",
            Self::semicolon => "`;`",
            Self::bar => "`|`",
            Self::comma => "`,`",
            Self::close => "`)`",
            Self::brace => "`}`",
            _ => return None,
        })
    }

    fn nests(self) -> bool {
        false
    }

    fn explain(before: &str, after: &str, file: FileId) -> Option<Diagnostic> {
        missing_semicolon(before, after, file)
    }
}
