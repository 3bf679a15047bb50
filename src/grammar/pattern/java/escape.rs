//! What follows a backslash.

use super::{Parsed, Parser, property};
use crate::grammar::CharSet;
use crate::grammar::pattern::anchor::Anchor;
use crate::grammar::pattern::classes;
use crate::grammar::pattern::node::RegexNode;

pub enum Escape {
    /// A code point, which may be a lone surrogate.
    Char(u32),
    Set(CharSet),
    /// What cannot stand in a class.
    Other(RegexNode),
}

impl Parser {
    /// Reads the rest of the escape whose backslash is at `start`.
    pub(super) fn escape(&mut self, start: usize) -> Parsed<Escape> {
        let Some(token) = self.cursor.take_raw() else {
            return Err(self.cursor.bad(start, "it ends in a backslash"));
        };
        let letter = token.c;
        let flags = self.cursor.flags;
        let anchor = |anchor| Ok(Escape::Other(RegexNode::Anchor(anchor)));
        let refuse = |feature| Err(self.cursor.unsupported(start, feature));
        let set = match letter {
            // A terminal is matched on the rest of the text, so no earlier match precedes `\G`.
            'A' | 'G' => return anchor(Anchor::Start),
            'z' => return anchor(Anchor::End),
            'Z' => return anchor(Anchor::LastLineEnd(flags.line_ends)),
            'b' if [0, 1].map(|ahead| self.cursor.raw_bare(ahead)) == [Some('{'), Some('g')] => {
                return refuse("a grapheme boundary, `\\b{g}`");
            }
            'b' => return anchor(Anchor::WordBoundary(flags.classes)),
            'B' => return anchor(Anchor::NoWordBoundary(flags.classes)),
            'R' => return Ok(Escape::Other(RegexNode::LineBreak)),
            '1'..='9' | 'k' => return refuse("a backreference"),
            'X' => return refuse("a grapheme cluster, `\\X`"),
            'N' => return refuse("a character's name, `\\N{…}`"),
            'd' | 'D' => classes::digit(flags.classes),
            's' | 'S' => classes::space(flags.classes),
            'w' | 'W' => classes::word(flags.classes),
            'h' | 'H' => classes::horizontal_space(),
            'v' | 'V' => classes::vertical_space(),
            'p' | 'P' => self.property(start)?,
            _ => return self.escaped_char(letter, start).map(Escape::Char),
        };
        Ok(Escape::Set(if letter.is_uppercase() {
            set.negated()
        } else {
            set
        }))
    }

    fn escaped_char(&mut self, letter: char, start: usize) -> Parsed<u32> {
        /// `\cA` is the character whose code differs from that of `A` in this bit.
        const CONTROL_BIT: u32 = 0x40;
        let point = match letter {
            'a' => Some(0x07),
            'e' => Some(0x1B),
            'f' => Some(0x0C),
            'n' => Some(0x0A),
            'r' => Some(0x0D),
            't' => Some(0x09),
            'c' => self
                .cursor
                .take_if(|_| true)
                .map(|c| u32::from(c) ^ CONTROL_BIT),
            '0' => self.octal(),
            'x' => self.hexadecimal(),
            'u' if self.cursor.peek_bare() == Some('{') => self.hexadecimal(),
            'u' => self.utf16(),
            _ if letter.is_ascii_alphabetic() => {
                let what = format!("`\\{letter}` is not an escape");
                return Err(self.cursor.bad(start, &what));
            }
            _ => Some(letter.into()),
        };
        point.ok_or_else(|| {
            let needs = match letter {
                'c' => "a letter",
                '0' => "an octal digit",
                'x' => "two hex digits, or up to 10FFFF in braces",
                _ => "four hex digits, or up to 10FFFF in braces",
            };
            self.cursor
                .bad(start, &format!("`\\{letter}` needs {needs}"))
        })
    }

    /// Up to three digits, as far as the value fits in a byte.
    fn octal(&mut self) -> Option<u32> {
        let mut value = self.cursor.digit(8)?;
        let most_digits = if value <= 3 { 3 } else { 2 };
        for digit in std::iter::from_fn(|| self.cursor.digit(8)).take(most_digits - 1) {
            value = value * 8 + digit;
        }
        Some(value)
    }

    fn hex_digits(&mut self, count: usize) -> Option<u32> {
        (0..count).try_fold(0, |value, _| Some(value * 16 + self.cursor.digit(16)?))
    }

    fn hexadecimal(&mut self) -> Option<u32> {
        let has_braces = self.cursor.eat('{');
        if !has_braces {
            return self.hex_digits(2);
        }
        let point = self.cursor.number(16)?;
        let is_closed = self.cursor.eat('}');
        (is_closed && point <= char::MAX.into()).then_some(point)
    }

    fn second_utf16_unit(&mut self) -> Option<u32> {
        self.cursor.take_if(|c| c == '\\')?;
        self.cursor.take_if(|c| c == 'u')?;
        self.hex_digits(4)
    }

    /// One `\uXXXX`, or two that make a surrogate pair.
    fn utf16(&mut self) -> Option<u32> {
        let first = self.hex_digits(4)?;
        let after_first = self.cursor.at;
        let second = self.second_utf16_unit();
        if let Some(second) = second
            && let Some(Ok(c)) = char::decode_utf16([first as u16, second as u16]).next()
            && c.len_utf16() == 2
        {
            return Some(c.into());
        }
        self.cursor.at = after_first;
        Some(first)
    }

    /// Reads the `L` or `{Lu}` after `\p`.
    fn property(&mut self, start: usize) -> Parsed<CharSet> {
        let mut name = String::new();
        let has_braces = self.cursor.eat('{');
        if has_braces {
            self.cursor.peek();
            loop {
                match self.cursor.take_raw() {
                    Some(token) if token.bare() == Some('}') => break,
                    Some(token) => name.push(token.c),
                    None => return Err(self.cursor.bad(start, "unclosed `\\p{`")),
                }
            }
        } else {
            let letter = self.cursor.take();
            name.extend(letter.map(|token| token.c));
        }
        property::named(&name, self.cursor.flags).ok_or_else(|| {
            let what = format!("the Unicode property `{name}` is not known");
            self.cursor.bad(start, &what)
        })
    }
}
