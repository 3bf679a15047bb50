//! Square brackets: `[a-z]` is a set, `[0.25]` a weight, and `[args]` holds symbols.

use super::head::{Sign, angled_length, plain_name};
use super::mask::{is_letter, is_space};
use super::quotes::{self, Backslash};
use super::survey::{Survey, precedes_symbol};
use super::token::TokenKind;
use crate::grammar::CharSet;
use crate::notation::tokens;

/// A set is sought in no more than this many bytes.
const LONGEST_SET: usize = 4_096;

/// The token at a `[` and its length, unless the bracket holds symbols.
pub fn token(rest: &str, survey: &Survey) -> Option<(TokenKind, usize)> {
    let inside = content(rest)?;
    let kind = match weight(inside) {
        Some(weight) if survey.sign == Sign::Arrow => TokenKind::Weight(weight),
        _ if is_set(inside, survey) => TokenKind::Set,
        _ => return None,
    };
    Some((kind, inside.len() + 2))
}

/// What stands up to the closing bracket on this line. In `[\]]` that is the second, and in `[\]`
/// the first.
fn content(rest: &str) -> Option<&str> {
    let near = &rest[1..rest.floor_char_boundary(LONGEST_SET)];
    let mut end = near.find(']')?;
    if is_quoted(&near[..end], &near[end + 1..]) {
        return None;
    }
    // No set has the same member over and over.
    if near[..end].matches('[').nth(2).is_some() || near[..end].contains('\n') {
        return None;
    }
    loop {
        let backslashes = near[..end]
            .bytes()
            .rev()
            .take_while(|byte| *byte == b'\\')
            .count();
        let is_member = backslashes % 2 == 1 || &near[..end] == "^";
        let further = near[end + 1..]
            .find(|c| c == ']' || is_space(c))
            .map(|length| end + 1 + length);
        match further {
            Some(further) if is_member && near[further..].starts_with(']') => end = further,
            _ => return Some(&near[..end]),
        }
    }
}

/// A regex less its sets and escapes. `None` unless it has an escape that only a regex would have
/// outside a set.
pub fn outside_sets_and_escapes(regex: &str) -> Option<String> {
    let mut outside = String::new();
    let mut has_escape = false;
    let mut rest = regex;
    while let Some(c) = rest.chars().next() {
        let length = match c {
            '[' => content(rest)?.len() + "[]".len(),
            '\\' => {
                let escaped = rest[1..].chars().next()?;
                has_escape |= "dws+*?.()[]{}|$^".contains(escaped);
                1 + escaped.len_utf8()
            }
            _ => c.len_utf8(),
        };
        outside.push(if length == c.len_utf8() { c } else { ' ' });
        rest = &rest[length..];
    }
    has_escape.then_some(outside)
}

/// Whether a closing bracket between `before` and `after` is a terminal, as in `['[' a ']']`.
fn is_quoted(before: &str, after: &str) -> bool {
    ['\'', '"'].into_iter().any(|quote| {
        let opening = before.strip_suffix(quote);
        after.starts_with(quote)
            && opening.is_some_and(|text| text.is_empty() || text.ends_with(precedes_symbol))
    })
}

/// Whether a literal follows an operator, as in `[2*"a"]` and `[x,"a"]`.
fn has_later_literal(inside: &str) -> bool {
    inside.match_indices([',', '|', '*']).any(|(at, _)| {
        let literal = quotes::literal(&inside[at + 1..], Backslash::Itself);
        at > 0 && literal.is_some_and(|(text, _)| !text.is_empty())
    })
}

pub fn weight(inside: &str) -> Option<f64> {
    let number = inside.trim();
    let is_probability = number.contains('.') || number.contains("e-") || number == "1";
    number
        .parse()
        .ok()
        .filter(|weight: &f64| is_probability && weight.is_finite() && *weight >= 0.0)
}

fn is_set(inside: &str, survey: &Survey) -> bool {
    if inside.starts_with('^') && inside.len() > 1
        || inside.starts_with("#x") && !inside.contains(" | ")
    {
        return true;
    }
    if inside.trim().is_empty() || starts_with_symbol(inside, survey) || has_later_literal(inside) {
        return false;
    }
    // Where commas part symbols, brackets within brackets are operators.
    if survey.has_commas
        && inside
            .replace("}-", "}")
            .chars()
            .all(|c| "()[{}".contains(c))
    {
        return false;
    }
    if has_range(inside) || inside.contains('\\') || inside.contains("#x") {
        let has_several_parts = inside.trim().contains(is_space);
        return !has_several_parts || !inside.contains(['[', '(', '{', '<', '|', '"', '\'']);
    }
    // With nothing quoted, `[-]` is an optional sign and `a[i]` an index.
    survey.has_quotes && !inside.contains(is_space)
}

/// Whether the brackets start with a literal or a name. `["-"]` does, while `["']` holds two
/// quotes.
fn starts_with_symbol(inside: &str, survey: &Survey) -> bool {
    let inside = inside.trim_start_matches(|c| is_space(c) || matches!(c, '(' | '[' | '{'));
    let literal = quotes::literal(inside, Backslash::Itself);
    let word = inside
        .split(|c| !is_letter(c) && c != '-')
        .next()
        .unwrap_or_default();
    literal.is_some_and(|(text, _)| !text.is_empty())
        || angled_length(inside).is_some()
        || survey.names.contains(&plain_name(word))
        || survey.words.contains(word) && word.len() > 1
        || tokens::is_customary(word)
        || is_word(word)
}

/// Letters that make no sense as a set: one comes twice, or a hyphen joins two words.
fn is_word(text: &str) -> bool {
    let parts: Vec<&str> = text.split(['-', '_']).collect();
    let has_repeat = |part: &str| part.char_indices().any(|(at, c)| part[..at].contains(c));
    let is_letters = |part: &&str| part.len() > 1 && part.chars().all(char::is_alphabetic);
    parts.iter().all(is_letters) && (parts.len() > 1 || has_repeat(text))
}

fn has_range(text: &str) -> bool {
    let chars: Vec<char> = text.chars().collect();
    chars
        .windows(3)
        .any(|three| three[1] == '-' && three[0] < three[2] && !is_space(three[0]))
}

/// The characters of a set, from what stands between its brackets, or of a code such as `#x20`.
pub fn characters(inside: &str, backslash: Backslash) -> Result<CharSet, &'static str> {
    let negated = inside.strip_prefix('^').filter(|rest| !rest.is_empty());
    let mut rest = negated.unwrap_or(inside);
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        if let Some(class) = class(rest).filter(|_| backslash == Backslash::Escapes) {
            ranges.extend(class);
            rest = &rest[2..];
            continue;
        }
        let low = take(&mut rest, backslash)?;
        let mut high = low;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            high = take(&mut rest, backslash)?;
        }
        if low > high {
            return Err("a range in this set runs backwards; put its lower end first");
        }
        ranges.extend(CharSet::of_code_points(low, high).ranges());
    }
    let set = CharSet::new(ranges);
    if set.is_empty() {
        return Err("a surrogate is not a character");
    }
    Ok(if negated.is_some() {
        set.negated()
    } else {
        set
    })
}

/// The ranges of a regex's `\d`, `\s` or `\w`.
fn class(rest: &str) -> Option<&'static [(char, char)]> {
    match rest.get(..2)? {
        r"\d" => Some(&[('0', '9')]),
        r"\s" => Some(&[('\t', '\r'), (' ', ' ')]),
        r"\w" => Some(&[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]),
        _ => None,
    }
}

/// Takes one character, escape or code from `rest`, which is not empty.
fn take(rest: &mut &str, backslash: Backslash) -> Result<u32, &'static str> {
    let digits = rest.strip_prefix("#x").map_or(0, |hex| {
        hex.bytes().take_while(u8::is_ascii_hexdigit).count()
    });
    if digits > 0 {
        let point = u32::from_str_radix(&rest[2..2 + digits], 16).ok();
        *rest = &rest[2 + digits..];
        return point
            .filter(|point| *point <= char::MAX as u32)
            .ok_or("this code is past the last character, #x10FFFF");
    }
    let mut chars = rest.chars();
    let first = chars.next().unwrap_or('\\');
    let after = chars.as_str();
    let sign = after.chars().next().filter(|c| {
        matches!(
            c,
            ']' | '[' | '-' | '^' | '.' | '/' | '+' | '*' | '?' | '(' | ')' | '{' | '}' | '|' | '$'
        )
    });
    let escape = quotes::escape(after).or(sign.map(|sign| (sign, 1)));
    let (meant, length) = match escape {
        Some(escape) if first == '\\' && backslash == Backslash::Escapes => escape,
        _ => (first, 0),
    };
    *rest = &after[length..];
    Ok(u32::from(meant))
}
