//! Draws an editor. The gutter holds the line's number, and a sign for a problem or a fold.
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

use super::Editor;
use super::layout::ScreenRow;
use crate::notation::highlight::Class;
use crate::workbench::paint::{self, Canvas};
use crate::workbench::surface::Surface;
use crate::workbench::theme::{Role, Theme};

/// A style for some bytes, and a sign for the gutter beside their start.
#[derive(Clone, Debug)]
pub struct Decoration {
    pub bytes: Range<usize>,
    pub style: Style,
    pub sign: Option<&'static str>,
}

impl Decoration {
    fn without_sign(bytes: Range<usize>, style: Style) -> Self {
        Self {
            bytes,
            style,
            sign: None,
        }
    }

    /// An empty decoration covers the cell that it stands before.
    fn covers(&self, bytes: &Range<usize>) -> bool {
        let end = self.bytes.end.max(self.bytes.start + 1);
        self.bytes.start < bytes.end && bytes.start < end
    }

    fn touches(&self, bytes: &Range<usize>) -> bool {
        self.bytes.start <= bytes.end && bytes.start <= self.bytes.end
    }
}

impl Editor {
    /// Draws the editor in the area that [`Editor::fit`] was given. Later decorations lie over
    /// earlier ones. Returns where the terminal's cursor belongs, if it is in view.
    pub fn draw(
        &self,
        canvas: &mut Canvas<'_>,
        decorations: &[Decoration],
        has_focus: bool,
    ) -> Option<Position> {
        let view = &self.view;
        let shown = view.top..view.window().end.min(view.rows.len());
        let rows = view.rows.get(shown)?;
        let bytes = rows.first()?.bytes.start..rows.last()?.bytes.end;
        let in_view = decorations.iter().filter(|mark| mark.touches(&bytes));
        let mut marks: Vec<Decoration> = in_view.cloned().collect();
        if has_focus {
            self.mark_cursors(canvas.theme, &mut marks);
        }
        for (y, row) in rows.iter().enumerate() {
            self.draw_row(canvas, paint::row(view.text_area, y), view.top + y, &marks);
            if let Some(digits) = view.digits {
                self.draw_gutter(canvas, paint::row(view.area, y), row, digits, &marks);
            }
        }
        self.cursor_position()
    }

    pub fn draw_scroll_position(&self, surface: &mut Surface<'_>) {
        surface.scroll_position(self.view.area, self.view.top, self.view.rows.len());
    }

    /// Marks the pair of brackets at the main cursor, the selections, and the other cursors.
    fn mark_cursors(&self, theme: &Theme, marks: &mut Vec<Decoration>) {
        let main = self.cursor();
        if let Some(pair) = self.syntax.brackets(&self.text, main.head) {
            let style = theme.style(Role::Match);
            marks.extend(pair.map(|bracket| Decoration::without_sign(bracket, style)));
        }
        let style = theme.style(Role::Selection);
        for cursor in &self.cursors {
            if cursor.has_selection() || *cursor != main {
                marks.push(Decoration::without_sign(cursor.range(), style));
            }
        }
    }

    /// Where the main cursor is on the screen, if it is in view.
    pub fn cursor_position(&self) -> Option<Position> {
        let view = &self.view;
        let head = self.cursor().head;
        let row = view.row_of(head);
        if !view.window().contains(&row) {
            return None;
        }
        let position = Position {
            x: view.text_area.x.saturating_add(self.column_of(head) as u16),
            y: view.text_area.y + (row - view.top) as u16,
        };
        view.area.contains(position).then_some(position)
    }

    fn draw_row(&self, canvas: &mut Canvas<'_>, area: Rect, row: usize, marks: &[Decoration]) {
        let bytes = self.view.rows[row].bytes.clone();
        let mut rest = paint::indent(area, self.view.rows[row].indent);
        for (at, grapheme) in self.text[bytes.clone()].grapheme_indices(true) {
            rest = self.draw_grapheme(canvas, rest, bytes.start + at, grapheme, marks);
        }
        if self.view.wraps(row) {
            return;
        }
        // The line's end gets a cell, so that a cursor or a mark there can be seen.
        rest = self.draw_grapheme(canvas, rest, bytes.end, " ", marks);
        let line = self.line_start(bytes.start)..bytes.end;
        if self.fold_within(line).is_some() {
            canvas.text(rest, "⋯", Role::Muted);
        }
    }

    /// Returns what is left of `area`.
    fn draw_grapheme(
        &self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        offset: usize,
        grapheme: &str,
        marks: &[Decoration],
    ) -> Rect {
        if area.width == 0 {
            return area;
        }
        let bytes = offset..offset + grapheme.len();
        let mut style = self.syntax_style(canvas.theme, offset);
        for mark in marks.iter().filter(|mark| mark.covers(&bytes)) {
            style = style.patch(mark.style);
        }
        canvas.styled(area, grapheme, style)
    }

    fn syntax_style(&self, theme: &Theme, offset: usize) -> Style {
        let piece = self.syntax.pieces.get(self.syntax.piece_after(offset));
        let Some((bytes, class)) = piece.filter(|(bytes, _)| bytes.contains(&offset)) else {
            return Style::default();
        };
        let style = theme.style(match class {
            Class::Head if self.is_token_name(&self.text[bytes.clone()]) => Role::Token,
            Class::Head | Class::Name => Role::Rule,
            Class::Token => Role::Token,
            Class::Literal => Role::Literal,
            Class::Set => Role::Set,
            Class::Keyword => Role::Keyword,
            Class::Defines | Class::Sign => Role::Sign,
            Class::Comment => Role::Comment,
        });
        match class {
            Class::Head => style.add_modifier(Modifier::BOLD),
            _ => style,
        }
    }

    fn is_token_name(&self, name: &str) -> bool {
        let highlighter = self.highlighter.as_ref();
        highlighter.is_some_and(|own| own.notation.colouring.is_token_name(name))
    }

    fn draw_gutter(
        &self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        row: &ScreenRow,
        digits: usize,
        marks: &[Decoration],
    ) {
        let number = row.line.map(|line| line.to_string()).unwrap_or_default();
        let rest = canvas.text(area, &format!("{number:>digits$}"), Role::Muted);
        let rule = self.rule_starting_in(row);
        let fold = rule.filter(|start| self.is_folded(*start));
        if let Some((sign, style)) = self.sign_for(row, fold, marks) {
            canvas.styled(rest, sign, style.remove_modifier(Modifier::UNDERLINED));
        } else if fold.is_some() {
            canvas.text(rest, "▸", Role::Key);
        } else if rule.is_some_and(|start| self.can_fold(start)) {
            canvas.text(rest, "▾", Role::Border);
        } else {
            canvas.text(rest, " ", Role::Border);
        }
    }

    fn rule_starting_in(&self, row: &ScreenRow) -> Option<usize> {
        let start = self.syntax.rule_on(row.bytes.clone())?.head.start;
        row.bytes.contains(&start).then_some(start)
    }

    /// The last sign of a mark that starts in `row`, or in the lines that its `fold` hides.
    fn sign_for(
        &self,
        row: &ScreenRow,
        fold: Option<usize>,
        marks: &[Decoration],
    ) -> Option<(&'static str, Style)> {
        let hidden = fold.and_then(|start| self.hidden_by_folding(start));
        let end = hidden.map_or(row.bytes.end, |hidden| hidden.end);
        // The end of a wrapped row belongs to the next row, but the end of a line to this one.
        let is_here = |start: usize| {
            (row.bytes.start..end).contains(&start) || (start == end && self.line_end(end) == end)
        };
        let mark = marks
            .iter()
            .rfind(|mark| mark.sign.is_some() && is_here(mark.bytes.start))?;
        Some((mark.sign?, mark.style))
    }
}
