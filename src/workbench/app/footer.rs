//! The last row: a notice, or else the keys that are of most use now.
//!
//! ```text
//!  F1 help  ^P commands  Tab pane  ^G new  ^S save  ^N complete  F12 go to  ^Q quit
//! ```

use ratatui::layout::Rect;

use crate::workbench::action::{ACTIONS, Action, ActionRow, KeyScope};
use crate::workbench::model::{Component, KeyHint, Model, Notice};
use crate::workbench::paint::{indent, width, wrapped};
use crate::workbench::surface::{Spot, Surface, split_bottom};
use crate::workbench::theme::Role;

/// These get a place before all others.
const FIRST: [Action; 4] = [
    Action::Help,
    Action::Palette,
    Action::Quit,
    Action::NextPane,
];
/// These get the room that is left.
const LAST: [Action; 8] = [
    Action::NextTab,
    Action::Generate,
    Action::Save,
    Action::StepForward,
    Action::Zoom,
    Action::OpenBuiltin,
    Action::Open,
    Action::Find,
];
/// The spaces between two keys.
const GAP: usize = 2;
/// A long notice lies over the panes, but not over much of them.
const MOST_NOTICE_ROWS: usize = 4;

pub struct Footer<'a> {
    pub model: &'a Model,
    pub focused: &'a dyn Component,
    pub scopes: Vec<KeyScope>,
    /// These come before the actions.
    pub hints: &'static [KeyHint],
}

struct FooterKey {
    key: String,
    label: &'static str,
    action: Option<Action>,
}

impl FooterKey {
    fn columns(&self) -> usize {
        width(&self.key) + 1 + width(self.label) + GAP
    }
}

impl Footer<'_> {
    pub fn draw(&self, screen: Rect, surface: &mut Surface<'_>) {
        if let Some(Notice { role, text }) = self.notice() {
            let rows = wrapped(&text, indent(screen, 1).width.into()).len();
            let (_, area) = split_bottom(screen, rows.min(MOST_NOTICE_ROWS));
            surface.canvas.clear(area);
            surface.canvas.paragraph(indent(area, 1), &text, role);
            return;
        }
        let mut rest = indent(split_bottom(screen, 1).1, 1);
        // The last key needs no gap after it.
        for item in self.keys(usize::from(rest.width) + GAP) {
            if let Some(action) = item.action {
                surface.spots.add(rest, Spot::Action(action));
            }
            if !item.key.is_empty() {
                rest = indent(surface.canvas.text(rest, &item.key, Role::Key), 1);
            }
            rest = indent(surface.canvas.text(rest, item.label, Role::Muted), GAP);
        }
        surface.spots.add(rest, Spot::Inert);
    }

    fn notice(&self) -> Option<Notice> {
        let text = match &self.model.notice {
            Some(notice) => return Some(notice.clone()),
            None if self.model.task.is_some() => "Working… Esc cancels.",
            None if self.model.disk.is_slow() => "Waiting for the disk…",
            None => return None,
        };
        Some(Notice {
            role: Role::Text,
            text: text.to_owned(),
        })
    }

    /// The hints, and the keys of as many actions as fit. Quitting stands last.
    fn keys(&self, columns: usize) -> Vec<FooterKey> {
        let hint = |&(key, label): &KeyHint| FooterKey {
            key: key.to_owned(),
            label,
            action: None,
        };
        let mut keys: Vec<FooterKey> = self.hints.iter().map(hint).collect();
        let mut used: usize = keys.iter().map(FooterKey::columns).sum();
        for action in self.wanted() {
            let Some(key) = self.model.config.keymap.key(action, &self.scopes) else {
                continue;
            };
            let label = match action {
                Action::SwitchOrder => self.model.pointer.order().other().name(),
                _ => self.focused.label(action),
            };
            let item = FooterKey {
                key: key.to_string(),
                label,
                action: Some(action),
            };
            let is_listed = keys.iter().any(|other| other.action == item.action);
            if !is_listed && used + item.columns() <= columns {
                used += item.columns();
                keys.push(item);
            }
        }
        keys.sort_by_key(|item| item.action == Some(Action::Quit));
        keys
    }

    /// The actions that are worth a place now, the most wanted first.
    fn wanted(&self) -> Vec<Action> {
        if self.model.popup.is_some() {
            return Vec::new();
        }
        let own_scopes = self.focused.scopes();
        let is_own = |row: &&ActionRow| {
            !row.label.is_empty() && own_scopes.iter().any(|scope| row.has_keys_in(*scope))
        };
        let mut own = self.focused.favourites(self.model);
        own.extend(ACTIONS.iter().filter(is_own).map(|row| row.action));
        own.retain(|action| self.focused.is_useful(*action, self.model));
        if own_scopes.contains(&KeyScope::Finding) {
            return own;
        }
        let mut all = [&FIRST[..], &own, &LAST].concat();
        all.retain(|action| self.focused.is_useful(*action, self.model));
        all
    }
}
