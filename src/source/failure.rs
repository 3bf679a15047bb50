//! Errors together with the files that they point into, so that they can be shown anywhere.

use super::words::visible;
use super::{Diagnostic, Paint, Position, Sources};

/// One slip can cause thousands of errors, and nobody reads past this many.
const MOST_SHOWN_ERRORS: usize = 100;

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
        let shown = self.errors.iter().take(MOST_SHOWN_ERRORS);
        let mut paragraphs: Vec<String> = shown
            .map(|error| error.render(&self.sources, paint))
            .collect();
        let left_out = self.errors.len() - paragraphs.len();
        if left_out > 0 {
            paragraphs.push(format!("… and {left_out} more errors"));
        }
        paragraphs.join("\n\n")
    }

    /// The first error on one line, after its place.
    pub fn summary(&self) -> String {
        let Some(error) = self.errors.first() else {
            return String::new();
        };
        let Some(span) = error.span else {
            return error.summary();
        };
        let file = visible(self.sources.name(span.file));
        let Position { line, column, .. } = self.sources.position(span);
        format!("{file}:{line}:{column}: {}", error.summary())
    }
}

impl<T: Into<Diagnostic>> From<T> for Failure {
    fn from(error: T) -> Self {
        Self::new(error, &Sources::default())
    }
}
