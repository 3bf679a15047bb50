//! The classes that have names: `\p{Alpha}`, `\p{IsGreek}` and the like.

use super::Flags;
use crate::grammar::CharSet;
use crate::grammar::pattern::classes::{Repertoire, ascii, digit, listed, space, unicode, word};

/// The class `\p{name}`. A name that Java lacks is looked up among Unicode's.
pub(super) fn named(name: &str, flags: Flags) -> Option<CharSet> {
    let ignore_case = flags.ignore_case;
    let known_to_java = if let Some((key, value)) = name.split_once('=') {
        match key.to_ascii_lowercase().as_str() {
            "sc" | "script" => script(value),
            "blk" | "block" => CharSet::block(value),
            "gc" | "general_category" => plain(value, ignore_case),
            _ => None,
        }
    } else if let Some(block) = name.strip_prefix("In") {
        CharSet::block(block)
    } else if let Some(name) = name.strip_prefix("Is") {
        binary(name, ignore_case)
            .or_else(|| unicode_posix(name, ignore_case))
            .or_else(|| plain(name, ignore_case))
            .or_else(|| script(name))
    } else if flags.classes == Repertoire::Unicode {
        unicode_posix(name, ignore_case).or_else(|| plain(name, ignore_case))
    } else {
        plain(name, ignore_case)
    };
    known_to_java.or_else(|| CharSet::property(name))
}

fn script(name: &str) -> Option<CharSet> {
    match name.to_ascii_lowercase().as_str() {
        "unknown" | "zzzz" => Some(unicode(&["Cn", "Co"])),
        _ => CharSet::property(&format!("sc={name}")),
    }
}

/// The letters of one case, or of any if case is ignored.
fn letters_of(case: &str, ignore_case: bool) -> CharSet {
    if ignore_case {
        unicode(&["Lowercase", "Uppercase", "Lt"])
    } else {
        unicode(&[case])
    }
}

/// The properties that only follow `Is`.
fn binary(name: &str, ignore_case: bool) -> Option<CharSet> {
    Some(match name.to_ascii_lowercase().as_str() {
        "lowercase" => letters_of("Lowercase", ignore_case),
        "uppercase" => letters_of("Uppercase", ignore_case),
        "titlecase" => letters_of("Lt", ignore_case),
        "hexdigit" | "hex_digit" => unicode(&["Hex_Digit", "Nd"]),
        "word" => word(Repertoire::Unicode),
        // The others, such as `IsAlphabetic`, mean what they do in Unicode.
        _ => return None,
    })
}

fn unicode_posix(name: &str, ignore_case: bool) -> Option<CharSet> {
    Some(match name.to_ascii_lowercase().as_str() {
        "lower" => letters_of("Lowercase", ignore_case),
        "upper" => letters_of("Uppercase", ignore_case),
        "alpha" => unicode(&["Alphabetic"]),
        "digit" => digit(Repertoire::Unicode),
        "alnum" => unicode(&["Alphabetic", "Nd"]),
        "punct" => unicode(&["P"]),
        "graph" => unicode(&["Z", "Cc", "Cn"]).negated(),
        "print" => unicode(&["Zl", "Zp", "Cc", "Cn"]).negated(),
        "blank" => unicode(&["Zs"]).union(&listed("\t")),
        "cntrl" => unicode(&["Cc"]),
        "xdigit" => unicode(&["Hex_Digit", "Nd"]),
        "space" => space(Repertoire::Unicode),
        _ => return None,
    })
}

/// The names that need no prefix: general categories, POSIX's classes and `Character`'s methods.
fn plain(name: &str, ignore_case: bool) -> Option<CharSet> {
    Some(match name {
        "Lu" | "Ll" | "Lt" if ignore_case => unicode(&["Lu", "Ll", "Lt"]),
        "LC" => unicode(&["Lu", "Ll", "Lt"]),
        "LD" => unicode(&["L", "Nd"]),
        "L1" => CharSet::new([('\0', '\u{ff}')]),
        "Cs" => CharSet::default(),
        "all" => CharSet::any(),
        "ASCII" => ascii(char::is_ascii),
        "Lower" | "Upper" if ignore_case => ascii(char::is_ascii_alphabetic),
        "Lower" => ascii(char::is_ascii_lowercase),
        "Upper" => ascii(char::is_ascii_uppercase),
        "Alpha" => ascii(char::is_ascii_alphabetic),
        "Digit" => digit(Repertoire::Ascii),
        "Alnum" => ascii(char::is_ascii_alphanumeric),
        "Punct" => ascii(char::is_ascii_punctuation),
        "Graph" => ascii(char::is_ascii_graphic),
        "Print" => CharSet::new([(' ', '~')]),
        "Blank" => listed(" \t"),
        "Cntrl" => ascii(char::is_ascii_control),
        "XDigit" => ascii(char::is_ascii_hexdigit),
        "Space" => space(Repertoire::Ascii),
        _ if name.len() <= 2 => return CharSet::property(&format!("gc={name}")),
        _ => return character_method(name.strip_prefix("java")?, ignore_case),
    })
}

/// The characters for which `Character.is…` holds.
fn character_method(name: &str, ignore_case: bool) -> Option<CharSet> {
    const JAVA_START: [&str; 4] = ["L", "Nl", "gc=Sc", "Pc"];
    let ignorable = || {
        let controls = [('\0', '\x08'), ('\x0e', '\x1b'), ('\x7f', '\u{9f}')];
        unicode(&["gc=Cf"]).union(&CharSet::new(controls))
    };
    // Java keeps this letter in identifiers, though Unicode has taken it out.
    let vertical_tilde = || listed("\u{2e2f}");
    Some(match name {
        "LowerCase" => letters_of("Lowercase", ignore_case),
        "UpperCase" => letters_of("Uppercase", ignore_case),
        "TitleCase" => letters_of("Lt", ignore_case),
        "Alphabetic" | "Ideographic" | "Letter" => unicode(&[name]),
        "Digit" => digit(Repertoire::Unicode),
        "LetterOrDigit" => unicode(&["L", "Nd"]),
        "Defined" => unicode(&["Assigned"]),
        "JavaIdentifierStart" => unicode(&JAVA_START),
        "JavaIdentifierPart" => unicode(&JAVA_START)
            .union(&unicode(&["Nd", "Mc", "Mn"]))
            .union(&ignorable()),
        "UnicodeIdentifierStart" => unicode(&["ID_Start"]).union(&vertical_tilde()),
        "UnicodeIdentifierPart" => unicode(&["ID_Continue"])
            .union(&vertical_tilde())
            .union(&ignorable()),
        "IdentifierIgnorable" => ignorable(),
        "SpaceChar" => unicode(&["Z"]),
        "Whitespace" => unicode(&["Z"])
            .minus(&listed("\u{a0}\u{2007}\u{202f}"))
            .union(&CharSet::new([('\t', '\r'), ('\x1c', '\x1f')])),
        "ISOControl" => unicode(&["Cc"]),
        "Mirrored" => unicode(&["Bidi_Mirrored"]),
        _ => return None,
    })
}
