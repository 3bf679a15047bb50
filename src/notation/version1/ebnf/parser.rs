//! The parser that `ebnf.pest` describes, and the words for its syntax errors.

use crate::notation::syntax::{self, PestRule};
use crate::source::{Diagnostic, FileId};

#[derive(pest_derive::Parser)]
#[grammar = "notation/version1/ebnf/ebnf.pest"]
struct EbnfParser;

pub type Pair<'t> = pest::iterators::Pair<'t, Rule>;

pub fn parse(text: &str) -> Result<Pair<'_>, Diagnostic> {
    syntax::parse::<EbnfParser, _>(Rule::file, text, FileId::default())
}

impl PestRule for Rule {
    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Self::rule | Self::file => "a rule",
            Self::term | Self::factor | Self::names | Self::literal => "a symbol",
            Self::equals => "`=`",
            Self::comma => "`,`",
            Self::bar => "`|`",
            Self::end => "`;`",
            Self::close_optional => "`]`",
            Self::close_repeated => "`}`",
            Self::close_group => "`)`",
            _ => return None,
        })
    }

    fn nests(self) -> bool {
        matches!(self, Self::optional | Self::repeated | Self::group)
    }

    fn explain(_: &str, after: &str, _: FileId) -> Option<Diagnostic> {
        let (message, help) = match after.chars().next()? {
            '*' | '+' => (
                "ISO EBNF has no `*` or `+` after a symbol",
                "write `{x}` for any number, or `{x}-` for one or more",
            ),
            '?' => (
                "this special sequence is never closed",
                "add a second `?`, or write `[x]` for an option",
            ),
            '.' | '…' => (
                "ISO EBNF has no ranges",
                "write a regex instead, such as ? [a-z] ?",
            ),
            '(' if after.starts_with("(*") => ("this comment is never closed", "add `*)`"),
            _ => return None,
        };
        Some(Diagnostic::error(message).help(help))
    }
}
