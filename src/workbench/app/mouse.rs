//! Sends each click, drag and turn of the wheel to the component that it is for.

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::App;
use crate::workbench::model::{Popup, Wheel};
use crate::workbench::panes::{click_text, drag_text};
use crate::workbench::surface::{Pane, Spot, Spots};

#[derive(Default)]
pub struct Mouse {
    /// What is on the screen.
    spots: Spots,
    /// Whether the button went down in a text, so that dragging selects.
    is_selecting: bool,
}

impl Mouse {
    fn spot_at(&self, position: Position) -> Option<Spot> {
        self.spots.at(position).next()
    }

    fn pane_at(&self, position: Position) -> Option<Pane> {
        self.spots.at(position).find_map(|spot| match spot {
            Spot::Pane(pane) => Some(pane),
            _ => None,
        })
    }
}

impl App {
    /// Takes note of a drawing that is now on the screen.
    pub fn take_spots(&mut self, spots: Spots) {
        self.mouse.spots = spots;
    }

    pub(super) fn take_mouse(&mut self, event: MouseEvent) {
        let position = Position::new(event.column, event.row);
        let has_shift = event.modifiers.contains(KeyModifiers::SHIFT);
        let wheel = if has_shift {
            Wheel::Sideways
        } else {
            Wheel::Vertical
        };
        let is_selecting = self.mouse.is_selecting && self.model.popup.is_none();
        match event.kind {
            MouseEventKind::Moved => return self.hover(position),
            MouseEventKind::Down(MouseButton::Left) => self.click(position, event.modifiers),
            MouseEventKind::Drag(MouseButton::Left) if is_selecting => {
                drag_text(position, &mut self.model);
            }
            MouseEventKind::ScrollUp => self.scroll(position, wheel(-1)),
            MouseEventKind::ScrollDown => self.scroll(position, wheel(1)),
            MouseEventKind::ScrollLeft => self.scroll(position, Wheel::Sideways(-1)),
            MouseEventKind::ScrollRight => self.scroll(position, Wheel::Sideways(1)),
            _ => return,
        }
        self.needs_drawing = true;
    }

    /// The mouse moves all the time, so this draws only if it points at something else.
    fn hover(&mut self, position: Position) {
        let is_over_grammar = self.model.popup.is_none()
            && self.mouse.spot_at(position) == Some(Spot::Text)
            && self.mouse.pane_at(position) == Some(Pane::Grammar);
        let position = is_over_grammar.then_some(position);
        self.needs_drawing |= self.panes.grammar.hover(position, &mut self.model);
    }

    fn click(&mut self, position: Position, modifiers: KeyModifiers) {
        self.model.notice = None;
        self.mouse.is_selecting = false;
        let spot = self.mouse.spot_at(position);
        if let Some(popup) = self.model.popup.take() {
            return self.click_with_popup(popup, spot);
        }
        let pane = self.mouse.pane_at(position);
        if let Some(pane) = pane {
            self.model.set_focus(pane);
        }
        match (spot, pane) {
            (Some(Spot::Action(action)), _) => self.run(action),
            (Some(Spot::Text), _) => {
                self.finder.close();
                self.mouse.is_selecting = click_text(position, modifiers, &mut self.model);
            }
            (Some(spot), Some(pane)) => self.panes.get_mut(pane).click(spot, &mut self.model),
            _ => {}
        }
    }

    /// A click beside a popup closes it.
    fn click_with_popup(&mut self, popup: Box<dyn Popup>, spot: Option<Spot>) {
        if let Some(Spot::Choice(at)) = spot {
            popup.choose(at, &mut self.model);
        } else if spot == Some(Spot::Inert) || popup.needs_answer() {
            self.model.popup = Some(popup);
        }
    }

    fn scroll(&mut self, position: Position, wheel: Wheel) {
        if let Some(popup) = self.model.popup.take() {
            let (Wheel::Vertical(notches) | Wheel::Sideways(notches)) = wheel;
            popup.scroll(notches, &mut self.model);
        } else if let Some(pane) = self.mouse.pane_at(position) {
            self.panes.get_mut(pane).scroll(wheel, &mut self.model);
        }
    }
}
