//! Grambler, and its saved Java classes.

mod detect;
mod escapes;
mod reader;
#[cfg(test)]
mod tests;
mod writer;

use super::descriptor::{Descriptor, Detection, Forms, no_checks};
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::{DefaultStart, Matching, Semantics};

use super::syntax::{Syntax, missing_semicolon};
use crate::source::{Diagnostic, FileId};

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "grambler",
    title: "Grambler",
    about: "Grambler, and its saved Java classes",
    example: "s : 'a' s | 'b' ;",
    detection: Detection {
        usual_extension: "grambler",
        extensions: &["grambler", "java"],
        yields_to: &[],
        claim: detect::claim,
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

#[derive(pest_derive::Parser)]
#[grammar = "notation/grambler/grambler.pest"]
struct GramblerParser;

impl Syntax for Rule {
    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Self::rule | Self::file => "a rule",
            Self::name => "a name",
            Self::literal | Self::string => "a quoted terminal",
            Self::array => "`new String[]{…}`",
            Self::colon => "`:`",
            Self::semicolon => "`;`",
            Self::bar => "`|`",
            Self::comma => "`,`",
            Self::close => "`)`",
            Self::brace => "`}`",
            _ => return None,
        })
    }

    fn nests(self) -> bool {
        false
    }

    fn explain(before: &str, after: &str, file: FileId) -> Option<Diagnostic> {
        missing_semicolon(before, after, file)
    }
}
