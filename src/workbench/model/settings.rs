//! The one way to change how the grammar is read or what it means, for hints and pickers alike.

use super::Model;
use crate::workbench::action::Action;
use crate::workbench::document::{Direction, Document, Setting};
use crate::workbench::surface::Pane;

impl Model {
    /// Makes a setting, as a step in the grammar's history.
    pub fn set(&mut self, setting: &Setting) {
        self.set_in(Pane::Grammar, setting);
    }

    /// Makes a setting, as a step in the history of one of the two editors, and tells of it.
    pub fn set_in(&mut self, pane: Pane, setting: &Setting) {
        let is_changed = match pane {
            Pane::Grammar => self.document.set(setting, Document::grammar),
            _ => self.document.set(setting, |own| &mut own.expression),
        };
        if !is_changed {
            return;
        }
        self.changed();
        let is_loose = self.document.home.is_none();
        let advice = match setting {
            Setting::Notation(Some(notation)) if is_loose => {
                format!(" Save it as .{} to keep that.", notation.extension())
            }
            Setting::Switch(_) | Setting::Meaning(_) | Setting::Formula { .. } if is_loose => {
                " Save a workbook to keep that.".to_owned()
            }
            Setting::CurrentReaders => " Its language may differ: see to its tests.".to_owned(),
            _ => String::new(),
        };
        let is_at_hand = pane != Pane::Grammar || self.focus() == pane;
        let place = if is_at_hand { "" } else { " in the grammar" };
        let undo = self.hint(Action::Undo);
        let words = setting.in_words();
        self.say(format!("Now {words}.{advice} {undo}{place} undoes it."));
    }

    /// Undoes or redoes the setting with this number, and tells of it.
    pub fn retrace_setting(&mut self, number: usize, direction: Direction) {
        let Some(words) = self.document.retrace_setting(number, direction) else {
            return self
                .say("That step was a setting that has been replaced since. It is skipped.");
        };
        self.changed();
        self.say(match direction {
            Direction::Undo => format!("Undid the choice that {words}."),
            Direction::Redo => format!("Now {words} again."),
        });
    }
}
