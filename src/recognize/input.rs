//! A text as the recognizers see it: positions, and what matches at them.

use std::ops::Range;

use super::lexer::Tokens;
use crate::grammar::{Case, Terminal, Whitespace, same_but_for_case};

/// A position is the index of a token, or of a byte.
#[derive(Clone, Copy)]
pub enum Input<'t> {
    Tokens(&'t str, &'t Tokens),
    Characters(&'t str, Whitespace),
}

impl Input<'_> {
    /// The last position.
    pub fn end(self) -> usize {
        match self {
            Self::Tokens(_, tokens) => tokens.list.len(),
            Self::Characters(text, _) => text.len(),
        }
    }

    /// The first position at which nothing is left that must be matched; `None` if the lexer gave up.
    pub fn first_final(self) -> Option<usize> {
        match self {
            Self::Tokens(_, tokens) => tokens.unreadable.is_none().then_some(tokens.list.len()),
            Self::Characters(text, Whitespace::Skipped) => Some(text.trim_end().len()),
            Self::Characters(text, Whitespace::Significant) => Some(text.len()),
        }
    }

    /// The bytes of the token or character that comes next at `position`.
    pub fn bytes_at(self, position: usize) -> Range<usize> {
        match self {
            Self::Tokens(text, tokens) => match tokens.list.get(position) {
                Some(token) => token.start as usize..token.end as usize,
                None => tokens.unreadable.clone().unwrap_or(text.len()..text.len()),
            },
            Self::Characters(text, whitespace) => {
                let rest = if whitespace == Whitespace::Skipped {
                    text[position..].trim_start()
                } else {
                    &text[position..]
                };
                let start = text.len() - rest.len();
                start..text.ceil_char_boundary(start + 1)
            }
        }
    }

    /// Gives the position after each match of `terminal` at `position`. Returns the position where
    /// those matches start, which is later if spaces were skipped, and the number of bytes read.
    pub fn matches(
        self,
        terminal: &Terminal,
        position: usize,
        found: &mut impl FnMut(usize),
    ) -> (usize, usize) {
        match (self, terminal) {
            (_, Terminal::Eof) if self.first_final().is_some_and(|end| position >= end) => {
                found(position)
            }
            (Self::Tokens(_, tokens), Terminal::Tokens(types)) => {
                if tokens
                    .list
                    .get(position)
                    .is_some_and(|token| types.binary_search(&token.kind).is_ok())
                {
                    found(position + 1);
                }
            }
            (Self::Tokens(..), _) => {}
            (Self::Characters(text, whitespace), _) => {
                let (mut start, mut read) = (position, 0);
                loop {
                    let mut has_matched = false;
                    read += match_characters(terminal, &text[start..], &mut |length| {
                        has_matched = true;
                        found(start + length);
                    });
                    match text[start..]
                        .chars()
                        .next()
                        .filter(|c| whitespace == Whitespace::Skipped && c.is_whitespace())
                    {
                        Some(space) if !has_matched => start += space.len_utf8(),
                        _ => return (start, read),
                    }
                }
            }
        }
        (position, 1)
    }
}

/// Gives the length of each match at the start of `text`, and returns the number of bytes read.
fn match_characters(terminal: &Terminal, text: &str, found: &mut impl FnMut(usize)) -> usize {
    let length = match terminal {
        Terminal::Pattern(pattern) => return pattern.matches(text, found),
        Terminal::Literal(literal, Case::Sensitive) => {
            text.starts_with(literal.as_str()).then_some(literal.len())
        }
        Terminal::Literal(literal, Case::Insensitive) => {
            let mut chars = text.chars();
            let same = literal
                .chars()
                .all(|written| chars.next().is_some_and(|c| same_but_for_case(written, c)));
            same.then(|| text.len() - chars.as_str().len())
        }
        Terminal::Set(set) => text
            .chars()
            .next()
            .filter(|c| set.contains(*c))
            .map(char::len_utf8),
        Terminal::Tokens(_) | Terminal::Eof => None,
    };
    length.inspect(|length| found(*length)).unwrap_or(1)
}
