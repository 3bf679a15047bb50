//! A copy of a file's text in which parts are blanked out.
//!
//! Every byte stays at its offset, so a span into the copy is a span into the file.

use std::ops::Range;

pub struct Masked {
    text: String,
}

impl Masked {
    pub fn new(text: &str) -> Self {
        Self {
            text: text.to_owned(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Replaces `bytes` by spaces. Line ends stay.
    pub fn blank(&mut self, bytes: Range<usize>) {
        let blanked = self.text[bytes.clone()].bytes();
        let spaces: String = blanked
            .map(|byte| if byte == b'\n' { '\n' } else { ' ' })
            .collect();
        self.text.replace_range(bytes, &spaces);
    }

    /// Replaces the character at `offset` by `meant`. Both take one byte.
    pub fn overwrite(&mut self, offset: usize, meant: char) {
        debug_assert!(meant.is_ascii());
        self.text
            .replace_range(offset..=offset, meant.encode_utf8(&mut [0]));
    }

    /// Replaces each `written` by `meant`, which is as long.
    pub fn respell(&mut self, written: &str, meant: &str) {
        debug_assert_eq!(written.len(), meant.len());
        self.text = self.text.replace(written, meant);
    }
}

/// What is typed for the mark of `E'`.
pub const PRIMES: [char; 5] = ['\'', '’', '′', '´', '`'];

/// The lines of `text` without their ends, each with its offset.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split('\n').scan(0, |next, line| {
        let start = *next;
        *next += line.len() + 1;
        Some((start, line))
    })
}

/// A space, or a character that an editor leaves behind and nobody sees.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

pub fn is_letter(c: char) -> bool {
    // The second range is the combining accents.
    (c.is_alphanumeric() || c == '_' || ('\u{300}'..='\u{36f}').contains(&c)) && !is_epsilon(c)
}

/// The signs for the empty text that are nothing else, wherever they stand.
pub fn is_epsilon(c: char) -> bool {
    matches!(c, 'ε' | 'ϵ' | 'ɛ' | 'Ɛ' | 'ℇ' | '𝜀' | '𝜖' | '𝛆')
}
