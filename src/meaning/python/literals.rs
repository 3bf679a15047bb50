//! From texts to values: literals, and the strings that `int` and `float` are given.

use std::iter::Peekable;
use std::str::Chars;

use num_bigint::BigInt;

use super::numbers::Number;
use super::repr;
use crate::meaning::reading::MOST_SHOWN;
use crate::meaning::{Fault, Value};
use crate::source::Limit;
use crate::source::words::clipped;

/// The ASCII characters that `int` and `float` allow around a number.
const SPACES: [char; 6] = [' ', '\t', '\n', '\r', '\x0b', '\x0c'];

/// The value of a literal. `None` if `text` is none that the subset has.
pub fn read(text: &str) -> Result<Option<Value>, Fault> {
    let inside_brackets = text.strip_prefix('[').and_then(|own| own.strip_suffix(']'));
    match text {
        "True" | "False" => Ok(Some(Value::Truth(text == "True"))),
        _ if inside_brackets.is_some_and(|own| own.trim().is_empty()) => Value::list([]).map(Some),
        _ if text.starts_with(['\'', '"']) => string(text),
        // Python's numbers have no signs, but those of an instructor's grammar may.
        _ => match text.strip_prefix('-') {
            Some(digits) => Ok(number(digits)?.map(|own| own.negated().into())),
            None => Ok(number(text)?.map(Value::from)),
        },
    }
}

fn number(text: &str) -> Result<Option<Number>, Fault> {
    if !text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return Ok(None);
    }
    let Some(plain) = without_underscores(text) else {
        return Ok(None);
    };
    match whole(&plain)? {
        Some(number) if number.bits() > 0 && text.starts_with('0') => {
            Err(Fault::syntax("an int cannot start with 0"))
        }
        Some(number) => Ok(Some(Number::Int(number))),
        None => Ok(plain.parse().ok().map(Number::Float)),
    }
}

/// `None` if an underscore stands anywhere but between two digits.
fn without_underscores(text: &str) -> Option<String> {
    let is_digit = |c: char| c.is_ascii_digit();
    let parts_digits =
        |(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit);
    let is_sound = text.match_indices('_').all(parts_digits);
    is_sound.then(|| text.replace('_', ""))
}

/// The value of decimal digits, which may have a sign.
fn whole(text: &str) -> Result<Option<BigInt>, Fault> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    Limit::NumberSize.check(digits.len())?;
    Ok(text.parse().ok())
}

/// What `int` makes of a string.
pub fn int_in(text: &str) -> Result<BigInt, Fault> {
    let number = numeral(text)?.map_or(Ok(None), |plain| whole(&plain))?;
    number.ok_or_else(|| unreadable(text, "an int"))
}

/// What `float` makes of a string. Rust reads the same forms, `inf` and `nan` among them.
pub fn float_in(text: &str) -> Result<f64, Fault> {
    let number = numeral(text)?.and_then(|plain| plain.parse().ok());
    number.ok_or_else(|| unreadable(text, "a float"))
}

/// `text` without the spaces and underscores that a number may have.
fn numeral(text: &str) -> Result<Option<String>, Fault> {
    if !text.is_ascii() {
        let message = "reading a number from other characters than ASCII is outside the subset";
        return Err(Fault::unsupported(message));
    }
    Ok(without_underscores(text.trim_matches(SPACES)))
}

fn unreadable(text: &str, wanted: &str) -> Fault {
    let shown = repr::expression(&Value::Text(text.into()));
    let shown = clipped(&shown, MOST_SHOWN);
    Fault::run(format!("{shown} cannot be read as {wanted}"))
}

/// `text` starts with a quote.
fn string(text: &str) -> Result<Option<Value>, Fault> {
    let mut characters = text.chars().peekable();
    let quote = characters.next();
    let mut value = String::new();
    while let Some(character) = characters.next() {
        match character {
            _ if Some(character) == quote => {
                let is_whole = characters.next().is_none();
                return Ok(is_whole.then(|| Value::Text(value.into())));
            }
            '\n' | '\r' | '\0' => {
                return Err(Fault::syntax("a string cannot hold a line end or a null"));
            }
            '\\' => value.push(escape(&mut characters)?),
            _ => value.push(character),
        }
    }
    Ok(None)
}

/// Takes what follows a backslash. If that is no escape, it is left and the backslash stays.
fn escape(rest: &mut Peekable<Chars<'_>>) -> Result<char, Fault> {
    const LONGEST_OCTAL: usize = 3;
    if rest.peek().is_some_and(|c| c.is_digit(8)) {
        let digits = std::iter::from_fn(|| rest.next_if(|c| c.is_digit(8))?.to_digit(8));
        let digits = digits.take(LONGEST_OCTAL);
        return character(digits.fold(0, |code, digit| code * 8 + digit));
    }
    match rest.next_if(|c| "\\'\"abfnrtvxuUN\n\r".contains(*c)) {
        None => Ok('\\'),
        Some('a') => Ok('\x07'),
        Some('b') => Ok('\x08'),
        Some('f') => Ok('\x0c'),
        Some('n') => Ok('\n'),
        Some('r') => Ok('\r'),
        Some('t') => Ok('\t'),
        Some('v') => Ok('\x0b'),
        Some('x') => hexadecimal(rest, 2),
        Some('u') => hexadecimal(rest, 4),
        Some('U') => hexadecimal(rest, 8),
        Some('N' | '\n' | '\r') => Err(Fault::unsupported("this escape is outside the subset")),
        Some(itself) => Ok(itself),
    }
}

fn hexadecimal(rest: &mut Peekable<Chars<'_>>, digits: usize) -> Result<char, Fault> {
    let too_short = || Fault::syntax(format!("this escape needs {digits} hexadecimal digits"));
    let mut code = 0;
    for _ in 0..digits {
        let digit = rest.next().and_then(|c| c.to_digit(16));
        code = code * 16 + digit.ok_or_else(too_short)?;
    }
    character(code)
}

fn character(code: u32) -> Result<char, Fault> {
    char::from_u32(code).ok_or_else(|| match code > u32::from(char::MAX) {
        true => Fault::syntax("no character has this code"),
        false => Fault::unsupported("surrogates are outside the subset"),
    })
}
