//! The parser that `arrow.pest` describes, and the words for its syntax errors.

use crate::notation::syntax::{self, PestRule};
use crate::source::{Diagnostic, FileId};

#[derive(pest_derive::Parser)]
#[grammar = "notation/version1/arrow/arrow.pest"]
struct ArrowParser;

pub type Pair<'t> = pest::iterators::Pair<'t, Rule>;

pub fn parse(text: &str) -> Result<Pair<'_>, Diagnostic> {
    syntax::parse::<ArrowParser, _>(Rule::file, text, FileId::default())
}

impl PestRule for Rule {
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
