//! The meaning of a single token: a string, a numeric value or a count.

use super::lexer::Token;
use super::syntax::ElementKind;
use crate::grammar::{Case, CharSet};
use crate::notation::counts::Count;
use crate::source::{Diagnostic, DiagnosticKind, Span};

const NUMERIC_FORMS: &str =
    "write one value as `%x41` or `%d65`, a range as `%x41-5A`, and a series as `%x0D.0A`";

pub fn syntax_error(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error(message)
        .of_kind(DiagnosticKind::Syntax)
        .at(span)
}

pub fn quoted(token: Token<'_>) -> ElementKind<'static> {
    let (opening, case) = match token.text.as_bytes() {
        [b'%', b's' | b'S', ..] => ("%s\"", Case::Sensitive),
        [b'%', ..] => ("%i\"", Case::Insensitive),
        [b'\'', ..] => ("'", Case::Sensitive),
        _ => ("\"", Case::Insensitive),
    };
    let inside = &token.text[opening.len()..token.text.len() - 1];
    ElementKind::Text(inside.to_owned(), case)
}

pub fn numeric(token: Token<'_>) -> Result<ElementKind<'static>, Diagnostic> {
    let error = |message: &str| syntax_error(message, token.span);
    let malformed = || error("this is no numeric value").help(NUMERIC_FORMS);
    let radix = match token.text.as_bytes().get(1).map(u8::to_ascii_lowercase) {
        Some(b'b') => 2,
        Some(b'd') => 10,
        Some(b'x') => 16,
        _ => return Err(malformed()),
    };
    let digits = &token.text["%x".len()..];
    let value = |digits: &str| u32::from_str_radix(digits, radix).map_err(|_| malformed());
    let no_character = || error("this value is no Unicode character");
    if let Some((low, high)) = digits.split_once('-') {
        let low = value(low)?;
        let high = value(high)?;
        if low > high {
            return Err(error("this range is backwards").help("write its lower end first"));
        }
        if low > u32::from(char::MAX) {
            return Err(no_character());
        }
        return Ok(ElementKind::Values(CharSet::of_code_points(low, high)));
    }
    let character = |digits| char::from_u32(value(digits)?).ok_or_else(no_character);
    if !digits.contains('.') {
        return Ok(ElementKind::Values(CharSet::single(character(digits)?)));
    }
    let series: Result<String, Diagnostic> = digits.split('.').map(character).collect();
    Ok(ElementKind::Text(series?, Case::Sensitive))
}

pub fn count(token: Token<'_>) -> Result<Count, Diagnostic> {
    let bound = |digits: &str| match digits {
        "" => Ok(None),
        _ => match digits.parse::<u32>() {
            Ok(number) => Ok(Some(u64::from(number))),
            Err(_) => Err(syntax_error("this count is too large", token.span)),
        },
    };
    let exactly = (token.text, token.text);
    let (least, most) = token.text.split_once(['*', '#']).unwrap_or(exactly);
    let count = Count {
        least: bound(least)?.unwrap_or(0),
        most: bound(most)?,
    };
    if count.most.is_some_and(|most| most < count.least) {
        let error = syntax_error("this count is backwards", token.span);
        return Err(error.help("write the least number first, as in `1*4`"));
    }
    Ok(count)
}
