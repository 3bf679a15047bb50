//! Why a text is not in the language.

use std::ops::Range;

use crate::source::words::{clipped, listed, quoted};
use crate::source::{Diagnostic, FileId, Position, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    pub position: Position,
    /// `None` at the end of the text.
    pub found: Option<String>,
    /// Literals in quotes, tokens by name, and `<EOF>`.
    pub expected: Vec<String>,
    pub(super) is_unreadable: bool,
}

pub const END: &str = "<EOF>";

impl Rejection {
    pub fn bytes(&self) -> Range<usize> {
        self.position.offset..self.position.offset + self.found.as_ref().map_or(0, String::len)
    }

    pub fn what_was_found(&self) -> String {
        match self
            .found
            .as_ref()
            .map(|found| quoted(&clipped(found, 40), '\''))
        {
            Some(found) if self.is_unreadable => format!("no token matches {found}"),
            Some(found) => format!("unexpected {found}"),
            None => "the text ends too soon".to_owned(),
        }
    }

    pub fn what_was_expected(&self) -> String {
        let names = self.expected.iter().map(|name| {
            if name == END {
                "the end of the text"
            } else {
                name
            }
        });
        if self.expected.is_empty() {
            "nothing can come here".to_owned()
        } else {
            format!("expected {}", listed(names, "or"))
        }
    }

    /// For sources whose only file is the text.
    pub fn diagnostic(&self) -> Diagnostic {
        Diagnostic::error(self.what_was_found())
            .at(Span::new(FileId::default(), self.bytes()))
            .help(self.what_was_expected())
    }

    pub fn to_json(&self) -> serde_json::Value {
        let Position { line, column, .. } = self.position;
        let found = self.found.as_deref().unwrap_or(END);
        serde_json::json!({ "line": line, "column": column, "found": found, "expected": self.expected })
    }
}

impl std::fmt::Display for Rejection {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            out,
            "{}:{}: {}",
            self.position.line,
            self.position.column,
            self.diagnostic().summary()
        )
    }
}
