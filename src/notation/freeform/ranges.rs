//! Shorthand for many alternatives or rounds: `"a".."z"`, `0 | 1 | ... | 9` and `x{2,4}`.

use std::ops::Range;

use super::habits::Habits;
use super::token::{Token, TokenKind};
use crate::grammar::{Alternative, CharSet, Expr, ExprKind};
use crate::notation::counts::Count;
use crate::source::{Diagnostic, DiagnosticKind, Span};

/// Two ends, and what joins them.
pub const TOKENS_IN_RANGE: usize = 3;
/// Dots among alternatives stand for no more than this many, each of which is an alternative of its
/// own.
const MOST_ELIDED: u32 = 1_000;
/// Between ends that are closer than this, a spaced `-` is an exception.
const NARROWEST_SPACED_RANGE: u32 = 5;

/// The text of a terminal that could be the end of a range.
fn end_text<'a>(token: &'a Token<'_>) -> Option<&'a str> {
    token.quoted().or(token.is_word().then_some(token.text))
}

fn character(token: &Token<'_>) -> Option<char> {
    if matches!(token.kind, TokenKind::Code) {
        return char::from_u32(u32::from_str_radix(&token.text[2..], 16).ok()?);
    }
    end_text(token)?.parse().ok()
}

/// Whether two characters are both digits, both small letters or both capitals, in order.
fn are_alike(low: char, high: char) -> bool {
    let kinds: [fn(char) -> bool; 3] = [char::is_numeric, char::is_lowercase, char::is_uppercase];
    low < high && kinds.iter().any(|is_kind| is_kind(low) && is_kind(high))
}

/// Whether two characters are the ends of an alphabet, or of the digits.
fn is_usual(low: char, high: char) -> bool {
    matches!(
        (low, high),
        ('a', 'z' | 'f') | ('A', 'Z') | ('0' | '1', '9' | '7')
    )
}

/// The characters of a literal that is nothing but usual ranges, as `"0...9"` and `"A-Za-z_"` are.
pub fn within_quotes(literal: &str) -> Option<CharSet> {
    let mut ranges = Vec::new();
    let mut rest = literal;
    while !matches!(rest, "" | "_") {
        let low = rest.chars().next()?;
        let after_low = &rest[low.len_utf8()..];
        let mut joints = ["...", "..", "…", "-"].into_iter();
        let after_joint = joints.find_map(|joint| after_low.strip_prefix(joint))?;
        let high = after_joint
            .chars()
            .next()
            .filter(|high| is_usual(low, *high))?;
        ranges.push((low, high));
        rest = &after_joint[high.len_utf8()..];
    }
    let underscore = rest.chars().map(|c| (c, c));
    (!ranges.is_empty()).then(|| CharSet::new(ranges.into_iter().chain(underscore)))
}

fn error(message: &str, span: Span) -> Diagnostic {
    Diagnostic::error(message)
        .of_kind(DiagnosticKind::Syntax)
        .at(span)
}

/// The set of the range that `tokens` start with.
pub fn range(tokens: &[Token<'_>], habits: &Habits) -> Option<Result<Expr, Diagnostic>> {
    let [first, joint, last, ..] = tokens else {
        return None;
    };
    let low = character(first)?;
    let high = character(last)?;
    let is_bare = first.is_word() || last.is_word();
    let is_range = if joint.is_ellipsis() {
        !is_bare || are_alike(low, high)
    } else {
        let is_wide = high as u32 >= low as u32 + NARROWEST_SPACED_RANGE;
        // A bare `a-z` is a range only as a whole alternative, and `E-T` never is.
        let is_tight = joint.touches_previous() && last.touches_previous();
        joint.is_one_of("-–")
            && are_alike(low, high)
            && if is_bare {
                is_usual(low, high) && !habits.words.are_letters()
            } else {
                habits.quotes_signs && (is_wide || is_tight)
            }
    };
    let span = first.span().to(last.span());
    is_range.then(|| {
        if low > high {
            return Err(error("this range runs backwards", span).help("put its lower end first"));
        }
        Ok(Expr::new(ExprKind::Set(CharSet::new([(low, high)])), span))
    })
}

/// Gives the dots of `c ... | z` and `a | ... z` an alternative of their own.
pub fn set_ellipses_apart(tokens: &[Token<'_>], parts: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let mut apart = Vec::new();
    for part in parts {
        match &tokens[part.clone()] {
            [one, other]
                if one.is_ellipsis() && character(other).is_some()
                    || character(one).is_some() && other.is_ellipsis() =>
            {
                apart.push(part.start..part.start + 1);
                apart.push(part.start + 1..part.end);
            }
            _ => apart.push(part),
        }
    }
    apart
}

/// If the alternative `at` is nothing but dots, those that it stands for.
pub fn elided(
    tokens: &[Token<'_>],
    parts: &[Range<usize>],
    at: usize,
) -> Option<Result<Vec<Alternative>, Diagnostic>> {
    let only = |at: usize| match &tokens[parts.get(at)?.clone()] {
        [only] => Some(only),
        _ => None,
    };
    let is_quoted = |token: &Token<'_>| matches!(token.quoted(), Some("..." | "…"));
    let dots = only(at).filter(|token| token.is_ellipsis() || is_quoted(token))?;
    let ends = at.checked_sub(1).and_then(only).zip(only(at + 1));
    let of_texts = |texts: Vec<String>| {
        let literals = texts
            .into_iter()
            .map(|text| Expr::literal(text, dots.span()));
        literals.map(Alternative::of).collect()
    };
    let of_set = |set: CharSet| vec![Alternative::of(Expr::new(ExprKind::Set(set), dots.span()))];
    let alternatives = ends.and_then(|(first, last)| {
        let texts = between(first, last).map(of_texts);
        texts.or_else(|| code_points_between(first, last).map(of_set))
    });
    // Pascal has two dots as a terminal, and many languages have three among their signs.
    let is_among_signs =
        ends.is_none_or(|(first, _)| !character(first).is_some_and(char::is_alphanumeric));
    let may_be_terminal = dots.text == ".." || is_quoted(dots);
    if may_be_terminal && alternatives.is_none() || is_quoted(dots) && is_among_signs {
        return None;
    }
    Some(alternatives.ok_or_else(|| {
        error(
            "these dots do not stand between two letters or two numbers",
            dots.span(),
        )
        .help("write the alternatives out, or quote the dots if they are a terminal")
    }))
}

/// The numbers or the letters between two others.
fn between(first: &Token<'_>, last: &Token<'_>) -> Option<Vec<String>> {
    let number = |token: &Token<'_>| end_text(token)?.parse::<u32>().ok();
    if let (Some(low), Some(high)) = (number(first), number(last)) {
        let is_fit = low < high && high - low <= MOST_ELIDED;
        return is_fit.then(|| (low + 1..high).map(|number| number.to_string()).collect());
    }
    let low = character(first)?;
    let high = character(last)?;
    if low.is_ascii_lowercase() && high.is_ascii_uppercase() {
        let letters = (low..='z').chain('A'..high);
        return Some(letters.skip(1).map(String::from).collect());
    }
    // Between signs, only quotes show that the dots are no terminal.
    let are_quoted = first.quoted().is_some() && last.quoted().is_some();
    let are_signs = !low.is_alphanumeric() && !high.is_alphanumeric();
    let is_fit = (are_alike(low, high) || are_quoted && are_signs && low < high)
        && high as u32 - low as u32 <= MOST_ELIDED;
    is_fit.then(|| (low..high).skip(1).map(String::from).collect())
}

/// The characters between two that are given by their codes, as `"\u0020"` and `#x20` are.
fn code_points_between(first: &Token<'_>, last: &Token<'_>) -> Option<CharSet> {
    let is_code = |token: &Token<'_>| {
        ["\\u", "\\x", "#x"]
            .iter()
            .any(|mark| token.text.contains(mark))
    };
    let low = u32::from(character(first)?);
    let high = u32::from(character(last)?);
    let is_fit = (is_code(first) || is_code(last)) && low + 1 < high;
    is_fit.then(|| CharSet::of_code_points(low + 1, high - 1))
}

pub fn count(token: &Token<'_>) -> Result<u64, Diagnostic> {
    token
        .text
        .parse()
        .map_err(|_| error("this count is past the limit of 2^64 - 1", token.span()))
}

/// The `{2}`, `{2,}` or `{2,4}` that `tokens` start with, and how many tokens that takes.
pub fn rounds(tokens: &[Token<'_>]) -> Result<Option<(Count, usize)>, Diagnostic> {
    let (least, most, length) = match tokens {
        [_, n, close, ..] if n.is_number() && close.is('}') => (count(n)?, Some(count(n)?), 3),
        [_, n, comma, close, ..] if n.is_number() && comma.is(',') && close.is('}') => {
            (count(n)?, None, 4)
        }
        [_, n, to, m, close, ..]
            if n.is_number()
                && (to.is(',') || to.is_ellipsis())
                && m.is_number()
                && close.is('}') =>
        {
            (count(n)?, Some(count(m)?), 5)
        }
        _ => return Ok(None),
    };
    let span = tokens[0].span().to(tokens[length - 1].span());
    if most.is_some_and(|most| most < least) {
        return Err(error("these counts run backwards", span).help("put the lower one first"));
    }
    Ok(Some((Count { least, most }, length)))
}
