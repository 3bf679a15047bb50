//! A place in the source of a regex.

use crate::grammar::pattern::{PatternError, PatternErrorKind};

pub struct SourceCursor<'s> {
    source: &'s str,
    /// The offset of the next character.
    pub at: usize,
}

impl<'s> SourceCursor<'s> {
    pub fn new(source: &'s str) -> Self {
        Self { source, at: 0 }
    }

    pub fn rest(&self) -> &'s str {
        &self.source[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn take(&mut self) -> Option<char> {
        self.take_if(|_| true)
    }

    pub fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let c = self.peek().filter(|c| wanted(*c))?;
        self.at += c.len_utf8();
        Some(c)
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.len() - rest.trim_start_matches(wanted).len();
        self.at += length;
        &rest[..length]
    }

    pub fn is_at(&self, wanted: &str) -> bool {
        self.rest().starts_with(wanted)
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        let is_next = self.is_at(wanted);
        if is_next {
            self.at += wanted.len();
        }
        is_next
    }

    /// Moves past the next `end` that no backslash escapes, and says whether there was one.
    pub fn skip_through(&mut self, end: char) -> bool {
        while let Some(c) = self.take() {
            if c == end {
                return true;
            }
            if c == '\\' {
                self.take();
            }
        }
        false
    }

    /// All the decimal digits that come next, if any do. The value saturates.
    pub fn number(&mut self) -> Option<u32> {
        let digits = self.take_while(|c| c.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    /// The value of the next `count` characters, if all are digits.
    pub fn digits(&mut self, count: usize, radix: u32) -> Option<u32> {
        let digits = self.rest().get(..count)?;
        if !digits.chars().all(|c| c.is_digit(radix)) {
            return None;
        }
        self.at += count;
        u32::from_str_radix(digits, radix).ok()
    }

    /// An error for what Python refuses too, at all that was taken since `start`.
    pub fn bad(&self, start: usize, what: &str) -> PatternError {
        PatternError {
            kind: PatternErrorKind::Malformed,
            message: format!("bad regex: {what}"),
            bytes: start..self.at,
        }
    }

    /// An error for what Python takes but gramlab cannot match in the same way.
    pub fn unsupported(&self, start: usize, feature: &str) -> PatternError {
        PatternError {
            kind: PatternErrorKind::Unsupported,
            message: format!("this regex uses {feature}, which is not supported"),
            bytes: start..self.at,
        }
    }
}
