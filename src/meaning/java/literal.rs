//! What a leaf is: a literal, a constant of the library, or a name.

use std::iter::Peekable;
use std::str::Chars;

use super::types::{character, int};
use crate::meaning::language::Leaf;
use crate::meaning::{Fault, Value};

/// The words that no variable can have as its name, but for those in [`BEYOND_THE_SUBSET`].
const KEYWORDS: &str = "_ abstract assert boolean break case catch char class const continue \
    default do double else enum extends final finally for goto if implements import instanceof int \
    interface native new package private protected public return static strictfp switch \
    synchronized throw throws transient try void volatile while";

/// The words that can be a leaf of a sound expression, as `long` is in `(long) -1`.
const BEYOND_THE_SUBSET: [&str; 7] = ["null", "this", "super", "byte", "short", "long", "float"];

/// An octal escape is at most `\377`.
const GREATEST_OCTAL_ESCAPE: u32 = 0o377;

/// The digits that follow `\u`.
const HEX_DIGITS: usize = 4;

pub fn leaf(text: &str) -> Result<Leaf, Fault> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let value = match text {
        "true" | "false" => Value::Truth(text == "true"),
        _ if is_identifier(text) => return check_name(text).map(|()| Leaf::Name),
        _ if text.starts_with('"') => Value::Text(unquoted(text, '"')?.into()),
        _ if text.starts_with('\'') => one_character(&unquoted(text, '\'')?)?,
        _ if unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') => number(text)?,
        _ => without_operands(text)?,
    };
    Ok(Leaf::Literal(value))
}

pub fn is_in_name(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_' || c == '$'
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_in_name)
}

fn check_name(word: &str) -> Result<(), Fault> {
    if BEYOND_THE_SUBSET.contains(&word) {
        return Err(Fault::unsupported(format!("the subset has no `{word}`")));
    }
    if KEYWORDS.split(' ').any(|keyword| keyword == word) {
        return Err(Fault::syntax(format!("`{word}` is a keyword")));
    }
    Ok(())
}

/// A phrase with no hole is one leaf, with whatever spaces its author wrote.
fn without_operands(text: &str) -> Result<Value, Fault> {
    let joined: String = text.split_whitespace().collect();
    if joined == "newint[]{}" {
        return Value::list([]);
    }
    let field = joined.split_once('.');
    let value = field.and_then(|(class, field)| constant(class, field));
    value.ok_or_else(|| Fault::unsupported("this is no literal or name of the subset"))
}

pub fn constant(class: &str, field: &str) -> Option<Value> {
    Some(match (class, field) {
        ("Integer", "MAX_VALUE") => int(i32::MAX),
        ("Integer", "MIN_VALUE") => int(i32::MIN),
        ("Double", "MAX_VALUE") => Value::Float(f64::MAX),
        ("Double", "MIN_VALUE") => Value::Float(0f64.next_up()),
        ("Double", "NaN") => Value::Float(f64::NAN),
        ("Double", "POSITIVE_INFINITY") => Value::Float(f64::INFINITY),
        ("Double", "NEGATIVE_INFINITY") => Value::Float(f64::NEG_INFINITY),
        _ => return None,
    })
}

/// 2147483648 passes here, as only `typing` sees whether a minus stands before it.
fn number(text: &str) -> Result<Value, Fault> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return double(text);
    }
    if digits.len() > 1 && digits.starts_with('0') {
        return Err(Fault::unsupported("a leading 0 makes a number octal"));
    }
    match text.parse::<i64>() {
        Ok(number) if number.unsigned_abs() <= i32::MIN.unsigned_abs().into() => {
            Ok(Value::Integer(number.into()))
        }
        _ => Err(too_large_for_int()),
    }
}

pub fn too_large_for_int() -> Fault {
    Fault::syntax("this number is too large for an `int`")
}

fn double(text: &str) -> Result<Value, Fault> {
    let beyond = |_| Fault::unsupported("the subset has only plain decimal `int`s and `double`s");
    let number: f64 = text.parse().map_err(beyond)?;
    let mut mantissa = text.chars().take_while(|c| !matches!(c, 'e' | 'E'));
    if number.is_infinite() {
        Err(Fault::syntax("this number is too large for a `double`"))
    } else if number == 0.0 && mantissa.any(|c| matches!(c, '1'..='9')) {
        Err(Fault::syntax("this number is too small for a `double`"))
    } else {
        Ok(Value::Float(number))
    }
}

fn one_character(text: &str) -> Result<Value, Fault> {
    let only = text.parse().map(Value::Character);
    only.map_err(|_| Fault::syntax("single quotes hold exactly one character"))
}

/// What stands between the quotes, with its escapes resolved.
fn unquoted(text: &str, quote: char) -> Result<String, Fault> {
    if text.starts_with("\"\"\"") {
        return Err(Fault::unsupported("the subset has no text blocks"));
    }
    let unclosed = || Fault::syntax(format!("expected one closing {quote} on this line"));
    let inner = text[1..].strip_suffix(quote).ok_or_else(unclosed)?;
    let mut rest = inner.chars().peekable();
    let mut resolved = String::new();
    while let Some(next) = rest.next() {
        resolved.push(match next {
            '\\' => escape(&mut rest)?,
            _ if [quote, '\n', '\r'].contains(&next) => return Err(unclosed()),
            _ if next.len_utf16() > 1 => {
                return Err(Fault::unsupported(format!("`{next}` takes two `char`s")));
            }
            _ => next,
        });
    }
    Ok(resolved)
}

/// Takes what follows a backslash.
fn escape(rest: &mut Peekable<Chars<'_>>) -> Result<char, Fault> {
    Ok(match rest.next() {
        Some('b') => '\u{8}',
        Some('t') => '\t',
        Some('n') => '\n',
        Some('f') => '\u{c}',
        Some('r') => '\r',
        Some('s') => ' ',
        Some(own @ ('"' | '\'' | '\\')) => own,
        Some(first @ '0'..='7') => octal_escape(first, rest),
        Some('u') => unicode_escape(rest)?,
        _ => return Err(Fault::syntax("Java has no such escape")),
    })
}

fn octal_escape(first: char, rest: &mut Peekable<Chars<'_>>) -> char {
    let mut code = u32::from(first) - u32::from('0');
    for _ in 0..2 {
        let digit = rest.peek().and_then(|next| next.to_digit(8));
        match digit.map(|digit| code * 8 + digit) {
            Some(longer) if longer <= GREATEST_OCTAL_ESCAPE => code = longer,
            _ => break,
        }
        rest.next();
    }
    char::from(code as u8)
}

fn unicode_escape(rest: &mut Peekable<Chars<'_>>) -> Result<char, Fault> {
    while rest.next_if_eq(&'u').is_some() {}
    let mut code = 0;
    for _ in 0..HEX_DIGITS {
        let digit = rest.next().and_then(|next| next.to_digit(16));
        code = code * 16 + digit.ok_or_else(|| Fault::syntax("`\\u` takes four hex digits"))?;
    }
    match character(code as u16)? {
        '\n' | '\r' | '"' | '\'' | '\\' => Err(Fault::unsupported(
            "Java resolves this `\\u` escape before it finds the end of the literal",
        )),
        other => Ok(other),
    }
}
