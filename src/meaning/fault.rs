//! Why a text has no value.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::source::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FaultKind {
    /// The language does not take the text, even if the grammar does.
    Syntax,
    /// An operand has a type that its operation does not take.
    Type,
    /// The types are right, and the values are not.
    Run,
    /// The text is outside the subset or past a limit, so nothing is known of its value.
    Unsupported,
}

impl FaultKind {
    /// As JSON has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Type => "type",
            Self::Run => "run",
            Self::Unsupported => "unsupported",
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Syntax => "syntax error",
            Self::Type => "type error",
            Self::Run => "run-time error",
            Self::Unsupported => "not supported",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault {
    pub kind: FaultKind,
    pub message: String,
    /// The part of the text that is to blame. An operation may leave it out, and gets its term's.
    pub bytes: Option<Range<usize>>,
}

impl Fault {
    fn new(kind: FaultKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            bytes: None,
        }
    }

    pub fn syntax(message: impl Into<String>) -> Self {
        Self::new(FaultKind::Syntax, message)
    }

    pub fn of_type(message: impl Into<String>) -> Self {
        Self::new(FaultKind::Type, message)
    }

    pub fn run(message: impl Into<String>) -> Self {
        Self::new(FaultKind::Run, message)
    }

    pub fn unsupported(message: impl Into<String>) -> Self {
        Self::new(FaultKind::Unsupported, message)
    }

    /// Gives it a place, unless it has one.
    pub fn at(mut self, bytes: Range<usize>) -> Self {
        self.bytes.get_or_insert(bytes);
        self
    }

    /// The same fault in a longer text, which has `offset` bytes before this one.
    pub fn shifted(mut self, offset: usize) -> Self {
        self.bytes = self.bytes.map(|own| own.start + offset..own.end + offset);
        self
    }
}

/// The real language may well have an answer beyond our limits, so this is no run-time error.
impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Self::unsupported(stop.to_string())
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.kind.in_words(), self.message)
    }
}
