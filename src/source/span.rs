//! Files, and spans of bytes in them.

use std::ops::Range;

use super::{Position, id_type, unify_line_ends};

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

/// The files that spans point into. A grammar that was made by the program has spans but no
/// files, so an unknown file counts as an empty one.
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
