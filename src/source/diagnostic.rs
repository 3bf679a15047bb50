//! What is wrong, and where.

use serde_json::json;

use super::hint::Hint;
use super::words::visible;
use super::{DiagnosticKind, Sources, Span, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub kind: DiagnosticKind,
    pub message: String,
    pub span: Option<Span>,
    /// A second place that belongs to the fault, and what it is.
    pub related: Option<(Span, &'static str)>,
    /// A way to mend it.
    pub help: Option<String>,
    /// That way as an editor takes it, where it differs. It is boxed to keep errors small.
    pub hint: Option<Box<Hint>>,
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self {
            severity,
            kind: DiagnosticKind::General,
            message: message.into(),
            span: None,
            related: None,
            help: None,
            hint: None,
        }
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message)
    }

    pub fn of_kind(self, kind: DiagnosticKind) -> Self {
        Self { kind, ..self }
    }

    pub fn at(self, span: Span) -> Self {
        Self {
            span: Some(span),
            ..self
        }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    pub fn related(self, span: Span, what: &'static str) -> Self {
        Self {
            related: Some((span, what)),
            ..self
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message and its help on one line.
    pub fn summary(&self) -> String {
        match &self.help {
            Some(help) => visible(&format!("{}; {help}", self.message)),
            None => visible(&self.message),
        }
    }

    pub fn to_json(&self, sources: &Sources) -> serde_json::Value {
        let position = self.span.map(|span| sources.position(span));
        json!({
            "severity": self.severity,
            "message": self.message,
            "help": self.help,
            "file": self.span.map(|span| sources.name(span.file)),
            "line": position.map(|position| position.line),
            "column": position.map(|position| position.column),
        })
    }
}

impl From<Stop> for Diagnostic {
    fn from(stop: Stop) -> Self {
        Self::error(stop.to_string()).of_kind(DiagnosticKind::Stopped)
    }
}
