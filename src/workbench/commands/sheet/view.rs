//! Draws the form.
//!
//! ```text
//! ┏ Exercise sheet ━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┓
//! ┃ ▶Title        math                                        ┃
//! ┃  Kind         ‹ Draw the tree of this text ›              ┃
//! ┃  …                                                        ┃
//! ┃  File         sheet.html        key: sheet-answers.html   ┃
//! ┃                                       [ Write the sheet ] ┃
//! ┃ First exercise ────────────  Its key ──────────────────── ┃
//! ┃ 1+2                           □+□                         ┃
//! ┃                              ┌─┴─┐                        ┃
//! ┃ Note: all students get the same exercises.                ┃
//! ┗━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┛
//! ```

use ratatui::layout::Rect;

use super::SheetForm;
use super::form::WRITE_BUTTON;
use super::preview::{Column, FirstExercise};
use super::values::{Entries, Field};
use super::writing::notes;
use crate::files;
use crate::workbench::document::file_name;
use crate::workbench::model::SheetSource;
use crate::workbench::paint::{below, indent, line, row, width, wrapped};
use crate::workbench::popups::{content, draw_frame, draw_scroll_position, placed};
use crate::workbench::surface::{
    Spot, Surface, last_top, leftmost, narrowed, split_bottom, split_top,
};
use crate::workbench::theme::Role;

/// Room for a drawn tree beside its text, with the panes still in view on a large screen.
const COLUMNS: u16 = 110;
const ROWS: usize = 32;
/// The longest label, and a gap.
const LABEL_COLUMNS: usize = 13;
/// The words beside short values stand under each other.
const VALUE_COLUMNS: usize = 22;
/// The gap between the question and the key.
const GAP: usize = 2;
/// Either of those has room for its heading, and for some words on each row.
const LEAST_COLUMNS: usize = 26;
/// Notes must leave room for the exercise.
const MOST_NOTE_ROWS: usize = 3;
const BUTTON: &str = "[ Write the sheet ]";

/// Where the parts of a preview go.
struct PreviewAreas {
    question: Rect,
    key: Rect,
    notes: Rect,
}

impl PreviewAreas {
    fn new(first: &FirstExercise, room: Rect) -> Self {
        let columns = usize::from(room.width);
        let note_rows = match &first.remarks[..] {
            [] => 0,
            remarks => wrapped(&notes(remarks), columns).len(),
        };
        let (room, notes) = split_bottom(room, note_rows.min(MOST_NOTE_ROWS));
        // Each side gets half, and may give the other what it does not need.
        let shared = columns.saturating_sub(GAP);
        let half = shared / 2;
        let for_question = first.question.columns.max(LEAST_COLUMNS);
        let for_key = first.key.columns.max(LEAST_COLUMNS);
        let left = if for_key > half {
            shared.saturating_sub(for_key).max(for_question).min(half)
        } else {
            for_question.min(shared - for_key).max(half)
        };
        Self {
            question: leftmost(room, left),
            key: indent(room, left + GAP),
            notes,
        }
    }
}

/// The room for the fields with the button, and for the preview.
fn rooms(body: Rect) -> (Rect, Rect) {
    split_top(content(placed(body, COLUMNS, ROWS)), WRITE_BUTTON + 1)
}

/// How far the preview can be scrolled.
pub fn furthest_top(form: &SheetForm, body: Rect) -> usize {
    let Some(Ok(first)) = form.preview.as_ref().and_then(|own| own.outcome.as_ref()) else {
        return 0;
    };
    let areas = PreviewAreas::new(first, rooms(body).1);
    let furthest = |column: &Column, area: Rect| last_top(column.lines(area.width), below(area, 1));
    furthest(&first.question, areas.question).max(furthest(&first.key, areas.key))
}

pub fn draw(form: &SheetForm, body: Rect, surface: &mut Surface<'_>) {
    let area = placed(body, COLUMNS, ROWS);
    draw_frame(area, "Exercise sheet", surface);
    let (fields, room) = rooms(body);
    for (field, area) in Field::ALL.into_iter().zip(fields.rows()) {
        draw_field(form, field, area, surface);
    }
    let last_row = row(fields, WRITE_BUTTON);
    let button = indent(
        last_row,
        usize::from(last_row.width).saturating_sub(BUTTON.len()),
    );
    surface.canvas.text(button, BUTTON, Role::Key);
    surface.spots.add(button, Spot::Choice(WRITE_BUTTON));

    let outcome = form.preview.as_ref().and_then(|own| own.outcome.as_ref());
    let (role, message) = match (&form.fault, outcome) {
        (Some(fault), _) => (Role::Error, format!("✗ {fault}")),
        (None, Some(Err(error))) => (Role::Error, format!("✗ {}", error.plain_summary())),
        (None, None) => (Role::Muted, "Working…".to_owned()),
        (None, Some(Ok(first))) => {
            let furthest = furthest_top(form, body);
            if furthest > 0 {
                let list = below(room, 1);
                draw_scroll_position(list, form.top, furthest + usize::from(list.height), surface);
                surface.status(area, &line(Role::Muted, "PgUp PgDn scroll"));
            }
            return draw_preview(first, form.top, room, surface);
        }
    };
    surface.canvas.paragraph(below(room, 1), &message, role);
}

fn draw_field(form: &SheetForm, field: Field, area: Rect, surface: &mut Surface<'_>) {
    let entries = &form.entries;
    let is_selected = form.field == field;
    let (sign, role) = if is_selected {
        ('▶', Role::Focus)
    } else {
        (' ', Role::Text)
    };
    let label = format!("{sign}{:LABEL_COLUMNS$}", field.label());
    let rest = surface.canvas.text(area, &label, role);
    surface.spots.add(area, Spot::Choice(field as usize));

    let mut text = entries.text(field);
    if is_selected && !field.is_chosen() {
        form.input.text().clone_into(&mut text);
        surface.cursor = Some(form.input.draw(&mut surface.canvas, rest));
    } else {
        if field.is_chosen() && (field != Field::Source || entries.kept > 0) {
            text = format!("‹ {text} ›");
        }
        let role = if is_selected {
            Role::Selection
        } else {
            Role::Text
        };
        surface.canvas.text(rest, &text, role);
    }
    let beside = indent(rest, VALUE_COLUMNS.max(width(&text) + GAP));
    surface
        .canvas
        .text(beside, &aside(field, entries), Role::Muted);
}

/// A few words beside a field, where its value does not say all.
fn aside(field: Field, entries: &Entries) -> String {
    match (field, entries.source()) {
        (Field::Source, _) if entries.kept == 0 => "none are kept yet".to_owned(),
        (Field::Source, SheetSource::Kept) => "in their order".to_owned(),
        (Field::Source, SheetSource::Fresh) => "under your constraints".to_owned(),
        (Field::Count, _) => "for each student".to_owned(),
        (Field::Students, SheetSource::Fresh) => "each gets other exercises".to_owned(),
        (Field::File, _) if entries.values.format.holds_answers() => {
            "holds the answers too".to_owned()
        }
        (Field::File, _) => match entries.path() {
            Ok(path) => format!("key: {}", file_name(files::key_beside(&path))),
            Err(_) => String::new(),
        },
        _ => String::new(),
    }
}

fn draw_preview(first: &FirstExercise, top: usize, room: Rect, surface: &mut Surface<'_>) {
    let areas = PreviewAreas::new(first, room);
    let sides = [
        ("First exercise", &first.question, areas.question),
        ("Its key", &first.key, areas.key),
    ];
    for (heading, column, area) in sides {
        let area = draw_heading(area, heading, surface);
        let lines = column.lines(area.width);
        surface.lines(area, &lines[top.min(last_top(lines, area))..]);
    }
    surface
        .canvas
        .paragraph(areas.notes, &notes(&first.remarks), Role::Warning);
}

/// Draws a heading and a rule after it. Returns the room under them.
fn draw_heading(area: Rect, heading: &str, surface: &mut Surface<'_>) -> Rect {
    let rest = surface.canvas.text(row(area, 0), heading, Role::Muted);
    let rule = "─".repeat(narrowed(rest, 1).width.into());
    surface.canvas.text(indent(rest, 1), &rule, Role::Border);
    below(area, 1)
}
