//! Draws the screen: a file for each pane.
//!
//! ```text
//! ┏ Grammar ━━━━━━━━━━━━┓╭ Expression ─────────╮
//! ┃                     ┃╰─────────────────────╯
//! ┃                     ┃╭ Tree ───────────────╮
//! ┗━━━━━━━━━━━━━━━━━━━━━┛╰─────────────────────╯
//! ╭ Constraints ────────╮╭ Trace │ Chart │ … ──╮
//! ╰─────────────────────╯╰─────────────────────╯
//!  footer
//! ```

mod constraints;
mod expression;
mod footer;
mod grammar;
mod inspector;
mod popup;
mod tree;

use ratatui::Frame;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Modifier;
use ratatui::widgets::{Block, BorderType, Widget};

use super::app::{App, Pane, Spot};
use super::editor::Decoration;
use super::paint::{Canvas, Line, below, indent, row, width};
use super::popup::Input;
use super::theme::Role;

/// Below this size, only the pane with the focus is shown.
const SMALLEST: (u16, u16) = (60, 18);

pub fn draw(app: &mut App, frame: &mut Frame<'_>) {
    let (screen, theme) = (frame.area(), app.config.theme.clone());
    let mut canvas = Canvas {
        buffer: frame.buffer_mut(),
        theme: &theme,
    };
    canvas.clear(screen);
    app.spots.clear();
    let body = Rect {
        height: screen.height.saturating_sub(1),
        ..screen
    };
    let mut cursor = None;
    for (pane, area) in arrange(app, body) {
        app.spots.push((area, Spot::Pane(pane)));
        let own = match pane {
            Pane::Grammar => grammar::draw(app, &mut canvas, area),
            Pane::Constraints => constraints::draw(app, &mut canvas, area),
            Pane::Expression => expression::draw(app, &mut canvas, area),
            Pane::Tree => tree::draw(app, &mut canvas, area),
            Pane::Inspector => inspector::draw(app, &mut canvas, area),
        };
        cursor = own.filter(|_| app.focus == pane).or(cursor);
    }
    footer::draw(app, &mut canvas, screen);
    if app.popup.is_some() {
        cursor = popup::draw(app, &mut canvas, body);
    }
    cursor
        .into_iter()
        .for_each(|position| frame.set_cursor_position(position));
}

fn arrange(app: &mut App, body: Rect) -> Vec<(Pane, Rect)> {
    if app.is_zoomed || body.width < SMALLEST.0 || body.height < SMALLEST.1 - 1 {
        return vec![(app.focus, body)];
    }
    let (left, height) = (
        Rect {
            width: body.width / 2,
            ..body
        },
        usize::from(body.height),
    );
    let right = indent(body, left.width.into());
    let top = |area: Rect, rows: usize| Rect {
        height: (rows as u16).min(area.height),
        ..area
    };
    let grammar = height - if height > 30 { 12 } else { 10 };
    // Two rows of text at least, and one for what is said of it.
    let expression = 3 + app
        .document
        .expression
        .height(usize::from(right.width) - 2, height / 4)
        .max(if height > 30 { 3 } else { 2 });
    let tree = (height - expression) / 2;
    vec![
        (Pane::Grammar, top(left, grammar)),
        (Pane::Constraints, below(left, grammar)),
        (Pane::Expression, top(right, expression)),
        (Pane::Tree, top(below(right, expression), tree)),
        (Pane::Inspector, below(right, expression + tree)),
    ]
}

/// Draws a border, which is heavy for the focus. Returns the room for a title and the room inside.
fn border(canvas: &mut Canvas<'_>, area: Rect, has_focus: bool) -> (Rect, Rect) {
    let (lines, role) = if has_focus {
        (BorderType::Thick, Role::Focus)
    } else {
        (BorderType::Rounded, Role::Border)
    };
    Block::bordered()
        .border_type(lines)
        .border_style(canvas.theme.style(role).remove_modifier(Modifier::BOLD))
        .render(area, canvas.buffer);
    (
        row(area, 0).inner(Margin::new(1, 0)),
        area.inner(Margin::new(1, 1)),
    )
}

/// Draws a pane's border and name. Returns the rest of the title's row, and the room inside.
fn framed(app: &App, canvas: &mut Canvas<'_>, area: Rect, pane: Pane, name: &str) -> (Rect, Rect) {
    let has_focus = app.focus == pane && app.popup.is_none();
    let (title, inner) = border(canvas, area, has_focus);
    let name = if name.is_empty() {
        String::new()
    } else {
        format!(" {name} ")
    };
    (
        canvas.text(
            title,
            &name,
            if has_focus { Role::Focus } else { Role::Text },
        ),
        inner,
    )
}

/// Writes `line` at the right end of `area`, between spaces.
fn right_aligned(canvas: &mut Canvas<'_>, area: Rect, line: &Line) {
    let columns: usize = line.iter().map(|(_, text)| width(text)).sum();
    if columns > 0 {
        let rest = canvas.text(
            indent(area, usize::from(area.width).saturating_sub(columns + 2)),
            " ",
            Role::Text,
        );
        let rest = canvas.line(rest, line);
        canvas.text(rest, if rest.width > 0 { " " } else { "" }, Role::Text);
    }
}

/// The bottom border of `area`, less its corners.
fn foot(area: Rect) -> Rect {
    row(area, usize::from(area.height).saturating_sub(1)).inner(Margin::new(1, 0))
}

/// Whether the results on the right come from an earlier grammar or earlier constraints.
fn is_stale(app: &App) -> bool {
    app.results.is_outdated() || (app.results.refusal.is_some() && !app.document.is_typed)
}

fn dim_if_stale(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    if is_stale(app) {
        canvas.buffer.set_style(
            area,
            canvas.theme.style(Role::Muted).add_modifier(Modifier::DIM),
        );
    }
}

/// Draws a line that is being typed, scrolled so that its cursor shows. Returns the cursor's place.
fn input_line(canvas: &mut Canvas<'_>, area: Rect, input: &Input) -> Position {
    let (text, cursor) = (input.text(), input.0.cursor());
    let fits = |start: &usize| width(&text[*start..cursor.head]) < usize::from(area.width);
    let starts = text[..cursor.head]
        .char_indices()
        .rev()
        .map(|(at, _)| at)
        .take(area.width.into());
    let start = starts.take_while(fits).last().unwrap_or(cursor.head);
    canvas.text(
        area,
        &text[start..],
        if cursor.range().is_empty() {
            Role::Text
        } else {
            Role::Selection
        },
    );
    Position::new(area.x + width(&text[start..cursor.head]) as u16, area.y)
}

/// Draws the bar for finding at the foot of `inner`, if it is open there. Returns the room that is
/// left, the matches to mark, and the place of the cursor.
fn finder(
    app: &mut App,
    canvas: &mut Canvas<'_>,
    inner: Rect,
    pane: Pane,
) -> (Rect, Vec<Decoration>, Option<Position>) {
    const MOST_MATCHES: usize = 2_000;
    if !app.finder.is_open || app.focus != pane {
        return (inner, Vec::new(), None);
    }
    let query = app.finder.query.clone();
    let matches: Vec<_> = query
        .iter()
        .flat_map(|query| {
            query
                .matches(app.editor().text())
                .take(MOST_MATCHES)
                .collect::<Vec<_>>()
        })
        .collect();
    let (selected, finder) = (app.editor().cursor().range(), &app.finder);
    let rows = 1 + u16::from(finder.replacement.is_some());
    let bar = below(inner, inner.height.saturating_sub(rows).into());
    let found = match (&query, matches.iter().position(|range| *range == selected)) {
        (Err(_), _) => (Role::Error, "✗ bad regex".to_owned()),
        (_, Some(at)) => (
            Role::Muted,
            format!(
                "{} of {}{}",
                at + 1,
                matches.len(),
                if matches.len() == MOST_MATCHES {
                    "+"
                } else {
                    ""
                }
            ),
        ),
        (_, None) if finder.text.text().is_empty() => (Role::Muted, String::new()),
        (_, None) => (
            Role::Muted,
            if matches.is_empty() {
                "no match".to_owned()
            } else {
                format!("{} found", matches.len())
            },
        ),
    };
    let rest = canvas.text(
        row(bar, 0),
        if finder.is_regex {
            "regex   "
        } else {
            "find    "
        },
        Role::Key,
    );
    right_aligned(canvas, rest, &vec![found]);
    let mut cursor = input_line(
        canvas,
        Rect {
            width: rest.width.saturating_sub(12),
            ..rest
        },
        &finder.text,
    );
    if let Some(replacement) = &finder.replacement {
        let rest = canvas.text(row(bar, 1), "replace ", Role::Key);
        cursor = Some(input_line(canvas, rest, replacement))
            .filter(|_| finder.is_in_replacement)
            .unwrap_or(cursor);
    }
    let marks = matches
        .into_iter()
        .map(|bytes| Decoration {
            bytes,
            style: canvas.theme.style(Role::Match),
            sign: None,
        })
        .collect();
    (
        Rect {
            height: inner.height - bar.height,
            ..inner
        },
        marks,
        Some(cursor),
    )
}
