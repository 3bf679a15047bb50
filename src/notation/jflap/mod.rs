//! The grammars of JFLAP's `.jff` files, in which each character is a symbol.

mod reader;
#[cfg(test)]
mod tests;
mod writer;
mod xml;

use super::descriptor::{Claim, Descriptor, Detection, Forms, NameForm, Primer, Sample, no_checks};
use super::highlight::{Class, Colouring, Comment};
use crate::grammar::{DefaultStart, Semantics, TerminalsAre};

pub(super) static NOTATION: Descriptor = Descriptor {
    name: "jflap",
    title: "JFLAP",
    about: "JFLAP's XML, with a character for each symbol",
    example: "<structure><type>grammar</type>\
        <production><left>S</left><right>ab</right></production></structure>",
    primer: Primer {
        text: "<structure><type>grammar</type>\n\
            <production><left>S</left><right>aSb</right></production>\n\
            <production><left>S</left><right/></production>\n\
            </structure>",
        empty: "`<right/>`",
    },
    detection: Detection {
        extensions: &["jff"],
        ..Detection::by(claim, "jff")
    },
    semantics: Semantics {
        terminals: TerminalsAre::Symbols,
        start: DefaultStart::FirstRule,
        ..Semantics::PLAIN
    },
    read: |builder, text, _| reader::read(builder, text),
    check: no_checks,
    forms: Forms {
        names: NameForm::Capital,
        ..Forms::PLAIN
    },
    dialect: writer::DIALECT,
    colouring: Colouring {
        comments: &[Comment::Block("<!--", "-->")],
        enclosed: &[('<', '>', Class::Keyword)],
        ..Colouring::PLAIN
    },
};

/// `<structure>` could be a name in BNF too, so the file has to be XML from its start.
fn claim(sample: &Sample<'_>) -> Claim {
    let is_xml = sample.body.starts_with("<?xml") || sample.body.starts_with("<structure");
    if is_xml && sample.text.contains("</structure>") {
        Claim::Certain
    } else {
        Claim::None
    }
}
