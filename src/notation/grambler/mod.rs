//! Grambler, and its saved Java classes.

mod detect;
mod escapes;
mod parser;
mod reader;
#[cfg(test)]
mod tests;
mod writer;

pub(super) use detect::{has_double_quoted_terminal, is_java};

use super::descriptor::{Descriptor, Detection, Forms, Primer, no_checks};
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::{DefaultStart, Matching, Semantics};

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "grambler",
    title: "Grambler",
    about: "Grambler, and its saved Java classes",
    example: "s : 'a' s | 'b' ;",
    primer: Primer {
        text: "s : 'a' s 'b' | '' ;",
        empty: "`''`",
    },
    detection: Detection {
        extensions: &["grambler", "java"],
        ..Detection::by(detect::claim, "grambler")
    },
    semantics: Semantics {
        start: DefaultStart::FirstRule,
        ..Semantics::PLAIN
    },
    read: |builder, text, _| reader::read(builder, text),
    check: no_checks,
    forms: Forms {
        sets: true,
        escapes: true,
        patterns: Some(Matching::LeftmostFirst),
        adjacent_empty_rules: false,
        ..Forms::PLAIN
    },
    dialect: writer::DIALECT,
    colouring: Colouring {
        defines: &[":"],
        comments: &[Comment::Line("//"), Comment::Block("/*", "*/")],
        enclosed: &[('\'', '\'', Class::Literal), ('"', '"', Class::Set)],
        escapes: true,
        ..Colouring::PLAIN
    },
};
