//! ABNF, as RFC 5234 and RFC 7405 have it.
//!
//! `page` blanks what is no part of the grammar, `lexer` cuts the rest into tokens, `layout` sorts
//! those into rules, `parser` makes a tree of each, and `reader` gives the trees their meaning.

mod core_rules;
mod departure;
mod detect;
mod layout;
mod lexer;
mod page;
mod parser;
mod reader;
mod syntax;
mod terminals;
#[cfg(test)]
mod tests;
mod values;
mod writer;

use super::descriptor::{Claim, Descriptor, Detection, Forms, NameForm, Primer, no_checks};
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::{DefaultStart, Semantics};

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "abnf",
    title: "ABNF",
    about: "ABNF, as in RFC 5234 and RFC 7405",
    example: "s = \"a\" s / \"b\"",
    primer: Primer {
        text: "s = \"a\" s \"b\" / \"\"",
        empty: "`\"\"`",
    },
    detection: Detection {
        extensions: &["abnf"],
        // Some take the name for any BNF with additions.
        yields_to: &["arrow", "bnf"],
        // It shares `=` and `/` with PEGs, and has no header to show.
        beyond_doubt: Claim::Strong,
        ..Detection::by(detect::claim, "abnf")
    },
    semantics: Semantics {
        start: DefaultStart::ReachingMost,
        ..Semantics::PLAIN
    },
    read: |builder, text, _| reader::read(builder, text),
    check: no_checks,
    forms: Forms {
        groups: true,
        sets: true,
        counts: true,
        escapes: true,
        either_case: true,
        names: NameForm::InAnyCase,
        ..Forms::PLAIN
    },
    dialect: writer::DIALECT,
    colouring: Colouring {
        defines: &["=/", "="],
        comments: &[Comment::Line(";")],
        enclosed: &[
            ('"', '"', Class::Literal),
            ('\'', '\'', Class::Literal),
            ('<', '>', Class::Set),
        ],
        code_prefix: Some("%"),
        code_joiners: &['-', '.'],
        counts: true,
        name_joiners: &['-'],
        ..Colouring::PLAIN
    },
};
