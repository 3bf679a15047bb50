//! What of a document is not on disk yet.

use super::{Buffer, Document, file_name};
use crate::notation::stem;
use crate::workbench::journal::{self, Snapshot};
use crate::workbook::Workbook;

impl Document {
    /// Without a workbook file, constraints are settings of the moment, and only what was made
    /// counts.
    pub fn has_unsaved_workbook(&self) -> bool {
        let now = &self.workbook;
        let saved = &self.saved_workbook;
        if self.home.is_some() {
            now != saved || self.inline_files().any(Buffer::is_changed)
        } else {
            now.tests != saved.tests
                || now.expressions != saved.expressions
                || now.tree != saved.tree
                || now.meaning.formulas != saved.meaning.formulas
        }
    }

    /// A typed text is safe if it is in its file or in the workbook, or can be generated again.
    pub fn has_unsaved_text(&self) -> bool {
        let text = self.expression.text();
        if !self.is_typed || text.trim().is_empty() || self.recalled().is_some() {
            return false;
        }
        let is_in_file = self
            .text_file
            .as_ref()
            .is_some_and(|file| file.text == text);
        let is_test = self.workbook.tests.iter().any(|test| test.text == text);
        let is_kept = self
            .workbook
            .expressions
            .iter()
            .any(|kept| kept.text == text);
        let is_in_workbook = self.saved_workbook.typed.as_deref() == Some(text);
        !(is_in_file || is_test || is_kept || is_in_workbook)
    }

    /// Whether there is a typed text to save that has no file of its own.
    pub fn has_text_for_workbook(&self) -> bool {
        self.text_file.is_none() && self.has_unsaved_text()
    }

    /// The typed text that a workbook gets if it is saved now. The one that it has stays until
    /// another is typed or the pane is emptied.
    pub fn typed_to_save(&self) -> Option<String> {
        let text = self.expression.text();
        if self.has_text_for_workbook() {
            Some(text.to_owned())
        } else if self.is_typed && text.trim().is_empty() {
            None
        } else {
            self.workbook.typed.clone()
        }
    }

    /// The declarations that go with that text.
    pub fn typed_given_to_save(&self) -> Vec<String> {
        match self.typed_to_save() {
            Some(text) if text == self.expression.text() => self.used_declarations(),
            Some(_) => self.workbook.typed_given.clone(),
            None => Vec::new(),
        }
    }

    /// The names of all that has unsaved changes.
    pub fn unsaved(&self) -> Vec<String> {
        let mut names: Vec<String> = self
            .changed_files()
            .map(|file| file_name(&file.name))
            .collect();
        if self.has_unsaved_workbook() {
            names.push("the workbook".to_owned());
        }
        if self.has_unsaved_text() {
            names.push("the typed text".to_owned());
        }
        names
    }

    pub fn changed_files(&self) -> impl Iterator<Item = &Buffer> {
        self.files.iter().filter(|file| file.is_changed())
    }

    /// The grammar's files that have no file of their own on disk.
    pub fn inline_files(&self) -> impl Iterator<Item = &Buffer> {
        self.files.iter().filter(|file| file.stored.is_none())
    }

    /// The workbook with its seed, and with all of its grammar inside.
    pub fn whole_workbook(&self) -> Workbook {
        let sources: Vec<_> = self.files.iter().map(Buffer::source).collect();
        let mut workbook = self.workbook.clone();
        workbook.embed(&sources);
        workbook.set_seed(Some(self.seed));
        workbook
    }

    /// All that would be lost if the process ended now, if anything would.
    pub fn snapshot(&self) -> Option<Box<Snapshot>> {
        if self.unsaved().is_empty() {
            return None;
        }
        let changed = self.changed_files().map(|file| stem(&file.name).to_owned());
        let on_disk = self
            .stored()
            .map(|stored| (stored.path.clone(), stored.text.clone()));
        Some(Box::new(Snapshot {
            version: journal::VERSION,
            workbook: self.whole_workbook(),
            opened: self.opened().map(ToOwned::to_owned),
            changed: changed.collect(),
            on_disk: on_disk.collect(),
            typed: self.is_typed.then(|| self.expression.text().to_owned()),
            typed_given: self.used_declarations(),
        }))
    }
}
