//! The rules that every ABNF grammar may use without defining them.

use super::syntax::{Concatenation, Element, ElementKind};
use crate::grammar::CharSet;
use crate::notation::counts::Count;
use crate::source::Span;

/// The core rules that are one character, with their ranges.
const CHARACTERS: [(&str, &[(char, char)]); 12] = [
    ("ALPHA", &[('A', 'Z'), ('a', 'z')]),
    ("BIT", &[('0', '1')]),
    ("CHAR", &[('\x01', '\x7F')]),
    ("CR", &[('\r', '\r')]),
    ("CTL", &[('\0', '\x1F'), ('\x7F', '\x7F')]),
    ("DIGIT", &[('0', '9')]),
    ("DQUOTE", &[('"', '"')]),
    ("HTAB", &[('\t', '\t')]),
    ("LF", &[('\n', '\n')]),
    ("OCTET", &[('\0', '\u{FF}')]),
    ("SP", &[(' ', ' ')]),
    ("VCHAR", &[('!', '~')]),
];

/// The core rules that are made of others, with their alternatives as the writer spells them.
const COMPOUNDS: [(&str, &[&str]); 4] = [
    ("CRLF", &["CR LF"]),
    ("HEXDIG", &["DIGIT", "( %x41-46 / %x61-66 )"]),
    ("LWSP", &["*( WSP / CRLF WSP )"]),
    ("WSP", &["SP", "HTAB"]),
];

/// The usual spelling of `name`, if it is a core rule's.
pub fn named(name: &str) -> Option<&'static str> {
    let characters = CHARACTERS.iter().map(|(own, _)| *own);
    let mut names = characters.chain(COMPOUNDS.iter().map(|(own, _)| *own));
    names.find(|own| own.eq_ignore_ascii_case(name))
}

/// The characters of the core rule `name`, if it is one character.
pub fn characters(name: &str) -> Option<CharSet> {
    let mut rules = CHARACTERS.iter();
    let (_, ranges) = rules.find(|(own, _)| own.eq_ignore_ascii_case(name))?;
    Some(CharSet::new(ranges.iter().copied()))
}

/// The spelled alternatives of the core rule `name`, if it is made of others.
pub fn compound(name: &str) -> Option<&'static [&'static str]> {
    let mut rules = COMPOUNDS.iter();
    let (_, alternatives) = rules.find(|(own, _)| own.eq_ignore_ascii_case(name))?;
    Some(alternatives)
}

/// The alternatives of the core rule `core_name`. They stand in no file, so all of them is at `span`.
pub fn alternatives(core_name: &str, span: Span) -> Vec<Concatenation<'static>> {
    let element = |kind| Element { kind, span };
    let row = |elements| Concatenation { elements, span };
    let names = |names: &[&'static str]| {
        let kinds = names.iter().map(|name| ElementKind::Name(name));
        row(kinds.map(element).collect())
    };
    let one_of = |ranges: &[(char, char)]| {
        let set = CharSet::new(ranges.iter().copied());
        row(vec![element(ElementKind::Values(set))])
    };
    match core_name {
        "CRLF" => vec![names(&["CR", "LF"])],
        "HEXDIG" => vec![names(&["DIGIT"]), one_of(&[('A', 'F'), ('a', 'f')])],
        "WSP" => vec![names(&["SP"]), names(&["HTAB"])],
        "LWSP" => {
            let round = ElementKind::Group(vec![names(&["WSP"]), names(&["CRLF", "WSP"])]);
            let rounds = ElementKind::Repetition(Box::new(element(round)), Count::ANY);
            vec![row(vec![element(rounds)])]
        }
        _ => {
            let own = CHARACTERS.iter().filter(|(name, _)| *name == core_name);
            own.map(|(_, ranges)| one_of(ranges)).collect()
        }
    }
}
