//! Folding: a folded rule shows only its first line. A rule is known by the offset where it starts.

use std::ops::Range;

use super::{Cursor, Editor};

impl Editor {
    /// What folding the rule at `start` hides: its lines after the first. `None` if it has none.
    pub(super) fn hidden_by_folding(&self, start: usize) -> Option<Range<usize>> {
        let rule = self.syntax.rule_at(start)?;
        let hidden = self.line_end(rule.head.start)..self.line_end(rule.end);
        (!hidden.is_empty()).then_some(hidden)
    }

    pub(super) fn can_fold(&self, start: usize) -> bool {
        self.hidden_by_folding(start).is_some()
    }

    pub(super) fn is_folded(&self, start: usize) -> bool {
        self.folds.binary_search(&start).is_ok()
    }

    /// The first folded rule that starts within `bytes`, or at their end.
    pub(super) fn fold_within(&self, bytes: Range<usize>) -> Option<usize> {
        let first = self.folds.partition_point(|start| *start < bytes.start);
        let start = *self.folds.get(first)?;
        (start <= bytes.end).then_some(start)
    }

    /// Folds or unfolds the rule on the line of `offset`. Says whether it has more than one line.
    pub fn toggle_fold(&mut self, offset: usize) -> bool {
        let Some(start) = self.rule_on_line(offset) else {
            return false;
        };
        if !self.can_fold(start) {
            return false;
        }
        match self.folds.binary_search(&start) {
            Ok(at) => {
                self.folds.remove(at);
            }
            Err(at) => {
                self.select(Cursor::at(start));
                self.folds.insert(at, start);
            }
        }
        self.view.forget_rows();
        true
    }

    /// The rule at the end of the line, or else at its start, or else anywhere on it.
    fn rule_on_line(&self, offset: usize) -> Option<usize> {
        let line = self.line_start(offset)..self.line_end(offset);
        let rule = self
            .syntax
            .rule_at(line.end)
            .or_else(|| self.syntax.rule_at(line.start))
            .or_else(|| self.syntax.rule_on(line))?;
        Some(rule.head.start)
    }

    /// Unfolds every rule if any is folded, and else folds them all.
    pub fn toggle_all_folds(&mut self) {
        let mut folds = Vec::new();
        if self.folds.is_empty() {
            folds.extend(self.syntax.rules.iter().map(|rule| rule.head.start));
            folds.retain(|start| self.can_fold(*start));
        }
        let head = self.cursor().head;
        let rule = self.syntax.rule_at(head);
        self.select(Cursor::at(rule.map_or(head, |rule| rule.head.start)));
        self.folds = folds;
        self.view.forget_rows();
    }

    /// Unfolds what hides `offset`, and scrolls to it when the editor is next fitted.
    pub fn reveal(&mut self, offset: usize) {
        let offset = self.text.floor_char_boundary(offset);
        if let Some(at) = self.fold_hiding(offset) {
            self.folds.remove(at);
            self.view.forget_rows();
        }
        self.view.scroll_target = Some(offset);
    }

    /// The index in `folds` of the one that hides `offset`.
    fn fold_hiding(&self, offset: usize) -> Option<usize> {
        let folds_before = self.folds.partition_point(|start| *start < offset);
        let at = folds_before.checked_sub(1)?;
        let hidden = self.hidden_by_folding(self.folds[at])?;
        (hidden.start < offset && offset <= hidden.end).then_some(at)
    }
}
