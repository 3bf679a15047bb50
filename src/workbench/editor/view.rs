//! Draws an editor. Long lines wrap, so all of a rule can be read on a projector.
//!
//! ```text
//!  4▾expr : expr '+' term
//!  5      | term ;
//!  6✗term : trem ;
//!  7▸factor : NUMBER ⋯
//! ```

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};
use unicode_segmentation::UnicodeSegmentation;

use super::{Class, Editor};
use crate::workbench::paint::{Canvas, glyph, indent, row, row_length, scroll_to, width};
use crate::workbench::theme::Role;

#[derive(Clone, Debug)]
pub(super) struct Row {
    bytes: Range<usize>,
    /// The line's number, on its first row.
    line: Option<usize>,
}

#[derive(Debug, Default)]
pub(super) struct View {
    /// Empty when they have to be laid out again.
    pub rows: Vec<Row>,
    pub columns: usize,
    pub top: usize,
    /// What to scroll to at the next drawing.
    pub wanted: Option<usize>,
    /// The column that moving up and down keeps to.
    pub goal_column: Option<usize>,
    /// Where the text was last drawn, without the gutter.
    area: Rect,
}

/// A style for some bytes, and a sign for the gutter beside their start.
#[derive(Clone, Debug)]
pub struct Decoration {
    pub bytes: Range<usize>,
    pub style: Style,
    pub sign: Option<&'static str>,
}

/// What is at a place on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    Gutter(usize),
    Text(usize),
}

impl Editor {
    pub(super) fn lay_out(&mut self, columns: usize) {
        if !self.view.rows.is_empty() && columns == self.view.columns {
            return;
        }
        let (mut rows, mut start, mut hidden_to) = (Vec::new(), 0, 0);
        for (line, number) in self.text.split('\n').zip(1..) {
            let (end, mut at) = (start + line.len(), start);
            while start >= hidden_to && (at < end || at == start) {
                let length = row_length(
                    &self.text[at..end],
                    if columns == 0 {
                        usize::MAX / 2
                    } else {
                        columns
                    },
                );
                rows.push(Row {
                    bytes: at..at + length,
                    line: (at == start).then_some(number),
                });
                at += length.max(1);
            }
            let folded = self
                .folds
                .get(self.folds.partition_point(|fold| *fold < start))
                .filter(|fold| **fold <= end);
            hidden_to = hidden_to.max(
                folded
                    .and_then(|fold| self.foldable(*fold))
                    .map_or(0, |hidden| hidden.end + 1),
            );
            start = end + 1;
        }
        (self.view.rows, self.view.columns) = (rows, columns);
    }

    fn row_of(&self, offset: usize) -> usize {
        self.view
            .rows
            .partition_point(|row| row.bytes.start <= offset)
            .saturating_sub(1)
    }

    pub(super) fn column_of(&self, offset: usize) -> usize {
        self.view.rows.get(self.row_of(offset)).map_or(0, |row| {
            width(&self.text[row.bytes.start..offset.min(row.bytes.end)])
        })
    }

    fn offset_at(&self, row: usize, column: usize) -> usize {
        let Some(Row { bytes, .. }) = self.view.rows.get(row) else {
            return self.text.len();
        };
        let (mut used, mut graphemes) = (0, self.text[bytes.clone()].grapheme_indices(true));
        let is_wrapped = self
            .view
            .rows
            .get(row + 1)
            .is_some_and(|next| next.line.is_none());
        // The end of a wrapped row is the start of the next, so its last character stands in for it.
        let end = if is_wrapped {
            graphemes.clone().next_back().map_or(0, |(at, _)| at)
        } else {
            bytes.len()
        };
        bytes.start
            + graphemes
                .find(|(_, grapheme)| (used += glyph(grapheme).1, used).1 > column)
                .map_or(end, |(at, _)| at)
    }

    pub(super) fn rows_from(&self, offset: usize, rows: isize) -> usize {
        let column = self
            .view
            .goal_column
            .unwrap_or_else(|| self.column_of(offset));
        self.row_of(offset)
            .checked_add_signed(rows)
            .map_or(0, |row| self.offset_at(row, column))
    }

    pub fn hit(&mut self, position: Position) -> Hit {
        self.lay_out(self.view.columns);
        let area = self.view.area;
        let row = (self.view.top + usize::from(position.y)).saturating_sub(area.y.into());
        match position.x.checked_sub(area.x) {
            Some(column) => Hit::Text(self.offset_at(row, column.into())),
            None => Hit::Gutter(self.offset_at(row, 0)),
        }
    }

    pub fn scroll(&mut self, rows: isize) {
        self.view.top = self.view.top.saturating_add_signed(rows);
    }

    pub fn page(&self) -> isize {
        self.view.area.height.max(2) as isize - 1
    }

    /// The number of rows that the text takes in this many columns, up to `most`.
    pub fn height(&mut self, columns: usize, most: usize) -> usize {
        self.lay_out(columns.saturating_sub(1).max(1));
        self.view.rows.len().min(most)
    }

    /// Returns where the terminal's cursor belongs, if it is in view. Later decorations lie over earlier ones.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        decorations: &[Decoration],
        has_focus: bool,
    ) -> Option<Position> {
        let digits = self.notation.map(|_| {
            (self.text.bytes().filter(|byte| *byte == b'\n').count() + 1)
                .to_string()
                .len()
                .max(2)
        });
        let (text_area, height) = (
            indent(area, digits.map_or(0, |digits| digits + 1)),
            usize::from(area.height),
        );
        // A cursor that was in view stays so when a message takes rows away.
        let earlier = std::mem::replace(&mut self.view.area, text_area);
        if earlier != text_area
            && (self.view.top..self.view.top + usize::from(earlier.height))
                .contains(&self.row_of(self.cursor().head))
        {
            self.view.wanted = self.view.wanted.or(Some(self.cursor().head));
        }
        // The last column is left for the cursor.
        self.lay_out(usize::from(text_area.width).saturating_sub(1).max(1));
        if let Some(row) = self.view.wanted.take().map(|offset| self.row_of(offset)) {
            let margin = usize::from(height > 4);
            scroll_to(
                &mut self.view.top,
                row.saturating_sub(margin)..row + 1 + margin,
                height,
            );
        }
        self.view.top = self
            .view
            .top
            .min(self.view.rows.len().saturating_sub(height));
        let shown =
            &self.view.rows[self.view.top..(self.view.top + height).min(self.view.rows.len())];
        let bytes = shown.first()?.bytes.start..shown.last()?.bytes.end;

        let mut marks: Vec<Decoration> = decorations
            .iter()
            .filter(|mark| mark.bytes.start <= bytes.end && mark.bytes.end >= bytes.start)
            .cloned()
            .collect();
        let plain = |bytes: Range<usize>, style: Style| Decoration {
            bytes,
            style,
            sign: None,
        };
        let brackets = self
            .syntax
            .brackets(&self.text, self.cursor().head)
            .filter(|_| has_focus);
        marks.extend(
            brackets
                .into_iter()
                .flatten()
                .map(|bytes| plain(bytes, canvas.theme.style(Role::Match))),
        );
        for cursor in self.cursors.iter().filter(|cursor| {
            has_focus && (cursor.anchor != cursor.head || **cursor != self.cursor())
        }) {
            marks.push(plain(cursor.range(), canvas.theme.style(Role::Selection)));
        }
        for (at, own) in shown.iter().enumerate() {
            let is_line_end = self
                .view
                .rows
                .get(self.view.top + at + 1)
                .is_none_or(|next| next.line.is_some());
            self.draw_row(
                canvas,
                row(text_area, at),
                own.bytes.clone(),
                is_line_end,
                &marks,
            );
            if let Some(digits) = digits {
                self.draw_gutter(canvas, row(area, at), own, digits, &marks);
            }
        }
        let (head, row) = (
            self.cursor().head,
            self.row_of(self.cursor().head)
                .checked_sub(self.view.top)
                .filter(|row| *row < height)?,
        );
        Some(Position::new(
            text_area.x.saturating_add(self.column_of(head) as u16),
            text_area.y + row as u16,
        ))
        .filter(|position| area.contains(*position))
    }

    fn draw_row(
        &self,
        canvas: &mut Canvas<'_>,
        mut rest: Rect,
        bytes: Range<usize>,
        is_line_end: bool,
        marks: &[Decoration],
    ) {
        let graphemes = self.text[bytes.clone()]
            .grapheme_indices(true)
            .map(|(at, grapheme)| (bytes.start + at, grapheme));
        for (at, grapheme) in graphemes.chain(is_line_end.then_some((bytes.end, " "))) {
            let piece = self
                .syntax
                .pieces
                .get(self.syntax.piece_after(at))
                .filter(|(range, _)| range.contains(&at));
            let style = piece.map_or(Style::default(), |(range, class)| match class {
                Class::Head
                    if self.notation.is_some_and(|notation| {
                        notation.colouring.is_token_name(&self.text[range.clone()])
                    }) =>
                {
                    canvas.theme.style(Role::Token).add_modifier(Modifier::BOLD)
                }
                Class::Head => canvas.theme.style(Role::Rule).add_modifier(Modifier::BOLD),
                Class::Name => canvas.theme.style(Role::Rule),
                Class::Token => canvas.theme.style(Role::Token),
                Class::Literal => canvas.theme.style(Role::Literal),
                Class::Set => canvas.theme.style(Role::Set),
                Class::Keyword => canvas.theme.style(Role::Keyword),
                Class::Defines | Class::Sign => canvas.theme.style(Role::Sign),
                Class::Comment => canvas.theme.style(Role::Comment),
            });
            // An empty mark takes the cell that it stands before.
            let covers = |mark: &&Decoration| {
                mark.bytes.start < at + grapheme.len()
                    && at < mark.bytes.end.max(mark.bytes.start + 1)
            };
            if rest.width > 0 {
                rest = canvas.styled(
                    rest,
                    grapheme,
                    marks
                        .iter()
                        .filter(covers)
                        .fold(style, |style, mark| style.patch(mark.style)),
                );
            }
        }
        let start = self.line_start(bytes.start);
        if is_line_end
            && self
                .folds
                .get(self.folds.partition_point(|fold| *fold < start))
                .is_some_and(|fold| *fold <= bytes.end)
        {
            canvas.text(rest, "⋯", Role::Muted);
        }
    }

    fn draw_gutter(
        &self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        own: &Row,
        digits: usize,
        marks: &[Decoration],
    ) {
        let number = own.line.map_or_else(String::new, |line| line.to_string());
        let rest = canvas.text(area, &format!("{number:>digits$}"), Role::Muted);
        let head = self
            .syntax
            .rule_on(own.bytes.clone())
            .map(|rule| rule.head.start)
            .filter(|start| own.bytes.contains(start));
        let is_folded = head.is_some_and(|start| self.folds.binary_search(&start).is_ok());
        let end = head
            .filter(|_| is_folded)
            .and_then(|start| self.foldable(start))
            .map_or(own.bytes.end, |hidden| hidden.end);
        let is_here = |mark: &&Decoration| {
            mark.sign.is_some()
                && own.bytes.start <= mark.bytes.start
                && (mark.bytes.start < end
                    || (mark.bytes.start == end && self.line_end(end) == end))
        };
        match marks.iter().rfind(is_here) {
            Some(mark) => canvas.styled(
                rest,
                mark.sign.unwrap_or(""),
                mark.style.remove_modifier(Modifier::UNDERLINED),
            ),
            None if is_folded => canvas.text(rest, "▸", Role::Key),
            None => canvas.text(
                rest,
                if head.and_then(|start| self.foldable(start)).is_some() {
                    "▾"
                } else {
                    " "
                },
                Role::Border,
            ),
        };
    }
}
