//! The W3C's sets of characters, such as `[a-z]` and `[^#x0-#x1F"]`. They have no escapes.

use crate::grammar::CharSet;
use crate::source::{Diagnostic, Span};

/// The set whose brackets hold `content`. A `^` that is alone, or a `-` at an end, is a member.
pub fn read(content: &str, span: Span) -> Result<CharSet, Diagnostic> {
    let set = match content.strip_prefix('^') {
        Some(left_out) if !left_out.is_empty() => members(left_out).map(|set| set.negated()),
        _ => members(content),
    };
    set.map_err(|message| Diagnostic::error(message).at(span))
}

fn members(mut rest: &str) -> Result<CharSet, &'static str> {
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let low = take_code_point(&mut rest)?;
        let mut high = low;
        if let Some(tail) = rest.strip_prefix('-').filter(|tail| !tail.is_empty()) {
            rest = tail;
            high = take_code_point(&mut rest)?;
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
    Ok(set)
}

/// Takes a code such as `#x41`, or else one character, from a text that is not empty.
fn take_code_point(rest: &mut &str) -> Result<u32, &'static str> {
    let code = rest.strip_prefix("#x").unwrap_or_default();
    let digits = code.bytes().take_while(u8::is_ascii_hexdigit).count();
    let point;
    if digits > 0 {
        point = u32::from_str_radix(&code[..digits], 16).ok();
        *rest = &code[digits..];
    } else {
        let mut chars = rest.chars();
        point = chars.next().map(u32::from);
        *rest = chars.as_str();
    }
    point
        .filter(|point| *point <= u32::from(char::MAX))
        .ok_or("this code is past the last character, #x10FFFF")
}
