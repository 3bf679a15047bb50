//! The pane that holds the tabs. It draws their names, and hands all else to the one in front.
//!
//! ```text
//! ╭[Trace] Chart Analysis Tests✓ Samples ╮
//! │the tab                               │
//! ╰ its buttons ───────────── its status ╯
//! ```

use ratatui::layout::Rect;

use super::tab_bar::{self, TabName};
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::keys::Key;
use crate::workbench::model::{Component, Model, News, Wheel};
use crate::workbench::paint::{indent, line, row};
use crate::workbench::surface::{Pane, Spot, Surface, inside, narrowed};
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
        } else if action == Action::PreviousTab {
            let count = self.tabs.len();
            self.bring_to_front((self.front + count - 1) % count, model);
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
            self.tabs[self.front].close(model);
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

    fn draw_names(&self, mut title: Rect, model: &Model, surface: &mut Surface<'_>) {
        let names = self.tabs.iter().map(|tab| TabName {
            full: tab.name(model),
            short: tab.short_name(model),
        });
        let names: Vec<TabName> = names.collect();
        let labels = tab_bar::labels(&names, self.front, title.width.into());
        for (at, label) in labels.iter().enumerate() {
            let is_front = at == self.front;
            let usual = if is_front { Role::Key } else { Role::Muted };
            let role = self.tabs[at].alert(model).unwrap_or(usual);
            let rest = surface.canvas.text(title, label, role);
            let name = narrowed(title, rest.width.into());
            surface.spots.add(name, Spot::Tab(at));
            title = rest;
        }
    }

    fn draw_buttons(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let bottom = row(area, usize::from(area.height).saturating_sub(1));
        let mut room = narrowed(indent(bottom, 1), 1);
        let mut scopes = self.scopes();
        scopes.extend([KeyScope::Everywhere, KeyScope::Moving]);
        for (action, word) in self.tabs[self.front].buttons(model) {
            let Some(key) = model.config.keymap.key(action, &scopes) else {
                continue;
            };
            let pieces = [
                (Role::Key, format!(" {key}")),
                (Role::Muted, format!(" {word} ")),
            ];
            let rest = surface.canvas.line(room, &pieces);
            let button = narrowed(room, rest.width.into());
            surface.spots.add(button, Spot::Action(action));
            room = rest;
        }
    }
}

impl Component for Inspector {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        self.tabs[self.front].fit(inside(area), model);
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let has_focus = model.takes_keys(Pane::Inspector);
        let title = surface.frame(area, "", has_focus);
        self.draw_names(title, model, surface);
        if has_focus {
            self.draw_buttons(area, model, surface);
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
        if !self.tabs[self.front].is_typing() {
            scopes.push(KeyScope::Tabs);
        }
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
