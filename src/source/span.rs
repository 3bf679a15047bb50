//! Files and the places in them.

use std::ops::Range;

use super::{id_type, unify_line_ends};

id_type! {
    /// A file of a grammar. The one that the user opened is the default.
    FileId
}

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self {
            file,
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `other`.
    pub fn to(self, other: Span) -> Span {
        Span {
            end: other.end.max(self.start),
            ..self
        }
    }
}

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
    /// LF, CRLF and a lone CR each end a line.
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        let offset = text.floor_char_boundary(offset);
        let bytes = text.as_bytes();
        let ends_line = |at: &usize| {
            bytes[*at] == b'\n' || (bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let (line, start) = (0..offset)
            .filter(ends_line)
            .fold((1, 0), |(line, _), at| (line + 1, at + 1));
        Self {
            line,
            column: text[start..offset].chars().count() + 1,
            offset,
        }
    }

    /// The same line and column in a text that differs only in its spaces and line ends.
    pub(crate) fn same_place_in(self, text: &str) -> Self {
        let mut rest = text;
        for _ in 1..self.line {
            let end = rest.find(['\r', '\n']).unwrap_or(rest.len());
            rest = rest[end..]
                .strip_prefix("\r\n")
                .or(rest.get(end + 1..))
                .unwrap_or("");
        }
        let within = rest
            .char_indices()
            .nth(self.column - 1)
            .map_or(rest.len(), |(at, _)| at);
        Self {
            offset: text.len() - rest.len() + within,
            ..self
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceFile {
    /// The path or other name that messages show.
    pub name: String,
    pub text: String,
}

impl SourceFile {
    /// A grammar's file: the readers see neither a byte-order mark nor a CR.
    pub fn grammar(name: impl Into<String>, text: &str) -> Self {
        Self {
            name: name.into(),
            text: unify_line_ends(text.strip_prefix('\u{feff}').unwrap_or(text)),
        }
    }
}

/// The files that spans point into.
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<SourceFile>);

impl Sources {
    pub fn of(file: SourceFile) -> Self {
        Self(vec![file])
    }

    pub fn add(&mut self, file: SourceFile) -> FileId {
        self.0.push(file);
        FileId::at(self.0.len() - 1)
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.0
    }

    pub fn name(&self, file: FileId) -> &str {
        self.0.get(file.index()).map_or("", |file| &file.name)
    }

    pub fn text(&self, file: FileId) -> &str {
        self.0.get(file.index()).map_or("", |file| &file.text)
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text(span.file).get(span.range()).unwrap_or("")
    }

    pub fn position(&self, span: Span) -> Position {
        Position::of(self.text(span.file), span.start as usize)
    }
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
