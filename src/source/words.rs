//! Small helpers for wording, and for showing users' text safely.

use std::fmt::Display;

/// Where Unicode's pictures of the control characters begin, in the order of those characters.
const CONTROL_PICTURES: u32 = 0x2400;

/// A list of more items than this is cut, since a sentence cannot carry it.
const MOST_LISTED: usize = 12;

/// A list that is cut keeps this many, so that it never ends in a petty "1 more".
const KEPT_WHEN_CUT: usize = 10;

/// A slip has at most one wrong character in this many, or it is another word.
const CHARS_PER_SLIP: usize = 3;

/// And it has no more than this many, however long the name is.
const MOST_SLIPS: usize = 4;

/// Comparing names takes the product of their lengths, so only shorter ones are compared.
const TOO_LONG_TO_COMPARE: usize = 200;

/// The symbol that stands for a character which would steer a terminal or reorder a line.
pub fn symbol_for(c: char) -> Option<char> {
    match c {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + c as u32),
        '\x7f' => Some('␡'),
        '\u{80}'..='\u{9f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}'
        | '\u{fffe}'
        | '\u{ffff}' => Some('�'),
        _ => None,
    }
}

/// `text` on one line, with symbols for its control characters.
pub fn visible(text: &str) -> String {
    text.chars().map(|c| symbol_for(c).unwrap_or(c)).collect()
}

/// Like [`visible`], but line ends and tabs stay.
pub fn visible_lines(text: &str) -> String {
    let shown = |c| match c {
        '\n' | '\t' => c,
        _ => symbol_for(c).unwrap_or(c),
    };
    text.chars().map(shown).collect()
}

/// `text` between two `quote`s, with backslash escapes for what could not be seen.
pub fn quoted(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    for c in text.chars() {
        match c {
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if is_invisible(c) => out.push_str(&format!("\\u{:04X}", c as u32)),
            _ => out.push(c),
        }
    }
    out.push(quote);
    out
}

/// Whether a reader could not see `c`, or could not tell it from a plain space.
pub fn is_invisible(c: char) -> bool {
    symbol_for(c).is_some()
        || (c.is_whitespace() && c != ' ')
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}')
}

/// At most `most` characters of `text`, ending in `…` where it was cut.
pub fn clipped(text: &str, most: usize) -> String {
    let fits = text.chars().nth(most).is_none();
    if fits {
        return text.to_owned();
    }
    let kept = text.chars().take(most.saturating_sub(1));
    kept.chain(['…']).collect()
}

/// `1,234,567`
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 rule`, `2 rules`
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", grouped(count as u64))
}

/// `a, b or c`; a long list ends in the number of items that are left out.
pub fn listed(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > MOST_LISTED {
        let more = items.len() - KEPT_WHEN_CUT;
        items.truncate(KEPT_WHEN_CUT);
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, first)) if !first.is_empty() => {
            format!("{} {conjunction} {last}", first.join(", "))
        }
        _ => items.concat(),
    }
}

/// The name that `wrong` is most likely a slip for.
pub fn likely<'a>(wrong: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wrong = wrong.to_lowercase();
    let length = wrong.chars().count();
    let most_slips = length.div_ceil(CHARS_PER_SLIP).min(MOST_SLIPS);
    let is_worth_comparing = |name: &&str| {
        name.len().abs_diff(wrong.len()) <= most_slips && name.len() < TOO_LONG_TO_COMPARE
    };
    let with_slips = |name: &'a str| (strsim::osa_distance(&wrong, &name.to_lowercase()), name);
    let candidates = names.into_iter().filter(is_worth_comparing).map(with_slips);
    let (slips, name) = candidates.min_by_key(|(slips, _)| *slips)?;
    (slips <= most_slips && slips < length).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_symbols() {
        assert_eq!(visible("a\x1b[2J\u{9b}\n"), "a␛[2J�␊");
        assert_eq!(quoted("a'\n\u{a0}", '\''), r"'a\'\n\u00A0'");
    }

    #[test]
    fn a_slip_finds_its_name_and_a_stranger_none() {
        assert_eq!(likely("trem", ["expr", "term"]), Some("term"));
        assert_eq!(likely("statement", ["expr", "term"]), None);
        assert_eq!(likely("x", ["s"]), None);
    }
}
