//! ISO/IEC 14977.

mod names;
mod reader;
mod writer;

use super::descriptor::{Claim, Descriptor, Detection, Forms, no_checks};
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::{Matching, Semantics};

use super::syntax::Syntax;
use crate::source::{Diagnostic, FileId};

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "ebnf",
    title: "EBNF",
    about: "ISO/IEC 14977",
    example: "s = 'a', s | 'b' ;",
    detection: Detection {
        usual_extension: "ebnf",
        extensions: &["ebnf"],
        // Arrows have no extension of their own, and the W3C calls its BNF "EBNF".
        yields_to: &["arrow", "bnf"],
        claim: Claim::by_sign,
    },
    semantics: Semantics::PLAIN,
    read: |builder, text, _| reader::read(builder, text),
    check: no_checks,
    forms: Forms {
        groups: true,
        sets: true,
        counts: true,
        exceptions: true,
        patterns: Some(Matching::EveryLength),
        ..Forms::PLAIN
    },
    dialect: writer::DIALECT,
    colouring: Colouring {
        defines: &["="],
        comments: &[Comment::Nested("(*", "*)")],
        enclosed: &[
            ('\'', '\'', Class::Literal),
            ('"', '"', Class::Literal),
            ('?', '?', Class::Set),
        ],
        name_joiners: &['-', ' '],
        ..Colouring::PLAIN
    },
};

#[derive(pest_derive::Parser)]
#[grammar = "notation/ebnf/ebnf.pest"]
struct EbnfParser;

impl Syntax for Rule {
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
