//! The parser that `antlr.pest` describes, and the words for its syntax errors.

use crate::notation::syntax::{self, PestRule, missing_semicolon};
use crate::source::{Diagnostic, FileId};

#[derive(pest_derive::Parser)]
#[grammar = "notation/antlr/antlr.pest"]
struct AntlrParser;

pub type Pair<'t> = pest::iterators::Pair<'t, Rule>;

pub fn parse(text: &str, file: FileId) -> Result<Pair<'_>, Diagnostic> {
    syntax::parse::<AntlrParser, _>(Rule::file, text, file)
}

/// Whether a rule of this name is a lexer rule.
pub fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl PestRule for Rule {
    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Self::rule | Self::file => "a rule",
            Self::name | Self::command | Self::import => "a name",
            Self::element | Self::alternative | Self::literal => "a symbol",
            Self::value => "a value",
            Self::colon => "`:`",
            Self::semicolon => "`;`",
            Self::bar => "`|`",
            Self::close => "`)`",
            Self::brace => "`}`",
            _ => return None,
        })
    }

    fn nests(self) -> bool {
        self == Self::group
    }

    fn explain(before: &str, after: &str, file: FileId) -> Option<Diagnostic> {
        let (message, help) = match after.chars().next()? {
            '"' => (
                "ANTLR's literals take single quotes",
                "write 'text' instead of \"text\"",
            ),
            '[' => ("this set is never closed", "add `]` on this line"),
            '{' => (
                "this action is never closed",
                "add `}`, or quote the brace: '{'",
            ),
            _ => return missing_semicolon(before, after, file),
        };
        Some(Diagnostic::error(message).help(help))
    }
}
