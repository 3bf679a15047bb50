//! The form of constraints. It knows the kinds of value that they take, and no one constraint.
//!
//! ```text
//! ╭ Constraints ───────────────────────╮
//! │ start   expr (automatic)           │
//! │ include factor                     │
//! │ depth   6 … 8     can be 3 or more │
//! │ tokens  9 … 7                      │
//! │  ✗ the minimum is above the maximum│
//! ```

mod form;
mod rules;

use std::ops::Range;

use crossterm::event::KeyCode;
use form::{FormField, Subject};
use ratatui::layout::{Position, Rect};

pub use rules::start_picker;

use crate::generate::Setting;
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
    pub fn height(&self) -> usize {
        self.fields_by_row().count() + 2
    }

    fn fields_by_row(&self) -> impl Iterator<Item = &[FormField]> {
        self.fields.chunk_by(|one, next| one.label == next.label)
    }

    fn field(&self) -> &FormField {
        &self.fields[self.selected]
    }

    fn select(&mut self, field: usize) {
        self.selected = field.min(self.fields.len() - 1);
        self.is_fresh = true;
    }

    fn go(&mut self, action: Action) {
        self.select(match action {
            Action::Up | Action::Left => self.selected.saturating_sub(1),
            Action::Down | Action::Right => self.selected + 1,
            Action::Home | Action::Top | Action::PageUp => 0,
            _ => usize::MAX,
        });
    }

    /// The list that the selected field's value is chosen from, unless that is a number.
    fn picker(&self, model: &Model) -> Option<Picker> {
        match self.field().subject {
            Subject::Start => Some(rules::start_picker(model)),
            Subject::Seed => None,
            Subject::Constraint(constraint) => match &constraint.setting {
                Setting::Rules(list) => Some(rules::list_picker(model, list)),
                Setting::Pools => Some(rules::pool_picker(model)),
                _ => None,
            },
        }
    }

    fn change(&mut self, model: &mut Model) {
        match self.picker(model) {
            Some(picker) => model.show(picker),
            None => self.go(Action::Down),
        }
    }

    /// Typing in a field that is no number opens its list, narrowed by what is typed.
    fn type_text(&mut self, text: &str, model: &mut Model) {
        if let Some(mut picker) = self.picker(model) {
            picker.paste(text.trim(), model);
            return model.show(picker);
        }
        for character in text.chars() {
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

    /// Backspace takes a digit off a number, and Delete all of them.
    fn erase(&mut self, code: KeyCode, model: &mut Model) {
        if let Subject::Constraint(constraint) = self.field().subject {
            match &constraint.setting {
                Setting::Rules(list) => return rules::remove_last(model, list),
                Setting::Pools => return self.change(model),
                _ => {}
            }
        } else if self.field().subject == Subject::Start {
            return rules::set_start(model, None);
        }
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
        let mut numbers = 0..0;
        for fields in self.fields_by_row() {
            numbers = numbers.end..numbers.end + fields.len();
            let first = rows.len();
            rows.push(Row::Fields(numbers.clone()));
            for (role, text) in fields.iter().filter_map(|field| field.message(model)) {
                let texts = wrapped(&format!("  {text}"), columns).into_iter();
                rows.extend(
                    texts
                        .take(MOST_MESSAGE_ROWS)
                        .map(|text| Row::Message(role, text)),
                );
            }
            let has_message = rows.len() > first + 1;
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
        let mut rest = surface
            .canvas
            .text(area, &format!("{sign}{:8}", first.label), role);
        surface.spots.add(area, Spot::Item(numbers.start));
        if numbers.len() == 1 {
            rest = surface.canvas.text(rest, first.end_in_words(), Role::Muted);
        }
        for at in numbers.clone() {
            if at > numbers.start {
                rest = surface.canvas.text(rest, " … ", Role::Muted);
            }
            surface.spots.add(rest, Spot::Item(at));
            let field = &self.fields[at];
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

impl Component for ConstraintsPane {
    fn fit(&mut self, area: Rect, model: &mut Model) {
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
            Action::Increase => self.nudge(1, model),
            Action::Decrease => self.nudge(-1, model),
            _ if action.is_move() => self.go(action),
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
        let text: String = text.trim().chars().take(MOST_PASTED).collect();
        if !text.is_empty() {
            self.type_text(&text, model);
        }
    }

    fn click(&mut self, spot: Spot, model: &mut Model) {
        if let Spot::Item(field) = spot {
            self.select(field);
            if let Some(picker) = self.picker(model) {
                model.show(picker);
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
