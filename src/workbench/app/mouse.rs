//! The mouse: focus, cursors, scrolling, folding and hovering.

use crossterm::event::{KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{App, Pane, Place, Spot};
use crate::workbench::editor::{Cursor, Hit};
use crate::workbench::keys::Key;

impl App {
    pub(super) fn mouse(
        &mut self,
        MouseEvent {
            kind,
            column,
            row,
            modifiers,
        }: MouseEvent,
    ) {
        let position = Position::new(column, row);
        let mut spots = self
            .spots
            .iter()
            .rev()
            .filter(|(area, _)| area.contains(position))
            .map(|(_, spot)| *spot);
        let spot = spots.clone().next();
        let pane = spots.find_map(|spot| {
            if let Spot::Pane(pane) = spot {
                Some(pane)
            } else {
                None
            }
        });
        match kind {
            MouseEventKind::Moved => {
                let hit = (spot == Some(Spot::Editor(Pane::Grammar)) && self.popup.is_none())
                    .then(|| self.document.grammar().hit(position));
                let hover = hit.map(|(Hit::Text(offset) | Hit::Gutter(offset))| offset);
                self.needs_drawing |= std::mem::replace(&mut self.hover, hover) != hover;
                return;
            }
            MouseEventKind::Down(MouseButton::Left) => {
                (self.notice, self.is_dragging) = (None, false);
                self.click(spot, pane, position, modifiers);
            }
            MouseEventKind::Drag(MouseButton::Left) if self.is_dragging && self.popup.is_none() => {
                let editor = self.editor();
                let (Hit::Text(head) | Hit::Gutter(head)) = editor.hit(position);
                editor.select(Cursor {
                    head,
                    ..editor.cursor()
                });
            }
            MouseEventKind::ScrollUp => {
                self.scroll(pane, -1, modifiers.contains(KeyModifiers::SHIFT))
            }
            MouseEventKind::ScrollDown => {
                self.scroll(pane, 1, modifiers.contains(KeyModifiers::SHIFT))
            }
            MouseEventKind::ScrollLeft => self.scroll(pane, -1, true),
            MouseEventKind::ScrollRight => self.scroll(pane, 1, true),
            _ => return,
        }
        self.needs_drawing = true;
    }

    fn click(
        &mut self,
        spot: Option<Spot>,
        pane: Option<Pane>,
        position: Position,
        modifiers: KeyModifiers,
    ) {
        if self.popup.is_some() {
            return match spot {
                Some(Spot::Choice(at)) => self.choose_in_popup(at),
                Some(Spot::Popup) => {}
                _ if self.is_asking() => {}
                _ => self.popup = None,
            };
        }
        pane.into_iter().for_each(|pane| self.set_focus(pane));
        match spot {
            Some(Spot::Editor(pane)) => {
                if pane == Pane::Expression {
                    self.place = Place::Whole;
                }
                self.finder.is_open = false;
                let editor = self.editor();
                match editor.hit(position) {
                    Hit::Gutter(offset) if editor.toggle_fold(offset) => return,
                    // Terminals keep one of these for themselves, but seldom both.
                    Hit::Text(offset)
                        if modifiers.intersects(KeyModifiers::ALT | KeyModifiers::CONTROL) =>
                    {
                        return editor.add_cursor(Cursor::at(offset));
                    }
                    Hit::Text(head) if modifiers.contains(KeyModifiers::SHIFT) => {
                        editor.select(Cursor {
                            head,
                            ..editor.cursor()
                        })
                    }
                    Hit::Text(offset) | Hit::Gutter(offset) => editor.select(Cursor::at(offset)),
                }
                self.is_dragging = true;
            }
            Some(Spot::Action(action)) => self.run(action),
            Some(Spot::Entry(entry)) => {
                self.select_entry(entry);
                if !entry.is_number() {
                    self.change_entry();
                }
            }
            Some(Spot::Node(node)) => self.choose_node(node),
            Some(Spot::Fold(node)) => self.toggle_node(node),
            Some(Spot::Step(step)) if self.trace().is_some_and(|trace| step < trace.len()) => {
                self.go_to_step(step)
            }
            Some(Spot::Test(test)) => self.inspector.test = test,
            _ => {}
        }
    }

    fn scroll(&mut self, pane: Option<Pane>, direction: isize, is_sideways: bool) {
        let rows = 3 * direction;
        match pane {
            _ if self.popup.is_some() => self.press_in_popup(Key {
                code: if direction < 0 {
                    KeyCode::Up
                } else {
                    KeyCode::Down
                },
                modifiers: KeyModifiers::NONE,
            }),
            Some(Pane::Tree) if is_sideways => {
                self.tree.scroll.1 = self.tree.scroll.1.saturating_add_signed(4 * rows)
            }
            _ if is_sideways => {}
            Some(Pane::Grammar) => self.document.grammar().scroll(rows),
            Some(Pane::Expression) => self.document.expression.scroll(direction),
            Some(Pane::Constraints) => {
                self.form.top = self.form.top.saturating_add_signed(direction)
            }
            Some(Pane::Tree) => self.tree.scroll.0 = self.tree.scroll.0.saturating_add_signed(rows),
            Some(Pane::Inspector) => {
                self.inspector.top = self.inspector.top.saturating_add_signed(rows)
            }
            None => {}
        }
    }
}
