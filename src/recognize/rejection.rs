//! Why a text is not in the language, and how that is worded.

use std::fmt;
use std::ops::Range;

use serde_json::json;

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
    pub(super) obstacle: Obstacle,
    pub(super) ruled_out: Option<Box<RuledOut>>,
    pub(super) settled_by: Option<SettledBy>,
}

/// What keeps a yacc grammar's parser from going on where its rules alone would.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SettledBy {
    NonAssociativity,
    Precedence,
    DefaultChoice,
}

impl SettledBy {
    fn in_words(self) -> &'static str {
        match self {
            Self::NonAssociativity => "`%nonassoc` forbids it after an operator of its own level",
            Self::Precedence => "the declared precedence rules that reading out",
            Self::DefaultChoice => {
                "the parser has settled a conflict against that reading by default, \
                 for a shift or the earlier rule"
            }
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::NonAssociativity => "nonassoc",
            Self::Precedence => "precedence",
            Self::DefaultChoice => "default",
        }
    }
}

/// What stands where the recognizer could go no further.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    /// A token, a character or the end of the text.
    Text,
    /// Text that the lexer cannot read.
    Unreadable,
    /// The token of this name, which the lexer has made of no characters, as ANTLR's does.
    EmptyToken(String),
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

/// The name of the end of the text, among what was found or expected.
pub const END: &str = "<EOF>";

/// A message quotes at most this many characters of the text, so that it stays on one line.
const MOST_TEXT_CHARS: usize = 40;

/// The same for an exception, which needs room for both its sides.
const MOST_EXCEPTION_CHARS: usize = 60;

fn quoted_text(text: &str) -> String {
    quoted(&clipped(text, MOST_TEXT_CHARS), '\'')
}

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

    /// Why a text is rejected when the lexer makes the token `name` of no characters.
    pub fn empty_token_in_words(name: &str) -> String {
        format!("{name} matches the empty text, so the lexer reads that as a token")
    }

    pub fn what_was_found(&self) -> String {
        if let Some(part) = &self.ruled_out {
            let text = match part.text.as_str() {
                "" => "the empty text".to_owned(),
                text => quoted_text(text),
            };
            return format!("an exception rules out {text}");
        }
        match (&self.obstacle, self.found.as_deref().map(quoted_text)) {
            (Obstacle::EmptyToken(name), _) => Self::empty_token_in_words(name),
            (Obstacle::Unreadable, Some(found)) => format!("no token matches {found}"),
            (Obstacle::Text, Some(found)) => format!("unexpected {found}"),
            (_, None) => "the text ends too soon".to_owned(),
        }
    }

    pub fn what_was_expected(&self) -> String {
        if let Some(part) = &self.ruled_out {
            let exception = clipped(&part.exception, MOST_EXCEPTION_CHARS);
            return format!("`{}` has {exception}", part.rule);
        }
        if let Some(cause) = self.settled_by {
            let allowed = match self.found {
                Some(_) => "it here",
                None => "it to end here",
            };
            return format!("the rules allow {allowed}, but {}", cause.in_words());
        }
        if self.expected.is_empty() {
            return "nothing can come here".to_owned();
        }
        let names = self.expected.iter().map(|name| match name.as_str() {
            END => "the end of the text",
            name => name,
        });
        format!("expected {}", listed(names, "or"))
    }

    /// For sources whose only file is the text.
    pub fn diagnostic(&self) -> Diagnostic {
        Diagnostic::error(self.what_was_found())
            .at(Span::new(FileId::default(), self.bytes()))
            .help(self.what_was_expected())
    }

    pub fn to_json(&self) -> serde_json::Value {
        let mut json = json!({
            "line": self.position.line,
            "column": self.position.column,
            "found": self.found.as_deref().unwrap_or(END),
            "expected": self.expected,
        });
        if let Some(part) = &self.ruled_out {
            json["exception"] = json!({
                "line": part.position.line,
                "column": part.position.column,
                "text": part.text,
                "rule": part.rule,
            });
        }
        if let Some(cause) = self.settled_by {
            json["settled_by"] = cause.name().into();
        }
        json
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column, .. } = self.fault();
        write!(out, "{line}:{column}: {}", self.diagnostic().summary())
    }
}
