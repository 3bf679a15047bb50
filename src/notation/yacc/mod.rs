//! yacc and Bison, and their kin for OCaml: ocamlyacc and Menhir.
//!
//! The `scanner` cuts a file into pieces and passes over its `code`, and the `parser` makes a
//! `syntax` tree of those. `tokens` finds out which symbols are tokens, and `expand` writes out
//! Menhir's parameterized and inlined rules. A yacc file has no lexer, so `lexer` makes one up.
//! `written_out` gives a sheet the text of the rules that `expand` has made.

mod code;
mod detect;
mod escapes;
mod expand;
mod lexer;
mod library;
mod parser;
mod reader;
mod scanner;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;
mod usual;
mod writer;
mod written_out;

use super::descriptor::{Descriptor, Detection, Forms, Primer, no_checks};
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::{DefaultStart, Lexing, OperatorOrder, Semantics};

/// Whose reading of a file holds, where the tools differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tool {
    Bison,
    Menhir,
}

const SEMANTICS: Semantics = Semantics {
    lexing: Lexing::LongestMatch,
    operators: OperatorOrder::Declared,
    start: DefaultStart::FirstRule,
    ..Semantics::PLAIN
};

/// A set is written as a token, with a `@token` comment.
const FORMS: Forms = Forms {
    sets: true,
    escapes: true,
    only_declares_tokens: true,
    ..Forms::PLAIN
};

const COLOURING: Colouring = Colouring {
    defines: &[":"],
    comments: &[
        Comment::Line("//"),
        Comment::Block("/*", "*/"),
        Comment::Block("%{", "%}"),
    ],
    enclosed: &[('\'', '\'', Class::Literal), ('"', '"', Class::Literal)],
    escapes: true,
    name_joiners: &['.', '-'],
    keywords: &["error"],
    keyword_prefix: Some('%'),
    capital_tokens: true,
    actions: true,
    ..Colouring::PLAIN
};

pub(super) static BISON: Descriptor = Descriptor {
    name: "yacc",
    title: "yacc",
    about: "yacc and Bison",
    example: "%% s : 'a' s | 'b' ;",
    primer: Primer {
        text: "%%\ns : 'a' s 'b' | %empty ;",
        empty: "`%empty`",
    },
    detection: Detection {
        extensions: &["y", "yy", "ypp", "yxx", "yacc"],
        ..Detection::by(|sample| detect::claim(sample, Tool::Bison), "y")
    },
    semantics: SEMANTICS,
    read: |builder, text, _| reader::read(builder, text, Tool::Bison),
    check: no_checks,
    forms: FORMS,
    dialect: writer::BISON,
    colouring: COLOURING,
};

pub(super) static MENHIR: Descriptor = Descriptor {
    name: "menhir",
    title: "Menhir",
    about: "Menhir and ocamlyacc",
    example: "%% s : A s { () } | B { () }",
    primer: Primer {
        text: "%token A \"a\" B \"b\"\n%%\ns : A s B { () } | { () }",
        empty: "An action alone",
    },
    detection: Detection {
        extensions: &["mly"],
        ..Detection::by(|sample| detect::claim(sample, Tool::Menhir), "mly")
    },
    semantics: SEMANTICS,
    read: |builder, text, _| reader::read(builder, text, Tool::Menhir),
    check: no_checks,
    forms: FORMS,
    dialect: writer::MENHIR,
    colouring: Colouring {
        comments: &[
            Comment::Line("//"),
            Comment::Block("/*", "*/"),
            Comment::Nested("(*", "*)"),
            Comment::Block("%{", "%}"),
        ],
        // In OCaml a single quote is most often a prime.
        enclosed: &[('"', '"', Class::Literal)],
        name_joiners: &[],
        ..COLOURING
    },
};
