//! What can lie over the panes: a file for each kind, and here what they draw alike. A popup does
//! not know what its answers mean; each carries what is to be done.

mod pages;
mod path;
mod picker;
mod prompt;
mod question;

use crossterm::event::KeyCode;
pub use pages::{Page, Pages};
pub use path::{PathPrompt, expanded};
pub use picker::{Choice, Picker};
pub use prompt::Prompt;
pub use question::Question;
use ratatui::layout::Rect;

use super::action::PAGE_ROWS;
use super::input::Input;
use super::paint::{below, indent, row, width, wrapped};
use super::surface::{Spot, Surface, inside, narrowed};
use super::theme::Role;

/// The width of a dialog, which leaves the panes in view on both sides of 80 columns.
const DIALOG_COLUMNS: u16 = 68;
/// The border and a space, on both sides.
const MARGIN_COLUMNS: u16 = 4;

/// Where a popup with this many rows inside lies: in the middle, and near the top.
pub fn placed(body: Rect, columns: u16, rows: usize) -> Rect {
    let width = columns.min(body.width);
    let height = rows.saturating_add(2).min(body.height.into()) as u16;
    let left = (body.width - width) / 2;
    let top = (body.height - height).min(body.height / 6);
    Rect::new(body.x + left, body.y + top, width, height)
}

/// The room for text in a popup at `area`.
pub fn content(area: Rect) -> Rect {
    narrowed(indent(inside(area), 1), 1)
}

/// The number of rows that `text` takes in a dialog.
fn text_rows(text: &str, body: Rect) -> usize {
    let columns = body
        .width
        .min(DIALOG_COLUMNS)
        .saturating_sub(MARGIN_COLUMNS);
    wrapped(text, columns.into()).len()
}

/// Draws an empty popup, and returns the room for its text.
pub fn draw_frame(area: Rect, title: &str, surface: &mut Surface<'_>) -> Rect {
    // A wide character that the popup cuts in half would push its border aside.
    if let Some(x) = area.x.checked_sub(1) {
        for y in area.top()..area.bottom() {
            if let Some(cell) = surface.canvas.buffer.cell_mut((x, y))
                && width(cell.symbol()) > 1
            {
                cell.set_symbol(" ");
            }
        }
    }
    surface.canvas.clear(area);
    surface.spots.add(area, Spot::Inert);
    surface.frame(area, title, true);
    content(area)
}

/// Draws the line that is being typed at the top of `room`, and returns the rest.
fn draw_input(room: Rect, input: &Input, surface: &mut Surface<'_>) -> Rect {
    let rest = surface.canvas.text(row(room, 0), "› ", Role::Key);
    surface.cursor = Some(input.draw(&mut surface.canvas, rest));
    below(room, 1)
}

/// As [`Surface::scroll_position`], for a list that a space keeps from the popup's border.
pub fn draw_scroll_position(list: Rect, top: usize, rows: usize, surface: &mut Surface<'_>) {
    let width = list.width + 1;
    surface.scroll_position(Rect { width, ..list }, top, rows);
}

/// Draws a row of a list, with its detail on the right.
pub fn draw_choice(
    area: Rect,
    label: &str,
    detail: &str,
    is_selected: bool,
    surface: &mut Surface<'_>,
) {
    // A long detail leaves the label two fifths of the row.
    let detail_width = width(detail).min(usize::from(area.width) * 3 / 5);
    let room = narrowed(area, detail_width + 1);
    let sign = if is_selected { '▶' } else { ' ' };
    let canvas = &mut surface.canvas;
    canvas.text(room, &format!("{sign}{label}"), Role::Text);
    canvas.text(
        indent(area, usize::from(room.width) + 1),
        detail,
        Role::Muted,
    );
    if is_selected {
        canvas.tint(area, Role::Selection);
    }
}

/// Where a key moves to from `at` among `count` rows, if it is one that moves.
fn moved(code: KeyCode, at: usize, count: usize) -> Option<usize> {
    let target = match code {
        KeyCode::Up => at.saturating_sub(1),
        KeyCode::Down => at.saturating_add(1),
        KeyCode::PageUp => at.saturating_sub(PAGE_ROWS),
        KeyCode::PageDown => at.saturating_add(PAGE_ROWS),
        _ => return None,
    };
    Some(target.min(count.saturating_sub(1)))
}
