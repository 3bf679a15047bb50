//! Changes to how the grammar is read and what it means, which can be undone in turn with the edits
//! of a text.
//!
//! An editor's history holds only the number of such a change, and the document keeps the rest.
//! There are several histories, so a change may be undone out of turn. It then gives way to any
//! later choice of the same thing.

use super::Document;
use crate::meaning::shape_key;
use crate::notation::{Notation, Readers, Switch};
use crate::workbench::editor::Editor;
use crate::workbook::{GrammarSection, MeaningSection, Workbook};

/// A choice of how the grammar is read or what it means. `None` leaves it to the grammar.
pub enum Setting {
    Notation(Option<Notation>),
    Start(Option<String>),
    Switch(Switch),
    /// Forgets all the switches.
    NoSwitches,
    SkipWhitespace(Option<bool>),
    CurrentReaders,
    Meaning(Option<String>),
    Formula {
        shape: String,
        formula: Option<String>,
    },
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
            Self::Meaning(Some(name)) => format!("its meaning is `{name}`"),
            Self::Meaning(None) => "its meaning is the grammar's own".to_owned(),
            Self::Formula { shape, formula } => match formula {
                Some(formula) => format!("`{shape}` means `{formula}`"),
                None => format!("`{shape}` has no formula"),
            },
        }
    }

    fn write_to(&self, workbook: &mut Workbook) {
        let section = &mut workbook.grammar;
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
            Self::Meaning(name) => workbook.meaning.language.clone_from(name),
            Self::Formula { shape, formula } => {
                let formulas = &mut workbook.meaning.formulas;
                // The key stays as the user has spelled it, and so keeps its comments.
                let known = formulas
                    .keys()
                    .find(|own| shape_key(own) == shape_key(shape));
                let key = known.unwrap_or(shape).clone();
                match formula {
                    Some(formula) => formulas.insert(key, formula.clone()),
                    None => formulas.remove(&key),
                };
            }
        }
    }
}

/// The parts of a workbook that settings change.
#[derive(PartialEq)]
struct Sections {
    grammar: GrammarSection,
    meaning: MeaningSection,
}

impl Sections {
    fn of(workbook: &Workbook) -> Self {
        Self {
            grammar: workbook.grammar.clone(),
            meaning: workbook.meaning.clone(),
        }
    }
}

/// A setting that has been made.
pub struct SettingStep {
    words: String,
    before: Sections,
    after: Sections,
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
        let before = Sections::of(&self.workbook);
        setting.write_to(&mut self.workbook);
        let after = Sections::of(&self.workbook);
        if after == before {
            return false;
        }
        let number = self.settings.len();
        self.settings.push(Some(SettingStep {
            words: setting.in_words(),
            before,
            after,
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
        let now = &Sections::of(&self.workbook);
        let grammar = GrammarSection {
            notation: moved(now, from, to, |own| &own.grammar.notation)?,
            start: moved(now, from, to, |own| &own.grammar.start)?,
            readers: moved(now, from, to, |own| &own.grammar.readers)?,
            assume: moved(now, from, to, |own| &own.grammar.assume)?,
            skip_whitespace: moved(now, from, to, |own| &own.grammar.skip_whitespace)?,
            ..now.grammar.clone()
        };
        self.workbook.meaning = MeaningSection {
            language: moved(now, from, to, |own| &own.meaning.language)?,
            formulas: moved(now, from, to, |own| &own.meaning.formulas)?,
        };
        self.workbook.grammar = grammar;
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
    now: &Sections,
    from: &Sections,
    to: &Sections,
    field: fn(&Sections) -> &T,
) -> Option<T> {
    if field(from) == field(to) {
        return Some(field(now).clone());
    }
    (field(now) == field(from)).then(|| field(to).clone())
}
