//! Changing the text. Every change goes through [`Editor::replace`].

use std::ops::Range;

use super::history::UndoGroup;
use super::{Cursor, EditKind, Editor, Motion};

/// Some bytes of the text, and what takes their place.
pub type Edit = (Range<usize>, String);

/// Several edits, made into one that reaches from the first to the last.
struct MergedEdit {
    range: Range<usize>,
    new: String,
    /// A cursor after each of the edits, in the order in which they were given.
    cursors: Vec<Cursor>,
    /// Where the folded rules start afterwards.
    folds: Vec<usize>,
}

impl Editor {
    pub fn insert(&mut self, text: &str) {
        let is_letter = text.parse().is_ok_and(char::is_alphanumeric);
        let change = if is_letter {
            EditKind::Typing
        } else {
            EditKind::Single
        };
        self.replace_at_cursors(change, |_, cursor| (cursor.range(), text.to_owned()));
    }

    /// Starts a new line, indented like this one.
    pub fn insert_line(&mut self) {
        self.replace_at_cursors(EditKind::Single, |editor, cursor| {
            let indentation = editor.indentation_after(cursor.range().start);
            (cursor.range(), format!("\n{indentation}"))
        });
    }

    /// The indentation for a line that is begun at `offset`. After the end of a rule there is none.
    fn indentation_after(&self, offset: usize) -> &str {
        let line = &self.text[self.line_start(offset)..offset];
        if self.is_grammar() && line.trim_end().ends_with(';') {
            return "";
        }
        let content = line.trim_start_matches([' ', '\t']);
        &line[..line.len() - content.len()]
    }

    /// Deletes each selection, and where there is none, as far as `motion` goes.
    pub fn delete(&mut self, motion: Motion) {
        self.replace_at_cursors(EditKind::Single, |editor, mut cursor| {
            if !cursor.has_selection() {
                cursor.head = editor.target(cursor.head, motion);
            }
            (cursor.range(), String::new())
        });
    }

    /// Replaces all of the text, in a way that can be undone. A grammar keeps its cursor and its
    /// scroll position. Any other text is shown from its top, with the cursor at its end.
    pub fn set_text(&mut self, text: &str, change: EditKind) {
        let supersedes =
            change == EditKind::Automatic && self.history.last_change() == Some(change);
        if supersedes && self.text != text {
            self.undo();
        }
        if self.text == text {
            return;
        }
        let head = self.cursor().head;
        self.replace(change, vec![(0..self.text.len(), text.to_owned())]);
        if self.is_grammar() {
            self.select(Cursor::at(head));
        } else {
            self.select(Cursor::at(text.len()));
            self.view.top = 0;
        }
        self.view.scroll_target = None;
    }

    fn replace_at_cursors(&mut self, change: EditKind, edit: impl Fn(&Self, Cursor) -> Edit) {
        let edits = self.cursors.iter().map(|cursor| edit(self, *cursor));
        self.replace(change, edits.collect());
    }

    /// Makes the edits as one change, and leaves a cursor after each.
    pub fn replace(&mut self, change: EditKind, edits: Vec<(Range<usize>, String)>) {
        let Some(edit) = self.merge(&edits) else {
            return;
        };
        let cursors_before = self.cursors.clone();
        let entries = self.history.splice(&mut self.text, edit.range, &edit.new);
        self.folds = edit.folds;
        self.refresh();
        self.set_cursors(edit.cursors);
        if entries > 0 {
            self.history.record(UndoGroup {
                change,
                entries,
                cursors_before,
                cursors_after: self.cursors.clone(),
            });
        }
    }

    /// The edits may come in any order, and may overlap. `None` if there are none.
    fn merge(&self, edits: &[Edit]) -> Option<MergedEdit> {
        let mut in_order: Vec<(usize, &Edit)> = edits.iter().enumerate().collect();
        in_order.sort_by_key(|(_, (range, _))| range.start);
        let start = edits.iter().map(|(range, _)| range.start).min()?;
        let mut old_end = start;
        let mut new = String::new();
        let mut cursors = vec![Cursor::default(); edits.len()];
        let mut folds = self.folds.clone();
        for (number, (range, text)) in in_order {
            let untouched = old_end..range.start.max(old_end);
            new.push_str(&self.text[untouched]);
            new.push_str(text);
            old_end = old_end.max(range.end);
            let new_end = start + new.len();
            cursors[number] = Cursor::at(new_end);
            for (old_start, fold) in self.folds.iter().zip(&mut folds) {
                if *old_start >= old_end {
                    *fold = new_end + (old_start - old_end);
                }
            }
        }
        Some(MergedEdit {
            range: start..old_end,
            new,
            cursors,
            folds,
        })
    }

    /// Adds a step to the history that leaves the text as it is.
    pub fn note_setting(&mut self, number: usize) {
        self.history.record(UndoGroup {
            change: EditKind::Setting(number),
            entries: 0,
            cursors_before: self.cursors.clone(),
            cursors_after: self.cursors.clone(),
        });
    }

    /// Says what was undone, if there was anything.
    pub fn undo(&mut self) -> Option<EditKind> {
        let (change, cursors) = self.history.undo()?;
        self.take_text_from_history(cursors);
        Some(change)
    }

    /// Says what was redone, if there was anything.
    pub fn redo(&mut self) -> Option<EditKind> {
        let (change, cursors) = self.history.redo()?;
        self.take_text_from_history(cursors);
        Some(change)
    }

    fn take_text_from_history(&mut self, cursors: Vec<Cursor>) {
        self.text = self.history.text();
        self.refresh();
        self.set_cursors(cursors);
    }
}
