//! ```text
//! ╭ Expression ─────── ✓ parses · 1 tree ╮
//! │12 * (‹term› + ‹term›)                │
//! │depth 6 · 7 tokens · 1 repetition     │
//! ╰──────────────────────────────────────╯
//! ```

use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

use super::{dim_if_stale, finder, framed, is_stale, right_aligned};
use crate::report;
use crate::source::Diagnostic;
use crate::source::words::counted;
use crate::workbench::action::Action;
use crate::workbench::app::{App, Pane, Place, Spot};
use crate::workbench::editor::{Cursor, Decoration, Editor};
use crate::workbench::paint::{Canvas, Line, below, line, wrapped};
use crate::workbench::results::Verdict;
use crate::workbench::theme::Role;

fn verdict(app: &App) -> Line {
    match app.results.judged.as_ref().map(|judged| &judged.verdict) {
        _ if app.is_slow => line(Role::Muted, "working…"),
        Some(_) if is_stale(app) => line(Role::Warning, "outdated"),
        None => Line::new(),
        Some(Verdict::Accepted(trees)) => vec![
            (Role::Good, "✓ parses".to_owned()),
            (
                if trees.listed > 1 {
                    Role::Warning
                } else {
                    Role::Muted
                },
                format!(
                    " · {}",
                    trees.count.in_words().replace("infinitely many", "∞")
                ),
            ),
        ],
        Some(Verdict::Rejected(_)) => line(Role::Error, "✗ rejected"),
        Some(Verdict::Unknown(_)) => line(Role::Warning, "no verdict"),
    }
}

/// What is said beneath the text.
fn remark(app: &App) -> (Role, String) {
    let judged = app.results.judged.as_ref();
    match (
        judged.map(|judged| &judged.verdict),
        judged.and_then(|judged| judged.made.as_ref()),
        &app.results.refusal,
    ) {
        (None, ..) if app.results.is_outdated() => (
            Role::Muted,
            "Mend the grammar to see an expression.".to_owned(),
        ),
        _ if app.results.is_outdated() => {
            (Role::Muted, "from the last grammar that worked".to_owned())
        }
        (_, _, Some(refusal)) if !app.document.is_typed => (
            Role::Error,
            format!("✗ {}", Diagnostic::from(refusal.clone()).summary()),
        ),
        (Some(Verdict::Rejected(rejection)), ..) => (Role::Error, rejection.to_string()),
        (Some(Verdict::Unknown(why)), ..) => (Role::Warning, why.clone()),
        (Some(Verdict::Accepted(trees)), ..) if trees.listed > 1 => (
            Role::Warning,
            format!(
                "ambiguous: {} in the Tree pane pages",
                app.config.keymap.hint(Action::NextTree)
            ),
        ),
        (_, Some(made), _) => {
            let (item, sign) = (
                &made.item,
                if made.item.conflicts().is_empty() {
                    ""
                } else {
                    "⚠ "
                },
            );
            let recalled = match app.document.recalled() {
                Some(_) => format!(" · recalled, seed {}", item.seed()),
                None => String::new(),
            };
            let text = format!(
                "{sign}depth {} · {} · {}{recalled}",
                item.depth(),
                counted(item.tokens() as usize, "token"),
                counted(item.repetitions() as usize, "repeat")
            );
            (
                if sign.is_empty() {
                    Role::Muted
                } else {
                    Role::Warning
                },
                text,
            )
        }
        (Some(_), ..) if app.document.recalled().is_some() => (
            Role::Muted,
            "recalled · its seed no longer gives it".to_owned(),
        ),
        (Some(_), ..) => (
            Role::Muted,
            format!(
                "your own text · {} generates one",
                app.config.keymap.hint(Action::Generate)
            ),
        ),
        (None, ..) => (Role::Muted, String::new()),
    }
}

pub fn draw(app: &mut App, canvas: &mut Canvas<'_>, area: Rect) -> Option<Position> {
    let name = if app.document.has_unsaved_text() {
        "Expression ●"
    } else {
        "Expression"
    };
    let (title, inner) = framed(app, canvas, area, Pane::Expression, name);
    right_aligned(canvas, title, &verdict(app));
    let (mut inner, matches, finding) = finder(app, canvas, inner, Pane::Expression);
    let (role, text) = remark(app);
    let own_rows = app
        .document
        .expression
        .height(inner.width.into(), inner.height.into());
    let rows = wrapped(&text, inner.width.into()).len().min(
        usize::from(inner.height)
            .saturating_sub(own_rows)
            .max(usize::from(inner.height > 1)),
    );
    let room = below(inner, usize::from(inner.height) - rows);
    inner.height -= room.height;
    app.spots.push((inner, Spot::Editor(Pane::Expression)));
    let cursor = match (app.place, app.trace()) {
        (Place::Step(step), Some(trace)) => {
            sentential_form(canvas, inner, &report::trace::form(trace, step));
            None
        }
        _ => {
            let (marks, has_focus) = (marks(app, canvas), app.focus == Pane::Expression);
            let editor = &mut app.document.expression;
            editor.fit(inner);
            editor.draw(canvas, &[marks, matches].concat(), has_focus)
        }
    };
    if !app.document.is_typed {
        dim_if_stale(app, canvas, inner);
    }
    canvas.paragraph(room, &text, role);
    finding.or(cursor)
}

/// The rejection, and the text of the chosen node or the chart's row.
fn marks(app: &App, canvas: &Canvas<'_>) -> Vec<Decoration> {
    let Some(judged) = app
        .results
        .judged
        .as_ref()
        .filter(|judged| *judged.text == *app.document.expression.text())
    else {
        return Vec::new();
    };
    let marked = match (app.place, app.results.trees(), app.chart()) {
        (Place::Node(node), Some(trees), _) => Some(trees.concrete.tree.bytes(node)),
        (_, _, Some(chart)) => chart
            .rows
            .get(app.inspector.row)
            .map(|row| row.bytes.clone()),
        _ => None,
    };
    let rejected = if let Verdict::Rejected(rejection) = &judged.verdict {
        Some(rejection.bytes())
    } else {
        None
    };
    let styles = [
        (
            rejected,
            canvas
                .theme
                .style(Role::Error)
                .add_modifier(Modifier::UNDERLINED),
        ),
        (marked, canvas.theme.style(Role::Mark)),
    ];
    styles
        .into_iter()
        .filter_map(|(bytes, style)| {
            Some(Decoration {
                bytes: bytes?,
                style,
                sign: None,
            })
        })
        .collect()
}

/// The leftmost symbol that is still open, which the next step takes up, is marked.
fn sentential_form(canvas: &mut Canvas<'_>, area: Rect, pieces: &[(bool, String)]) {
    /// Of the text that is done, only the end can be on the screen.
    const MOST_DONE: usize = 8_000;
    let (mut text, mut marks) = (String::new(), Vec::<Decoration>::new());
    for (is_open, piece) in pieces {
        let style = canvas.theme.style(if marks.is_empty() {
            Role::Mark
        } else {
            Role::Rule
        });
        marks.extend(is_open.then(|| Decoration {
            bytes: text.len()..text.len() + piece.len(),
            style,
            sign: None,
        }));
        text += &piece[piece.ceil_char_boundary(piece.len().saturating_sub(MOST_DONE))..];
    }
    let mut view = Editor::new(&text, None);
    view.select(Cursor::at(
        marks.first().map_or(text.len(), |mark| mark.bytes.start),
    ));
    view.fit(area);
    view.draw(canvas, &marks, false);
}
