//! The form of constraints. It knows the kinds of value that they take, and no one constraint.
//!
//! ```text
//! ╭ Constraints ───────────────────────╮
//! │ start   expr (automatic)           │
//! │ include factor                     │
//! │ depth   6 … 8     can be 3 or more │
//! │ tokens  9 … 7                      │
//! │  ✗ the minimum is above the maximum│
//! │ type    int  value 0..20           │
//! │ given   x = 3                      │
//! ```

mod form;
mod meaning;
mod rules;

use std::ops::Range;

use crossterm::event::KeyCode;
use form::{FormField, Subject, constrain};
use ratatui::layout::{Position, Rect};

pub use rules::start_picker;

use crate::generate::{PhraseKind, Setting};
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::document::Document;
use crate::workbench::keys::Key;
use crate::workbench::model::{Component, Model, News, Popup, Wheel};
use crate::workbench::paint::{indent, line, scroll_to, width, wrapped};
use crate::workbench::popups::Picker;
use crate::workbench::surface::{Pane, Spot, Surface, inside};
use crate::workbench::theme::Role;

/// The greatest `u64` has as many.
const MOST_DIGITS: usize = 20;
/// More than any number or name that is meant for a field.
const MOST_PASTED: usize = 30;
/// The mark of the selected row, and the longest label with a space.
const LABEL_COLUMNS: usize = 9;
/// A long message must leave room for the fields.
const MOST_MESSAGE_ROWS: usize = 5;

enum Row {
    Fields(Range<usize>),
    Message(Role, String),
}

pub struct ConstraintsPane {
    fields: Vec<FormField>,
    selected: usize,
    /// Whether the next character replaces the field's text.
    is_fresh: bool,
    rows: Vec<Row>,
    top: usize,
}

impl ConstraintsPane {
    pub fn new(document: &Document) -> Self {
        Self {
            fields: form::fields(document),
            selected: 0,
            is_fresh: true,
            rows: Vec::new(),
            top: 0,
        }
    }

    /// The rows that it takes without any message, with its border.
    pub fn height(&self, model: &Model) -> usize {
        self.fields_by_row(model).len() + 2
    }

    /// The numbers of the fields that are shown, a row at a time.
    fn fields_by_row(&self, model: &Model) -> Vec<Range<usize>> {
        let shows_meaning = meaning::is_wanted(model);
        let mut rows = Vec::new();
        let mut numbers = 0..0;
        for fields in self.fields.chunk_by(|one, next| one.label == next.label) {
            numbers = numbers.end..numbers.end + fields.len();
            if shows_meaning || !fields[0].is_on_meaning() {
                rows.push(numbers.clone());
            }
        }
        rows
    }

    fn shown_fields(&self, model: &Model) -> impl DoubleEndedIterator<Item = usize> + use<> {
        self.fields_by_row(model).into_iter().flatten()
    }

    fn field(&self) -> &FormField {
        &self.fields[self.selected]
    }

    fn select(&mut self, field: usize) {
        self.selected = field.min(self.fields.len() - 1);
        self.is_fresh = true;
    }

    fn go(&mut self, action: Action, model: &Model) {
        let mut shown = self.shown_fields(model);
        let target = match action {
            Action::Up | Action::Left => shown.rfind(|at| *at < self.selected),
            Action::Down | Action::Right => shown.find(|at| *at > self.selected),
            Action::Home | Action::Top | Action::PageUp => shown.next(),
            _ => shown.next_back(),
        };
        self.select(target.unwrap_or(self.selected));
    }

    /// The list that the selected field's value is chosen from, if it has one.
    fn picker(&self, model: &Model) -> Option<Picker> {
        if self.field().subject == Subject::Start {
            return Some(rules::start_picker(model));
        }
        let constraint = self.field().constraint()?;
        match &constraint.setting {
            Setting::Rules(list) => Some(rules::list_picker(model, list)),
            Setting::Pools => Some(rules::pool_picker(model)),
            Setting::Phrase(phrase) if phrase.kind == PhraseKind::Type => {
                Some(meaning::type_picker(model, phrase))
            }
            Setting::Choice(choice) => Some(meaning::choice_picker(model, constraint.help, choice)),
            Setting::Bound(_)
            | Setting::Phrase(_)
            | Setting::Declarations(_)
            | Setting::Toggle(_) => None,
        }
    }

    /// Changes a field that is no number, or opens its list or its prompt with what is `typed`.
    fn open(&self, typed: &str, model: &mut Model) {
        if let Some(mut picker) = self.picker(model) {
            picker.paste(&shortened(typed), model);
            return model.show(picker);
        }
        match self.field().setting() {
            Some(Setting::Phrase(phrase)) => meaning::ask_for_value(model, phrase, typed),
            Some(Setting::Declarations(list)) => meaning::change_declarations(model, list, typed),
            Some(Setting::Toggle(toggle)) if typed.is_empty() => {
                constrain(model, |own| toggle.set(own, !toggle.get(own)));
            }
            _ => {}
        }
    }

    fn change(&mut self, model: &mut Model) {
        if self.field().is_number() {
            self.go(Action::Down, model);
        } else {
            self.open("", model);
        }
    }

    fn type_text(&mut self, text: &str, model: &mut Model) {
        if !self.field().is_number() {
            return self.open(text.trim(), model);
        }
        for character in text.chars().take(MOST_PASTED) {
            let mut typed = if self.is_fresh {
                String::new()
            } else {
                self.field().typed.clone()
            };
            if typed.len() < MOST_DIGITS {
                typed.push(character);
            }
            self.set_typed(typed, model);
        }
    }

    fn set_typed(&mut self, text: String, model: &mut Model) {
        self.fields[self.selected].set_typed(text, model);
        self.is_fresh = false;
    }

    /// A list loses its last entry, and any other field that is no number its value.
    fn erase(&mut self, code: KeyCode, model: &mut Model) {
        match self.field().setting() {
            Some(Setting::Rules(list)) => rules::remove_last(model, list),
            Some(Setting::Pools) => self.change(model),
            Some(Setting::Phrase(phrase)) => constrain(model, |own| phrase.set(own, None)),
            Some(Setting::Declarations(list)) => meaning::remove_last(model, list),
            Some(Setting::Toggle(toggle)) => constrain(model, |own| toggle.set(own, false)),
            Some(Setting::Choice(choice)) => constrain(model, |own| choice.set(own, None)),
            None if self.field().subject == Subject::Start => rules::set_start(model, None),
            Some(Setting::Bound(_)) | None => self.erase_digits(code, model),
        }
    }

    /// Backspace takes a digit off a number, and Delete all of them.
    fn erase_digits(&mut self, code: KeyCode, model: &mut Model) {
        let mut typed = String::new();
        if code == KeyCode::Backspace {
            typed.clone_from(&self.field().typed);
            typed.pop();
        }
        self.set_typed(typed, model);
    }

    /// An empty field starts from what the present expression has.
    fn nudge(&mut self, by: i64, model: &mut Model) {
        let field = self.field();
        if !field.is_number() {
            return;
        }
        let present = match (field.bound(), &model.results.made) {
            (Some(bound), Some(made)) => bound.measure.of(&made.item),
            (Some(_), None) => 0,
            (None, _) => model.document.seed,
        };
        let number = field
            .typed
            .parse()
            .unwrap_or(present)
            .saturating_add_signed(by);
        self.set_typed(number.to_string(), model);
        self.is_fresh = true;
    }

    /// The rows, and those to keep in view: the selected field's, or without the focus the first
    /// field that has a message.
    fn lay_out(&self, columns: usize, model: &Model) -> (Vec<Row>, Option<Range<usize>>) {
        let has_focus = model.focus() == Pane::Constraints;
        let mut rows = Vec::new();
        let mut wanted = None;
        for numbers in self.fields_by_row(model) {
            let fields = &self.fields[numbers.clone()];
            let first = rows.len();
            let parts = self.wrapped_row(numbers.clone(), columns, model);
            rows.extend(parts.into_iter().map(Row::Fields));
            let first_message = rows.len();
            for (role, text) in fields.iter().filter_map(|field| field.message(model)) {
                let texts = wrapped(&format!("  {text}"), columns).into_iter();
                rows.extend(
                    texts
                        .take(MOST_MESSAGE_ROWS)
                        .map(|text| Row::Message(role, text)),
                );
            }
            let has_message = rows.len() > first_message;
            let is_wanted = if has_focus {
                numbers.contains(&self.selected)
            } else {
                has_message
            };
            if is_wanted && wanted.is_none() {
                wanted = Some(first..rows.len());
            }
        }
        (rows, wanted)
    }

    /// Breaks a row before each field on meaning that has no room in it.
    fn wrapped_row(
        &self,
        numbers: Range<usize>,
        columns: usize,
        model: &Model,
    ) -> Vec<Range<usize>> {
        let mut parts = Vec::new();
        let mut start = numbers.start;
        let mut taken = LABEL_COLUMNS + width(&self.fields[start].shown(model).1);
        for at in numbers.clone().skip(1) {
            let field = &self.fields[at];
            let own = width(&field.lead()) + width(&field.shown(model).1);
            if field.is_on_meaning() && taken + own > columns {
                parts.push(start..at);
                start = at;
                taken = LABEL_COLUMNS;
            }
            taken += own;
        }
        parts.push(start..numbers.end);
        parts
    }

    /// The label of a row that begins with this field, which may go on from the row above.
    fn label(&self, at: usize) -> String {
        let field = &self.fields[at];
        if at > 0 && self.fields[at - 1].label == field.label {
            field.lead().trim().to_owned()
        } else {
            field.label.to_owned()
        }
    }

    fn draw_fields(
        &self,
        numbers: Range<usize>,
        area: Rect,
        model: &Model,
        surface: &mut Surface<'_>,
    ) {
        let selected = (model.focus() == Pane::Constraints).then_some(self.selected);
        let first = &self.fields[numbers.start];
        let is_here = selected.is_some_and(|at| numbers.contains(&at));
        let (sign, role) = if is_here {
            ('▶', Role::Focus)
        } else {
            (' ', Role::Text)
        };
        let label = format!("{sign}{}", self.label(numbers.start));
        let mut rest = surface
            .canvas
            .text(area, &format!("{label:LABEL_COLUMNS$}"), role);
        surface.spots.add(area, Spot::Item(numbers.start));
        if numbers.len() == 1 {
            rest = surface.canvas.text(rest, first.end_in_words(), Role::Muted);
        }
        for at in numbers.clone() {
            let field = &self.fields[at];
            let from_lead = rest;
            if at > numbers.start {
                let role = if field.is_number() {
                    Role::Muted
                } else {
                    Role::Text
                };
                rest = surface.canvas.text(rest, &field.lead(), role);
            }
            let spot = if field.is_number() { rest } else { from_lead };
            surface.spots.add(spot, Spot::Item(at));
            let (mut role, text) = field.shown(model);
            let is_being_typed = !self.is_fresh && !field.typed.is_empty();
            if selected == Some(at) && is_being_typed {
                surface.cursor = Some(Position::new(indent(rest, width(&text)).x, rest.y));
            } else if selected == Some(at) {
                role = Role::Selection;
            }
            rest = surface.canvas.text(rest, &text, role);
        }
        let between_spaces = rest.width.saturating_sub(2);
        if let Some(fitting) = first.fitting(model, between_spaces.into()) {
            surface.right_aligned(rest, &line(Role::Muted, fitting));
        }
    }
}

fn shortened(typed: &str) -> String {
    typed.chars().take(MOST_PASTED).collect()
}

impl Component for ConstraintsPane {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        if self.field().is_on_meaning() && !meaning::is_wanted(model) {
            self.go(Action::Down, model);
        }
        let room = inside(area);
        let height = usize::from(room.height);
        let (rows, wanted) = self.lay_out(room.width.into(), model);
        if let Some(wanted) = wanted {
            scroll_to(&mut self.top, wanted, height);
        }
        self.top = self.top.min(rows.len().saturating_sub(height));
        self.rows = rows;
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        surface.frame(area, "Constraints", model.takes_keys(Pane::Constraints));
        surface.scroll_position(inside(area), self.top, self.rows.len());
        for (row, area) in self.rows[self.top..].iter().zip(inside(area).rows()) {
            match row {
                Row::Fields(numbers) => self.draw_fields(numbers.clone(), area, model, surface),
                Row::Message(role, text) => {
                    surface.canvas.text(area, text, *role);
                }
            }
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Constraints]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        match action {
            Action::Change => self.change(model),
            // In a value, this key is a minus sign.
            Action::Decrease if self.field().is_value() => self.open("-", model),
            Action::Increase => self.nudge(1, model),
            Action::Decrease => self.nudge(-1, model),
            _ if action.is_move() => self.go(action, model),
            _ => return false,
        }
        true
    }

    fn press(&mut self, key: Key, model: &mut Model) {
        if let Some(character) = key.character() {
            self.type_text(&character.to_string(), model);
        } else if matches!(key.code, KeyCode::Backspace | KeyCode::Delete) {
            self.erase(key.code, model);
        }
    }

    fn paste(&mut self, text: &str, model: &mut Model) {
        if !text.trim().is_empty() {
            self.type_text(text.trim(), model);
        }
    }

    fn click(&mut self, spot: Spot, model: &mut Model) {
        if let Spot::Item(field) = spot {
            self.select(field);
            if !self.field().is_number() {
                self.open("", model);
            }
        }
    }

    /// The pane has few rows, so it scrolls by one.
    fn scroll(&mut self, wheel: Wheel, _: &mut Model) {
        self.top = self.top.saturating_add_signed(wheel.rows().signum());
    }

    fn hear(&mut self, news: &News, model: &mut Model) {
        match news {
            News::Opened | News::WorkbookReloaded => *self = Self::new(&model.document),
            News::FocusMoved => self.is_fresh = true,
            News::SeedChanged => {
                for field in self
                    .fields
                    .iter_mut()
                    .filter(|field| field.subject == Subject::Seed)
                {
                    field.typed = model.document.seed.to_string();
                }
            }
            _ => {}
        }
    }

    fn favourites(&self, _: &Model) -> Vec<Action> {
        vec![Action::Generate]
    }

    fn is_useful(&self, action: Action, _: &Model) -> bool {
        match action {
            Action::Increase | Action::Decrease => self.field().is_number(),
            Action::Change => !self.field().is_number(),
            _ => true,
        }
    }
}
