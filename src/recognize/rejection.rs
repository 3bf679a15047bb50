//! Why a text is not in the language.

use std::ops::Range;

use crate::source::words::{clipped, listed, quoted};
use crate::source::{Diagnostic, FileId, Position, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// Where the recognizer could go no further.
    pub position: Position,
    /// `None` at the end of the text.
    pub found: Option<String>,
    /// Literals in quotes, tokens by name, and `<EOF>`.
    pub expected: Vec<String>,
    pub(super) is_unreadable: bool,
    pub(super) ruled_out: Option<Box<RuledOut>>,
}

/// A part of a text that an exception rules out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct RuledOut {
    pub position: Position,
    pub text: String,
    /// The rule that has the exception.
    pub rule: String,
    /// As it is written.
    pub exception: String,
}

pub const END: &str = "<EOF>";

impl Rejection {
    /// Where the text goes wrong. What an exception rules out starts before [`Self::position`].
    pub fn fault(&self) -> Position {
        self.ruled_out
            .as_ref()
            .map_or(self.position, |part| part.position)
    }

    /// The bytes that are at fault.
    pub fn bytes(&self) -> Range<usize> {
        let length = match &self.ruled_out {
            Some(part) => part.text.len(),
            None => self.found.as_ref().map_or(0, String::len),
        };
        let start = self.fault().offset;
        start..start + length
    }

    /// This rejection in a text that differs only in its spaces and line ends.
    pub(super) fn same_place_in(mut self, text: &str) -> Self {
        self.position = self.position.same_place_in(text);
        if let Some(part) = &mut self.ruled_out {
            part.position = part.position.same_place_in(text);
            let end = text.ceil_char_boundary(part.position.offset + part.text.len());
            part.text = text[part.position.offset..end].to_owned();
        }
        self
    }

    pub fn what_was_found(&self) -> String {
        if let Some(part) = &self.ruled_out {
            let text = match part.text.as_str() {
                "" => "the empty text".to_owned(),
                text => quoted(&clipped(text, 40), '\''),
            };
            return format!("an exception rules out {text}");
        }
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
        if let Some(part) = &self.ruled_out {
            return format!("`{}` has {}", part.rule, clipped(&part.exception, 60));
        }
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
        let mut json = serde_json::json!({ "line": line, "column": column, "found": found, "expected": self.expected });
        if let Some(part) = &self.ruled_out {
            json["exception"] = serde_json::json!({
                "line": part.position.line,
                "column": part.position.column,
                "text": part.text,
                "rule": part.rule,
            });
        }
        json
    }
}

impl std::fmt::Display for Rejection {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            out,
            "{}:{}: {}",
            self.fault().line,
            self.fault().column,
            self.diagnostic().summary()
        )
    }
}
