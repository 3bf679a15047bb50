//! A question with a few answers. Each has its first letter for a key, and Esc gives the last.
//!
//! ```text
//! ┏━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┓
//! ┃ There are unsaved changes to g.g4.   ┃
//! ┃                                      ┃
//! ┃ [S]ave   [D]iscard   [C]ancel        ┃
//! ┗━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┛
//! ```

use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::layout::Rect;

use super::{DIALOG_COLUMNS, draw_frame, placed, text_rows};
use crate::workbench::keys::Key;
use crate::workbench::model::{KeyHint, Model, Popup, Then};
use crate::workbench::paint::{indent, row};
use crate::workbench::surface::{Spot, Surface, leftmost};
use crate::workbench::theme::Role;

/// The spaces between two answers.
const GAP: usize = 3;

struct Answer {
    /// It starts with an ASCII capital.
    label: &'static str,
    needs_control: bool,
    then: Then,
}

impl Answer {
    fn has_key(&self, key: Key) -> bool {
        let KeyCode::Char(letter) = key.code else {
            return false;
        };
        self.label.starts_with(letter.to_ascii_uppercase())
            && key.modifiers.contains(KeyModifiers::CONTROL) == self.needs_control
    }
}

pub struct Question {
    text: String,
    answers: Vec<Answer>,
}

impl Question {
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            answers: Vec::new(),
        }
    }

    pub fn answer(mut self, label: &'static str, then: Then) -> Self {
        self.answers.push(Answer {
            label,
            needs_control: false,
            then,
        });
        self
    }

    /// An answer that loses work, to a question that comes unasked. Its key needs Ctrl, so that a
    /// letter typed in passing does not choose it.
    pub fn risky_answer(mut self, label: &'static str, then: Then) -> Self {
        self.answers.push(Answer {
            label,
            needs_control: true,
            then,
        });
        self
    }

    /// The last answer, which does nothing.
    pub fn or(self, label: &'static str) -> Self {
        self.answer(label, Then::default())
    }
}

impl Popup for Question {
    fn draw(&self, body: Rect, surface: &mut Surface<'_>) {
        let area = placed(body, DIALOG_COLUMNS, text_rows(&self.text, body) + 2);
        let room = draw_frame(area, "", surface);
        surface.canvas.paragraph(room, &self.text, Role::Text);
        let mut rest = row(room, usize::from(room.height).saturating_sub(1));
        for (at, answer) in self.answers.iter().enumerate() {
            let (letter, tail) = answer.label.split_at(1);
            let control = if answer.needs_control { "Ctrl+" } else { "" };
            let key = format!("[{control}{letter}]");
            surface
                .spots
                .add(leftmost(rest, key.len() + tail.len()), Spot::Choice(at));
            rest = surface.canvas.text(rest, &key, Role::Key);
            rest = surface.canvas.text(rest, tail, Role::Text);
            rest = indent(rest, GAP);
        }
    }

    fn hints(&self) -> &'static [KeyHint] {
        &[("", "press the key in an answer's brackets")]
    }

    fn press(self: Box<Self>, key: Key, model: &mut Model) {
        let chosen = match key.code {
            KeyCode::Esc => self.answers.len().checked_sub(1),
            _ => self.answers.iter().position(|answer| answer.has_key(key)),
        };
        match chosen {
            Some(at) => self.choose(at, model),
            None => model.show(*self),
        }
    }

    fn choose(self: Box<Self>, at: usize, model: &mut Model) {
        if let Some(answer) = self.answers.into_iter().nth(at) {
            answer.then.run(model);
        }
    }

    fn needs_answer(&self) -> bool {
        true
    }
}
