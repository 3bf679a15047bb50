//! Undo and redo.
//!
//! A `tui-textarea` holds a copy of the text, and remembers each deletion and insertion in it. One
//! change of the user's may take several of those entries, so they are counted in groups, and a
//! group is undone as a whole.

use std::ops::Range;

use tui_textarea::{CursorMove, TextArea};

use super::Cursor;

/// The text area drops a CR before a line end, so there this noncharacter stands for it.
const CR_STAND_IN: &str = "\u{fdd0}";
/// The text area forgets entries beyond these, which bounds the memory of a long session.
const MOST_ENTRIES: usize = 20_000;
/// Old groups are dropped once in this many groups, so that a keystroke seldom counts them all.
const TRIM_INTERVAL: usize = 256;

/// How a change goes into the history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditKind {
    /// A letter, which is undone with the others of its word.
    Typing,
    Single,
    /// A text that the user did not ask for. The next such takes its place.
    Automatic,
    /// No change to the text, but one that the editor's owner knows by this number.
    Setting(usize),
}

/// What one undo takes back.
#[derive(Debug)]
pub(super) struct UndoGroup {
    pub change: EditKind,
    /// The number of entries in the text area's history.
    pub entries: usize,
    pub cursors_before: Vec<Cursor>,
    pub cursors_after: Vec<Cursor>,
}

impl UndoGroup {
    /// Whether this goes on typing where `earlier` stopped.
    fn continues(&self, earlier: &Self) -> bool {
        self.change == EditKind::Typing
            && earlier.change == EditKind::Typing
            && earlier.cursors_after == self.cursors_before
    }
}

pub(super) struct History {
    area: TextArea<'static>,
    done: Vec<UndoGroup>,
    undone: Vec<UndoGroup>,
}

impl History {
    pub fn new(text: &str) -> Self {
        let text = text.replace('\r', CR_STAND_IN);
        let mut area = TextArea::new(text.split('\n').map(str::to_owned).collect());
        area.set_max_histories(MOST_ENTRIES);
        Self {
            area,
            done: Vec::new(),
            undone: Vec::new(),
        }
    }

    /// The text at this point of the history.
    pub fn text(&self) -> String {
        self.area.lines().join("\n").replace(CR_STAND_IN, "\r")
    }

    pub fn last_change(&self) -> Option<EditKind> {
        self.done.last().map(|group| group.change)
    }

    /// Makes one edit in `text` and in the text area. Returns the number of entries that it adds.
    pub fn splice(&mut self, text: &mut String, range: Range<usize>, new: &str) -> usize {
        if text[range.clone()] == *new {
            return 0;
        }
        let has_deleted;
        let rewritten;
        if let Some(from) = self.move_towards(text, range.start) {
            has_deleted = self.area.delete_str(text[from..range.end].chars().count());
            rewritten = from..range.start + new.len();
        } else {
            has_deleted = self.area.clear();
            rewritten = 0..text.len() - range.len() + new.len();
        }
        text.replace_range(range, new);
        let inserted = text[rewritten].replace('\r', CR_STAND_IN);
        let has_inserted = self.area.insert_str(inserted);
        usize::from(has_deleted) + usize::from(has_inserted)
    }

    /// The text area's cursor cannot go everywhere. This moves it to `offset`, or else to a place
    /// before that which it can reach, and returns where it is.
    fn move_towards(&mut self, text: &str, offset: usize) -> Option<usize> {
        let (row, column) = row_and_column(text, offset);
        let narrow = |number: usize| u16::try_from(number).unwrap_or(u16::MAX);
        for (to_row, to_column) in [(row, column), (row, 0), (0, 0)] {
            let jump = CursorMove::Jump(narrow(to_row), narrow(to_column));
            self.area.move_cursor(jump);
            let reached = self.area.cursor();
            if (reached.0, reached.1) <= (row, column) {
                return Some(offset_of(text, reached.0, reached.1));
            }
        }
        None
    }

    /// Closes the entries of one change into a group.
    pub fn record(&mut self, group: UndoGroup) {
        self.undone.clear();
        match self.done.last_mut() {
            Some(last) if group.continues(last) => {
                last.entries += group.entries;
                last.cursors_after = group.cursors_after;
            }
            _ => self.done.push(group),
        }
        if self.done.len().is_multiple_of(TRIM_INTERVAL) {
            self.drop_old_groups();
        }
    }

    /// A group whose first entry the text area has forgotten could only be undone in part. Keeping
    /// half of what the area holds leaves room for the groups that come before the next call.
    fn drop_old_groups(&mut self) {
        let mut entries = 0;
        for at in (0..self.done.len()).rev() {
            entries += self.done[at].entries;
            if entries > MOST_ENTRIES / 2 {
                self.done.drain(..=at);
                return;
            }
        }
    }

    /// Takes the last group back, and returns its kind and the cursors from before it.
    pub fn undo(&mut self) -> Option<(EditKind, Vec<Cursor>)> {
        let group = self.done.pop()?;
        for _ in 0..group.entries {
            self.area.undo();
        }
        let step = (group.change, group.cursors_before.clone());
        self.undone.push(group);
        Some(step)
    }

    /// Makes the last undone group again, and returns its kind and the cursors from after it.
    pub fn redo(&mut self) -> Option<(EditKind, Vec<Cursor>)> {
        let group = self.undone.pop()?;
        for _ in 0..group.entries {
            self.area.redo();
        }
        let step = (group.change, group.cursors_after.clone());
        self.done.push(group);
        Some(step)
    }
}

/// A position as the text area counts it: in lines and characters, from 0.
fn row_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    let row = before.bytes().filter(|byte| *byte == b'\n').count();
    let line_start = before.rfind('\n').map_or(0, |at| at + 1);
    (row, before[line_start..].chars().count())
}

fn offset_of(text: &str, row: usize, column: usize) -> usize {
    let line_start: usize = text.split_inclusive('\n').take(row).map(str::len).sum();
    let before = text[line_start..].chars().take(column);
    line_start + before.map(char::len_utf8).sum::<usize>()
}
