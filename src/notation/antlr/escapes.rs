//! What stands between the quotes of a literal and the brackets of a set.
//!
//! This works in code points and not in `char`s, as an escape may give a surrogate.

use std::ops::RangeInclusive;

use super::properties;
use crate::grammar::{Case, CharSet};
use crate::notation::Builder;
use crate::source::{Diagnostic, Span};

const HIGH_SURROGATES: RangeInclusive<u32> = 0xD800..=0xDBFF;
const LOW_SURROGATES: RangeInclusive<u32> = 0xDC00..=0xDFFF;

/// The code points of a literal. A surrogate pair is the one character that it encodes.
pub fn literal(content: &str, span: Span, builder: &mut Builder) -> Result<Vec<u32>, Diagnostic> {
    if content.is_empty() {
        let error = Diagnostic::error("a literal cannot be empty").at(span);
        return Err(error.help("leave the alternative empty instead"));
    }
    let mut scanner = EscapeScanner {
        rest: content,
        own_signs: &['\''],
        span,
        builder,
    };
    let mut points = Vec::new();
    while !scanner.rest.is_empty() {
        let point = scanner.take_code_point()?;
        match points.last_mut() {
            Some(last) if HIGH_SURROGATES.contains(last) && LOW_SURROGATES.contains(&point) => {
                *last = join_surrogates(*last, point);
            }
            _ => points.push(point),
        }
    }
    Ok(points)
}

/// In UTF-16, each half of a pair holds ten bits of the distance from U+10000.
fn join_surrogates(high: u32, low: u32) -> u32 {
    0x10000 + ((high - HIGH_SURROGATES.start()) << 10) + (low - LOW_SURROGATES.start())
}

pub fn set(
    content: &str,
    span: Span,
    case: Case,
    builder: &mut Builder,
) -> Result<CharSet, Diagnostic> {
    if content.is_empty() {
        let error = Diagnostic::error("a set cannot be empty").at(span);
        return Err(error.help("write `\\]` for a closing bracket"));
    }
    let mut scanner = EscapeScanner {
        rest: content,
        own_signs: &['-', ']'],
        span,
        builder,
    };
    let mut ranges = Vec::new();
    while !scanner.rest.is_empty() {
        let members = match scanner.take_property()? {
            Some(members) => members,
            None => scanner.take_range(case)?,
        };
        ranges.extend(members.ranges());
    }
    Ok(CharSet::new(ranges))
}

pub fn range(low: u32, high: u32, case: Case, span: Span) -> Result<CharSet, Diagnostic> {
    if low > high {
        let error = Diagnostic::error("this range runs backwards").at(span);
        return Err(error.help("put its lower end first"));
    }
    Ok(match (char::from_u32(low), char::from_u32(high), case) {
        (Some(low), Some(high), Case::Insensitive) => CharSet::either_case_range(low, high),
        _ => CharSet::of_code_points(low, high),
    })
}

struct EscapeScanner<'a> {
    rest: &'a str,
    /// The signs that have a meaning here, and stand for themselves when they are escaped.
    own_signs: &'static [char],
    /// The whole literal or set, where problems are shown.
    span: Span,
    builder: &'a mut Builder,
}

impl EscapeScanner<'_> {
    fn take_character(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    /// Takes one character or escape, of which there has to be one.
    fn take_code_point(&mut self) -> Result<u32, Diagnostic> {
        debug_assert!(!self.rest.is_empty());
        let first = self.take_character();
        if let Some(plain) = first.filter(|c| *c != '\\') {
            return Ok(plain.into());
        }
        let c = match self.take_character() {
            None | Some('\\') => '\\',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('b') => '\x08',
            Some('f') => '\x0C',
            Some('u') => return self.take_hex_digits(),
            Some(sign) if self.own_signs.contains(&sign) => sign,
            Some(other) => {
                self.warn_of_unknown_escape(other);
                other
            }
        };
        Ok(c.into())
    }

    fn warn_of_unknown_escape(&mut self, c: char) {
        let warning =
            Diagnostic::warning(format!("`\\{c}` is not an escape, and is read as `{c}`"))
                .at(self.span)
                .help("write `\\\\` for a backslash");
        self.builder.report(warning);
    }

    /// Takes what follows `\u`: four digits, or any number of them in braces.
    fn take_hex_digits(&mut self) -> Result<u32, Diagnostic> {
        let after_brace = self.rest.strip_prefix('{');
        let braced = after_brace.and_then(|text| text.split_once('}'));
        if let Some((digits, rest)) = braced.or_else(|| self.rest.split_at_checked(4))
            && let Ok(point) = u32::from_str_radix(digits, 16)
            && point <= u32::from(char::MAX)
        {
            self.rest = rest;
            return Ok(point);
        }
        let error = Diagnostic::error("bad `\\u` escape").at(self.span);
        Err(error.help("write four hex digits, or up to 10FFFF in braces"))
    }

    /// Takes a range such as `a-z`, or one character. A `-` at the end is a character.
    fn take_range(&mut self, case: Case) -> Result<CharSet, Diagnostic> {
        let low = self.take_code_point()?;
        let mut high = low;
        if let Some(rest) = self.rest.strip_prefix('-').filter(|rest| !rest.is_empty()) {
            self.rest = rest;
            high = self.take_code_point()?;
        }
        range(low, high, case, self.span)
    }

    /// Takes `\p{Name}`, or its opposite `\P{Name}`, if one comes next.
    fn take_property(&mut self) -> Result<Option<CharSet>, Diagnostic> {
        let positive = self.rest.strip_prefix(r"\p{");
        let negative = self.rest.strip_prefix(r"\P{");
        let Some((name, rest)) = positive.or(negative).and_then(|text| text.split_once('}')) else {
            return Ok(None);
        };
        self.rest = rest;
        let Some(members) = properties::named(name) else {
            let help = "use a general category, script, block, binary property or break property, \
                        such as Lu or Greek";
            let error = Diagnostic::error(format!("the Unicode property `{name}` is not known"));
            return Err(error.at(self.span).help(help));
        };
        Ok(Some(match negative {
            Some(_) => members.negated(),
            None => members,
        }))
    }
}
