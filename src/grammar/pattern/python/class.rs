//! Classes in square brackets. Python has no classes within classes, and no operators on them.

use super::escape::Escaped;
use super::{Parsed, PythonParser};
use crate::grammar::CharSet;

/// What `\b` is in a class.
const BACKSPACE: u32 = 0x08;

impl PythonParser<'_> {
    /// Reads from after the `[` at `start` to after its `]`.
    pub(super) fn class(&mut self, start: usize) -> Parsed<CharSet> {
        let is_negated = self.cursor.eat("^");
        // The flag `i` bears on what is written out, and not on a class such as `\W`.
        let mut written = Vec::new();
        let mut named = Vec::new();
        loop {
            let member_start = self.cursor.at;
            let first = self.member(start)?;
            let last = if self.cursor.is_at("-") && !self.cursor.is_at("-]") {
                self.cursor.take();
                Some(self.member(start)?)
            } else {
                None
            };
            match (first, last) {
                (Escaped::Set(set), None) => {
                    self.count_memory(&set)?;
                    named.extend(set.ranges());
                }
                (Escaped::Char(only), None) => {
                    written.extend(CharSet::of_code_points(only, only).ranges());
                }
                (Escaped::Char(low), Some(Escaped::Char(high))) if low <= high => {
                    written.extend(CharSet::of_code_points(low, high).ranges());
                }
                (Escaped::Char(_), Some(Escaped::Char(_))) => {
                    return Err(self.cursor.bad(member_start, "this range runs backwards"));
                }
                (_, Some(_)) => {
                    let what = "both ends of a range must be characters";
                    return Err(self.cursor.bad(member_start, what));
                }
                (Escaped::Anchor(_), None) => {
                    return Err(self.cursor.bad(member_start, "this cannot be in a class"));
                }
            }
            let is_closed = self.cursor.eat("]");
            if is_closed {
                let written = self.in_any_case(CharSet::new(written));
                let set = written.union(&CharSet::new(named));
                return Ok(if is_negated { set.negated() } else { set });
            }
        }
    }

    /// A character or an escape, in the class at `class_start`.
    fn member(&mut self, class_start: usize) -> Parsed<Escaped> {
        let start = self.cursor.at;
        let first = self.cursor.take();
        match first {
            None => Err(self.cursor.bad(class_start, "unclosed character class")),
            Some('\\') => match self.cursor.peek() {
                Some('b') => {
                    self.cursor.take();
                    Ok(Escaped::Char(BACKSPACE))
                }
                Some('0'..='7') => self.octal(start),
                _ => self.escape(start),
            },
            Some(c) => Ok(Escaped::Char(c.into())),
        }
    }
}
