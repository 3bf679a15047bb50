//! The one way in which text gets onto the screen: clipped, and with symbols for control
//! characters. What measures or wraps text is here too, as it has to agree with what is drawn.

use std::borrow::Cow;
use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::theme::{Role, Theme};
use crate::source::words::{is_invisible, symbol_for};

/// A tab always takes the same room, so that a text's width does not depend on where it starts.
const TAB: &str = "    ";
/// No screen has more rows, so wrapping a huge message can stop here.
const MOST_ROWS: usize = 400;
/// How much further than its first row the other rows of an indented message are set in.
const HANGING_INDENT: usize = 2;

/// Pieces of one line, each in a role.
pub type Line = Vec<(Role, String)>;

pub fn line(role: Role, text: impl Into<String>) -> Line {
    vec![(role, text.into())]
}

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
}

impl Canvas<'_> {
    /// Writes `text` in the first row of `area`, ending in `…` if it does not fit. Returns what is
    /// left of the row.
    pub fn styled(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        let mut rest = area.intersection(self.buffer.area);
        if area.height == 0 {
            return rest;
        }
        for grapheme in text.graphemes(true) {
            let (shown, columns) = glyph(grapheme);
            if columns > usize::from(rest.width) {
                if area.width > 1 && rest.height > 0 {
                    self.end_in_ellipsis(rest);
                }
                return indent(rest, usize::MAX);
            }
            self.buffer
                .set_stringn(rest.x, rest.y, shown, columns, style);
            rest = indent(rest, columns);
        }
        rest
    }

    fn end_in_ellipsis(&mut self, row: Rect) {
        let last_column = row.right().saturating_sub(1);
        if let Some(cell) = self.buffer.cell_mut((last_column, row.y)) {
            cell.set_symbol("…");
        }
    }

    pub fn text(&mut self, area: Rect, text: &str, role: Role) -> Rect {
        self.styled(area, text, self.theme.style(role))
    }

    pub fn line(&mut self, area: Rect, line: &[(Role, String)]) -> Rect {
        let mut rest = area;
        for (role, text) in line {
            rest = self.text(rest, text, *role);
        }
        rest
    }

    /// Writes `text` over as many rows as it needs and `area` has. Returns the rows that are left.
    pub fn paragraph(&mut self, area: Rect, text: &str, role: Role) -> Rect {
        let rows = wrapped(text, area.width.into());
        for (at, text) in rows.iter().enumerate() {
            self.text(row(area, at), text, role);
        }
        below(area, rows.len())
    }

    /// Lays a role over what is there.
    pub fn tint(&mut self, area: Rect, role: Role) {
        self.buffer.set_style(area, self.theme.style(role));
    }

    pub fn clear(&mut self, area: Rect) {
        for position in area.intersection(self.buffer.area).positions() {
            self.buffer[position].reset();
        }
        self.tint(area, Role::Text);
    }
}

/// Row `at` of `area`, which is empty if there is no such row.
pub fn row(area: Rect, at: usize) -> Rect {
    if at >= usize::from(area.height) {
        return Rect { height: 0, ..area };
    }
    Rect {
        y: area.y + at as u16,
        height: 1,
        ..area
    }
}

/// `area` without its first columns.
pub fn indent(area: Rect, columns: usize) -> Rect {
    let columns = columns.min(area.width.into()) as u16;
    Rect {
        x: area.x + columns,
        width: area.width - columns,
        ..area
    }
}

/// `area` without its first rows.
pub fn below(area: Rect, rows: usize) -> Rect {
    let rows = rows.min(area.height.into()) as u16;
    Rect {
        y: area.y + rows,
        height: area.height - rows,
        ..area
    }
}

/// Moves `top` as little as it can so that the rows `wanted` are among the `height` that are shown.
pub fn scroll_to(top: &mut usize, wanted: Range<usize>, height: usize) {
    let least_top = wanted.end.saturating_sub(height);
    *top = least_top.max(*top).min(wanted.start);
}

/// What is drawn for a grapheme, and how many columns it takes, which is never none.
pub fn glyph(grapheme: &str) -> (Cow<'_, str>, usize) {
    match grapheme.as_bytes() {
        [b' '..=b'~'] => return (grapheme.into(), 1),
        [b'\t'] => return (TAB.into(), TAB.len()),
        _ => {}
    }
    if let Some(symbol) = grapheme.chars().find_map(symbol_for) {
        return (symbol.to_string().into(), 1);
    }
    if grapheme.starts_with(is_invisible) {
        return ("·".into(), 1);
    }
    match grapheme.width() {
        // A combining mark with no letter is set on a dotted circle.
        0 => (format!("◌{grapheme}").into(), 1),
        columns => (grapheme.into(), columns),
    }
}

pub fn width(text: &str) -> usize {
    text.graphemes(true).map(|grapheme| glyph(grapheme).1).sum()
}

/// The length of the first row of `line`. It ends after a space if there is one in its second half.
pub fn row_length(line: &str, columns: usize) -> usize {
    let fitting = fitting_length(line, columns);
    if fitting == line.len() {
        return fitting;
    }
    match line[..fitting].rfind(' ') {
        Some(space) if (space + 1) * 2 > fitting => space + 1,
        _ => fitting,
    }
}

/// The length of as much of `line` as fits in `columns`, but at least of one grapheme.
fn fitting_length(line: &str, columns: usize) -> usize {
    // In plain ASCII a byte is a column. One more is looked at, as it could join the last.
    let start = &line.as_bytes()[..line.len().min(columns + 1)];
    if start.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        return line.len().min(columns.max(1));
    }
    let mut used = 0;
    for (at, grapheme) in line.grapheme_indices(true) {
        used += glyph(grapheme).1;
        if used > columns && at > 0 {
            return at;
        }
    }
    line.len()
}

/// The rows of a message. Those after the first keep its indentation, and add to it.
pub fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let later_margin = match text.len() - text.trim_start_matches(' ').len() {
        0 => 0,
        indentation => (indentation + HANGING_INDENT).min(columns / 2),
    };
    let mut rows = Vec::new();
    let mut rest = text;
    let mut margin = 0;
    loop {
        let (row, tail) = rest.split_at(row_length(rest, columns - margin));
        rows.push(format!("{:margin$}{}", "", row.trim_end_matches(' ')));
        rest = tail.trim_start_matches(' ');
        margin = later_margin;
        if rest.is_empty() || rows.len() == MOST_ROWS {
            return rows;
        }
    }
}
