//! Where the text lies on the screen: wrapping, scrolling, and the way from a cell to an offset.
//!
//! Long lines wrap, so that all of a rule can be read on a projector. A *line* is a line of the
//! text, and a *row* is a row of the screen. A line takes one row or more, or none when folded.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use unicode_segmentation::UnicodeSegmentation;

use super::Editor;
use crate::workbench::paint::{glyph, indent, row_length, scroll_to, width};

/// Line numbers get at least this much room, so that the text does not shift at line 10.
const LEAST_DIGITS: usize = 2;
/// An area of up to this many rows cannot spare one on each side of the cursor.
const CRAMPED_HEIGHT: usize = 4;
/// A width that no line reaches, and to which one can still add.
const UNLIMITED_COLUMNS: usize = usize::MAX / 2;

#[derive(Clone, Debug)]
pub(super) struct ScreenRow {
    pub bytes: Range<usize>,
    /// The line's number, on its first row.
    pub line: Option<usize>,
    /// The empty columns before it.
    pub indent: usize,
}

#[derive(Debug, Default)]
pub(super) struct View {
    /// Empty when they have to be laid out again.
    pub rows: Vec<ScreenRow>,
    /// The width that the rows are wrapped to, or 0 while it is not known.
    pub columns: usize,
    /// The first row that is shown.
    pub top: usize,
    /// The offset to scroll to when the editor is next fitted.
    pub scroll_target: Option<usize>,
    /// The column that moving up and down keeps to.
    pub goal_column: Option<usize>,
    /// The area that the editor was last fitted to.
    pub area: Rect,
    /// That area without the gutter.
    pub text_area: Rect,
    /// The width of the line numbers, if there is a gutter.
    pub digits: Option<usize>,
}

impl View {
    pub fn forget_rows(&mut self) {
        self.rows.clear();
    }

    pub fn row_of(&self, offset: usize) -> usize {
        let begun = self.rows.partition_point(|row| row.bytes.start <= offset);
        begun.saturating_sub(1)
    }

    /// The rows that the area has room for. There may be fewer.
    pub fn window(&self) -> Range<usize> {
        self.top..self.top + usize::from(self.text_area.height)
    }

    /// Whether the line of this row goes on in the next.
    pub fn wraps(&self, row: usize) -> bool {
        let next = self.rows.get(row + 1);
        next.is_some_and(|next| next.line.is_none())
    }

    /// Brings the scroll target into the window, and the window into the text.
    fn settle(&mut self) {
        let height = usize::from(self.text_area.height);
        if let Some(offset) = self.scroll_target.take() {
            let row = self.row_of(offset);
            let margin = usize::from(height > CRAMPED_HEIGHT);
            let wanted = row.saturating_sub(margin)..row + 1 + margin;
            scroll_to(&mut self.top, wanted, height);
        }
        self.top = self.top.min(self.rows.len().saturating_sub(height));
    }
}

/// What is at a place on the screen, with its offset in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    Gutter(usize),
    Text(usize),
}

/// The width to wrap to, in an area this wide. The last column is left for the cursor.
fn wrap_width(columns: usize) -> usize {
    columns.saturating_sub(1).max(1)
}

impl Editor {
    /// Wraps the text to `area` and scrolls it, ready for [`Editor::draw`].
    pub fn fit(&mut self, area: Rect) {
        let digits = self.line_number_digits();
        // The gutter has one more column, for signs.
        let text_area = indent(area, digits.map_or(0, |digits| digits + 1));
        if text_area != self.view.text_area {
            self.keep_cursor_in_view();
        }
        self.view.area = area;
        self.view.text_area = text_area;
        self.view.digits = digits;
        self.lay_out(wrap_width(text_area.width.into()));
        self.view.settle();
    }

    /// Only a grammar has line numbers.
    fn line_number_digits(&self) -> Option<usize> {
        if !self.is_grammar() {
            return None;
        }
        let lines = 1 + self.text.bytes().filter(|byte| *byte == b'\n').count();
        Some(lines.to_string().len().max(LEAST_DIGITS))
    }

    /// A cursor that was in view stays so when the area changes, as when a message takes rows away.
    fn keep_cursor_in_view(&mut self) {
        let head = self.cursor().head;
        if self.view.window().contains(&self.view.row_of(head)) {
            self.view.scroll_target.get_or_insert(head);
        }
    }

    /// Cuts the text into rows of `columns`, unless that is done already.
    pub(super) fn lay_out(&mut self, columns: usize) {
        if !self.view.rows.is_empty() && columns == self.view.columns {
            return;
        }
        self.view.rows = self.wrapped_rows(match columns {
            0 => UNLIMITED_COLUMNS,
            _ => columns,
        });
        self.view.columns = columns;
    }

    fn wrapped_rows(&self, columns: usize) -> Vec<ScreenRow> {
        let mut rows = Vec::new();
        let mut start = 0;
        let mut shown_from = 0;
        for (line, number) in self.text.split('\n').zip(1..) {
            let end = start + line.len();
            if start >= shown_from {
                self.wrap_line(start..end, number, columns, &mut rows);
            }
            let fold = self.fold_within(start..end);
            if let Some(hidden) = fold.and_then(|fold| self.hidden_by_folding(fold)) {
                shown_from = shown_from.max(hidden.end + 1);
            }
            start = end + 1;
        }
        rows
    }

    /// Adds the rows of a line. An empty line has one.
    fn wrap_line(
        &self,
        line: Range<usize>,
        number: usize,
        columns: usize,
        rows: &mut Vec<ScreenRow>,
    ) {
        let mut at = line.start;
        let mut indent = 0;
        while at < line.end || at == line.start {
            let length = row_length(&self.text[at..line.end], columns - indent);
            rows.push(ScreenRow {
                bytes: at..at + length,
                line: (at == line.start).then_some(number),
                indent,
            });
            if at == line.start && length < line.len() {
                indent = self.hanging_indent(line.clone(), columns);
            }
            at += length.max(1);
        }
    }

    pub(super) fn column_of(&self, offset: usize) -> usize {
        let Some(row) = self.view.rows.get(self.view.row_of(offset)) else {
            return 0;
        };
        row.indent + width(&self.text[row.bytes.start..offset.min(row.bytes.end)])
    }

    /// The offset of what is drawn in a cell, or else of the nearest thing before it.
    pub(super) fn offset_at(&self, row: usize, column: usize) -> usize {
        let Some(ScreenRow { bytes, indent, .. }) = self.view.rows.get(row) else {
            return self.text.len();
        };
        let mut used = *indent;
        let mut offset = bytes.start;
        for (at, grapheme) in self.text[bytes.clone()].grapheme_indices(true) {
            offset = bytes.start + at;
            used += glyph(grapheme).1;
            if used > column {
                return offset;
            }
        }
        // The end of a wrapped row is the start of the next, so its last character stands in.
        if self.view.wraps(row) {
            offset
        } else {
            bytes.end
        }
    }

    pub fn hit(&mut self, position: Position) -> Hit {
        self.lay_out(self.view.columns);
        let area = self.view.text_area;
        let row = (self.view.top + usize::from(position.y)).saturating_sub(area.y.into());
        match position.x.checked_sub(area.x) {
            Some(column) => Hit::Text(self.offset_at(row, column.into())),
            None => Hit::Gutter(self.offset_at(row, 0)),
        }
    }

    pub fn scroll(&mut self, rows: isize) {
        self.view.top = self.view.top.saturating_add_signed(rows);
    }

    /// The rows that Page Down moves by: all that are shown but one, and at least one.
    pub fn page(&self) -> isize {
        self.view.text_area.height.max(2) as isize - 1
    }

    /// Wraps the text to this many columns, and returns the number of its rows, up to `most`.
    pub fn height(&mut self, columns: usize, most: usize) -> usize {
        self.lay_out(wrap_width(columns));
        self.view.rows.len().min(most)
    }
}
