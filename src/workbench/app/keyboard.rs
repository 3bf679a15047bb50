//! Sends each key, paste and action to the component that it is for.

use super::App;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::commands;
use crate::workbench::keys::Key;
use crate::workbench::model::Component;
use crate::workbench::panes::Presentation;
use crate::workbench::surface::Pane;

impl App {
    /// What takes the keys if no popup does.
    pub(super) fn focused(&self) -> &dyn Component {
        if self.finder.is_open() {
            &self.finder
        } else {
            self.panes.get(self.model.focus())
        }
    }

    /// The scopes whose keys hold, the narrowest first.
    pub(super) fn scopes(&self) -> Vec<KeyScope> {
        let mut scopes = self.focused().scopes();
        scopes.extend([KeyScope::Everywhere, KeyScope::Moving]);
        scopes
    }

    pub(super) fn press(&mut self, key: Key) {
        let action = self.model.config.keymap.action(&self.scopes(), key);
        let global = self
            .model
            .config
            .keymap
            .action(&[KeyScope::Everywhere], key);
        let model = &mut self.model;
        model.notice = None;
        self.panes.grammar.hover(None, model);
        if let Some(popup) = model.popup.take() {
            if action == Some(Action::Quit) && !popup.needs_answer() {
                model.popup = Some(popup);
                self.run(Action::Quit);
            } else if let Some(global) =
                global.filter(|own| popup.gives_way() && leaves_popup(*own))
            {
                self.run(global);
            } else {
                popup.press(key, model);
            }
        } else if self.finder.is_open() && action.is_none_or(moves_in_finder) {
            self.finder.press(key, model);
        } else if let Some(action) = action {
            self.run(action);
        } else {
            self.panes.get_mut(model.focus()).press(key, model);
        }
    }

    pub(super) fn paste(&mut self, text: &str) {
        let model = &mut self.model;
        if let Some(mut popup) = model.popup.take() {
            popup.paste(text, model);
            model.popup = Some(popup);
        } else if self.finder.is_open() {
            self.finder.paste(text, model);
        } else {
            self.panes.get_mut(model.focus()).paste(text, model);
        }
    }

    /// Offers an action to the finder, the pane with the focus, the commands and the tabs, until
    /// one takes it. An action of another pane takes the focus there first.
    pub(super) fn run(&mut self, action: Action) {
        let model = &mut self.model;
        if !lets_steps_play(action) {
            model.pointer.pause();
        }
        if model.is_presenting() && !Presentation::goes_on_during(action) {
            model.stop_presenting();
        }
        if let Some(pane) = pane_for(action.scope(), model.focus()) {
            model.set_focus(pane);
        }
        if action == Action::Paste {
            let copied = model.clipboard.clone();
            return self.paste(&copied);
        }
        if action == Action::Palette {
            let palette = commands::palette(&self.model, self.focused());
            return self.model.show(palette);
        }
        let is_taken = self.finder.run(action, model)
            || self.panes.get_mut(model.focus()).run(action, model)
            || commands::run(action, model);
        if !is_taken {
            self.panes.inspector.summon(action, model);
        }
    }
}

/// While the bar for finding is open, these keys move within it.
fn moves_in_finder(action: Action) -> bool {
    action.scope() == KeyScope::Moving || matches!(action, Action::NextPane | Action::PreviousPane)
}

/// The others would be taken to act within a popup, so they must not act on what lies beneath it.
fn leaves_popup(action: Action) -> bool {
    !matches!(
        action,
        Action::NextPane
            | Action::PreviousPane
            | Action::Undo
            | Action::Redo
            | Action::Copy
            | Action::Keep
    )
}

/// These only change what is looked at.
fn lets_steps_play(action: Action) -> bool {
    matches!(
        action,
        Action::Play | Action::Zoom | Action::NextPane | Action::PreviousPane
    )
}

/// The pane that needs the focus for the actions of a scope.
fn pane_for(scope: KeyScope, focus: Pane) -> Option<Pane> {
    match scope {
        _ if focus == Pane::Presentation => None,
        KeyScope::Editors if focus.is_editor() => None,
        KeyScope::Grammar | KeyScope::Editors => Some(Pane::Grammar),
        KeyScope::Constraints => Some(Pane::Constraints),
        KeyScope::Tree => Some(Pane::Tree),
        _ => None,
    }
}
