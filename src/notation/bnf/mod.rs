//! BNF, with the W3C forms.

mod writer;

use super::descriptor::{Claim, Descriptor, Detection, Forms, Primer, Sample, no_checks};
use super::freeform::{self, Family, Sign};
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::{DefaultStart, Semantics};

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "bnf",
    title: "BNF",
    about: "BNF, with the W3C forms",
    example: "<s> ::= \"a\" <s> | \"b\"",
    primer: Primer {
        text: "<s> ::= \"a\" <s> \"b\" | \"\"",
        empty: "`\"\"`",
    },
    detection: Detection {
        extensions: &["bnf"],
        yields_to: &["arrow", "abnf"],
        ..Detection::by(claim, "bnf")
    },
    semantics: Semantics {
        start: DefaultStart::ReachingMost,
        ..Semantics::PLAIN
    },
    read: |builder, text, _| freeform::read(builder, text, Family::Bnf),
    check: no_checks,
    forms: Forms {
        groups: true,
        sets: true,
        exceptions: true,
        ..Forms::PLAIN
    },
    dialect: writer::DIALECT,
    colouring: Colouring {
        own_scan: Some(|name, text, options| freeform::scan(name, text, options, Family::Bnf)),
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

/// Rules with a colon are BNF too, unless they are written as ANTLR's and Grambler's are.
fn claim(sample: &Sample<'_>) -> Claim {
    let Some(glance) = sample.glance else {
        return Claim::None;
    };
    let has_lexer_rules =
        glance.has_capital_names && glance.has_small_names && sample.text.contains(['[', '>']);
    // A text from a program has no file name, and there such rules have always been ANTLR's.
    let is_plain_text = sample.has_extension && !has_lexer_rules;
    match glance.sign {
        Sign::Backus | Sign::Assignment => Claim::Sign,
        Sign::Colon if !glance.has_semicolons || is_plain_text => Claim::Likely,
        _ => Claim::None,
    }
}
