//! Textbook arrows.

mod writer;

use super::descriptor::{Claim, Descriptor, Detection, Forms, Primer, no_checks};
use super::freeform::{self, Family, Sign};
use super::highlight::{Class, Colouring, Comment, RuleLayout};
use crate::grammar::{DefaultStart, Semantics, TerminalsAre, Whitespace};

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "arrow",
    title: "the arrow notation",
    about: "Textbook arrows: E -> E + T | T",
    example: "S -> a S | b",
    primer: Primer {
        text: "S -> a S b | eps",
        empty: "`eps`",
    },
    detection: Detection {
        // Its error for a file without rules names all the usual defining signs.
        last_resort_for: &["txt", "md"],
        ..Detection::by(|sample| Claim::by_sign(sample, Sign::Arrow), "txt")
    },
    semantics: Semantics {
        terminals: TerminalsAre::Symbols,
        whitespace: Whitespace::Skipped,
        start: DefaultStart::FirstUnlessS,
        ..Semantics::PLAIN
    },
    read: |builder, text, _| freeform::read(builder, text, Family::Arrow),
    check: no_checks,
    forms: Forms {
        weights: true,
        ..Forms::PLAIN
    },
    dialect: writer::DIALECT,
    colouring: Colouring {
        own_scan: Some(|name, text, options| freeform::scan(name, text, options, Family::Arrow)),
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
