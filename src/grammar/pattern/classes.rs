//! The classes that a letter stands for, such as `\d` and `\w`, as Java defines them.

use crate::grammar::CharSet;

/// Which characters `\d`, `\s`, `\w`, `\b` and the POSIX classes know. The flag `U` chooses
/// Unicode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Repertoire {
    #[default]
    Ascii,
    Unicode,
}

/// The union of Unicode properties that are known to exist.
pub fn unicode(names: &[&str]) -> CharSet {
    names.iter().fold(CharSet::default(), |all, name| {
        let set = CharSet::property(name);
        debug_assert!(set.is_some(), "no property is called {name}");
        all.union(&set.unwrap_or_default())
    })
}

pub fn ascii(wanted: impl Fn(&char) -> bool) -> CharSet {
    CharSet::new(('\0'..='\x7f').filter(wanted).map(|c| (c, c)))
}

pub fn listed(chars: &str) -> CharSet {
    CharSet::new(chars.chars().map(|c| (c, c)))
}

pub fn digit(repertoire: Repertoire) -> CharSet {
    match repertoire {
        Repertoire::Ascii => ascii(char::is_ascii_digit),
        Repertoire::Unicode => unicode(&["Nd"]),
    }
}

pub fn space(repertoire: Repertoire) -> CharSet {
    match repertoire {
        Repertoire::Ascii => CharSet::new([('\t', '\r'), (' ', ' ')]),
        Repertoire::Unicode => unicode(&["White_Space"]),
    }
}

pub fn word(repertoire: Repertoire) -> CharSet {
    match repertoire {
        Repertoire::Ascii => ascii(|c| c.is_ascii_alphanumeric() || *c == '_'),
        Repertoire::Unicode => unicode(&["Alphabetic", "M", "Nd", "Pc", "Join_Control"]),
    }
}

pub fn horizontal_space() -> CharSet {
    unicode(&["Zs"]).union(&listed("\t\u{180e}"))
}

pub fn vertical_space() -> CharSet {
    listed("\n\x0b\x0c\r\u{85}\u{2028}\u{2029}")
}
