//! The characters of a regex, with `\Q…\E` and the comments of the flag `x` worked out.

use super::Flags;
use crate::grammar::pattern::{PatternError, PatternErrorKind};

#[derive(Clone, Copy)]
pub struct RegexToken {
    pub c: char,
    /// Whether it stands between `\Q` and `\E`.
    pub is_quoted: bool,
    start: usize,
}

impl RegexToken {
    /// The character, if it can have a special meaning.
    pub fn bare(self) -> Option<char> {
        (!self.is_quoted).then_some(self.c)
    }
}

pub struct Cursor {
    tokens: Vec<RegexToken>,
    source_length: usize,
    /// The index of the next token.
    pub at: usize,
    pub flags: Flags,
}

impl Cursor {
    pub fn new(source: &str) -> Self {
        let mut tokens = Vec::new();
        let mut is_quoted = false;
        let mut chars = source.char_indices().peekable();
        while let Some((start, c)) = chars.next() {
            let switch = if is_quoted { 'E' } else { 'Q' };
            let escaped = chars.next_if(|&(_, next)| c == '\\' && (next == switch || !is_quoted));
            if escaped.is_some_and(|(_, next)| next == switch) {
                is_quoted = !is_quoted;
                continue;
            }
            for (start, c) in std::iter::once((start, c)).chain(escaped) {
                tokens.push(RegexToken {
                    c,
                    is_quoted,
                    start,
                });
            }
        }
        Self {
            tokens,
            source_length: source.len(),
            at: 0,
            flags: Flags::default(),
        }
    }

    /// The token `ahead` places on, even if it is a space.
    pub fn raw(&self, ahead: usize) -> Option<RegexToken> {
        self.tokens.get(self.at + ahead).copied()
    }

    pub fn raw_bare(&self, ahead: usize) -> Option<char> {
        self.raw(ahead)?.bare()
    }

    pub fn take_raw(&mut self) -> Option<RegexToken> {
        let token = self.raw(0)?;
        self.at += 1;
        Some(token)
    }

    /// The next token that is no space or comment under the flag `x`.
    pub fn peek(&mut self) -> Option<RegexToken> {
        while self.flags.comments {
            match self.raw_bare(0) {
                Some(' ' | '\t'..='\r') => self.at += 1,
                Some('#') => {
                    let ends = self.flags.line_ends.chars();
                    let is_inside = |token: RegexToken| token.c != '\0' && !ends.contains(&token.c);
                    while self.raw(0).is_some_and(is_inside) {
                        self.at += 1;
                    }
                    // A line end that was quoted is no less the end of the comment.
                    if self.raw(0).is_some_and(|end| matches!(end.c, '\n' | '\r')) {
                        self.at += 1;
                    }
                }
                _ => break,
            }
        }
        self.raw(0)
    }

    pub fn peek_bare(&mut self) -> Option<char> {
        self.peek()?.bare()
    }

    pub fn take(&mut self) -> Option<RegexToken> {
        self.peek()?;
        self.take_raw()
    }

    /// Takes the next character if it is unquoted and `wanted`.
    pub fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let c = self.peek_bare().filter(|c| wanted(*c))?;
        self.at += 1;
        Some(c)
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        self.take_if(|c| c == wanted).is_some()
    }

    /// Takes `wanted`, or else says `what` is wrong with the tokens since `start`.
    pub fn expect(&mut self, wanted: char, start: usize, what: &str) -> Result<(), PatternError> {
        let taken = self.take_if(|c| c == wanted);
        taken.map(drop).ok_or_else(|| self.bad(start, what))
    }

    pub fn digit(&mut self, radix: u32) -> Option<u32> {
        self.take_if(|c| c.is_digit(radix))?.to_digit(radix)
    }

    /// All the digits that come next, if any do. The value saturates.
    pub fn number(&mut self, radix: u32) -> Option<u32> {
        let mut value = self.digit(radix)?;
        while let Some(digit) = self.digit(radix) {
            value = value.saturating_mul(radix).saturating_add(digit);
        }
        Some(value)
    }

    /// An error for what Java refuses too, at the tokens taken since `start`.
    pub fn bad(&self, start: usize, what: &str) -> PatternError {
        let message = format!("bad regex: {what}");
        self.error(start, PatternErrorKind::Malformed, message)
    }

    /// An error for what Java takes but gramlab cannot match in the same way.
    pub fn unsupported(&self, start: usize, feature: &str) -> PatternError {
        let message = format!("this regex uses {feature}, which is not supported");
        self.error(start, PatternErrorKind::Unsupported, message)
    }

    fn error(&self, start: usize, kind: PatternErrorKind, message: String) -> PatternError {
        let bytes = match self.tokens.get(start..self.at) {
            Some([first, .., last]) => first.start..last.start + last.c.len_utf8(),
            Some([only]) => only.start..only.start + only.c.len_utf8(),
            _ => 0..self.source_length,
        };
        PatternError {
            kind,
            message,
            bytes,
        }
    }
}
