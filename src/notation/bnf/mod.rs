//! BNF, with the W3C forms.

mod parser;
mod reader;
mod sets;
#[cfg(test)]
mod tests;
mod unquoted;
mod writer;

use super::descriptor::{Claim, Descriptor, Detection, Forms, no_checks};
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::Semantics;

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
