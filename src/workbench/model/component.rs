//! What a pane, a tab and a popup have to provide. Each owns its state, its keys and its drawing.
//!
//! Before each drawing, `fit` settles all that depends on the room, such as scrolling. `draw` then
//! changes nothing.

use std::any::Any;
use std::time::Instant;

use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::layout::Rect;

use super::{Model, News};
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::keys::Key;
use crate::workbench::surface::{Spot, Surface};
use crate::workbench::theme::Theme;

/// One notch of the mouse's wheel: -1 for up or left, and 1 for down or right.
#[derive(Clone, Copy, Debug)]
pub enum Wheel {
    Vertical(isize),
    Sideways(isize),
}

impl Wheel {
    /// What most programs scroll by.
    const ROWS_PER_NOTCH: isize = 3;

    /// How many rows it scrolls down.
    pub fn rows(self) -> isize {
        match self {
            Self::Vertical(notches) => notches * Self::ROWS_PER_NOTCH,
            Self::Sideways(_) => 0,
        }
    }
}

/// A key and its word in the footer, for a key that is no action.
pub type KeyHint = (&'static str, &'static str);

/// A pane or a tab.
pub trait Component {
    fn fit(&mut self, area: Rect, model: &mut Model);

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>);

    /// The scopes whose keys hold while it has the focus, the narrowest first.
    fn scopes(&self) -> Vec<KeyScope> {
        Vec::new()
    }

    /// Does an action, and says whether it was one of its own.
    fn run(&mut self, _action: Action, _model: &mut Model) -> bool {
        false
    }

    /// Takes a key that is bound to no action.
    fn press(&mut self, _key: Key, _model: &mut Model) {}

    fn paste(&mut self, _text: &str, model: &mut Model) {
        model.say("To paste a text, go to the Expression pane first.");
    }

    /// Takes a click on a spot that it has drawn.
    fn click(&mut self, _spot: Spot, _model: &mut Model) {}

    fn scroll(&mut self, _wheel: Wheel, _model: &mut Model) {}

    fn hear(&mut self, _news: &News, _model: &mut Model) {}

    /// The actions that come early in the footer, before those of its scopes.
    fn favourites(&self, _model: &Model) -> Vec<Action> {
        Vec::new()
    }

    /// An action's word in the footer. That of a switch names what it would switch to.
    fn label(&self, action: Action) -> &'static str {
        action.entry().label
    }

    /// Whether an action is worth a place in the footer now.
    fn is_useful(&self, _action: Action, _model: &Model) -> bool {
        true
    }
}

/// What lies over the panes and takes all keys. It is taken out of the model to be given a key or
/// a click, and shows itself again if it is to stay.
pub trait Popup: Any {
    /// `body` is the room that it lies over.
    fn fit(&mut self, _body: Rect) {}

    fn draw(&self, body: Rect, surface: &mut Surface<'_>);

    fn hints(&self) -> &'static [KeyHint];

    fn press(self: Box<Self>, key: Key, model: &mut Model);

    /// Takes a click on a [`Spot::Choice`].
    fn choose(self: Box<Self>, at: usize, model: &mut Model);

    fn paste(&mut self, _text: &str, _model: &mut Model) {}

    /// Takes a turn of the wheel, which is as an arrow unless the popup knows better.
    fn scroll(self: Box<Self>, notches: isize, model: &mut Model) {
        let code = if notches < 0 {
            KeyCode::Up
        } else {
            KeyCode::Down
        };
        let modifiers = KeyModifiers::NONE;
        self.press(Key { code, modifiers }, model);
    }

    /// The document has changed under it, as when a file is reloaded.
    fn notice_change(&mut self, _model: &mut Model) {}

    /// Whether neither quitting nor a click beside it closes it.
    fn needs_answer(&self) -> bool {
        false
    }

    /// Whether a key that holds everywhere closes it, and then does what it always does.
    fn gives_way(&self) -> bool {
        false
    }

    /// The theme that the whole screen is to have for now.
    fn theme(&self) -> Option<&Theme> {
        None
    }

    /// When [`Self::tick`] next has something to do.
    fn deadline(&self) -> Option<Instant> {
        None
    }

    fn tick(&mut self, _now: Instant) {}
}
