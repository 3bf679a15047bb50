//! C's escapes, which yacc's literals have.

use std::iter::Peekable;
use std::str::Chars;

const NAMED: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0C'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0B'),
];

/// The text of a literal, given what stands between its quotes. `None` if an escape is unknown.
pub fn unescaped(inside: &str) -> Option<String> {
    let mut text = String::new();
    let mut chars = inside.chars().peekable();
    while let Some(c) = chars.next() {
        text.push(if c == '\\' { escape(&mut chars)? } else { c });
    }
    Some(text)
}

fn escape(chars: &mut Peekable<Chars<'_>>) -> Option<char> {
    if chars.peek()?.is_digit(8) {
        return code(chars, 8, 3);
    }
    match chars.next()? {
        'x' | 'U' => code(chars, 16, 8),
        'u' => code(chars, 16, 4),
        c @ ('\\' | '\'' | '"' | '?') => Some(c),
        letter => NAMED
            .iter()
            .find(|(own, _)| *own == letter)
            .map(|(_, c)| *c),
    }
}

fn code(chars: &mut Peekable<Chars<'_>>, radix: u32, most_digits: usize) -> Option<char> {
    let digits = std::iter::from_fn(|| chars.next_if(|c| c.is_digit(radix)));
    let digits: String = digits.take(most_digits).collect();
    char::from_u32(u32::from_str_radix(&digits, radix).ok()?)
}

/// `text` as a literal between two of `quote`.
pub fn quoted(text: &str, quote: char) -> String {
    let mut literal = String::from(quote);
    for c in text.chars() {
        match NAMED.iter().find(|(_, own)| *own == c) {
            Some((letter, _)) => literal.extend(['\\', *letter]),
            None if c == quote || c == '\\' => literal.extend(['\\', c]),
            None if c.is_ascii_control() => literal += &format!("\\{:03o}", u32::from(c)),
            None => literal.push(c),
        }
    }
    literal.push(quote);
    literal
}
