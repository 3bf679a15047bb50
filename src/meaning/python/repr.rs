//! From values to texts, as `repr` and `str` write them.

use std::ops::Range;

use itertools::Itertools;

use crate::meaning::{Fault, Value};

/// A float whose first digit has one of these places is written without an exponent.
const PLAIN_EXPONENTS: Range<i32> = -4..16;

/// Up to here, which ends the Latin letters, all versions of Unicode agree on what is printable.
const LAST_SETTLED: char = '\u{24f}';

/// What `repr` gives, but that a float which has no literal is written as a call.
pub fn expression(value: &Value) -> String {
    repr(value, |number| match number.is_finite() {
        true => float(number),
        false => format!("float('{}')", float(number)),
    })
}

/// What `str` gives.
pub fn as_str(value: &Value) -> Result<String, Fault> {
    match value {
        Value::Text(text) => Ok(text.to_string()),
        Value::Fraction(number) => Ok(number.to_string()),
        _ if is_settled(value) => Ok(repr(value, float)),
        _ => Err(Fault::unsupported(
            "`str` of a list with characters beyond the Latin letters is outside the subset",
        )),
    }
}

fn is_settled(value: &Value) -> bool {
    match value {
        Value::Text(text) => text.chars().all(|c| c <= LAST_SETTLED),
        Value::List(items) => items.iter().all(is_settled),
        _ => true,
    }
}

fn repr(value: &Value, write_float: fn(f64) -> String) -> String {
    match value {
        Value::Integer(number) => number.to_string(),
        Value::Fraction(number) => format!("Fraction({}, {})", number.numer(), number.denom()),
        Value::Float(number) => write_float(*number),
        Value::Truth(true) => "True".to_owned(),
        Value::Truth(false) => "False".to_owned(),
        Value::Text(text) => quoted(text),
        Value::List(items) => {
            let mut items = items.iter().map(|item| repr(item, write_float));
            format!("[{}]", items.join(", "))
        }
        Value::Character(_) | Value::Structure(..) | Value::Nothing => {
            debug_assert!(false, "{value:?} is no value of Python");
            String::new()
        }
    }
}

fn float(number: f64) -> String {
    if number.is_nan() {
        return "nan".to_owned();
    }
    let sign = if number.is_sign_negative() { "-" } else { "" };
    let scientific = shortest(number.abs());
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return format!("{sign}inf");
    };
    let exponent: i32 = exponent.parse().unwrap_or_default();
    if !PLAIN_EXPONENTS.contains(&exponent) {
        return format!("{sign}{mantissa}e{exponent:+03}");
    }
    let digits = mantissa.replace('.', "");
    let distance = exponent.unsigned_abs() as usize;
    if exponent < 0 {
        return format!("{sign}0.{}{digits}", "0".repeat(distance - 1));
    }
    // There is at least one digit on each side of the point.
    let padded = format!("{digits:0<width$}", width = distance + 2);
    let (whole, places) = padded.split_at(distance + 1);
    format!("{sign}{whole}.{places}")
}

/// The fewest digits that read back as `number`, in the form `1.5e3`. If two are equally near, Rust
/// takes the greater and Python the even one, as Rust does only when it is told how many to write.
fn shortest(number: f64) -> String {
    let fewest = format!("{number:e}");
    let Some((point, end)) = fewest.find('.').zip(fewest.find('e')) else {
        return fewest;
    };
    let even = format!("{number:.places$e}", places = end - point - 1);
    if even.parse() == Ok(number) {
        even
    } else {
        fewest
    }
}

fn quoted(text: &str) -> String {
    let spares_escapes = text.contains('\'') && !text.contains('"');
    let quote = if spares_escapes { '"' } else { '\'' };
    let mut quoted = String::from(quote);
    for character in text.chars() {
        let code = u32::from(character);
        match character {
            '\\' | '\n' | '\r' | '\t' => quoted.extend(character.escape_default()),
            _ if character == quote => quoted.extend(['\\', quote]),
            _ if is_printable(character) => quoted.push(character),
            ..='\u{ff}' => quoted += &format!("\\x{code:02x}"),
            '\u{100}'..='\u{ffff}' => quoted += &format!("\\u{code:04x}"),
            _ => quoted += &format!("\\U{code:08x}"),
        }
    }
    quoted.push(quote);
    quoted
}

/// Rust leaves the same characters unescaped as Python, except that it escapes combining marks.
fn is_printable(character: char) -> bool {
    matches!(character, '\'' | '"') || character.escape_debug().len() == 1
}
