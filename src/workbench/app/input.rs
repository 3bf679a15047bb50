//! Sends each key and paste to whatever has the focus.

use crossterm::event::{Event, KeyCode, KeyEventKind, KeyModifiers};

use super::{App, Pane};
use crate::source::unify_line_ends;
use crate::workbench::action::{Action, Scope};
use crate::workbench::editor::Motion;
use crate::workbench::keys::Key;

impl App {
    pub(super) fn input(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                (self.notice, self.hover) = (None, None);
                self.press(key.into());
            }
            Event::Paste(text) => self.paste(&unify_line_ends(&text)),
            Event::Mouse(mouse) => return self.mouse(mouse),
            Event::Resize(..) => self.follow_all(),
            _ => return,
        }
        self.needs_drawing = true;
    }

    fn press(&mut self, key: Key) {
        let action = self.config.keymap.action(&self.scopes(), key);
        if self.popup.is_some() {
            return if action == Some(Action::Quit) && !self.is_asking() {
                self.run(Action::Quit)
            } else {
                self.press_in_popup(key)
            };
        }
        if self.finder.is_open
            && action.is_none_or(|action| {
                action.scope() == Scope::Moving
                    || matches!(action, Action::NextPane | Action::PreviousPane)
            })
        {
            return self.press_in_finder(key);
        }
        let unshifted = Key {
            modifiers: key.modifiers - KeyModifiers::SHIFT,
            ..key
        };
        match (action, self.focus) {
            (Some(action), _) => self.run(action),
            (None, Pane::Constraints) => self.press_in_form(key),
            (None, Pane::Grammar | Pane::Expression) => match (key.character(), key.code) {
                (Some(c), _) => self.edit(|editor| editor.insert(c.encode_utf8(&mut [0; 4]))),
                (_, KeyCode::Enter) => self.edit(|editor| editor.insert_line()),
                (_, KeyCode::Backspace) => self.edit(|editor| {
                    editor.delete(if key.modifiers.is_empty() {
                        Motion::Left
                    } else {
                        Motion::WordLeft
                    })
                }),
                (_, KeyCode::Delete) => self.edit(|editor| {
                    editor.delete(if key.modifiers.is_empty() {
                        Motion::Right
                    } else {
                        Motion::WordRight
                    })
                }),
                _ => self
                    .config
                    .keymap
                    .action(&[Scope::Moving], unshifted)
                    .into_iter()
                    .for_each(|action| self.move_cursor(action, true)),
            },
            (None, Pane::Tree | Pane::Inspector) => {}
        }
    }

    pub(super) fn paste(&mut self, text: &str) {
        match self.focus {
            _ if self.popup.is_some() => self.paste_in_popup(text),
            _ if self.finder.is_open => self.change_query(|input| input.paste(text)),
            Pane::Constraints => text.trim().chars().take(30).for_each(|c| {
                self.press_in_form(Key {
                    code: KeyCode::Char(c),
                    modifiers: KeyModifiers::NONE,
                })
            }),
            Pane::Grammar | Pane::Expression => self.edit(|editor| editor.insert(text)),
            Pane::Tree | Pane::Inspector => {
                self.say("To paste a text, go to the Expression pane first.")
            }
        }
    }
}
