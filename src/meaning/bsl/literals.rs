//! Reading a leaf, and writing a value.

use std::str::Chars;

use num_traits::Zero;

use crate::meaning::language::Leaf;
use crate::meaning::reading::MOST_SHOWN;
use crate::meaning::value::{self, Fraction};
use crate::meaning::{Fault, Value};
use crate::source::words::{clipped, is_invisible};

const NAMED_CHARACTERS: [(&str, char); 3] = [("space", ' '), ("newline", '\n'), ("tab", '\t')];
const ESCAPES: [(char, char); 4] = [('"', '"'), ('\\', '\\'), ('n', '\n'), ('t', '\t')];
/// `\u` takes this many hexadecimal digits.
const CODE_DIGITS: usize = 4;

/// Racket reads a name or a number up to a space or a delimiter.
pub fn is_in_word(c: char) -> bool {
    !c.is_whitespace() && !"()[]{}\",'`;".contains(c)
}

pub fn read(text: &str) -> Result<Leaf, Fault> {
    let value = match text {
        "#true" | "#t" | "true" => Some(Value::Truth(true)),
        "#false" | "#f" | "false" => Some(Value::Truth(false)),
        _ if is_empty_list(text) => Some(Value::list([])?),
        _ if text.starts_with('"') => string(text).map(|own| Value::Text(own.into())),
        _ if text.starts_with("#\\") => character(&text[2..]).map(Value::Character),
        _ if may_be_number(text) => number(text)?.map(Value::Fraction),
        _ if is_name(text) => return Ok(Leaf::Name),
        _ => None,
    };
    let shown = || clipped(text, MOST_SHOWN);
    let value = value.ok_or_else(|| super::vocabulary::outside(&shown()))?;
    Ok(Leaf::Literal(value))
}

fn is_empty_list(text: &str) -> bool {
    let marks = text.chars().filter(|c| !c.is_whitespace());
    text == "empty" || marks.eq("'()".chars())
}

fn is_name(text: &str) -> bool {
    let is_plain = |c: char| is_in_word(c) && !"|\\".contains(c);
    !matches!(text, "" | ".") && !text.starts_with('#') && text.chars().all(is_plain)
}

/// Racket's numbers include `1e3`, `+i` and `-inf.0`, which must not be taken for names.
fn may_be_number(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']);
    let rest = unsigned.unwrap_or(text);
    let digits = rest.strip_prefix('.').unwrap_or(rest);
    let is_special = |word: &str| {
        let word = word.to_ascii_lowercase();
        word == "i" || word.starts_with("inf.") || word.starts_with("nan.")
    };
    digits.starts_with(|c: char| c.is_ascii_digit()) || unsigned.is_some_and(is_special)
}

/// `None` unless it is a whole number, a decimal or a fraction.
fn number(text: &str) -> Result<Option<Fraction>, Fault> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let size = match unsigned.split_once('/') {
        None => value::decimal(unsigned)?,
        Some(_) if unsigned.contains('.') => None,
        Some((above, below)) => match value::decimal(above)?.zip(value::decimal(below)?) {
            Some((_, below)) if below.is_zero() => {
                return Err(Fault::syntax("a fraction cannot have 0 below its line"));
            }
            parts => parts.map(|(above, below)| above / below),
        },
    };
    Ok(size.map(|size| if text.starts_with('-') { -size } else { size }))
}

/// The character that follows `#\`.
fn character(text: &str) -> Option<char> {
    let named = NAMED_CHARACTERS.iter().find(|(name, _)| *name == text);
    let coded = || from_code(text.strip_prefix('u')?);
    let named = named.map(|(_, c)| *c);
    named.or_else(|| text.parse().ok()).or_else(coded)
}

fn from_code(digits: &str) -> Option<char> {
    let is_code = digits.len() == CODE_DIGITS && digits.chars().all(|c| c.is_ascii_hexdigit());
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| is_code)?;
    char::from_u32(code)
}

fn string(text: &str) -> Option<String> {
    let mut chars = text.strip_prefix('"')?.strip_suffix('"')?.chars();
    let mut content = String::new();
    while let Some(c) = chars.next() {
        content.push(match c {
            '"' => return None,
            '\\' => escaped(&mut chars)?,
            _ => c,
        });
    }
    Some(content)
}

fn escaped(chars: &mut Chars<'_>) -> Option<char> {
    match chars.next()? {
        'u' => from_code(&String::from_iter(chars.take(CODE_DIGITS))),
        letter => Some(ESCAPES.iter().find(|(own, _)| *own == letter)?.1),
    }
}

pub fn show(value: &Value) -> String {
    match value {
        Value::Integer(_) | Value::Fraction(_) | Value::Float(_) => {
            let number = value.as_fraction();
            number.map_or_else(String::new, |own| own.to_string())
        }
        Value::Truth(truth) => format!("#{truth}"),
        Value::Character(c) => show_character(*c),
        Value::Text(text) => show_string(text),
        Value::List(items) => {
            let opened = items.iter().map(|item| format!("(cons {} ", show(item)));
            format!(
                "{}'(){}",
                String::from_iter(opened),
                ")".repeat(items.len())
            )
        }
        Value::Structure(name, fields) => {
            let fields = fields.iter().map(|field| format!(" {}", show(field)));
            format!("(make-{name}{})", String::from_iter(fields))
        }
        Value::Nothing => String::new(),
    }
}

/// As much of a value as a message has room for.
pub fn excerpt(value: &Value) -> String {
    clipped(&show(value), MOST_SHOWN)
}

fn show_character(c: char) -> String {
    match NAMED_CHARACTERS.iter().find(|(_, own)| *own == c) {
        Some((name, _)) => format!("#\\{name}"),
        None if needs_code(c) => format!("#{}", code(c)),
        None => format!("#\\{c}"),
    }
}

fn show_string(text: &str) -> String {
    let mut shown = String::from('"');
    for c in text.chars() {
        match ESCAPES.iter().find(|(_, own)| *own == c) {
            Some((letter, _)) => shown.extend(['\\', *letter]),
            None if needs_code(c) => shown.push_str(&code(c)),
            None => shown.push(c),
        }
    }
    shown + "\""
}

fn needs_code(c: char) -> bool {
    (c.is_control() || is_invisible(c)) && c.len_utf16() == 1
}

fn code(c: char) -> String {
    format!("\\u{:0CODE_DIGITS$X}", u32::from(c))
}
