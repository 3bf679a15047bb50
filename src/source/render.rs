//! The one formatter that prints a diagnostic, with the line that it points at.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::words::{visible, visible_lines};
use super::{Diagnostic, Severity, Sources, Span};

/// A line can be megabytes long. At most this many bytes are marked, and as many are shown after
/// them, which is more than a terminal has room for.
const MOST_SHOWN_BYTES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paint {
    Plain,
    Colour,
}

impl Diagnostic {
    /// The message, `FILE:LINE:COLUMN`, the source line with the span marked, and the help.
    pub fn render(&self, sources: &Sources, paint: Paint) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(visible(&self.message)));
        if let Some(span) = self.span {
            group = group.element(marked_line(sources, span, None));
        }
        if let Some((span, label)) = self.related {
            group = group.element(marked_line(sources, span, Some(label)));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(visible(help)));
        }
        let renderer = match paint {
            Paint::Plain => Renderer::plain(),
            Paint::Colour => Renderer::styled(),
        };
        renderer.render(&[group])
    }
}

/// The line on which `span` starts, with the span marked. Only a related place has a label.
fn marked_line<'a>(
    sources: &Sources,
    span: Span,
    label: Option<&'a str>,
) -> Snippet<'a, Annotation<'a>> {
    let position = sources.position(span);
    let (before, after) = sources.text(span.file).split_at(position.offset);
    let before = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    let after = after.split(['\n', '\r']).next().unwrap_or(after);
    let marked = first_bytes(after, span.range().len().min(MOST_SHOWN_BYTES));
    let rest = first_bytes(&after[marked.len()..], MOST_SHOWN_BYTES);

    // A symbol is longer than the control character that it stands for, so the mark is measured
    // on the line as it is shown.
    let mut line = visible_lines(before);
    let mark_start = line.len();
    line += &visible_lines(marked);
    let mark_end = line.len();
    line += &visible_lines(rest);

    let kind = match label {
        Some(_) => AnnotationKind::Context,
        None => AnnotationKind::Primary,
    };
    Snippet::source(line)
        .line_start(position.line)
        .path(visible(sources.name(span.file)))
        .annotation(kind.span(mark_start..mark_end).label(label))
}

/// As many whole characters as fit into `most` bytes.
fn first_bytes(text: &str, most: usize) -> &str {
    &text[..text.floor_char_boundary(most)]
}
