//! Asks for one line, and asks again if that will not do.
//!
//! ```text
//! ┏ Students ━━━━━━━━━━━━━━━━━━━━━━━━━━━━┓
//! ┃ › many                               ┃
//! ┃ Type a whole number.                 ┃
//! ┗━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┛
//! ```

use std::ops::Range;
use std::str::FromStr;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{DIALOG_COLUMNS, draw_frame, draw_input, placed, text_rows};
use crate::workbench::input::Input;
use crate::workbench::keys::Key;
use crate::workbench::model::{KeyHint, Model, Popup};
use crate::workbench::surface::Surface;
use crate::workbench::theme::Role;

/// Acts on the line, or says what is wrong with it.
type AcceptLine = dyn Fn(&mut Model, &str) -> Result<(), String>;

pub struct Prompt {
    title: String,
    input: Input,
    /// What to type, or what is wrong with it.
    note: String,
    note_role: Role,
    accept: Box<AcceptLine>,
}

impl Prompt {
    pub fn new(
        title: impl Into<String>,
        accept: impl Fn(&mut Model, &str) -> Result<(), String> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            input: Input::new(""),
            note: String::new(),
            note_role: Role::Muted,
            accept: Box::new(accept),
        }
    }

    /// Asks for a whole number of the type `N`.
    pub fn number<N: FromStr>(title: &str, accept: impl Fn(&mut Model, N) + 'static) -> Self {
        Self::new(title, move |model, text| {
            let number = text.parse().map_err(|_| "Type a whole number.")?;
            accept(model, number);
            Ok(())
        })
    }

    pub fn suggesting(self, text: &str) -> Self {
        Self {
            input: Input::new(text),
            ..self
        }
    }

    /// Typing replaces only the bytes `part` of the suggestion.
    pub fn suggesting_part(self, text: &str, part: Range<usize>) -> Self {
        Self {
            input: Input::selecting(text, part),
            ..self
        }
    }

    pub fn noting(self, note: impl Into<String>) -> Self {
        let note = note.into();
        Self { note, ..self }
    }
}

impl Popup for Prompt {
    fn draw(&self, body: Rect, surface: &mut Surface<'_>) {
        let area = placed(body, DIALOG_COLUMNS, 1 + text_rows(&self.note, body));
        let room = draw_frame(area, &self.title, surface);
        let room = draw_input(room, &self.input, surface);
        surface.canvas.paragraph(room, &self.note, self.note_role);
    }

    fn hints(&self) -> &'static [KeyHint] {
        &[("Enter", "go on"), ("Esc", "cancel")]
    }

    fn press(mut self: Box<Self>, key: Key, model: &mut Model) {
        match key.code {
            KeyCode::Esc => return,
            KeyCode::Enter => {
                let Err(fault) = (self.accept)(model, self.input.text().trim()) else {
                    return;
                };
                self.note = fault;
                self.note_role = Role::Error;
            }
            _ => self.input.press(key),
        }
        model.show(*self);
    }

    fn choose(self: Box<Self>, _: usize, model: &mut Model) {
        model.show(*self);
    }

    fn paste(&mut self, text: &str, _: &mut Model) {
        self.input.paste(text);
    }
}
