//! BNF, with the W3C forms.

mod reader;
mod writer;

use super::descriptor::{Claim, Descriptor, Detection, Forms, no_checks};
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::Semantics;

use super::syntax::Syntax;

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "bnf",
    title: "BNF",
    about: "BNF, with the W3C forms",
    example: "<s> ::= \"a\" <s> | \"b\"",
    detection: Detection {
        usual_extension: "bnf",
        extensions: &["bnf"],
        yields_to: &["arrow"],
        claim: Claim::by_sign,
    },
    semantics: Semantics::PLAIN,
    read: |builder, text, _| reader::read(builder, text),
    check: no_checks,
    forms: Forms {
        groups: true,
        sets: true,
        exceptions: true,
        ..Forms::PLAIN
    },
    dialect: writer::DIALECT,
    colouring: Colouring {
        defines: &["::=", ":="],
        comments: &[
            Comment::Line("//"),
            Comment::Line("#"),
            Comment::Line(";"),
            Comment::Block("/*", "*/"),
            Comment::Block("(*", "*)"),
        ],
        enclosed: &[
            ('\'', '\'', Class::Literal),
            ('"', '"', Class::Literal),
            ('[', ']', Class::Set),
            ('<', '>', Class::Name),
        ],
        code_prefix: Some("#x"),
        name_joiners: &['-'],
        ..Colouring::PLAIN
    },
};

#[derive(pest_derive::Parser)]
#[grammar = "notation/bnf/bnf.pest"]
struct BnfParser;

impl Syntax for Rule {
    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Self::rule | Self::file => "a rule",
            Self::term | Self::item | Self::name | Self::sequence => "a name or a quoted terminal",
            Self::defines => "`::=`",
            Self::bar => "`|`",
            Self::close_group => "`)`",
            Self::close_repeated => "`}`",
            _ => return None,
        })
    }

    fn nests(self) -> bool {
        matches!(self, Self::group | Self::repeated | Self::optional)
    }
}
