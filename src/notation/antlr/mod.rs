//! ANTLR 4.

mod checks;
mod escapes;
mod files;
mod options;
mod reader;
mod writer;

use super::descriptor::{Claim, Descriptor, Detection, Forms, Sample};
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::{Lexing, OperatorOrder, Semantics};

use super::syntax::{Syntax, missing_semicolon};
use crate::source::{Diagnostic, FileId};

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "antlr",
    title: "ANTLR",
    about: "ANTLR 4",
    example: "s : 'a' s | 'b' ;",
    detection: Detection {
        usual_extension: "g4",
        extensions: &["g4"],
        yields_to: &[],
        claim,
    },
    semantics: Semantics {
        lexing: Lexing::LongestMatch,
        operators: OperatorOrder::ByAlternative,
        ..Semantics::PLAIN
    },
    read: |builder, _, resolver| files::read(builder, resolver),
    check: checks::check,
    forms: Forms {
        groups: true,
        sets: true,
        escapes: true,
        indirect_left_recursion: false,
        ..Forms::PLAIN
    },
    dialect: writer::DIALECT,
    colouring: Colouring {
        defines: &[":"],
        comments: &[Comment::Line("//"), Comment::Block("/*", "*/")],
        enclosed: &[
            ('\'', '\'', Class::Literal),
            ('"', '"', Class::Literal),
            ('[', ']', Class::Set),
        ],
        escapes: true,
        keywords: &[
            "grammar", "lexer", "parser", "fragment", "import", "options", "tokens", "channels",
            "mode", "returns", "locals", "throws", "catch", "finally", "EOF",
        ],
        head_keywords: &["returns", "locals", "throws", "options"],
        capital_tokens: true,
        actions: true,
        ..Colouring::PLAIN
    },
};

fn claim(sample: &Sample<'_>) -> Claim {
    let words: Vec<&str> = sample.body.split_whitespace().take(3).collect();
    match words[..] {
        ["grammar", name, ..] | ["lexer" | "parser", "grammar", name]
            if name.starts_with(char::is_alphabetic) =>
        {
            Claim::Certain
        }
        _ => Claim::by_sign(sample),
    }
}

#[derive(pest_derive::Parser)]
#[grammar = "notation/antlr/antlr.pest"]
struct AntlrParser;

type Pair<'t> = pest::iterators::Pair<'t, Rule>;

impl Syntax for Rule {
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
