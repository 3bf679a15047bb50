//! Lines and columns. LF, CRLF and a lone CR each end a line.

/// A place in a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The line, counted from 1.
    pub line: usize,
    /// The character in the line, counted from 1.
    pub column: usize,
    /// The number of bytes before this place.
    pub offset: usize,
}

impl Position {
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        let offset = text.floor_char_boundary(offset);
        let bytes = text.as_bytes();
        let mut line = 1;
        let mut line_start = 0;
        for (at, byte) in bytes[..offset].iter().enumerate() {
            let is_lone_cr = *byte == b'\r' && bytes.get(at + 1) != Some(&b'\n');
            if *byte == b'\n' || is_lone_cr {
                line += 1;
                line_start = at + 1;
            }
        }
        Self {
            line,
            column: text[line_start..offset].chars().count() + 1,
            offset,
        }
    }

    /// The same line and column in a text that differs only in its spaces and line ends.
    pub(crate) fn same_place_in(self, text: &str) -> Self {
        let mut rest = text;
        for _ in 1..self.line {
            rest = after_first_line(rest);
        }
        let line_start = text.len() - rest.len();
        let character = rest.char_indices().nth(self.column - 1);
        let within_line = character.map_or(rest.len(), |(at, _)| at);
        Self {
            offset: line_start + within_line,
            ..self
        }
    }
}

fn after_first_line(text: &str) -> &str {
    let Some(end) = text.find(['\r', '\n']) else {
        return "";
    };
    text[end..].strip_prefix("\r\n").unwrap_or(&text[end + 1..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_end_counts_once() {
        for text in ["a\nb\néx", "a\r\nb\r\néx", "a\rb\réx"] {
            let position = Position::of(text, text.len() - 1);
            assert_eq!((position.line, position.column), (3, 2), "{text:?}");
        }
    }
}
