//! One line that is being typed, in a popup or in the bar for finding.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::layout::{Position, Rect};

use super::editor::{Cursor, Editor, Motion};
use super::keys::Key;
use super::paint::{Canvas, width};
use super::theme::Role;

pub struct Input(Editor);

impl Input {
    /// `text` is selected, so that typing replaces it.
    pub fn new(text: &str) -> Self {
        Self::selecting(text, 0..text.len())
    }

    pub fn selecting(text: &str, bytes: Range<usize>) -> Self {
        let mut editor = Editor::new(text, None);
        editor.select(Cursor::over(bytes));
        Self(editor)
    }

    /// Typing goes on after `text`.
    pub fn after(text: &str) -> Self {
        let mut editor = Editor::new(text, None);
        editor.select(Cursor::at(text.len()));
        Self(editor)
    }

    pub fn text(&self) -> &str {
        self.0.text()
    }

    pub fn paste(&mut self, text: &str) {
        self.0.insert(text.lines().next().unwrap_or(""));
    }

    pub fn go(&mut self, motion: Motion) {
        self.0.go(motion, false);
    }

    pub fn press(&mut self, key: Key) {
        let editor = &mut self.0;
        if let Some(character) = key.character() {
            return editor.insert(&character.to_string());
        }
        match key.code {
            KeyCode::Backspace => editor.delete(Motion::Left),
            KeyCode::Delete => editor.delete(Motion::Right),
            KeyCode::Char('u') if key.modifiers == KeyModifiers::CONTROL => {
                editor.delete(Motion::Home);
            }
            KeyCode::Left => editor.go(Motion::Left, false),
            KeyCode::Right => editor.go(Motion::Right, false),
            KeyCode::Home => editor.go(Motion::Home, false),
            KeyCode::End => editor.go(Motion::End, false),
            _ => {}
        }
    }

    /// Draws as much as leaves the cursor in view, and returns the cursor's position.
    pub fn draw(&self, canvas: &mut Canvas<'_>, area: Rect) -> Position {
        let text = self.text();
        let cursor = self.0.cursor();
        let columns = usize::from(area.width);
        let starts = text[..cursor.head].char_indices().rev().map(|(at, _)| at);
        let fits = |start: &usize| width(&text[*start..cursor.head]) < columns;
        let start = starts
            .take(columns)
            .take_while(fits)
            .last()
            .unwrap_or(cursor.head);
        let selected = cursor.range().start.max(start)..cursor.range().end;
        let rest = canvas.text(area, &text[start..selected.start], Role::Text);
        let rest = canvas.text(rest, &text[selected.clone()], Role::Selection);
        canvas.text(rest, &text[selected.end..], Role::Text);
        Position::new(area.x + width(&text[start..cursor.head]) as u16, area.y)
    }
}
