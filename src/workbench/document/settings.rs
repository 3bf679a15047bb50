//! Changes to how the grammar is read that can be undone, in turn with the edits of a text.
//!
//! An editor's history holds only the number of such a change. The document keeps the value that
//! it replaced, and undoing or redoing swaps that with the present one.

use std::mem;

use super::Document;
use crate::notation::{Notation, Switch};
use crate::workbench::editor::Editor;
use crate::workbook::GrammarSection;

/// A value for a part of the workbook's grammar section.
pub enum Setting {
    Notation(Option<Notation>),
    Start(Option<String>),
    Switches {
        assume: Vec<Switch>,
        skip_whitespace: Option<bool>,
    },
}

impl Setting {
    /// The switches of `section`, with one more settled.
    pub fn settling(switch: Switch, section: &GrammarSection) -> Self {
        let mut settled = section.clone();
        settled.settle(switch);
        Self::Switches {
            assume: settled.assume,
            skip_whitespace: settled.skip_whitespace,
        }
    }
}

impl Document {
    /// Makes a setting, as a step in the history of the editor that `editor_of` gives.
    pub fn set(&mut self, setting: Setting, editor_of: impl FnOnce(&mut Self) -> &mut Editor) {
        let number = self.settings.len();
        self.settings.push(setting);
        self.swap_setting(number);
        editor_of(self).note_setting(number);
    }

    /// Undoes or redoes the setting with this number.
    pub fn swap_setting(&mut self, number: usize) {
        let section = &mut self.workbook.grammar;
        match &mut self.settings[number] {
            Setting::Notation(notation) => mem::swap(notation, &mut section.notation),
            Setting::Start(start) => mem::swap(start, &mut section.start),
            Setting::Switches {
                assume,
                skip_whitespace,
            } => {
                mem::swap(assume, &mut section.assume);
                mem::swap(skip_whitespace, &mut section.skip_whitespace);
            }
        }
    }
}
