//! ```text
//! ┏ Grammar · math.g4 ● ━━━━━━━━━━━━━━━━┓
//! ┃ 4 expr : expr '+' trem | term ;     ┃
//! ┃✗ 4:17 `trem` is not defined; did you┃
//! ┃mean `term`?                         ┃
//! ┗━━━━━━━━━━━━━━━━━━━━━ 1 error · 4:21 ┛
//! ```

use std::ops::Range;
use std::path::Path;

use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

use super::{finder, foot, framed, right_aligned};
use crate::source::words::counted;
use crate::source::{Diagnostic, Severity};
use crate::workbench::action::Action;
use crate::workbench::app::{App, Pane, Spot};
use crate::workbench::editor::Decoration;
use crate::workbench::paint::{Canvas, Line, below, line, wrapped};
use crate::workbench::theme::Role;

fn look(severity: Severity) -> (Role, &'static str) {
    match severity {
        Severity::Error => (Role::Error, "✗"),
        Severity::Warning => (Role::Warning, "⚠"),
        Severity::Note => (Role::Muted, "·"),
    }
}

fn short_name(name: &str) -> String {
    Path::new(name).file_name().map_or_else(
        || name.to_owned(),
        |name| name.to_string_lossy().into_owned(),
    )
}

pub fn draw(app: &mut App, canvas: &mut Canvas<'_>, area: Rect) -> Option<Position> {
    let (document, file) = (&app.document, &app.document.files[app.document.current]);
    let workbook = document
        .home
        .as_ref()
        .map(|home| short_name(&home.stored().path.to_string_lossy()));
    let is_unsaved = file.is_changed() || document.has_unsaved_workbook();
    let name = format!(
        "Grammar · {}{}",
        workbook
            .filter(|_| document.current == 0)
            .unwrap_or_else(|| short_name(&file.name)),
        if is_unsaved { " ●" } else { "" }
    );
    let (title, inner) = framed(app, canvas, area, Pane::Grammar, &name);
    if document.files.len() > 1 {
        right_aligned(
            canvas,
            title,
            &line(
                Role::Muted,
                format!("{}/{}", document.current + 1, document.files.len()),
            ),
        );
    }
    right_aligned(canvas, foot(area), &tally(app));

    let located = |diagnostic| {
        Some((
            diagnostic,
            app.locate(diagnostic)
                .filter(|(file, _)| *file == app.document.current)?
                .1,
        ))
    };
    let here: Vec<(&Diagnostic, Range<usize>)> = app
        .results
        .diagnostics()
        .take(5_000)
        .filter_map(located)
        .collect();
    let underline = |(diagnostic, bytes): &(&Diagnostic, Range<usize>)| {
        let (role, sign) = look(diagnostic.severity);
        (diagnostic.severity != Severity::Note).then(|| Decoration {
            bytes: bytes.clone(),
            style: canvas.theme.style(role).add_modifier(Modifier::UNDERLINED),
            sign: Some(sign),
        })
    };
    let mut marks: Vec<Decoration> = here.iter().rev().filter_map(underline).collect();
    let mark = app
        .grammar_mark()
        .filter(|(file, _)| *file == app.document.current);
    marks.extend(mark.map(|(_, bytes)| Decoration {
        bytes,
        style: canvas.theme.style(Role::Mark),
        sign: Some("▶"),
    }));
    let status = status(app, &here);

    let (mut inner, matches, finding) = finder(app, canvas, inner, Pane::Grammar);
    if let Some((role, text)) = status {
        let rows = wrapped(&text, inner.width.into())
            .len()
            .min(usize::from(inner.height) / 3 + 1);
        let room = below(inner, usize::from(inner.height).saturating_sub(rows));
        canvas.paragraph(room, &text, role);
        inner.height -= room.height;
    }
    marks.extend(matches);
    app.spots.push((inner, Spot::Editor(Pane::Grammar)));
    let has_focus = app.focus == Pane::Grammar;
    let editor = app.document.grammar();
    editor.fit(inner);
    let cursor = editor.draw(canvas, &marks, has_focus);
    finding.or(cursor)
}

/// The counts of errors and warnings, and where the cursor is.
fn tally(app: &App) -> Line {
    let mut tally = Line::new();
    for (severity, noun) in [(Severity::Error, "error"), (Severity::Warning, "warning")] {
        let count = app
            .results
            .diagnostics()
            .filter(|diagnostic| diagnostic.severity == severity)
            .count();
        tally.extend(
            (count > 0).then(|| (look(severity).0, format!("{} · ", counted(count, noun)))),
        );
    }
    let editor = &app.document.files[app.document.current].editor;
    let position = crate::source::Position::of(editor.text(), editor.cursor().head);
    let cursors = if editor.cursors().len() > 1 {
        format!("{} · ", counted(editor.cursors().len(), "cursor"))
    } else {
        String::new()
    };
    tally.push((
        Role::Muted,
        format!("{cursors}{}:{}", position.line, position.column),
    ));
    tally
}

/// The problem under the mouse or the cursor; else names to complete; else the first problem of all.
fn status(app: &App, here: &[(&Diagnostic, Range<usize>)]) -> Option<(Role, String)> {
    let editor = &app.document.files[app.document.current].editor;
    let at = |offset: usize| {
        here.iter()
            .find(|(_, bytes)| bytes.start <= offset && offset <= bytes.end)
            .map(|(diagnostic, _)| *diagnostic)
    };
    let on_line = |offset: usize| {
        let rest = editor
            .text()
            .get(offset..)
            .filter(|_| offset == 0 || editor.text()[..offset].ends_with('\n'))?;
        let line = offset..=offset + rest.find('\n').unwrap_or(rest.len());
        here.iter()
            .find(|(_, bytes)| line.contains(&bytes.start))
            .map(|(diagnostic, _)| *diagnostic)
    };
    let hovered = app
        .hover
        .and_then(|offset| at(offset).or_else(|| on_line(offset)));
    let pointed = hovered.or(at(editor.cursor().head).filter(|diagnostic| {
        app.focus == Pane::Grammar
            && (diagnostic.severity != Severity::Note || !app.results.is_outdated())
    }));
    if hovered.is_none() && app.focus == Pane::Grammar && pointed.is_some_and(Diagnostic::is_error)
    {
        let (typed, names) = app.completions();
        if !typed.is_empty()
            && !names.is_empty()
            && pointed.is_some_and(|error| error.message.ends_with("is not defined"))
        {
            let error = pointed.map_or("", |error| &error.message);
            return Some((
                Role::Error,
                format!(
                    "✗ {error}; {} completes: {}",
                    app.config.keymap.hint(Action::Complete),
                    names[..names.len().min(6)].join(", ")
                ),
            ));
        }
    }
    let diagnostic = pointed.or_else(|| {
        app.results
            .diagnostics()
            .filter(|diagnostic| diagnostic.severity != Severity::Note)
            .min_by_key(|diagnostic| diagnostic.severity)
    })?;
    let ((role, sign), sources) = (
        look(diagnostic.severity),
        &app.results.compiled.as_ref()?.reading.sources,
    );
    let place = diagnostic.span.map_or_else(String::new, |span| {
        let (position, is_here) = (
            sources.position(span),
            sources.name(span.file) == app.document.files[app.document.current].name,
        );
        format!(
            "{}{}:{} ",
            if is_here {
                String::new()
            } else {
                short_name(sources.name(span.file)) + ":"
            },
            position.line,
            position.column
        )
    });
    Some((role, format!("{sign} {place}{}", diagnostic.summary())))
}
