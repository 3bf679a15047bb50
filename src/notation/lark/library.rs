//! The terminals that `%import common` and `%import unicode` give.
//!
//! Each regex here has the matches of Lark's own, and prefers them in the same order.

/// One alternative of such a terminal.
pub struct LibraryRegex {
    /// It has no `|` outside brackets.
    pub source: &'static str,
    /// How many characters Lark's own regex has. That settles ties in the order of alternatives.
    pub length: usize,
}

pub struct LibraryTerminal {
    pub name: &'static str,
    pub alternatives: &'static [LibraryRegex],
    /// Whether Lark builds other terminals of the library from this one.
    pub is_part: bool,
}

const fn regex(source: &'static str, length: usize) -> LibraryRegex {
    LibraryRegex { source, length }
}

const fn whole(name: &'static str, alternatives: &'static [LibraryRegex]) -> LibraryTerminal {
    LibraryTerminal {
        name,
        alternatives,
        is_part: false,
    }
}

const fn part(name: &'static str, alternatives: &'static [LibraryRegex]) -> LibraryTerminal {
    LibraryTerminal {
        is_part: true,
        ..whole(name, alternatives)
    }
}

macro_rules! exponent {
    () => {
        "[eE][+-]?[0-9]+"
    };
}
macro_rules! whole_with_exponent {
    () => {
        concat!("[0-9]+", exponent!())
    };
}
macro_rules! with_point {
    () => {
        concat!(r"(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:", exponent!(), ")?")
    };
}
macro_rules! float {
    () => {
        concat!(whole_with_exponent!(), "|", with_point!())
    };
}
// Any text on one line that does not end in an odd number of backslashes, the shortest first.
macro_rules! string_body {
    () => {
        r".*?(?<!\\)(?:\\\\)*?"
    };
}

/// Within a longer terminal this can run on past a quote, if what follows needs it to.
const STRING: &str = concat!('"', string_body!(), '"');
/// The first match of [`STRING`], in a form that is quicker to match and to generate.
const STRING_ALONE: &str = r#""(?:[^"\\\n]|\\.)*""#;

static COMMON: &[LibraryTerminal] = &[
    part("DIGIT", &[regex("[0-9]", 5)]),
    whole("HEXDIGIT", &[regex("[0-9a-fA-F]", 21)]),
    part("INT", &[regex("[0-9]+", 10)]),
    part("SIGNED_INT", &[regex("[+-]?[0-9]+", 24)]),
    part(
        "DECIMAL",
        &[regex(r"[0-9]+\.[0-9]*", 27), regex(r"\.[0-9]+", 12)],
    ),
    part("_EXP", &[regex(exponent!(), 31)]),
    part(
        "FLOAT",
        &[regex(whole_with_exponent!(), 41), regex(with_point!(), 80)],
    ),
    whole(
        "SIGNED_FLOAT",
        &[regex(concat!("[+-]?(?:", float!(), ")"), 140)],
    ),
    part(
        "NUMBER",
        &[
            regex(concat!("(?:", float!(), ")"), 126),
            regex("[0-9]+", 10),
        ],
    ),
    whole(
        "SIGNED_NUMBER",
        &[regex(concat!("[+-]?(?:", float!(), "|[0-9]+)"), 155)],
    ),
    part("_STRING_INNER", &[regex(".*?", 3)]),
    part("_STRING_ESC_INNER", &[regex(string_body!(), 18)]),
    whole("ESCAPED_STRING", &[regex(STRING, 20)]),
    part("LCASE_LETTER", &[regex("[a-z]", 5)]),
    part("UCASE_LETTER", &[regex("[A-Z]", 5)]),
    part("LETTER", &[regex("[a-zA-Z]", 15)]),
    whole("WORD", &[regex("[a-zA-Z]+", 20)]),
    whole("CNAME", &[regex("[a-zA-Z_][a-zA-Z0-9_]*", 53)]),
    whole("WS_INLINE", &[regex(r"[ \t]+", 13)]),
    whole("WS", &[regex(r"[ \t\n\r\f]+", 12)]),
    part("CR", &[regex(r"\r", 1)]),
    part("LF", &[regex(r"\n", 1)]),
    whole("NEWLINE", &[regex(r"(?:\r?\n)+", 12)]),
    whole("SH_COMMENT", &[regex("#.*", 6)]),
    whole("CPP_COMMENT", &[regex("//.*", 9)]),
    whole("C_COMMENT", &[regex(r"/\*[\s\S]*?\*/", 13)]),
    whole("SQL_COMMENT", &[regex("--.*", 7)]),
];

static UNICODE: &[LibraryTerminal] = &[
    whole("WS_INLINE", &[regex(r"[ \t\u00a0]+", 10)]),
    whole("WS", &[regex(r"[ \t\n\r\f\u00a0]+", 13)]),
];

/// The terminals of the library's file `name`.
pub fn file(name: &str) -> Option<&'static [LibraryTerminal]> {
    match name {
        "common" => Some(COMMON),
        "unicode" => Some(UNICODE),
        _ => None,
    }
}

/// The regex to use where `source` is a whole terminal.
pub fn standing_alone(source: &str) -> &str {
    if source == STRING {
        STRING_ALONE
    } else {
        source
    }
}
