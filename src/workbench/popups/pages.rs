//! Pages of text to step through: the help, or the passes of a transformation.
//!
//! ```text
//! ┏ the result: 2 rules before, 3 after ━┓
//! ┃ S -> a A | c                         ┃
//! ┃ A -> S b                             ┃
//! ┗━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━ 4 of 4 ┛
//! ```

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{content, draw_frame, moved, placed};
use crate::workbench::keys::Key;
use crate::workbench::model::{KeyHint, Model, Popup, Then};
use crate::workbench::paint::{Line, line};
use crate::workbench::stepper::{Stepper, Steps, Stride};
use crate::workbench::surface::{Surface, last_top};
use crate::workbench::theme::Role;

/// Longer lines are hard to read.
const COLUMNS: u16 = 100;

pub struct Page {
    pub title: String,
    pub lines: Vec<Line>,
}

impl Steps for Vec<Page> {
    fn last_step(&self) -> usize {
        self.len() - 1
    }
}

pub struct Pages {
    pages: Vec<Page>,
    stepper: Stepper,
    top: usize,
    /// What Enter does, if the pages lead to a result.
    apply: Option<Then>,
}

impl Pages {
    pub fn new(pages: Vec<Page>, apply: Option<Then>) -> Self {
        debug_assert!(!pages.is_empty());
        Self {
            pages,
            stepper: Stepper::at(0),
            top: 0,
            apply,
        }
    }

    fn number(&self) -> usize {
        let current = self.stepper.current();
        debug_assert!(current.is_some(), "the stepper never leaves the pages");
        current.unwrap_or_default()
    }

    fn turn(&mut self, stride: Stride) {
        self.stepper.stride(stride, &self.pages);
        self.top = 0;
    }

    fn area(body: Rect) -> Rect {
        placed(body, COLUMNS, body.height.into())
    }
}

impl Popup for Pages {
    fn fit(&mut self, body: Rect) {
        let lines = &self.pages[self.number()].lines;
        self.top = self.top.min(last_top(lines, content(Self::area(body))));
    }

    fn draw(&self, body: Rect, surface: &mut Surface<'_>) {
        let area = Self::area(body);
        let page = &self.pages[self.number()];
        let room = draw_frame(area, &page.title, surface);
        surface.lines(room, &page.lines[self.top..]);
        let rows = last_top(&page.lines, room) + usize::from(room.height);
        super::draw_scroll_position(room, self.top, rows, surface);
        if self.pages.len() > 1 {
            let position = format!("{} of {}", self.number() + 1, self.pages.len());
            surface.status(area, &line(Role::Muted, position));
        }
    }

    fn hints(&self) -> &'static [KeyHint] {
        match self.apply {
            Some(_) => &[
                ("← →", "pass"),
                ("↑↓", "scroll"),
                ("Enter", "apply the result"),
                ("Esc", "close"),
            ],
            None => &[("↑↓ PgUp PgDn", "scroll"), ("Esc", "close")],
        }
    }

    fn press(mut self: Box<Self>, key: Key, model: &mut Model) {
        match key.code {
            KeyCode::Esc | KeyCode::F(1) | KeyCode::Char('q') => return,
            KeyCode::Enter => return self.apply.unwrap_or_default().run(model),
            KeyCode::Left => self.turn(Stride::Back),
            KeyCode::Right | KeyCode::Char(' ') => self.turn(Stride::Forward),
            KeyCode::Home => self.turn(Stride::First),
            KeyCode::End if self.pages.len() == 1 => self.top = usize::MAX,
            KeyCode::End => self.turn(Stride::Last),
            code => self.top = moved(code, self.top, usize::MAX).unwrap_or(self.top),
        }
        model.show(*self);
    }

    fn choose(self: Box<Self>, _: usize, model: &mut Model) {
        model.show(*self);
    }
}
