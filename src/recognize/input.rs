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

/// How an attempt to match a terminal went, apart from the matches that it found.
pub struct Attempt {
    /// The position where the matches start. It is later than the one given if spaces were skipped.
    pub start: usize,
    /// The work that it took, in bytes or tokens read.
    pub read: usize,
}

impl<'t> Input<'t> {
    pub fn text(self) -> &'t str {
        match self {
            Self::Tokens(text, _) | Self::Characters(text, _) => text,
        }
    }

    /// The last position.
    pub fn end(self) -> usize {
        match self {
            Self::Tokens(_, tokens) => tokens.list.len(),
            Self::Characters(text, _) => text.len(),
        }
    }

    /// The first position at which nothing is left that must be matched. There is none if the lexer
    /// gave up.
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
                let rest = match whitespace {
                    Whitespace::Skipped => text[position..].trim_start(),
                    Whitespace::Significant => &text[position..],
                };
                let start = text.len() - rest.len();
                start..text.ceil_char_boundary(start + 1)
            }
        }
    }

    /// Gives `found` the position after each match of `terminal` at `position`.
    pub fn matches(
        self,
        terminal: &Terminal,
        position: usize,
        found: &mut impl FnMut(usize),
    ) -> Attempt {
        match (self, terminal) {
            (_, Terminal::Eof) if self.first_final().is_some_and(|end| position >= end) => {
                found(position);
            }
            (Self::Tokens(_, tokens), Terminal::Tokens(types)) => {
                let next = tokens.list.get(position);
                if next.is_some_and(|token| types.binary_search(&token.kind).is_ok()) {
                    found(position + 1);
                }
            }
            (Self::Tokens(..), _) => {}
            (Self::Characters(text, whitespace), _) => {
                return match_after_spaces(terminal, text, position, whitespace, found);
            }
        }
        Attempt {
            start: position,
            read: 1,
        }
    }
}

/// Skips spaces one at a time, if the grammar does, until `terminal` matches. Skipping them all at
/// once would miss a terminal that itself starts with a space.
#[inline]
fn match_after_spaces(
    terminal: &Terminal,
    text: &str,
    mut start: usize,
    whitespace: Whitespace,
    found: &mut impl FnMut(usize),
) -> Attempt {
    let is_skipped = |c: char| whitespace == Whitespace::Skipped && c.is_whitespace();
    let mut read = 0;
    loop {
        let rest = &text[start..];
        let mut has_matched = false;
        read += match_characters(terminal, text, start, &mut |length| {
            has_matched = true;
            found(start + length);
        });
        match rest.chars().next() {
            Some(next) if !has_matched && is_skipped(next) => start += next.len_utf8(),
            _ => return Attempt { start, read },
        }
    }
}

/// Gives the length of each match at the byte `start`, and returns the number of bytes read.
fn match_characters(
    terminal: &Terminal,
    whole: &str,
    start: usize,
    found: &mut impl FnMut(usize),
) -> usize {
    let text = &whole[start..];
    let length = match terminal {
        Terminal::Pattern(pattern) => return pattern.matches(whole, start, found),
        Terminal::Literal(literal, Case::Sensitive) => {
            text.starts_with(literal.as_str()).then_some(literal.len())
        }
        Terminal::Literal(literal, Case::Insensitive) => match_in_either_case(literal, text),
        Terminal::Set(set) => {
            let next = text.chars().next();
            next.filter(|c| set.contains(*c)).map(char::len_utf8)
        }
        Terminal::Tokens(_) | Terminal::Eof => None,
    };
    let Some(length) = length else {
        // A failed attempt is work too.
        return 1;
    };
    found(length);
    length
}

/// The length of `literal` at the start of `text`, where a capital may take more or fewer bytes.
#[inline]
fn match_in_either_case(literal: &str, text: &str) -> Option<usize> {
    let mut chars = text.chars();
    for written in literal.chars() {
        let found = chars.next()?;
        if !same_but_for_case(written, found) {
            return None;
        }
    }
    Some(text.len() - chars.as_str().len())
}
