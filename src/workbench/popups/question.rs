//! A question with a few answers, chosen by the arrows and Enter, a click or the first letter. Esc
//! gives the last. The mark starts on the first answer that loses no work.
//!
//! ```text
//! ┏ Unsaved changes ━━━━━━━━━━━━━━━━━━━━━┓
//! ┃ There are unsaved changes to g.g4.   ┃
//! ┃                                      ┃
//! ┃ ▶Save           s                    ┃
//! ┃  Discard        d                    ┃
//! ┃  Cancel       Esc                    ┃
//! ┗━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┛
//! ```

use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::layout::Rect;

use super::{DIALOG_COLUMNS, draw_choice, draw_frame, moved, placed, text_rows};
use crate::workbench::keys::Key;
use crate::workbench::model::{KeyHint, Model, Popup, Then};
use crate::workbench::surface::{Spot, Surface, leftmost, split_bottom};
use crate::workbench::theme::Role;

/// Longer than the gap between two keys of someone who types, and shorter than reading takes.
const PAUSE: Duration = Duration::from_millis(500);
/// Enough for any answer, with its key near it.
const ANSWER_COLUMNS: usize = 24;

struct Answer {
    /// It starts with an ASCII capital.
    label: &'static str,
    loses_work: bool,
    then: Then,
}

/// Whether the keys that come can be taken to be meant for the question.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Attention {
    /// It follows at once on a command of the user's.
    Expected,
    /// It came unasked, and there has been no pause since this moment.
    Elsewhere(Instant),
    /// It came unasked, and the user has paused.
    Caught,
}

pub struct Question {
    title: &'static str,
    text: String,
    answers: Vec<Answer>,
    /// `None` until the user moves the mark.
    selected: Option<usize>,
    attention: Attention,
}

impl Question {
    pub fn new(title: &'static str, text: impl Into<String>) -> Self {
        Self {
            title,
            text: text.into(),
            answers: Vec::new(),
            selected: None,
            attention: Attention::Expected,
        }
    }

    /// For a question that may come while the user types. Arrows, Enter and clicks count only
    /// after a pause, and the letter of a risky answer needs Ctrl.
    pub fn unasked(mut self) -> Self {
        self.attention = Attention::Elsewhere(Instant::now());
        self
    }

    /// For a question that has waited for the disk. If that was slow, the user has gone on.
    pub fn after_file_work(self, model: &Model) -> Self {
        if model.disk.is_slow() {
            self.unasked()
        } else {
            self
        }
    }

    pub fn answer(mut self, label: &'static str, then: Then) -> Self {
        self.answers.push(Answer {
            label,
            loses_work: false,
            then,
        });
        self
    }

    /// An answer that loses work.
    pub fn risky_answer(mut self, label: &'static str, then: Then) -> Self {
        self.answers.push(Answer {
            label,
            loses_work: true,
            then,
        });
        self
    }

    /// The last answer, which does nothing.
    pub fn or(self, label: &'static str) -> Self {
        self.answer(label, Then::default())
    }

    fn selected(&self) -> usize {
        let first_safe = self.answers.iter().position(|answer| !answer.loses_work);
        debug_assert!(first_safe.is_some(), "Esc needs a safe answer");
        self.selected.or(first_safe).unwrap_or_default()
    }

    fn key_of(&self, answer: &Answer) -> Key {
        let letter = answer.label.chars().next().unwrap_or_default();
        let needs_control = answer.loses_work && self.attention != Attention::Expected;
        Key {
            code: KeyCode::Char(letter.to_ascii_lowercase()),
            modifiers: if needs_control {
                KeyModifiers::CONTROL
            } else {
                KeyModifiers::NONE
            },
        }
    }

    /// The answer that a key gives wherever the mark is.
    fn answer_to(&self, key: Key) -> Option<usize> {
        let code = match key.code {
            KeyCode::Esc => return self.answers.len().checked_sub(1),
            KeyCode::Char(letter) => KeyCode::Char(letter.to_ascii_lowercase()),
            _ => return None,
        };
        let modifiers = key.modifiers & KeyModifiers::CONTROL;
        let mut answers = self.answers.iter();
        answers.position(|answer| self.key_of(answer) == Key { code, modifiers })
    }

    /// Where a key moves the mark, if it is one that does.
    fn target_of(&self, key: Key) -> Option<usize> {
        let code = match key.code {
            KeyCode::Tab if key.modifiers.contains(KeyModifiers::SHIFT) => KeyCode::Up,
            KeyCode::Left => KeyCode::Up,
            KeyCode::Right | KeyCode::Tab => KeyCode::Down,
            code => code,
        };
        moved(code, self.selected(), self.answers.len())
    }

    /// Input that was not meant for the question shows that the user has not seen it.
    fn pass_over(mut self, model: &mut Model) {
        if self.attention != Attention::Expected {
            self.attention = Attention::Elsewhere(Instant::now());
            self.selected = None;
        }
        model.show(self);
    }

    fn give(self, at: usize, model: &mut Model) {
        if let Some(answer) = self.answers.into_iter().nth(at) {
            answer.then.run(model);
        }
    }
}

impl Popup for Question {
    fn draw(&self, body: Rect, surface: &mut Surface<'_>) {
        let count = self.answers.len();
        let rows = text_rows(&self.text, body) + 1 + count;
        let room = draw_frame(placed(body, DIALOG_COLUMNS, rows), self.title, surface);
        let (room, list) = split_bottom(room, count);
        surface.canvas.paragraph(room, &self.text, Role::Text);
        for (at, (answer, row)) in self.answers.iter().zip(list.rows()).enumerate() {
            let key = if at + 1 == count {
                "Esc".to_owned()
            } else {
                self.key_of(answer).to_string()
            };
            let area = leftmost(row, ANSWER_COLUMNS);
            draw_choice(area, answer.label, &key, at == self.selected(), surface);
            surface.spots.add(area, Spot::Choice(at));
        }
    }

    fn hints(&self) -> &'static [KeyHint] {
        &[("↑↓", "move"), ("Enter", "choose")]
    }

    fn press(mut self: Box<Self>, key: Key, model: &mut Model) {
        if let Some(at) = self.answer_to(key) {
            return self.give(at, model);
        }
        let selected = self.selected();
        match (self.attention, self.target_of(key)) {
            (Attention::Elsewhere(_), _) => self.pass_over(model),
            (_, Some(at)) => {
                self.selected = Some(at);
                model.show(*self);
            }
            (_, None) if key.code == KeyCode::Enter => self.give(selected, model),
            (_, None) => self.pass_over(model),
        }
    }

    fn choose(self: Box<Self>, at: usize, model: &mut Model) {
        match self.attention {
            Attention::Elsewhere(_) => self.pass_over(model),
            Attention::Expected | Attention::Caught => self.give(at, model),
        }
    }

    fn needs_answer(&self) -> bool {
        true
    }

    fn deadline(&self) -> Option<Instant> {
        match self.attention {
            Attention::Elsewhere(since) => Some(since + PAUSE),
            Attention::Expected | Attention::Caught => None,
        }
    }

    fn tick(&mut self, now: Instant) {
        if self.deadline().is_some_and(|deadline| deadline <= now) {
            self.attention = Attention::Caught;
        }
    }
}
