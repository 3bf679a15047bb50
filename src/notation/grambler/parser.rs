//! The parser that `grambler.pest` describes, and the words for its syntax errors.

use crate::notation::syntax::{self, PestRule, missing_semicolon};
use crate::source::{Diagnostic, FileId};

#[derive(pest_derive::Parser)]
#[grammar = "notation/grambler/grambler.pest"]
struct GramblerParser;

pub type Pair<'t> = pest::iterators::Pair<'t, Rule>;

pub fn parse(top: Rule, text: &str) -> Result<Pair<'_>, Diagnostic> {
    syntax::parse::<GramblerParser, _>(top, text, FileId::default())
}

impl PestRule for Rule {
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
