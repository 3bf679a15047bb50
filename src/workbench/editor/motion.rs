//! Moving the cursors, and folding.

use std::ops::Range;

use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

use super::{Cursor, Editor};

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

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl Editor {
    pub(super) fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind('\n').map_or(0, |at| at + 1)
    }

    pub(super) fn line_end(&self, offset: usize) -> usize {
        self.text[offset..]
            .find('\n')
            .map_or(self.text.len(), |at| offset + at)
    }

    /// The word around `offset`, which may be empty.
    pub fn word_at(&self, offset: usize) -> Range<usize> {
        self.text[..offset].trim_end_matches(is_word).len()
            ..self.text.len() - self.text[offset..].trim_start_matches(is_word).len()
    }

    pub(super) fn target(&self, from: usize, motion: Motion) -> usize {
        let (text, mut graphemes) = (&self.text, GraphemeCursor::new(from, self.text.len(), true));
        let is_solid = |(_, word): &(usize, &str)| !word.trim().is_empty();
        match motion {
            Motion::Left => graphemes.prev_boundary(text, 0).ok().flatten().unwrap_or(0),
            Motion::Right => graphemes
                .next_boundary(text, 0)
                .ok()
                .flatten()
                .unwrap_or(text.len()),
            Motion::WordLeft => text[..from]
                .split_word_bound_indices()
                .rfind(is_solid)
                .map_or(0, |(at, _)| at),
            Motion::WordRight => text[from..]
                .split_word_bound_indices()
                .find(is_solid)
                .map_or(text.len(), |(at, word)| from + at + word.len()),
            Motion::Rows(rows) => self.rows_from(from, rows),
            Motion::Home => self.line_start(from),
            Motion::End => self.line_end(from),
            Motion::Top => 0,
            Motion::Bottom => text.len(),
        }
    }

    pub fn go(&mut self, motion: Motion, is_selecting: bool) {
        self.lay_out(self.view.columns);
        let goal_column = matches!(motion, Motion::Rows(_)).then(|| {
            self.view
                .goal_column
                .unwrap_or_else(|| self.column_of(self.cursor().head))
        });
        let moved = |cursor: &Cursor| match (motion, is_selecting, cursor.range()) {
            (_, true, _) => Cursor {
                head: self.target(cursor.head, motion),
                ..*cursor
            },
            (Motion::Left, _, range) if !range.is_empty() => Cursor::at(range.start),
            (Motion::Right, _, range) if !range.is_empty() => Cursor::at(range.end),
            _ => Cursor::at(self.target(cursor.head, motion)),
        };
        self.set_cursors(self.cursors.iter().map(moved).collect());
        self.view.goal_column = goal_column.filter(|_| self.cursors.len() == 1);
    }

    /// Selects the word at the cursor, and after that each next occurrence of it too. Says whether there was one.
    pub fn add_next_occurrence(&mut self) -> bool {
        let own = self.cursor().range();
        if own.is_empty() {
            self.select(Cursor::over(self.word_at(own.start)));
            return self.cursor().range() != own;
        }
        let is_whole_word = self.word_at(own.start) == own;
        let found = self
            .text
            .match_indices(&self.text[own.clone()])
            .map(|(at, text)| at..at + text.len());
        let free = found.filter(|range| {
            (!is_whole_word || self.word_at(range.start) == *range)
                && self.cursors.iter().all(|cursor| cursor.range() != *range)
        });
        let next = free.min_by_key(|range| (range.start < own.start, range.start));
        next.map(|range| self.add_cursor(Cursor::over(range)))
            .is_some()
    }

    /// The lines of the rule that starts at `start`, less its first.
    pub(super) fn foldable(&self, start: usize) -> Option<Range<usize>> {
        let rule = self.syntax.rule_at(start)?;
        Some(self.line_end(rule.head.start)..self.line_end(rule.end))
            .filter(|hidden| !hidden.is_empty())
    }

    /// Folds or unfolds the rule at `offset`. Says whether it has more than one line.
    pub fn toggle_fold(&mut self, offset: usize) -> bool {
        let rule = self
            .syntax
            .rule_at(self.line_end(offset))
            .or(self.syntax.rule_at(self.line_start(offset)))
            .or_else(|| {
                self.syntax
                    .rule_on(self.line_start(offset)..self.line_end(offset))
            });
        let Some(start) = rule
            .map(|rule| rule.head.start)
            .filter(|start| self.foldable(*start).is_some())
        else {
            return false;
        };
        match self.folds.binary_search(&start) {
            Ok(at) => drop(self.folds.drain(at..=at)),
            Err(at) => {
                self.select(Cursor::at(start));
                self.folds.insert(at, start);
            }
        }
        self.view.rows.clear();
        true
    }

    pub fn toggle_all_folds(&mut self) {
        let all = self
            .syntax
            .rules
            .iter()
            .map(|rule| rule.head.start)
            .filter(|start| self.foldable(*start).is_some());
        let folds = if self.folds.is_empty() {
            all.collect()
        } else {
            Vec::new()
        };
        self.select(Cursor::at(
            self.syntax
                .rule_at(self.cursor().head)
                .map_or(self.cursor().head, |rule| rule.head.start),
        ));
        self.folds = folds;
        self.view.rows.clear();
    }

    /// Unfolds what hides `offset`, and scrolls to it at the next drawing.
    pub fn reveal(&mut self, offset: usize) {
        let offset = self.text.floor_char_boundary(offset);
        let at = self
            .folds
            .partition_point(|start| *start < offset)
            .checked_sub(1);
        if let Some(at) = at.filter(|at| {
            self.foldable(self.folds[*at])
                .is_some_and(|hidden| hidden.start < offset && offset <= hidden.end)
        }) {
            self.folds.remove(at);
            self.view.rows.clear();
        }
        self.view.wanted = Some(offset);
    }
}
