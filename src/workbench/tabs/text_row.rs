//! A row of a list of texts: a sign, the text, and at the right a note on it.

use ratatui::layout::Rect;

use crate::source::words::{clipped, quoted};
use crate::workbench::paint::{indent, width};
use crate::workbench::surface::{Surface, narrowed};
use crate::workbench::theme::Role;

/// What stands for the empty text.
pub const EMPTY_TEXT: &str = "ε";
/// More than a row can show.
const MOST_CHARACTERS: usize = 500;

/// A text is quoted if it could be taken for another.
pub fn label(text: &str) -> String {
    let shown = clipped(text, MOST_CHARACTERS);
    if text.is_empty() {
        EMPTY_TEXT.to_owned()
    } else if text == EMPTY_TEXT || text.trim_matches(' ') != text {
        quoted(&shown, '"')
    } else {
        shown
    }
}

/// Draws the sign and the note, and returns the room between them, which is for the text.
pub fn draw_margins(
    row: Rect,
    (sign_role, sign): (Role, &str),
    (note_role, note): (Role, &str),
    surface: &mut Surface<'_>,
) -> Rect {
    let rest = indent(surface.canvas.text(row, sign, sign_role), 1);
    if note.is_empty() {
        return rest;
    }
    let room = narrowed(rest, width(note) + 1);
    let note_area = indent(rest, usize::from(room.width) + 1);
    surface.canvas.text(note_area, note, note_role);
    room
}
