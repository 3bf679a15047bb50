//! The one way in which text gets onto the screen: clipped, and with symbols for control characters.

use std::borrow::Cow;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::theme::{Role, Theme};
use crate::source::words::{is_invisible, symbol_for};

/// Pieces of one line, each in a role.
pub type Line = Vec<(Role, String)>;

pub fn line(role: Role, text: impl Into<String>) -> Line {
    vec![(role, text.into())]
}

/// What is drawn for a grapheme, and how many columns it takes, which is never none.
pub fn glyph(grapheme: &str) -> (Cow<'_, str>, usize) {
    match grapheme.as_bytes() {
        [b' '..=b'~'] => (grapheme.into(), 1),
        [b'\t'] => ("    ".into(), 4),
        _ => match (grapheme.chars().find_map(symbol_for), grapheme.width()) {
            (Some(symbol), _) => (symbol.to_string().into(), 1),
            _ if grapheme.starts_with(is_invisible) => ("·".into(), 1),
            (_, 0) => (format!("◌{grapheme}").into(), 1),
            (_, width) => (grapheme.into(), width),
        },
    }
}

pub fn width(text: &str) -> usize {
    text.graphemes(true).map(|grapheme| glyph(grapheme).1).sum()
}

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
}

/// Row `at` of `area`, which is empty if there is no such row.
pub fn row(area: Rect, at: usize) -> Rect {
    let inside = at < usize::from(area.height);
    Rect {
        y: area.y + if inside { at as u16 } else { 0 },
        height: u16::from(inside),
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

impl Canvas<'_> {
    /// Writes `text` in the first row of `area`, ending in `…` if it does not fit. Returns what is left of the row.
    pub fn styled(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        let mut rest = area.intersection(self.buffer.area);
        for grapheme in text.graphemes(true).take_while(|_| area.height > 0) {
            let (shown, columns) = glyph(grapheme);
            if columns > usize::from(rest.width) {
                if let Some(last) = self
                    .buffer
                    .cell_mut((rest.right().saturating_sub(1), rest.y))
                    .filter(|_| area.width > 1 && rest.height > 0)
                {
                    last.set_symbol("…");
                }
                return indent(rest, usize::MAX);
            }
            self.buffer
                .set_stringn(rest.x, rest.y, shown, columns, style);
            rest = indent(rest, columns);
        }
        rest
    }

    pub fn text(&mut self, area: Rect, text: &str, role: Role) -> Rect {
        self.styled(area, text, self.theme.style(role))
    }

    pub fn line(&mut self, area: Rect, line: &[(Role, String)]) -> Rect {
        line.iter()
            .fold(area, |rest, (role, text)| self.text(rest, text, *role))
    }

    /// Lays a role over what is there.
    pub fn tint(&mut self, area: Rect, role: Role) {
        self.buffer.set_style(area, self.theme.style(role));
    }

    pub fn clear(&mut self, area: Rect) {
        area.intersection(self.buffer.area)
            .positions()
            .for_each(|position| self.buffer[position].reset());
        self.tint(area, Role::Text);
    }

    /// Writes `text` over as many rows as it needs and `area` has. Returns the rows that are left.
    pub fn paragraph(&mut self, area: Rect, text: &str, role: Role) -> Rect {
        let rows = wrapped(text, area.width.into());
        rows.iter()
            .enumerate()
            .for_each(|(at, text)| _ = self.text(row(area, at), text, role));
        below(area, rows.len())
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

/// The length of the first row of `line`, which ends after a space where it can.
pub fn row_length(line: &str, columns: usize) -> usize {
    let start = &line.as_bytes()[..line.len().min(columns + 1)];
    let fitting = if start.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        line.len().min(columns.max(1))
    } else {
        let mut used = 0;
        let overflows = |(at, grapheme): &(usize, &str)| {
            used += glyph(grapheme).1;
            used > columns && *at > 0
        };
        line.grapheme_indices(true)
            .find(overflows)
            .map_or(line.len(), |(at, _)| at)
    };
    let after_space = line[..fitting]
        .rfind(' ')
        .map(|at| at + 1)
        .filter(|at| fitting < line.len() && at * 2 > fitting);
    after_space.unwrap_or(fitting)
}

/// The rows of a message. Those after the first keep its indentation, and add to it.
pub fn wrapped(text: &str, columns: usize) -> Vec<String> {
    const MOST_ROWS: usize = 400;
    let margin = text.len() - text.trim_start_matches(' ').len();
    let (hanging, mut rows, mut rest) = (
        if margin > 0 {
            (margin + 2).min(columns / 2)
        } else {
            0
        },
        Vec::new(),
        text,
    );
    while (!rest.is_empty() || rows.is_empty()) && rows.len() < MOST_ROWS {
        let margin = if rows.is_empty() { 0 } else { hanging };
        let (own, tail) = rest.split_at(row_length(rest, columns - margin));
        rows.push(format!("{:margin$}{}", "", own.trim_end_matches(' ')));
        rest = tail.trim_start_matches(' ');
    }
    rows
}

/// Moves `top` as little as it can so that the rows `wanted` are among the `height` that are shown.
pub fn scroll_to(top: &mut usize, wanted: std::ops::Range<usize>, height: usize) {
    *top = (*top)
        .max(wanted.end.saturating_sub(height))
        .min(wanted.start);
}
