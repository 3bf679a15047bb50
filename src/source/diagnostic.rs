//! What is wrong and where, and the one formatter that prints it.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::words::{visible, visible_lines};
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paint {
    Plain,
    Colour,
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
        visible(&self.help.as_ref().map_or(self.message.clone(), |help| {
            format!("{}; {help}", self.message)
        }))
    }

    pub fn to_json(&self, sources: &Sources) -> serde_json::Value {
        let (file, position) = self
            .span
            .map(|span| (sources.name(span.file), sources.position(span)))
            .unzip();
        let (line, column) = position
            .map(|position| (position.line, position.column))
            .unzip();
        serde_json::json!({
            "severity": self.severity, "message": self.message, "help": self.help, "file": file, "line": line, "column": column,
        })
    }

    /// The message, `FILE:LINE:COLUMN`, the source line with the span marked, and the help.
    pub fn render(&self, sources: &Sources, paint: Paint) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(visible(&self.message)));
        let marks = self.span.map(|span| (span, None)).into_iter();
        for (span, label) in marks.chain(self.related.map(|(span, label)| (span, Some(label)))) {
            let position = sources.position(span);
            let name = visible(sources.name(span.file));
            let text = sources.text(span.file);
            let (before, after) = text.split_at(position.offset);
            let before = before.rsplit(['\n', '\r']).next().unwrap_or("");
            let after = after.split(['\n', '\r']).next().unwrap_or("");
            let marked = &after[..after.floor_char_boundary(span.range().len().min(200))];
            let rest = &after[marked.len()..];
            let before = visible_lines(before);
            let marked = visible_lines(marked);
            let line = format!(
                "{before}{marked}{}",
                visible_lines(&rest[..rest.floor_char_boundary(200)])
            );
            let kind = if label.is_some() {
                AnnotationKind::Context
            } else {
                AnnotationKind::Primary
            };
            let mark = kind
                .span(before.len()..before.len() + marked.len())
                .label(label);
            group = group.element(
                Snippet::source(line)
                    .line_start(position.line)
                    .path(name)
                    .annotation(mark),
            );
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(visible(help)));
        }
        let renderer = if paint == Paint::Colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group])
    }
}

impl From<Stop> for Diagnostic {
    fn from(stop: Stop) -> Self {
        Self::error(stop.to_string()).of_kind(DiagnosticKind::Stopped)
    }
}

/// Errors, with the files that they point into.
#[derive(Clone, Debug)]
pub struct Failure {
    pub errors: Vec<Diagnostic>,
    pub sources: Sources,
}

impl Failure {
    pub fn new(error: impl Into<Diagnostic>, sources: &Sources) -> Self {
        Self {
            errors: vec![error.into()],
            sources: sources.clone(),
        }
    }

    pub fn render(&self, paint: Paint) -> String {
        const MOST: usize = 100;
        let more = (self.errors.len() > MOST)
            .then(|| format!("… and {} more errors", self.errors.len() - MOST));
        self.errors
            .iter()
            .take(MOST)
            .map(|error| error.render(&self.sources, paint))
            .chain(more)
            .collect::<Vec<_>>()
            .join("\n\n")
    }

    /// The first error on one line, after its place.
    pub fn summary(&self) -> String {
        let place = |span: Span| {
            let position = self.sources.position(span);
            visible(&format!(
                "{}:{}:{}: ",
                self.sources.name(span.file),
                position.line,
                position.column
            ))
        };
        self.errors.first().map_or_else(String::new, |error| {
            error.span.map(place).unwrap_or_default() + &error.summary()
        })
    }
}

impl<T: Into<Diagnostic>> From<T> for Failure {
    fn from(error: T) -> Self {
        Self::new(error, &Sources::default())
    }
}
