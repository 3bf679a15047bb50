//! Changes to how the grammar is read that can be undone, in turn with the edits of a text.
//!
//! An editor's history holds only the number of such a change, and the document keeps the rest.
//! There are several histories, so a change may be undone out of turn. It then gives way to any
//! later choice of the same thing.

use super::Document;
use crate::notation::{Notation, Readers, Switch};
use crate::workbench::editor::Editor;
use crate::workbook::GrammarSection;

/// A choice of how the grammar is read. `None` leaves it to the grammar.
pub enum Setting {
    Notation(Option<Notation>),
    Start(Option<String>),
    Switch(Switch),
    /// Forgets all the switches.
    NoSwitches,
    SkipWhitespace(Option<bool>),
    CurrentReaders,
}

impl Setting {
    /// What holds once it is made.
    pub fn in_words(&self) -> String {
        match self {
            Self::Notation(Some(notation)) => format!("it is read as {}", notation.title),
            Self::Notation(None) => "the notation is automatic".to_owned(),
            Self::Start(Some(name)) => format!("the start rule is `{name}`"),
            Self::Start(None) => "the start rule is the grammar's own".to_owned(),
            Self::Switch(switch) => switch.in_words().to_owned(),
            Self::NoSwitches => "all assumptions are automatic".to_owned(),
            Self::SkipWhitespace(Some(true)) => "a grammar without a lexer skips spaces".to_owned(),
            Self::SkipWhitespace(_) => "spaces count".to_owned(),
            Self::CurrentReaders => "it is read by its habits".to_owned(),
        }
    }

    fn write_to(&self, section: &mut GrammarSection) {
        match self {
            Self::Notation(notation) => section.notation = *notation,
            Self::Start(start) => section.start.clone_from(start),
            Self::Switch(switch) => section.settle(*switch),
            Self::NoSwitches => {
                section.assume.clear();
                section.skip_whitespace = None;
            }
            Self::SkipWhitespace(skips) => section.skip_whitespace = *skips,
            Self::CurrentReaders => section.readers = Readers::Current,
        }
    }
}

/// A setting that has been made.
pub struct SettingStep {
    words: String,
    before: GrammarSection,
    after: GrammarSection,
}

/// Which way a step of a history is taken.
#[derive(Clone, Copy)]
pub enum Direction {
    Undo,
    Redo,
}

impl Document {
    /// Makes a setting, as a step in the history of the editor that `editor_of` gives. Says whether
    /// it has changed anything.
    pub fn set(&mut self, setting: &Setting, editor_of: fn(&mut Self) -> &mut Editor) -> bool {
        let before = self.workbook.grammar.clone();
        setting.write_to(&mut self.workbook.grammar);
        if self.workbook.grammar == before {
            return false;
        }
        let number = self.settings.len();
        self.settings.push(Some(SettingStep {
            words: setting.in_words(),
            before,
            after: self.workbook.grammar.clone(),
        }));
        editor_of(self).note_setting(number);
        true
    }

    /// Undoes or redoes the setting with this number, and gives its words. Nothing is done if it is
    /// void, or has been overruled.
    pub fn retrace_setting(&mut self, number: usize, direction: Direction) -> Option<String> {
        let step = self.settings[number].as_ref()?;
        let (from, to) = match direction {
            Direction::Undo => (&step.after, &step.before),
            Direction::Redo => (&step.before, &step.after),
        };
        let now = &self.workbook.grammar;
        self.workbook.grammar = GrammarSection {
            notation: moved(now, from, to, |own| &own.notation)?,
            start: moved(now, from, to, |own| &own.start)?,
            readers: moved(now, from, to, |own| &own.readers)?,
            assume: moved(now, from, to, |own| &own.assume)?,
            skip_whitespace: moved(now, from, to, |own| &own.skip_whitespace)?,
            ..now.clone()
        };
        Some(step.words.clone())
    }

    /// The settings that were made so far can no longer be undone or redone.
    pub fn void_settings(&mut self) {
        self.settings.fill_with(|| None);
    }
}

/// A field's value after a step between two sections. `None` if the step changes the field, but
/// something else has done so since.
fn moved<T: Clone + PartialEq>(
    now: &GrammarSection,
    from: &GrammarSection,
    to: &GrammarSection,
    field: fn(&GrammarSection) -> &T,
) -> Option<T> {
    if field(from) == field(to) {
        return Some(field(now).clone());
    }
    (field(now) == field(from)).then(|| field(to).clone())
}
