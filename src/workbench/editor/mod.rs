//! A text with cursors. `tui-textarea` holds the lines and their history; it has neither several cursors
//! nor colours nor folds, so those and the drawing are ours.

mod find;
mod motion;

mod view;

use std::ops::Range;

use crate::notation::highlight::{Class, Syntax};
pub use find::Query;
pub use motion::Motion;
use tui_textarea::{CursorMove, TextArea};
pub use view::{Decoration, Hit};

use crate::notation::Notation;

/// The text area drops a CR before a line end, so there this noncharacter stands for it.
const CR: &str = "\u{fdd0}";
const MOST_EDITS: usize = 20_000;

/// A selection, by its bytes. It is empty where `anchor` is `head`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    pub anchor: usize,
    pub head: usize,
}

impl Cursor {
    pub fn at(offset: usize) -> Self {
        Self {
            anchor: offset,
            head: offset,
        }
    }

    pub fn over(range: Range<usize>) -> Self {
        Self {
            anchor: range.start,
            head: range.end,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.anchor.min(self.head)..self.anchor.max(self.head)
    }
}

/// How a change goes into the history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// A letter, which is undone with the others of its word.
    Typing,
    Single,
    /// A text that the user did not ask for. The next such takes its place.
    Automatic,
}

/// What one undo takes back.
#[derive(Debug)]
struct Group {
    change: Change,
    /// The number of entries in the text area's history.
    edits: usize,
    before: Vec<Cursor>,
    after: Vec<Cursor>,
}

pub struct Editor {
    area: TextArea<'static>,
    text: String,
    /// The last is the one that the view follows. They never overlap.
    cursors: Vec<Cursor>,
    done: Vec<Group>,
    undone: Vec<Group>,
    /// `None` for a text that is no grammar.
    notation: Option<Notation>,
    pub syntax: Syntax,
    /// Where each folded rule starts.
    folds: Vec<usize>,
    view: view::View,
}

impl Editor {
    pub fn new(text: &str, notation: Option<Notation>) -> Self {
        let mut area = TextArea::new(
            text.replace('\r', CR)
                .split('\n')
                .map(str::to_owned)
                .collect(),
        );
        area.set_max_histories(MOST_EDITS);
        let (cursors, syntax) = (vec![Cursor::default()], syntax_of(text, notation));
        Self {
            area,
            text: text.to_owned(),
            cursors,
            done: Vec::new(),
            undone: Vec::new(),
            notation,
            syntax,
            folds: Vec::new(),
            view: view::View::default(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn cursor(&self) -> Cursor {
        self.cursors.last().copied().unwrap_or_default()
    }

    pub fn cursors(&self) -> &[Cursor] {
        &self.cursors
    }

    pub fn set_notation(&mut self, notation: Notation) {
        if self.notation.replace(notation) != Some(notation) {
            self.refresh();
        }
    }

    pub fn select(&mut self, cursor: Cursor) {
        self.set_cursors(vec![cursor]);
    }

    pub fn add_cursor(&mut self, cursor: Cursor) {
        self.set_cursors(self.cursors.iter().copied().chain([cursor]).collect());
    }

    /// Of cursors that meet, the later stays.
    fn set_cursors(&mut self, cursors: Vec<Cursor>) {
        self.cursors.clear();
        for Cursor { anchor, head } in cursors {
            let cursor = Cursor {
                anchor: self.text.floor_char_boundary(anchor),
                head: self.text.floor_char_boundary(head),
            };
            let own = cursor.range();
            self.cursors.retain(|other| {
                other.range().start != own.start
                    && (other.range().end <= own.start || own.end <= other.range().start)
            });
            self.cursors.push(cursor);
        }
        self.view.goal_column = None;
        self.reveal(self.cursor().head);
    }

    /// The selections, one to a line.
    pub fn copied(&self) -> String {
        let mut ranges: Vec<Range<usize>> = self
            .cursors
            .iter()
            .map(|cursor| cursor.range())
            .filter(|range| !range.is_empty())
            .collect();
        ranges.sort_by_key(|range| range.start);
        ranges
            .into_iter()
            .map(|range| &self.text[range])
            .collect::<Vec<_>>()
            .join("\n")
    }

    pub fn insert(&mut self, text: &str) {
        let is_letter = text.parse().is_ok_and(char::is_alphanumeric);
        self.replace_at_cursors(
            if is_letter {
                Change::Typing
            } else {
                Change::Single
            },
            |_, cursor| (cursor.range(), text.to_owned()),
        );
    }

    /// A new line, indented like this one.
    pub fn insert_line(&mut self) {
        self.replace_at_cursors(Change::Single, |editor, cursor| {
            let start = cursor.range().start;
            let line = &editor.text[editor.line_start(start)..start];
            let is_rule_end = editor.notation.is_some() && line.trim_end().ends_with(';');
            (
                cursor.range(),
                format!(
                    "\n{}",
                    if is_rule_end {
                        ""
                    } else {
                        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
                    }
                ),
            )
        });
    }

    /// Deletes each selection, and where there is none, as far as `motion` goes.
    pub fn delete(&mut self, motion: Motion) {
        self.replace_at_cursors(Change::Single, |editor, cursor| {
            let cursor = if cursor.anchor == cursor.head {
                Cursor {
                    head: editor.target(cursor.head, motion),
                    ..cursor
                }
            } else {
                cursor
            };
            (cursor.range(), String::new())
        });
    }

    /// Replaces all of the text, in a way that can be undone.
    pub fn set_text(&mut self, text: &str, change: Change) {
        if change == Change::Automatic
            && self.done.last().is_some_and(|group| group.change == change)
            && self.text != text
        {
            self.undo();
        }
        if self.text != text {
            let (cursor, top) = (self.cursor().head, self.view.top);
            self.replace(change, vec![(0..self.text.len(), text.to_owned())]);
            self.select(Cursor::at(if self.notation.is_some() {
                cursor
            } else {
                text.len()
            }));
            (self.view.top, self.view.wanted) =
                (if self.notation.is_some() { top } else { 0 }, None);
        }
    }

    fn replace_at_cursors(
        &mut self,
        change: Change,
        edit: impl Fn(&Self, Cursor) -> (Range<usize>, String),
    ) {
        self.replace(
            change,
            self.cursors
                .iter()
                .map(|cursor| edit(self, *cursor))
                .collect(),
        );
    }

    /// Makes the edits as one change, and leaves a cursor after each.
    pub fn replace(&mut self, change: Change, edits: Vec<(Range<usize>, String)>) {
        let mut order: Vec<usize> = (0..edits.len()).collect();
        order.sort_by_key(|at| edits[*at].0.start);
        let Some(start) = order.first().map(|first| edits[*first].0.start) else {
            return;
        };
        let (mut new, mut end, mut cursors) =
            (String::new(), start, vec![Cursor::default(); edits.len()]);
        let mut folds = self.folds.clone();
        for at in order {
            let (range, text) = &edits[at];
            new.extend([&self.text[end..range.start.max(end)], text]);
            (end, cursors[at]) = (end.max(range.end), Cursor::at(start + new.len()));
            self.folds
                .iter()
                .zip(&mut folds)
                .filter(|(old, _)| **old >= end)
                .for_each(|(old, fold)| *fold = old - end + start + new.len());
        }
        let (before, edits) = (self.cursors.clone(), self.splice(start..end, &new));
        self.folds = folds;
        self.refresh();
        self.set_cursors(cursors);
        if edits == 0 {
            return;
        }
        self.undone.clear();
        match self.done.last_mut().filter(|last| {
            (last.change, change) == (Change::Typing, Change::Typing) && last.after == before
        }) {
            Some(last) => (last.edits, last.after) = (last.edits + edits, self.cursors.clone()),
            None => self.done.push(Group {
                change,
                edits,
                before,
                after: self.cursors.clone(),
            }),
        }
        // A group whose first edit the text area has forgotten could only be undone in part.
        if self.done.len().is_multiple_of(256) {
            let mut kept = 0;
            let first = self
                .done
                .iter()
                .rposition(|group| (kept += group.edits, kept).1 > MOST_EDITS / 2)
                .map_or(0, |at| at + 1);
            self.done.drain(..first);
        }
    }

    /// Makes one edit in the text and in the text area. Returns the entries that this adds to the latter's history.
    fn splice(&mut self, range: Range<usize>, new: &str) -> usize {
        if self.text[range.clone()] == *new {
            return 0;
        }
        let before = &self.text[..range.start];
        let (row, column) = (
            before.bytes().filter(|byte| *byte == b'\n').count(),
            before[self.line_start(range.start)..].chars().count(),
        );
        // The area's cursor cannot go everywhere, so the edit starts at a place before it that it can reach.
        let narrow = |number: usize| u16::try_from(number).unwrap_or(u16::MAX);
        let reached =
            [(row, column), (row, 0), (0, 0)]
                .into_iter()
                .find_map(|(to_row, to_column)| {
                    self.area
                        .move_cursor(CursorMove::Jump(narrow(to_row), narrow(to_column)));
                    let cursor = self.area.cursor();
                    ((cursor.0, cursor.1) <= (row, column)).then_some(cursor)
                });
        let (removed, rewritten) = match reached {
            Some(cursor) => {
                let line: usize = self
                    .text
                    .split_inclusive('\n')
                    .take(cursor.0)
                    .map(str::len)
                    .sum();
                let from = line
                    + self.text[line..]
                        .chars()
                        .take(cursor.1)
                        .map(char::len_utf8)
                        .sum::<usize>();
                (
                    self.area
                        .delete_str(self.text[from..range.end].chars().count()),
                    from..range.start + new.len(),
                )
            }
            None => (
                self.area.clear(),
                0..self.text.len() - range.len() + new.len(),
            ),
        };
        self.text.replace_range(range, new);
        usize::from(removed)
            + usize::from(self.area.insert_str(self.text[rewritten].replace('\r', CR)))
    }

    pub fn undo(&mut self) -> bool {
        let Some(group) = self.done.pop() else {
            return false;
        };
        (0..group.edits).for_each(|_| _ = self.area.undo());
        self.restore(group.before.clone());
        self.undone.push(group);
        true
    }

    pub fn redo(&mut self) -> bool {
        let Some(group) = self.undone.pop() else {
            return false;
        };
        (0..group.edits).for_each(|_| _ = self.area.redo());
        self.restore(group.after.clone());
        self.done.push(group);
        true
    }

    fn restore(&mut self, cursors: Vec<Cursor>) {
        self.text = self.area.lines().join("\n").replace(CR, "\r");
        self.refresh();
        self.set_cursors(cursors);
    }

    fn refresh(&mut self) {
        self.syntax = syntax_of(&self.text, self.notation);
        self.folds.retain(|start| {
            self.syntax
                .rule_at(*start)
                .is_some_and(|rule| rule.head.start == *start)
        });
        self.view.rows.clear();
    }
}

/// A text that is no grammar has no colours.
fn syntax_of(text: &str, notation: Option<Notation>) -> Syntax {
    notation.map_or_else(Syntax::default, |notation| {
        Syntax::of(text, &notation.colouring)
    })
}
