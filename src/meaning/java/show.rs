//! Values as text: as an expression, and as a concatenation prints them.

use std::ops::Range;

use num_traits::Signed;

use crate::meaning::{Fault, Value};

/// The sizes that `Double.toString` writes without an exponent.
const PLAIN: Range<f64> = 1e-3..1e7;

/// Beyond these sizes, Java before version 19 prints some numbers with other digits than since.
const PRINTED_ALIKE: Range<f64> = 1e-7..1e15;

/// A number of at most this many digits is printed alike over a wider range.
const ROUND_DIGITS: usize = 2;
const ROUND_AND_PRINTED_ALIKE: Range<f64> = 1e-300..1e21;

pub fn expression(value: &Value) -> String {
    match value {
        Value::Integer(number) => number.to_string(),
        Value::Float(number) if number.is_nan() => "Double.NaN".to_owned(),
        Value::Float(f64::INFINITY) => "Double.POSITIVE_INFINITY".to_owned(),
        Value::Float(f64::NEG_INFINITY) => "Double.NEGATIVE_INFINITY".to_owned(),
        Value::Float(number) => finite(*number),
        Value::Truth(truth) => truth.to_string(),
        Value::Character(character) => quoted([*character], '\''),
        Value::Text(text) => quoted(text.chars(), '"'),
        Value::List(items) => format!("new int[] {}", initializer(items)),
        Value::Fraction(_) | Value::Structure(..) | Value::Nothing => {
            debug_assert!(false, "Java has no {value:?}");
            String::new()
        }
    }
}

/// `{3, 1}`
pub fn initializer(items: &[Value]) -> String {
    let shown: Vec<String> = items.iter().map(expression).collect();
    format!("{{{}}}", shown.join(", "))
}

/// Whether its [`expression`] starts with a minus.
pub fn has_sign(value: &Value) -> bool {
    match value {
        Value::Integer(number) => number.is_negative(),
        Value::Float(number) => number.is_finite() && number.is_sign_negative(),
        _ => false,
    }
}

/// What `"" + value` is.
pub fn printed(value: &Value) -> Result<String, Fault> {
    Ok(match value {
        Value::Text(text) => text.to_string(),
        Value::Character(character) => character.to_string(),
        Value::Float(number) if number.is_nan() => "NaN".to_owned(),
        Value::Float(f64::INFINITY) => "Infinity".to_owned(),
        Value::Float(f64::NEG_INFINITY) => "-Infinity".to_owned(),
        Value::Float(number) if !is_printed_alike(number.abs()) => {
            let shown = finite(*number);
            let message = format!("versions of Java may print {shown} with different digits");
            return Err(Fault::unsupported(message));
        }
        Value::List(_) => return Err(array_in_text()),
        _ => expression(value),
    })
}

pub fn array_in_text() -> Fault {
    Fault::unsupported("Java prints an array as a code that can differ from run to run")
}

fn is_printed_alike(size: f64) -> bool {
    let is_round = || shortest(size).0.len() <= ROUND_DIGITS;
    size == 0.0
        || PRINTED_ALIKE.contains(&size)
        || (ROUND_AND_PRINTED_ALIKE.contains(&size) && is_round())
}

/// The fewest digits that give this number back, and the power of ten of the first.
fn shortest(size: f64) -> (String, i32) {
    let parts = |written: &str| {
        let (mantissa, exponent) = written.split_once('e').unwrap_or((written, "0"));
        (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
    };
    let fewest = parts(&format!("{size:e}"));
    // Java takes the nearest of those, and of two the even one. Rust does so only if told how many.
    let places = fewest.0.len().max(2) - 1;
    let nearest = format!("{size:.places$e}");
    if nearest.parse() != Ok(size) {
        return fewest;
    }
    let (digits, exponent) = parts(&nearest);
    (digits.trim_end_matches('0').to_owned(), exponent)
}

/// As `Double.toString` has it.
fn finite(number: f64) -> String {
    let sign = if number.is_sign_negative() { "-" } else { "" };
    let size = number.abs();
    if size == 0.0 {
        return format!("{sign}0.0");
    }
    let (digits, exponent) = shortest(size);
    let with_point = |whole: usize| {
        let padded = format!("{digits:0<width$}", width = whole + 1);
        format!("{sign}{}.{}", &padded[..whole], &padded[whole..])
    };
    let places = exponent.unsigned_abs() as usize;
    if !PLAIN.contains(&size) {
        format!("{}E{exponent}", with_point(1))
    } else if exponent < 0 {
        format!("{sign}0.{}{digits}", "0".repeat(places - 1))
    } else {
        with_point(places + 1)
    }
}

fn quoted(characters: impl IntoIterator<Item = char>, quote: char) -> String {
    let mut text = String::from(quote);
    for character in characters {
        match character {
            '\u{8}' => text.push_str("\\b"),
            '\t' => text.push_str("\\t"),
            '\n' => text.push_str("\\n"),
            '\u{c}' => text.push_str("\\f"),
            '\r' => text.push_str("\\r"),
            _ if character == quote || character == '\\' => text.extend(['\\', character]),
            ' '..='~' => text.push(character),
            _ if character.is_alphanumeric() => text.push(character),
            _ => text.push_str(&format!("\\u{:04x}", u32::from(character))),
        }
    }
    text.push(quote);
    text
}
