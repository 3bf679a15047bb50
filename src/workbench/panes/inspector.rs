//! The pane that holds the tabs. It draws their names, and hands all else to the one in front.
//!
//! ```text
//! ╭[Trace] Chart  Analysis  Tests ✓3/3 ──╮
//! │the tab                               │
//! ╰────────────────────────── its status ╯
//! ```

use ratatui::layout::Rect;

use crate::workbench::action::{Action, KeyScope};
use crate::workbench::keys::Key;
use crate::workbench::model::{Component, Model, News, Wheel};
use crate::workbench::paint::line;
use crate::workbench::surface::{Pane, Spot, Surface, inside};
use crate::workbench::tabs::{self, Tab};
use crate::workbench::theme::Role;
use crate::workbench::worker::Extra;

pub struct Inspector {
    tabs: Vec<Box<dyn Tab>>,
    front: usize,
}

impl Inspector {
    pub fn new() -> Self {
        Self {
            tabs: tabs::all(),
            front: 0,
        }
    }

    /// What the tab in front wants of the worker.
    pub fn extra(&self) -> Option<Extra> {
        self.tabs[self.front].extra()
    }

    /// Does an action that brings a tab to the front, whichever pane has the focus.
    pub fn summon(&mut self, action: Action, model: &mut Model) {
        let named = self
            .tabs
            .iter()
            .position(|tab| tab.shortcut() == Some(action));
        let owner = self
            .tabs
            .iter()
            .position(|tab| tab.scopes().contains(&action.scope()));
        if action == Action::NextTab {
            self.bring_to_front((self.front + 1) % self.tabs.len(), model);
        } else if let Some(at) = named {
            model.set_focus(Pane::Inspector);
            self.bring_to_front(at, model);
        } else if let Some(at) = owner {
            self.bring_to_front(at, model);
            self.tabs[at].run(action, model);
        }
    }

    fn bring_to_front(&mut self, at: usize, model: &mut Model) {
        if at != self.front {
            self.front = at;
            model.pointer.tab_bytes = None;
            self.tabs[at].open(model);
            // The job has this tab's work in it now.
            model.changed();
        }
        if model.is_zoomed {
            model.set_focus(Pane::Inspector);
        }
    }
}

impl Component for Inspector {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        self.tabs[self.front].fit(inside(area), model);
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let mut title = surface.frame(area, "", model.takes_keys(Pane::Inspector));
        for (at, tab) in self.tabs.iter().enumerate() {
            let is_front = at == self.front;
            let role = tab
                .alert(model)
                .unwrap_or(if is_front { Role::Key } else { Role::Muted });
            let (name, rest) = surface.option(title, &tab.name(model), is_front, role);
            surface.spots.add(name, Spot::Tab(at));
            title = rest;
        }
        let tab = &self.tabs[self.front];
        tab.draw(inside(area), model, surface);
        surface.status(area, &line(Role::Muted, tab.status(model)));
        if tab.is_stale(model) {
            surface.dim(inside(area));
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        let mut scopes = self.tabs[self.front].scopes();
        scopes.push(KeyScope::Tabs);
        scopes
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        self.tabs[self.front].run(action, model)
    }

    fn press(&mut self, key: Key, model: &mut Model) {
        self.tabs[self.front].press(key, model);
    }

    fn paste(&mut self, text: &str, model: &mut Model) {
        self.tabs[self.front].paste(text, model);
    }

    fn click(&mut self, spot: Spot, model: &mut Model) {
        if let Spot::Tab(at) = spot {
            model.pointer.pause();
            self.bring_to_front(at, model);
        } else {
            self.tabs[self.front].click(spot, model);
        }
    }

    fn scroll(&mut self, wheel: Wheel, model: &mut Model) {
        self.tabs[self.front].scroll(wheel, model);
    }

    fn hear(&mut self, news: &News, model: &mut Model) {
        if let Some(at) = self.tabs.iter().position(|tab| tab.is_called_by(news)) {
            self.bring_to_front(at, model);
        }
        for tab in &mut self.tabs {
            tab.hear(news, model);
        }
    }

    fn favourites(&self, model: &Model) -> Vec<Action> {
        self.tabs[self.front].favourites(model)
    }

    fn is_useful(&self, action: Action, model: &Model) -> bool {
        self.tabs[self.front].is_useful(action, model)
    }
}
