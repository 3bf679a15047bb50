//! The grammar's errors, warnings and notes, as its pane shows them.

use std::ops::Range;

use ratatui::style::Modifier;

use super::{go_to, names};
use crate::source::words::{counted, listed};
use crate::source::{Diagnostic, DiagnosticKind, Fix, Severity};
use crate::workbench::action::Action;
use crate::workbench::document::file_name;
use crate::workbench::editor::Decoration;
use crate::workbench::hints;
use crate::workbench::model::Model;
use crate::workbench::paint::Line;
use crate::workbench::surface::Pane;
use crate::workbench::theme::{Role, Theme};

/// They are gone through at each drawing, which must stay quick.
const MOST_PROBLEMS: usize = 5_000;
/// As many names as fit a row or two.
const MOST_COMPLETIONS: usize = 6;

/// A diagnostic that is in one of the open files.
struct Problem<'a> {
    diagnostic: &'a Diagnostic,
    file: usize,
    bytes: Range<usize>,
}

fn locate<'a>(model: &Model, diagnostic: &'a Diagnostic) -> Option<Problem<'a>> {
    let span = diagnostic.span?;
    let sources = &model.results.compiled.as_ref()?.reading.sources;
    let file = model.document.file_named(sources.name(span.file))?;
    Some(Problem {
        diagnostic,
        file,
        bytes: span.range(),
    })
}

fn in_shown_file(model: &Model) -> Vec<Problem<'_>> {
    let diagnostics = model.results.diagnostics().take(MOST_PROBLEMS);
    diagnostics
        .filter_map(|diagnostic| locate(model, diagnostic))
        .filter(|problem| problem.file == model.document.current)
        .collect()
}

fn role(severity: Severity) -> Role {
    match severity {
        Severity::Error => Role::Error,
        Severity::Warning => Role::Warning,
        Severity::Note => Role::Muted,
    }
}

fn sign(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "✗",
        Severity::Warning => "⚠",
        Severity::Note => "·",
    }
}

/// Errors come last, to lie over warnings. Notes have no underline.
pub fn underlines(model: &Model, theme: &Theme) -> Vec<Decoration> {
    let mut marks = Vec::new();
    for problem in in_shown_file(model).into_iter().rev() {
        let severity = problem.diagnostic.severity;
        if severity != Severity::Note {
            let style = theme
                .style(role(severity))
                .add_modifier(Modifier::UNDERLINED);
            marks.push(Decoration {
                bytes: problem.bytes,
                style,
                sign: Some(sign(severity)),
            });
        }
    }
    marks
}

/// `2 errors · 1 warning · `
pub fn counts(model: &Model) -> Line {
    let mut counts = Line::new();
    if model.document.is_blank() {
        return counts;
    }
    for (severity, noun) in [(Severity::Error, "error"), (Severity::Warning, "warning")] {
        let diagnostics = model.results.diagnostics();
        let count = diagnostics
            .filter(|diagnostic| diagnostic.severity == severity)
            .count();
        if count > 0 {
            counts.push((role(severity), format!("{} · ", counted(count, noun))));
        }
    }
    counts
}

/// The problem at the cursor; else the gravest of all. An empty page has none.
pub fn current_problem(model: &Model) -> Option<&Diagnostic> {
    if model.document.is_blank() {
        return None;
    }
    let diagnostics = model.results.diagnostics();
    at_cursor(model).or_else(|| {
        let gravest = diagnostics.min_by_key(|diagnostic| diagnostic.severity);
        gravest.filter(|diagnostic| diagnostic.severity != Severity::Note)
    })
}

fn at_cursor(model: &Model) -> Option<&Diagnostic> {
    if model.focus() != Pane::Grammar {
        return None;
    }
    let cursor = model.document.shown().editor.cursor().head;
    let diagnostic = at_byte(&in_shown_file(model), cursor)?;
    (diagnostic.severity != Severity::Note || !model.results.is_outdated()).then_some(diagnostic)
}

/// A problem in words, and those of its fixes that the keys apply now.
pub struct Shown<'a> {
    pub role: Role,
    pub text: String,
    pub fixes: &'a [Fix],
}

/// The problem under the mouse, or else the current one. Fixes that have no key are only named.
pub fn shown(model: &Model, hover: Option<usize>) -> Option<Shown<'_>> {
    let hovered = hover.and_then(|offset| {
        let problems = in_shown_file(model);
        let text = model.document.shown().editor.text();
        at_byte(&problems, offset).or_else(|| on_line(&problems, text, offset))
    });
    let current = current_problem(model);
    let diagnostic = hovered.or(current)?;
    let mut fixes: &[Fix] = &[];
    if current == Some(diagnostic) {
        fixes = hints::for_grammar(model);
    }
    let mut text =
        with_completions(model, diagnostic).or_else(|| spelled_out(model, diagnostic))?;
    if fixes.is_empty() && !diagnostic.fixes().is_empty() {
        let ways = diagnostic.fixes().iter().map(hints::in_words);
        text += &format!("; you can {}", listed(ways, "or"));
    }
    Some(Shown {
        role: role(diagnostic.severity),
        text,
        fixes,
    })
}

fn at_byte<'a>(problems: &[Problem<'a>], offset: usize) -> Option<&'a Diagnostic> {
    let covers =
        |problem: &&Problem<'a>| (problem.bytes.start..=problem.bytes.end).contains(&offset);
    Some(problems.iter().find(covers)?.diagnostic)
}

/// The first problem of the line that starts at `offset`, which is what the gutter points at.
fn on_line<'a>(problems: &[Problem<'a>], text: &str, offset: usize) -> Option<&'a Diagnostic> {
    let (before, rest) = text.split_at_checked(offset)?;
    if !before.is_empty() && !before.ends_with('\n') {
        return None;
    }
    let line = offset..=offset + rest.find('\n').unwrap_or(rest.len());
    Some(
        problems
            .iter()
            .find(|problem| line.contains(&problem.bytes.start))?
            .diagnostic,
    )
}

/// A name that is not defined may only be half typed.
fn with_completions(model: &Model, diagnostic: &Diagnostic) -> Option<String> {
    let is_undefined = diagnostic.is_error() && diagnostic.kind == DiagnosticKind::Undefined;
    let is_being_typed = is_undefined && at_cursor(model) == Some(diagnostic);
    if !is_being_typed || names::typed(&model.document).is_empty() {
        return None;
    }
    let mut names = names::completions(&model.document);
    if names.is_empty() {
        return None;
    }
    names.truncate(MOST_COMPLETIONS);
    let key = model.hint(Action::Complete);
    let text = format!(
        "✗ {}; {key} completes: {}",
        diagnostic.message,
        names.join(", ")
    );
    Some(text)
}

fn spelled_out(model: &Model, diagnostic: &Diagnostic) -> Option<String> {
    let sources = &model.results.compiled.as_ref()?.reading.sources;
    let mut text = format!("{} ", sign(diagnostic.severity));
    if let Some(span) = diagnostic.span {
        let name = sources.name(span.file);
        if name != model.document.shown().name {
            text += &format!("{}:", file_name(name));
        }
        let position = sources.position(span);
        text += &format!("{}:{} ", position.line, position.column);
    }
    text += &diagnostic.plain_summary();
    Some(text)
}

/// Goes round the gravest kind of problem that there is.
pub fn go_to_next_problem(model: &mut Model) {
    let document = &model.document;
    let here = (document.current, document.shown().editor.cursor().head);
    let gravest = model
        .results
        .diagnostics()
        .map(|diagnostic| diagnostic.severity)
        .min();
    let next = model
        .results
        .diagnostics()
        .filter(|diagnostic| Some(diagnostic.severity) == gravest)
        .filter_map(|diagnostic| locate(model, diagnostic))
        .map(|problem| (problem.file, problem.bytes.start))
        .min_by_key(|start| (*start <= here, *start));
    match next {
        Some((file, offset)) => go_to(model, file, offset),
        None => model.say("The grammar has no problem to go to."),
    }
}
