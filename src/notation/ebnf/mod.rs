//! ISO/IEC 14977.

mod writer;

use super::descriptor::{Claim, Descriptor, Detection, Forms, Primer, no_checks};
use super::freeform::{self, Family, Sign};
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::{DefaultStart, Matching, Semantics};

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "ebnf",
    title: "EBNF",
    about: "ISO/IEC 14977",
    example: "s = 'a', s | 'b' ;",
    primer: Primer {
        text: "s = 'a', s, 'b' | ;",
        empty: "Nothing after `|`",
    },
    detection: Detection {
        extensions: &["ebnf"],
        // Arrows have no extension of their own, and the W3C calls its BNF "EBNF".
        yields_to: &["arrow", "bnf", "abnf"],
        ..Detection::by(|sample| Claim::by_sign(sample, Sign::Equals), "ebnf")
    },
    semantics: Semantics {
        start: DefaultStart::ReachingMost,
        ..Semantics::PLAIN
    },
    read: |builder, text, _| freeform::read(builder, text, Family::Ebnf),
    check: no_checks,
    forms: Forms {
        groups: true,
        sets: true,
        counts: true,
        exceptions: true,
        patterns: Some(Matching::EveryLength),
        ..Forms::PLAIN
    },
    dialect: writer::DIALECT,
    colouring: Colouring {
        own_scan: Some(|name, text, options| freeform::scan(name, text, options, Family::Ebnf)),
        defines: &["="],
        comments: &[Comment::Nested("(*", "*)")],
        enclosed: &[
            ('\'', '\'', Class::Literal),
            ('"', '"', Class::Literal),
            ('?', '?', Class::Set),
        ],
        name_joiners: &['-', ' '],
        ..Colouring::PLAIN
    },
};
