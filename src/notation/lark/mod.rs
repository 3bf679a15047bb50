//! Lark, as its Earley parser reads it with the dynamic lexer.
//!
//! `lexer` and `parser` make the statements of `syntax` from a file. `definitions` gathers what a
//! file and its imports define. `joining` makes one regex of each terminal, as Lark does, and
//! `reader` gives the rules to the builder, with their `templates` filled in.

mod definitions;
mod detect;
mod escapes;
mod imports;
mod joining;
mod lexer;
mod library;
mod parser;
mod priorities;
mod reader;
mod syntax;
mod templates;
mod terminals;
#[cfg(test)]
mod tests;
mod writer;

use super::descriptor::{Descriptor, Detection, Forms, Primer, no_checks};
use super::highlight::{Class, Colouring, Comment, RuleLayout};
use crate::grammar::{DefaultStart, Matching, RegexDialect, Semantics};

/// The rule that Lark starts with, unless its caller names another.
const START: &str = "start";

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "lark",
    title: "Lark",
    about: "Lark, as its Earley parser reads it",
    example: r#"start: "a" start | "b""#,
    primer: Primer {
        text: "start: \"a\" start \"b\" |",
        empty: "Nothing after `|`",
    },
    detection: Detection {
        extensions: &["lark"],
        ..Detection::by(detect::claim, "lark")
    },
    semantics: Semantics {
        start: DefaultStart::ReachingMost,
        ..Semantics::PLAIN
    },
    read: |builder, _, resolver| reader::read(builder, resolver),
    check: no_checks,
    // Lark has counts too, but it multiplies out the alternatives of what they repeat.
    forms: Forms {
        groups: true,
        sets: true,
        escapes: true,
        patterns: Some(Matching::LeftmostFirst),
        regex_dialect: RegexDialect::Python,
        empty_patterns: false,
        start_name: Some(START),
        ..Forms::PLAIN
    },
    dialect: writer::DIALECT,
    colouring: Colouring {
        layout: RuleLayout::Lines,
        defines: &[":"],
        comments: &[Comment::Line("//"), Comment::Line("#")],
        enclosed: &[('"', '"', Class::Literal), ('/', '/', Class::Set)],
        escapes: true,
        keyword_prefix: Some('%'),
        capital_tokens: true,
        ..Colouring::PLAIN
    },
};
