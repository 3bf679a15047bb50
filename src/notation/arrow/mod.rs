//! Textbook arrows.

mod reader;
pub mod writer;

pub use reader::read;

use super::syntax::Syntax;

#[derive(pest_derive::Parser)]
#[grammar = "notation/arrow/arrow.pest"]
struct ArrowParser;

impl Syntax for Rule {
    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Self::rule | Self::file | Self::head => "a rule",
            Self::arrow => "`->` after the one word that heads a rule",
            Self::bar => "`|`",
            _ => return None,
        })
    }

    fn nests(self) -> bool {
        false
    }
}
