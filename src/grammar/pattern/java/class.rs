//! Classes in brackets. Members unite, then `&&` intersects, and a leading `^` negates the result.

use super::escape::Escape;
use super::{Parsed, Parser, case};
use crate::grammar::CharSet;

/// `\v` is a class, except at an end of a range, where it is this one character.
const VERTICAL_TAB: u32 = 0x0B;

/// How an operand of `&&` is made up, as far as Java's reading depends on that.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Operand {
    Empty,
    /// Only classes in brackets.
    Classes,
    /// Classes in brackets, and then some other member.
    ClassesFirst,
    MemberFirst,
}

impl Parser {
    /// Reads a class from after its `[` to after its `]`.
    pub(super) fn class(&mut self) -> Parsed<CharSet> {
        let start = self.cursor.at - 1;
        let is_negated = self.cursor.raw_bare(0) == Some('^');
        if is_negated {
            self.cursor.at += 1;
        }
        let mut set = self.operand(start, true)?;
        loop {
            let is_closed = self.cursor.eat(']');
            if is_closed {
                return Ok(if is_negated { set.negated() } else { set });
            }
            self.cursor.at += "&&".len();
            set = set.intersection(&self.operand(start, false)?);
        }
    }

    /// Reads up to a `&&` or the closing `]`. Java gives an `&` no steady meaning in some places,
    /// and those are refused.
    fn operand(&mut self, class_start: usize, is_first: bool) -> Parsed<CharSet> {
        let mut ranges = Vec::new();
        let mut form = Operand::Empty;
        loop {
            let Some(token) = self.cursor.peek() else {
                return Err(self.cursor.bad(class_start, "unclosed character class"));
            };
            let start = self.cursor.at;
            let is_operator = token.bare() == Some('&') && self.cursor.raw_bare(1) == Some('&');
            let is_unclear = match token.bare() {
                Some(']') => form == Operand::Empty && !is_first,
                Some('&') if is_operator => {
                    form == Operand::Empty || (form == Operand::ClassesFirst && !is_first)
                }
                Some('&') => {
                    let starts_members = matches!(form, Operand::Empty | Operand::Classes);
                    (starts_members && !is_first) || self.is_followed_by_comment()
                }
                _ => false,
            };
            if is_unclear {
                self.cursor.at += 1;
                let feature = "an `&` or `&&` whose operands are unclear";
                return Err(self.cursor.unsupported(class_start, feature));
            }
            if is_operator || (token.bare() == Some(']') && form != Operand::Empty) {
                return Ok(CharSet::new(ranges));
            }
            let is_class = self.cursor.eat('[');
            let members = if is_class {
                self.nested(start, Self::class)?
            } else {
                self.member()?
            };
            ranges.extend(members.ranges());
            form = match (form, is_class) {
                (Operand::Empty, true) => Operand::Classes,
                (Operand::Empty, false) => Operand::MemberFirst,
                (Operand::Classes, false) => Operand::ClassesFirst,
                _ => form,
            };
        }
    }

    /// Whether the flag `x` skips something right after the next token.
    fn is_followed_by_comment(&self) -> bool {
        self.cursor.flags.comments
            && matches!(self.cursor.raw_bare(1), Some(' ' | '\t'..='\r' | '#'))
    }

    /// A character, a range or an escape.
    fn member(&mut self) -> Parsed<CharSet> {
        let start = self.cursor.at;
        let flags = self.cursor.flags;
        let is_before_dash = self.cursor.raw_bare(2) == Some('-');
        let low = match self.range_end(is_before_dash)? {
            Escape::Char(low) => low,
            Escape::Set(set) => return Ok(set),
            Escape::Other(_) => return Err(self.cursor.bad(start, "this cannot be in a class")),
        };
        let is_range = self.cursor.peek_bare() == Some('-')
            && !matches!(self.cursor.raw_bare(1), Some('[' | ']'));
        if !is_range {
            return Ok(case::single(low, flags));
        }
        self.cursor.at += 1;
        match self.range_end(true)? {
            Escape::Char(high) if low <= high => Ok(case::range(low, high, flags)),
            Escape::Char(_) => Err(self.cursor.bad(start, "this range runs backwards")),
            _ => Err(self.cursor.bad(start, "a range must end in a character")),
        }
    }

    fn range_end(&mut self, is_in_range: bool) -> Parsed<Escape> {
        let Some(token) = self.cursor.take() else {
            return Err(self.cursor.bad(0, "unclosed character class"));
        };
        if token.bare() != Some('\\') {
            return Ok(Escape::Char(token.c.into()));
        }
        if is_in_range && self.cursor.raw_bare(0) == Some('v') {
            self.cursor.at += 1;
            return Ok(Escape::Char(VERTICAL_TAB));
        }
        self.escape(self.cursor.at - 1)
    }
}
