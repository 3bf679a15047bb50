//! What follows a backslash.

use super::{Parsed, PythonParser, sets};
use crate::grammar::CharSet;
use crate::grammar::pattern::anchor::Anchor;

/// An octal escape has at most this many digits, and its value fits a byte.
const OCTAL_DIGITS: usize = 3;
const LAST_OCTAL: u32 = 0o377;

pub enum Escaped {
    /// A code point, which may be a lone surrogate.
    Char(u32),
    Set(CharSet),
    Anchor(Anchor),
}

impl PythonParser<'_> {
    /// Reads from after the backslash at `start`.
    pub(super) fn escape(&mut self, start: usize) -> Parsed<Escaped> {
        if self.is_at_octal() {
            return self.octal(start);
        }
        let Some(letter) = self.cursor.take() else {
            return Err(self.cursor.bad(start, "it ends in a backslash"));
        };
        let repertoire = self.modes.repertoire;
        let class = |set: CharSet| match letter.is_ascii_uppercase() {
            true => Escaped::Set(set.negated()),
            false => Escaped::Set(set),
        };
        Ok(match letter {
            'a' => Escaped::Char(0x07),
            't' => Escaped::Char(0x09),
            'n' => Escaped::Char(0x0A),
            'v' => Escaped::Char(0x0B),
            'f' => Escaped::Char(0x0C),
            'r' => Escaped::Char(0x0D),
            'x' => self.hexadecimal(2, start)?,
            'u' => self.hexadecimal(4, start)?,
            'U' => self.hexadecimal(8, start)?,
            'd' | 'D' => class(sets::digit(repertoire).clone()),
            's' | 'S' => class(sets::space(repertoire).clone()),
            'w' | 'W' => class(sets::word(repertoire).clone()),
            'p' | 'P' => class(self.property(start)?),
            'A' => Escaped::Anchor(Anchor::Start),
            'Z' | 'z' => Escaped::Anchor(Anchor::End),
            'b' => Escaped::Anchor(Anchor::WordEdge(repertoire)),
            'B' => Escaped::Anchor(Anchor::NoWordEdge(repertoire)),
            'N' => return Err(self.cursor.unsupported(start, "a character's name")),
            '1'..='9' => return Err(self.cursor.unsupported(start, "a back-reference")),
            _ if letter.is_ascii_alphabetic() => {
                return Err(self.cursor.bad(start, "Python has no such escape"));
            }
            _ => Escaped::Char(letter.into()),
        })
    }

    /// Fewer than three digits refer to a group, unless the first is a zero.
    fn is_at_octal(&self) -> bool {
        self.cursor.peek() == Some('0') || self.octal_digits() == OCTAL_DIGITS
    }

    fn octal_digits(&self) -> usize {
        let next = self.cursor.rest().chars().take(OCTAL_DIGITS);
        next.take_while(|c| c.is_digit(8)).count()
    }

    pub(super) fn octal(&mut self, start: usize) -> Parsed<Escaped> {
        match self.cursor.digits(self.octal_digits(), 8) {
            Some(point @ ..=LAST_OCTAL) => Ok(Escaped::Char(point)),
            _ => Err(self.cursor.bad(start, "an octal escape is at most `\\377`")),
        }
    }

    fn hexadecimal(&mut self, count: usize, start: usize) -> Parsed<Escaped> {
        match self.cursor.digits(count, 16) {
            Some(point) if point <= char::MAX.into() => Ok(Escaped::Char(point)),
            Some(_) => Err(self.cursor.bad(start, "no character has this code")),
            None => {
                let what = format!("this escape takes {count} hexadecimal digits");
                Err(self.cursor.bad(start, &what))
            }
        }
    }

    /// The `{Lu}` of `\p{Lu}`. `re` has no properties, but the package `regex`, which takes its
    /// place in many programs, has.
    fn property(&mut self, start: usize) -> Parsed<CharSet> {
        let is_opened = self.cursor.eat("{");
        let name = self.cursor.take_while(|c| is_opened && c != '}');
        let is_closed = self.cursor.eat("}");
        match CharSet::property(name).filter(|_| is_closed) {
            Some(set) if self.modes.ignore_case && self.in_any_case(set.clone()) != set => {
                let feature = "a property of one case under the flag `i`";
                Err(self.cursor.unsupported(start, feature))
            }
            Some(set) => Ok(set),
            None => Err(self.cursor.bad(start, "unknown Unicode property")),
        }
    }
}
