//! Small helpers for wording, and for showing users' text safely.

use std::fmt::Display;

/// The symbol that stands for a character which would steer a terminal or reorder a line.
pub fn symbol_for(c: char) -> Option<char> {
    match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32),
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
    text.chars()
        .map(|c| {
            if matches!(c, '\n' | '\t') {
                c
            } else {
                symbol_for(c).unwrap_or(c)
            }
        })
        .collect()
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

pub fn is_invisible(c: char) -> bool {
    symbol_for(c).is_some()
        || (c.is_whitespace() && c != ' ')
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}')
}

/// At most `most` characters of `text`, ending in `…` where it was cut.
pub fn clipped(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some(_) => text
            .chars()
            .take(most.saturating_sub(1))
            .chain(['…'])
            .collect(),
        None => text.to_owned(),
    }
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
    format!(
        "{} {noun}{}",
        grouped(count as u64),
        if count == 1 { "" } else { "s" }
    )
}

/// `a, b or c`; a long list ends in the number of items that are left out.
pub fn listed(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    const MOST: usize = 12;
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > MOST {
        let more = items.len() - (MOST - 2);
        items.truncate(MOST - 2);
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
    let most = wrong.chars().count().div_ceil(3).min(4);
    names
        .into_iter()
        .filter(|name| name.len().abs_diff(wrong.len()) <= most && name.len() < 200)
        .map(|name| (strsim::osa_distance(&wrong, &name.to_lowercase()), name))
        .filter(|(distance, _)| *distance <= most && *distance < wrong.chars().count())
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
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
