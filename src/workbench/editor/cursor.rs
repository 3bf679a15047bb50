//! Cursors and what they select.

use std::ops::Range;

use super::Editor;

/// A selection, by its bytes. It is empty where `anchor` is `head`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// The end that stays while the selection grows.
    pub anchor: usize,
    /// The end that moves.
    pub head: usize,
}

impl Cursor {
    pub fn at(offset: usize) -> Self {
        Self::over(offset..offset)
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

    pub(super) fn has_selection(self) -> bool {
        self.anchor != self.head
    }

    /// Whether the two start at the same place or overlap.
    fn meets(self, other: Self) -> bool {
        let own = self.range();
        let other = other.range();
        own.start == other.start || (own.start < other.end && other.start < own.end)
    }
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl Editor {
    /// The main cursor.
    pub fn cursor(&self) -> Cursor {
        debug_assert!(!self.cursors.is_empty());
        self.cursors.last().copied().unwrap_or_default()
    }

    pub fn cursors(&self) -> &[Cursor] {
        &self.cursors
    }

    /// Makes this the only cursor.
    pub fn select(&mut self, cursor: Cursor) {
        self.set_cursors(vec![cursor]);
    }

    /// Adds a cursor, which becomes the main one.
    pub fn add_cursor(&mut self, cursor: Cursor) {
        let mut cursors = self.cursors.clone();
        cursors.push(cursor);
        self.set_cursors(cursors);
    }

    /// Of cursors that meet, the later stays.
    pub(super) fn set_cursors(&mut self, cursors: Vec<Cursor>) {
        self.cursors.clear();
        for Cursor { anchor, head } in cursors {
            let cursor = Cursor {
                anchor: self.text.floor_char_boundary(anchor),
                head: self.text.floor_char_boundary(head),
            };
            self.cursors.retain(|other| !other.meets(cursor));
            self.cursors.push(cursor);
        }
        self.view.goal_column = None;
        self.reveal(self.cursor().head);
    }

    /// The selections, one to a line.
    pub fn copied(&self) -> String {
        let mut selections = self.cursors.clone();
        selections.retain(|cursor| cursor.has_selection());
        selections.sort_by_key(|cursor| cursor.range().start);
        let lines: Vec<&str> = selections
            .iter()
            .map(|cursor| &self.text[cursor.range()])
            .collect();
        lines.join("\n")
    }

    /// The word around `offset`, which may be empty.
    pub fn word_at(&self, offset: usize) -> Range<usize> {
        let before = self.text[..offset].trim_end_matches(is_word_character);
        let after = self.text[offset..].trim_start_matches(is_word_character);
        before.len()..self.text.len() - after.len()
    }

    /// Selects the word at the cursor, and after that each next occurrence of it too. Says whether
    /// there was one.
    pub fn add_next_occurrence(&mut self) -> bool {
        let selected = self.cursor().range();
        if selected.is_empty() {
            self.select(Cursor::over(self.word_at(selected.start)));
            return self.cursor().range() != selected;
        }
        let Some(next) = self.next_occurrence(selected) else {
            return false;
        };
        self.add_cursor(Cursor::over(next));
        true
    }

    /// The next place with the same text that no cursor selects yet. The search goes on from the
    /// top, and a whole word matches only whole words.
    fn next_occurrence(&self, selected: Range<usize>) -> Option<Range<usize>> {
        let is_word = |range: &Range<usize>| self.word_at(range.start) == *range;
        let is_taken = |range: &Range<usize>| self.cursors.iter().any(|own| own.range() == *range);
        let wants_words = is_word(&selected);
        self.text
            .match_indices(&self.text[selected.clone()])
            .map(|(at, text)| at..at + text.len())
            .filter(|range| (!wants_words || is_word(range)) && !is_taken(range))
            .min_by_key(|range| (range.start < selected.start, range.start))
    }
}
