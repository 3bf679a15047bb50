//! Strings and characters. Case and class are known for ASCII only, as they follow the version of
//! Unicode that a Racket was built with.

use super::{Arguments, Outcome, Primitive, binary, chain, primitive, text, truth, unary, whole};
use crate::meaning::bsl::calls::Arity::{AtLeast, Either};
use crate::meaning::{Fault, Value};
use crate::source::Limit;

pub const TABLE: &[Primitive] = &[
    unary("string?", |a| truth(matches!(a.value(0), Value::Text(_)))),
    unary("string-length", |a| whole(a.string(0)?.chars().count())),
    primitive("string-append", AtLeast(2), |a| {
        text(a.all(Arguments::string)?.concat())
    }),
    primitive("substring", Either(2, 3), substring),
    binary("string-ref", |a| Ok(Value::Character(character_at(a)?))),
    binary("string-ith", |a| text(character_at(a)?.to_string())),
    binary("string-contains?", |a| {
        let part = a.string(0)?;
        truth(a.string(1)?.contains(part))
    }),
    binary("replicate", |a| repeated(a.string(1)?, a)),
    binary("make-string", |a| repeated(&a.character(1)?.to_string(), a)),
    primitive("string", AtLeast(0), |a| {
        text(String::from_iter(characters(a)?))
    }),
    binary("string=?", |a| truth(a.string(0)? == a.string(1)?)),
    binary("string<?", |a| truth(a.string(0)? < a.string(1)?)),
    binary("string>?", |a| truth(a.string(0)? > a.string(1)?)),
    binary("string<=?", |a| truth(a.string(0)? <= a.string(1)?)),
    binary("string>=?", |a| truth(a.string(0)? >= a.string(1)?)),
    unary("string-upcase", |a| text(ascii(a)?.to_ascii_uppercase())),
    unary("string-downcase", |a| text(ascii(a)?.to_ascii_lowercase())),
    unary("string-numeric?", |a| all_are(a, char::is_numeric)),
    unary("string-alphabetic?", |a| all_are(a, char::is_alphabetic)),
    unary("string-whitespace?", |a| all_are(a, char::is_whitespace)),
    unary("string-upper-case?", |a| all_are(a, char::is_uppercase)),
    unary("string-lower-case?", |a| all_are(a, char::is_lowercase)),
    unary("string->list", |a| {
        Value::list(a.string(0)?.chars().map(Value::Character))
    }),
    unary("list->string", list_to_string),
    unary("explode", |a| {
        let letter = |c: char| Value::Text(c.to_string().into());
        Value::list(a.string(0)?.chars().map(letter))
    }),
    unary("implode", implode),
    unary("string->int", string_to_int),
    unary("int->string", |a| text(with_code(a)?.to_string())),
    unary("char?", |a| {
        truth(matches!(a.value(0), Value::Character(_)))
    }),
    unary("char->integer", |a| whole(u32::from(a.character(0)?))),
    unary("integer->char", |a| Ok(Value::Character(with_code(a)?))),
    primitive("char=?", AtLeast(1), |a| chain(characters(a)?, char::eq)),
    primitive("char<?", AtLeast(1), |a| chain(characters(a)?, char::lt)),
    primitive("char>?", AtLeast(1), |a| chain(characters(a)?, char::gt)),
    primitive("char<=?", AtLeast(1), |a| chain(characters(a)?, char::le)),
    primitive("char>=?", AtLeast(1), |a| chain(characters(a)?, char::ge)),
    unary("char-numeric?", |a| is(a, char::is_numeric)),
    unary("char-alphabetic?", |a| is(a, char::is_alphabetic)),
    unary("char-whitespace?", |a| is(a, char::is_whitespace)),
    unary("char-upper-case?", |a| is(a, char::is_uppercase)),
    unary("char-lower-case?", |a| is(a, char::is_lowercase)),
    unary("char-upcase", |a| {
        Ok(Value::Character(ascii_character(a)?.to_ascii_uppercase()))
    }),
    unary("char-downcase", |a| {
        Ok(Value::Character(ascii_character(a)?.to_ascii_lowercase()))
    }),
];

fn characters(arguments: &Arguments<'_>) -> Result<Vec<char>, Fault> {
    arguments.all(Arguments::character)
}

fn beyond_ascii() -> Fault {
    Fault::unsupported("the case and class of a character are known for ASCII only")
}

fn ascii<'a>(arguments: &Arguments<'a>) -> Result<&'a str, Fault> {
    let string = Some(arguments.string(0)?);
    string.filter(|own| own.is_ascii()).ok_or_else(beyond_ascii)
}

fn ascii_character(arguments: &Arguments<'_>) -> Result<char, Fault> {
    let character = Some(arguments.character(0)?);
    character.filter(char::is_ascii).ok_or_else(beyond_ascii)
}

fn is(arguments: &Arguments<'_>, class: fn(char) -> bool) -> Outcome {
    truth(class(ascii_character(arguments)?))
}

fn all_are(arguments: &Arguments<'_>, class: fn(char) -> bool) -> Outcome {
    truth(ascii(arguments)?.chars().all(class))
}

fn character_at(arguments: &Arguments<'_>) -> Result<char, Fault> {
    arguments.indexed(1, &Vec::from_iter(arguments.string(0)?.chars()))
}

fn with_code(arguments: &Arguments<'_>) -> Result<char, Fault> {
    let code = u32::try_from(arguments.natural(0)?).ok();
    let character = code.and_then(char::from_u32);
    character.ok_or_else(|| arguments.wrong_value(0, "the code of a character"))
}

fn substring(arguments: &Arguments<'_>) -> Outcome {
    let chars = Vec::from_iter(arguments.string(0)?.chars());
    for at in 1..arguments.count() {
        arguments.number(at)?;
    }
    let index = |at: usize, least: usize| {
        let index = arguments.natural(at)?;
        let most = chars.len();
        match (least..=most).contains(&index) {
            true => Ok(index),
            false => Err(arguments.wrong_value(at, &format!("an index from {least} to {most}"))),
        }
    };
    let start = index(1, 0)?;
    let end = match arguments.count() {
        2 => chars.len(),
        _ => index(2, start)?,
    };
    text(String::from_iter(&chars[start..end]))
}

/// `part`, as many times as the first argument says.
fn repeated(part: &str, arguments: &Arguments<'_>) -> Outcome {
    let times = arguments.natural(0)?;
    Limit::ValueSize.check(times.saturating_mul(part.len().max(1)))?;
    text(part.repeat(times))
}

fn string_to_int(arguments: &Arguments<'_>) -> Outcome {
    let letter: Option<char> = arguments.string(0)?.parse().ok();
    let letter = letter.ok_or_else(|| arguments.wrong_value(0, "a string of one letter"))?;
    whole(u32::from(letter))
}

fn list_to_string(arguments: &Arguments<'_>) -> Outcome {
    joined(arguments, "a list of characters", |item| match item {
        Value::Character(c) => Some(*c),
        _ => None,
    })
}

fn implode(arguments: &Arguments<'_>) -> Outcome {
    joined(arguments, "a list of 1-letter strings", |item| match item {
        Value::Text(letter) => letter.parse().ok(),
        _ => None,
    })
}

fn joined(arguments: &Arguments<'_>, items: &str, letter: fn(&Value) -> Option<char>) -> Outcome {
    let letters: Option<String> = arguments.list(0)?.iter().map(letter).collect();
    text(letters.ok_or_else(|| arguments.wrong_type(0, items))?)
}
