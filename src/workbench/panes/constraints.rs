//! ```text
//! ╭ Constraints ───────────────────────╮
//! │ start    expr (automatic)          │
//! │ include  factor                    │
//! │ depth    6 … 8      3 or more fits │
//! │ tokens   9 … 7                     │
//! │  ✗ the minimum is above the maximum│
//! ```

use ratatui::layout::{Position, Rect};

use super::{framed, right_aligned};
use crate::generate::{Range, Refusal, join_values};
use crate::source::Diagnostic;
use crate::workbench::app::{App, Entry, Pane, Spot};
use crate::workbench::paint::{Canvas, indent, line, row, scroll_to, width, wrapped};
use crate::workbench::theme::Role;

const ROWS: [(&str, &[Entry]); 8] = [
    ("start", &[Entry::Start]),
    ("include", &[Entry::Include]),
    ("exclude", &[Entry::Exclude]),
    ("depth", &[Entry::MinDepth, Entry::MaxDepth]),
    ("tokens", &[Entry::MinTokens, Entry::MaxTokens]),
    ("repeats", &[Entry::Repetitions]),
    ("pools", &[Entry::Pools]),
    ("seed", &[Entry::Seed]),
];

enum Row {
    Fields(usize),
    Message(Role, String),
}

/// The value of a field, or in a muted role what holds when it has none.
fn value(app: &App, entry: Entry) -> (Role, String) {
    let (constraints, recognizer) = (
        app.document.workbook.constraints(),
        app.results.recognizer.as_ref(),
    );
    let pool = |(rule, values): (&String, &Vec<String>)| format!("{rule}={}", join_values(values));
    let own = match entry {
        Entry::Start => app
            .document
            .workbook
            .grammar
            .start
            .clone()
            .unwrap_or_default(),
        Entry::Include => constraints.include.join(", "),
        Entry::Exclude => constraints.exclude.join(", "),
        Entry::Pools => constraints
            .pools
            .iter()
            .map(pool)
            .collect::<Vec<_>>()
            .join("  "),
        _ => app.form.typed(entry).to_owned(),
    };
    let made = app.results.made.as_ref();
    let default = match entry {
        _ if !own.is_empty() => {
            return (
                if app.form.is_bad(entry) {
                    Role::Error
                } else {
                    Role::Text
                },
                own,
            );
        }
        Entry::Start => format!(
            "{}(automatic)",
            recognizer.map_or_else(String::new, |own| format!(
                "{} ",
                own.grammar.rule(own.cfg.start).name
            ))
        ),
        Entry::Pools if recognizer.is_some_and(|own| !own.grammar.default_pools.is_empty()) => {
            "(the grammar's own)".to_owned()
        }
        Entry::Include | Entry::Exclude | Entry::Pools => "(none)".to_owned(),
        Entry::MinDepth => "(0)".to_owned(),
        Entry::MaxDepth => made.map_or("(auto)".to_owned(), |made| {
            format!("({})", made.item.max_depth())
        }),
        Entry::Repetitions => made.map_or("(auto)".to_owned(), |made| {
            format!("({})", made.item.max_repetitions())
        }),
        Entry::MinTokens | Entry::MaxTokens => "(any)".to_owned(),
        Entry::Seed => format!("({})", app.document.seed),
    };
    (Role::Muted, default)
}

/// What is wrong with a field, if anything.
fn message(app: &App, entry: Entry) -> Option<(Role, String)> {
    let error = |text: String| Some((Role::Error, format!("✗ {text}")));
    let compiled = app.results.compiled.as_ref()?;
    match (
        &app.results.refusal,
        &app.document.workbook.grammar.start,
        &compiled.reading.grammar,
    ) {
        _ if app.form.is_bad(entry) => {
            error("type a whole number from 0 up; Del clears".to_owned())
        }
        (_, Some(start), Some(grammar)) if entry == Entry::Start => grammar
            .find(start)
            .err()
            .and_then(|unknown| error(unknown.summary())),
        (Some(refusal @ Refusal::Fault(Some(field), _)), ..) if Entry::from(*field) == entry => {
            error(Diagnostic::from(refusal.clone()).summary())
        }
        (Some(_), ..) => None,
        (None, ..) if entry == Entry::Pools => {
            let notes: Vec<&str> = app.results.made.as_ref()?.item.notes().collect();
            (!notes.is_empty()).then(|| (Role::Muted, notes.join("; ")))
        }
        (None, ..) => {
            let conflict = app
                .results
                .made
                .as_ref()?
                .item
                .conflicts()
                .iter()
                .find(|conflict| Entry::from(conflict.field) == entry)?;
            Some((Role::Warning, format!("⚠ {}", conflict.message)))
        }
    }
}

fn fitting(app: &App, entry: Entry) -> String {
    let ranges = app
        .results
        .ranges
        .as_ref()
        .filter(|_| app.results.refusal.is_none());
    let range = ranges.and_then(|ranges| match entry {
        Entry::MinDepth => Some(ranges.depth),
        Entry::MinTokens => Some(ranges.tokens),
        Entry::Repetitions => Some(ranges.repetitions),
        _ => None,
    });
    range.map_or_else(String::new, |Range { least, most }| match most {
        None => format!("{least}+ fits"),
        Some(most) if most == least => format!("only {least} fits"),
        Some(most) => format!("{least}–{most} fits"),
    })
}

pub fn draw(app: &mut App, canvas: &mut Canvas<'_>, area: Rect) -> Option<Position> {
    let (_, inner) = framed(app, canvas, area, Pane::Constraints, "Constraints");
    let (has_focus, height) = (app.focus == Pane::Constraints, usize::from(inner.height));
    let (mut rows, mut wanted) = (Vec::new(), None);
    for (at, (_, entries)) in ROWS.iter().enumerate() {
        let first = rows.len();
        rows.push(Row::Fields(at));
        for (role, text) in entries.iter().filter_map(|entry| message(app, *entry)) {
            rows.extend(
                wrapped(&format!("  {text}"), inner.width.into())
                    .into_iter()
                    .take(5)
                    .map(|text| Row::Message(role, text)),
            );
        }
        if (has_focus && entries.contains(&app.form.selected))
            || (!has_focus && wanted.is_none() && rows.len() > first + 1)
        {
            wanted = Some(first..rows.len());
        }
    }
    wanted
        .into_iter()
        .for_each(|wanted| scroll_to(&mut app.form.top, wanted, height));
    app.form.top = app.form.top.min(rows.len().saturating_sub(height));
    let mut cursor = None;
    for (at, own) in rows.iter().skip(app.form.top).take(height).enumerate() {
        let (label, entries) = match own {
            Row::Fields(fields) => ROWS[*fields],
            Row::Message(role, text) => {
                canvas.text(row(inner, at), text, *role);
                continue;
            }
        };
        let is_here = has_focus && entries.contains(&app.form.selected);
        let mut rest = canvas.text(
            row(inner, at),
            &format!("{}{label:8}", if is_here { '▶' } else { ' ' }),
            if is_here { Role::Focus } else { Role::Text },
        );
        app.spots.push((row(inner, at), Spot::Entry(entries[0])));
        for (place, entry) in entries.iter().enumerate() {
            rest = canvas.text(rest, if place > 0 { " … " } else { "" }, Role::Muted);
            let ((role, text), is_selected) =
                (value(app, *entry), has_focus && app.form.selected == *entry);
            app.spots.push((rest, Spot::Entry(*entry)));
            let is_typing =
                is_selected && entry.is_number() && !app.form.is_fresh && role != Role::Muted;
            cursor =
                cursor.or(is_typing.then(|| Position::new(indent(rest, width(&text)).x, rest.y)));
            rest = canvas.text(
                rest,
                &text,
                if is_selected && !is_typing {
                    Role::Selection
                } else {
                    role
                },
            );
        }
        right_aligned(canvas, rest, &line(Role::Muted, fitting(app, entries[0])));
    }
    cursor
}
