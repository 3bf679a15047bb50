//! ANTLR 4.

mod checks;
mod escapes;
mod files;
mod header;
mod options;
mod parser;
mod properties;
mod reader;
#[cfg(test)]
mod tests;
mod writer;

use super::descriptor::{Claim, Descriptor, Detection, Forms, Primer, Sample};
use super::freeform::Sign;
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::{Lexing, OperatorOrder, Semantics};

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "antlr",
    title: "ANTLR",
    about: "ANTLR 4",
    example: "s : 'a' s | 'b' ;",
    primer: Primer {
        text: "s : 'a' s 'b' | ;",
        empty: "Nothing after `|`",
    },
    detection: Detection {
        extensions: &["g4"],
        ..Detection::by(claim, "g4")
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
        _ => Claim::by_sign(sample, Sign::Colon),
    }
}
