//! Textbook arrows.

mod parser;
mod reader;
mod symbols;
#[cfg(test)]
mod tests;
mod writer;

use super::descriptor::{Claim, Descriptor, Detection, Forms, no_checks};
use super::highlight::{Class, Colouring, Comment, RuleLayout};
use crate::grammar::{Semantics, TerminalsAre, Whitespace};

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "arrow",
    title: "the arrow notation",
    about: "Textbook arrows: E -> E + T | T",
    example: "S -> a S | b",
    detection: Detection {
        usual_extension: "txt",
        extensions: &[],
        yields_to: &[],
        claim: Claim::by_sign,
    },
    semantics: Semantics {
        terminals: TerminalsAre::Symbols,
        whitespace: Whitespace::Skipped,
        ..Semantics::PLAIN
    },
    read: |builder, text, _| reader::read(builder, text),
    check: no_checks,
    forms: Forms::PLAIN,
    dialect: writer::DIALECT,
    colouring: Colouring {
        layout: RuleLayout::Textbook,
        defines: &["-->", "->", "→", "⟶"],
        comments: &[Comment::Line("//"), Comment::Line("#")],
        enclosed: &[
            ('\'', '\'', Class::Literal),
            ('"', '"', Class::Literal),
            ('<', '>', Class::Name),
        ],
        name_joiners: &['-'],
        ..Colouring::PLAIN
    },
};
