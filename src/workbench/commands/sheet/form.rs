//! The form's state and its keys. Each change is remembered at once, so the form can close for a
//! list or a question and open again as it was.

use clap::ValueEnum;
use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::layout::Rect;

use super::preview::{FirstExercise, Preview};
use super::values::{Entries, Fault, Field};
use super::{view, writing};
use crate::exercise::{ExerciseKind, SheetFormat};
use crate::source::Diagnostic;
use crate::workbench::input::Input;
use crate::workbench::keys::Key;
use crate::workbench::model::{KeyHint, Model, Popup, SheetSource, Then};
use crate::workbench::popups::{Choice, Picker};
use crate::workbench::surface::Surface;

/// The number of the button among the form's spots. The fields have those before it.
pub const WRITE_BUTTON: usize = Field::ALL.len();
/// Less than the preview shows on a small screen, so that paging skips nothing.
const PREVIEW_PAGE_ROWS: usize = 5;

pub struct SheetForm {
    pub(super) entries: Entries,
    pub(super) field: Field,
    /// The text of that field, if it is one to type in.
    pub(super) input: Input,
    /// `None` while a number will not do.
    pub(super) preview: Option<Preview>,
    /// Why the sheet was not written, or cannot be previewed.
    pub(super) fault: Option<String>,
    /// The first line of the preview that is shown.
    pub(super) top: usize,
}

/// One value of a field that is chosen from a list.
#[derive(Clone, Copy, PartialEq)]
enum Value {
    Kind(ExerciseKind),
    Source(SheetSource),
    Format(SheetFormat),
}

impl Value {
    fn put_in(self, entries: &mut Entries) {
        match self {
            Self::Kind(kind) => entries.values.kind = kind,
            Self::Source(source) => entries.values.source = source,
            Self::Format(format) => entries.set_format(format),
        }
    }

    fn is_in(self, entries: &Entries) -> bool {
        match self {
            Self::Kind(kind) => entries.values.kind == kind,
            Self::Source(source) => entries.source() == source,
            Self::Format(format) => entries.values.format == format,
        }
    }

    /// Its row in the list of `field`, which leads back to the form.
    fn choice(self, field: Field, entries: &Entries) -> Choice {
        let (label, detail) = match self {
            Self::Kind(kind) => (kind.summary().to_owned(), kind.name().to_owned()),
            Self::Source(source) => (entries.source_in_words(source), String::new()),
            Self::Format(format) => (format.name().to_owned(), format!(".{}", format.extension())),
        };
        let mut chosen = entries.clone();
        self.put_in(&mut chosen);
        Choice::new(label, detail, move |model| {
            model.remembered.sheet = chosen.values;
            SheetForm::open(model, field);
        })
    }
}

impl SheetForm {
    pub(super) fn open(model: &mut Model, field: Field) {
        let entries = Entries::of(model);
        let mut form = Self {
            input: Input::new(&entries.text(field)),
            entries,
            field,
            preview: None,
            fault: None,
            top: 0,
        };
        form.refresh(model);
        model.show(form);
    }

    /// Remembers the values, and starts another preview if they make another sheet.
    fn refresh(&mut self, model: &mut Model) {
        model.remembered.sheet.clone_from(&self.entries.values);
        self.entries = Entries::of(model);
        match self.entries.request(model) {
            Ok(request) => {
                self.fault = None;
                let is_present = |preview: &Preview| preview.is_of(&request, model);
                if !self.preview.as_ref().is_some_and(is_present) {
                    self.preview = Some(Preview::start(request, model));
                    self.top = 0;
                }
            }
            Err(fault) => {
                self.preview = None;
                self.fault = Some(fault.message);
            }
        }
    }

    pub(super) fn take_preview(&mut self, outcome: Result<FirstExercise, Diagnostic>) {
        if let Some(preview) = &mut self.preview {
            preview.outcome = Some(outcome);
        }
    }

    pub(super) fn blame(&mut self, fault: Fault) {
        self.select(fault.field);
        self.fault = Some(fault.message);
    }

    fn select(&mut self, field: Field) {
        self.field = field;
        self.input = Input::new(&self.entries.text(field));
    }

    fn move_by(&mut self, step: isize) {
        self.select(Field::ALL[around(self.field as usize, step, Field::ALL.len())]);
    }

    /// The values that the selected field can have, and which of them it has.
    fn options(&self) -> (Vec<Value>, usize) {
        let options = match self.field {
            Field::Kind => self.entries.kinds().map(Value::Kind).collect(),
            Field::Format => {
                let formats = SheetFormat::value_variants().iter().copied();
                formats.map(Value::Format).collect()
            }
            Field::Source if self.entries.kept > 0 => {
                Vec::from([SheetSource::Kept, SheetSource::Fresh].map(Value::Source))
            }
            _ => Vec::new(),
        };
        let at = options.iter().position(|value| value.is_in(&self.entries));
        (options, at.unwrap_or_default())
    }

    /// Takes the next value of a list, or the next number.
    fn turn(&mut self, step: isize, model: &mut Model) {
        let (options, at) = self.options();
        if !options.is_empty() {
            options[around(at, step, options.len())].put_in(&mut self.entries);
        } else if let Ok(number) = self.entries.number(self.field) {
            let next = number.saturating_add_signed(step).max(1);
            self.entries.set_text(self.field, &next.to_string());
        }
        self.select(self.field);
        self.refresh(model);
    }

    /// Shows the selected field's list, narrowed by `typed`, or else the form.
    fn show_list(self, typed: &str, model: &mut Model) {
        let (options, at) = self.options();
        if options.is_empty() {
            return model.show(self);
        }
        let field = self.field;
        let choices = options
            .iter()
            .map(|value| value.choice(field, &self.entries));
        let mut picker = Picker::new(field.label(), choices)
            .starting_at(at)
            .or(Then::new(move |model| Self::open(model, field)));
        if !typed.is_empty() {
            picker.paste(typed, model);
        }
        model.show(picker);
    }

    fn edit(&mut self, change: impl FnOnce(&mut Input), model: &mut Model) {
        let before = self.input.text().to_owned();
        change(&mut self.input);
        if self.input.text() != before {
            self.entries.set_text(self.field, self.input.text());
            self.refresh(model);
        }
    }

    fn submit(&mut self, model: &mut Model) {
        if let Some(Err(_)) = self.preview.as_ref().and_then(|own| own.outcome.as_ref()) {
            return model.complain("Nothing is written. The form says why.");
        }
        if let Err(fault) = writing::check_and_write(&self.entries, model) {
            self.blame(fault);
        }
    }
}

/// The place `step` further on in a ring of `count`.
fn around(at: usize, step: isize, count: usize) -> usize {
    (at + count).saturating_add_signed(step) % count
}

impl Popup for SheetForm {
    fn fit(&mut self, body: Rect) {
        self.top = self.top.min(view::furthest_top(self, body));
    }

    fn draw(&self, body: Rect, surface: &mut Surface<'_>) {
        view::draw(self, body, surface);
    }

    fn hints(&self) -> &'static [KeyHint] {
        const MOVE: KeyHint = ("↑↓", "move");
        const CHANGE: KeyHint = ("←→", "change");
        const TYPE: KeyHint = ("", "type to change");
        const WRITE: KeyHint = ("Enter", "write the sheet");
        const CLOSE: KeyHint = ("Esc", "close");
        match self.field {
            Field::Title | Field::File => &[MOVE, WRITE, CLOSE, TYPE],
            Field::Count | Field::Students => &[MOVE, WRITE, CLOSE, CHANGE],
            Field::Source if self.entries.kept == 0 => &[MOVE, WRITE, CLOSE],
            Field::Kind | Field::Source | Field::Format => {
                &[MOVE, WRITE, CLOSE, CHANGE, ("Space", "list")]
            }
        }
    }

    fn press(mut self: Box<Self>, key: Key, model: &mut Model) {
        let turns = !matches!(self.field, Field::Title | Field::File);
        match key.code {
            KeyCode::Esc => return,
            KeyCode::Enter => self.submit(model),
            KeyCode::Tab if key.modifiers.contains(KeyModifiers::SHIFT) => self.move_by(-1),
            KeyCode::Up => self.move_by(-1),
            KeyCode::Down | KeyCode::Tab => self.move_by(1),
            KeyCode::PageUp => self.top = self.top.saturating_sub(PREVIEW_PAGE_ROWS),
            KeyCode::PageDown => self.top += PREVIEW_PAGE_ROWS,
            KeyCode::Left if turns => self.turn(-1, model),
            KeyCode::Right if turns => self.turn(1, model),
            _ if !self.field.is_chosen() => self.edit(|input| input.press(key), model),
            _ => {
                if let Some(character) = key.character() {
                    return self.show_list(character.to_string().trim(), model);
                }
            }
        }
        model.show(*self);
    }

    fn choose(mut self: Box<Self>, at: usize, model: &mut Model) {
        if let Some(&field) = Field::ALL.get(at) {
            self.select(field);
            return self.show_list("", model);
        }
        self.submit(model);
        model.show(*self);
    }

    fn scroll(mut self: Box<Self>, notches: isize, model: &mut Model) {
        self.top = self.top.saturating_add_signed(notches);
        model.show(*self);
    }

    fn paste(&mut self, text: &str, model: &mut Model) {
        if !self.field.is_chosen() {
            self.edit(|input| input.paste(text), model);
        }
    }

    fn notice_change(&mut self, model: &mut Model) {
        let before = self.entries.text(self.field);
        self.refresh(model);
        if self.entries.text(self.field) != before {
            self.select(self.field);
        }
    }
}
