//! Moving the cursors.

use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

use super::{Cursor, Editor};
use crate::workbench::action::Action;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    /// By this many rows of the screen.
    Rows(isize),
    Home,
    End,
    Top,
    Bottom,
}

impl Motion {
    /// The motion of an action that also makes sense in a text of one line.
    pub fn along_a_line(action: Action) -> Option<Self> {
        Some(match action {
            Action::Left => Self::Left,
            Action::Right => Self::Right,
            Action::WordLeft => Self::WordLeft,
            Action::WordRight => Self::WordRight,
            Action::Home => Self::Home,
            Action::End => Self::End,
            _ => return None,
        })
    }
}

impl Editor {
    /// Moves every cursor.
    pub fn go(&mut self, motion: Motion, is_selecting: bool) {
        self.lay_out(self.view.columns);
        let goal_column = self.goal_column(self.cursor().head);
        let moved = self
            .cursors
            .iter()
            .map(|cursor| self.moved(*cursor, motion, is_selecting));
        self.set_cursors(moved.collect());
        if matches!(motion, Motion::Rows(_)) && self.cursors.len() == 1 {
            self.view.goal_column = Some(goal_column);
        }
    }

    fn moved(&self, cursor: Cursor, motion: Motion, is_selecting: bool) -> Cursor {
        if is_selecting {
            let head = self.target(cursor.head, motion);
            return Cursor { head, ..cursor };
        }
        Cursor::at(match motion {
            Motion::Left if cursor.has_selection() => cursor.range().start,
            Motion::Right if cursor.has_selection() => cursor.range().end,
            _ => self.target(cursor.head, motion),
        })
    }

    /// Where `motion` leads from the offset `from`.
    pub(super) fn target(&self, from: usize, motion: Motion) -> usize {
        match motion {
            Motion::Left => grapheme_before(&self.text, from),
            Motion::Right => grapheme_after(&self.text, from),
            Motion::WordLeft => word_before(&self.text, from),
            Motion::WordRight => word_after(&self.text, from),
            Motion::Rows(rows) => self.rows_from(from, rows),
            Motion::Home => self.line_start(from),
            Motion::End => self.line_end(from),
            Motion::Top => 0,
            Motion::Bottom => self.text.len(),
        }
    }

    /// Going above the first row leads to the start of the text, and below the last to its end.
    fn rows_from(&self, offset: usize, rows: isize) -> usize {
        match self.view.row_of(offset).checked_add_signed(rows) {
            Some(row) => self.offset_at(row, self.goal_column(offset)),
            None => 0,
        }
    }

    fn goal_column(&self, offset: usize) -> usize {
        let kept = self.view.goal_column;
        kept.unwrap_or_else(|| self.column_of(offset))
    }
}

fn grapheme_before(text: &str, from: usize) -> usize {
    match GraphemeCursor::new(from, text.len(), true).prev_boundary(text, 0) {
        Ok(Some(boundary)) => boundary,
        _ => 0,
    }
}

fn grapheme_after(text: &str, from: usize) -> usize {
    match GraphemeCursor::new(from, text.len(), true).next_boundary(text, 0) {
        Ok(Some(boundary)) => boundary,
        _ => text.len(),
    }
}

/// The start of the last word or sign before `from`.
fn word_before(text: &str, from: usize) -> usize {
    text[..from]
        .split_word_bound_indices()
        .rfind(|(_, word)| !word.trim().is_empty())
        .map_or(0, |(at, _)| at)
}

/// The end of the first word or sign after `from`.
fn word_after(text: &str, from: usize) -> usize {
    text[from..]
        .split_word_bound_indices()
        .find(|(_, word)| !word.trim().is_empty())
        .map_or(text.len(), |(at, word)| from + at + word.len())
}
