//! Which key does what in each scope: the defaults of the action table, and the user's changes.

use std::collections::BTreeMap;

use toml::Spanned;

use super::Key;
use crate::source::words::likely;
use crate::source::{Diagnostic, FileId, Span};
use crate::workbench::action::{ACTIONS, Action, KeyScope};

/// These lose a key only if the user says so, as the palette cannot stand in for them, or work
/// could be lost.
const VITAL: [Action; 4] = [Action::Help, Action::Palette, Action::Save, Action::Quit];

#[derive(Clone, Copy, Debug)]
struct Binding {
    scope: KeyScope,
    key: Key,
    action: Action,
}

#[derive(Clone, Debug)]
pub struct Keymap {
    /// Of an action's keys in one scope, the first is the one to name.
    bindings: Vec<Binding>,
}

impl Default for Keymap {
    fn default() -> Self {
        let mut bindings = Vec::new();
        for entry in ACTIONS {
            let action = entry.action;
            for &(scope, keys) in entry.keys {
                for key in keys.split(' ').filter_map(Key::parse) {
                    bindings.push(Binding { scope, key, action });
                }
            }
        }
        Self { bindings }
    }
}

impl Keymap {
    /// The defaults, with the keys of each action that `own` names replaced.
    pub fn with(own: &BTreeMap<Spanned<String>, Vec<Spanned<String>>>) -> Result<Self, Diagnostic> {
        let mut keymap = Self::default();
        // All the old keys go before any new one comes, so that two actions can swap theirs.
        let mut wanted = Vec::new();
        for (name, keys) in own {
            let action = action_named(name)?;
            keymap.unbind(action);
            wanted.extend(keys.iter().map(|key| (action, key)));
        }
        for (action, key) in &wanted {
            keymap.free(*action, key.get_ref());
        }
        for (action, key) in wanted {
            keymap
                .bind(action, key.get_ref())
                .map_err(|error| error.at(span_of(key)))?;
        }
        Ok(keymap)
    }

    /// Takes away the keys that `action` has in its own scope.
    fn unbind(&mut self, action: Action) {
        let scope = action.scope();
        self.bindings
            .retain(|binding| binding.action != action || binding.scope != scope);
    }

    /// Takes a key that the user wants for `action` from the defaults that have it. A later release
    /// may have given it a default, and must not make their file an error.
    fn free(&mut self, action: Action, text: &str) {
        let key = Key::parse(text);
        self.bindings.retain(|other| {
            let is_in_the_way = Some(other.key) == key && would_clash(action.scope(), other.scope);
            !is_in_the_way || other.action == action || VITAL.contains(&other.action)
        });
    }

    fn bind(&mut self, action: Action, text: &str) -> Result<(), Diagnostic> {
        let scope = action.scope();
        let Some(key) = Key::parse(text) else {
            let error = Diagnostic::error(format!("`{text}` is not a key"));
            return Err(error.help("write it like ctrl+g, alt+x, f9 or shift+tab"));
        };
        if scope.takes_text() && key.character().is_some() {
            let error = Diagnostic::error(format!("`{text}` is needed for typing"));
            return Err(error.help("add ctrl+ or alt+"));
        }
        let clash = self.bindings.iter().find(|other| {
            other.key == key && other.action != action && would_clash(scope, other.scope)
        });
        if let Some(other) = clash {
            let name = other.action.entry().name;
            let error = Diagnostic::error(format!("`{text}` is the key of `{name}` already"));
            return Err(error.help("give that action another key, or `[]` for none"));
        }
        self.bindings.push(Binding { scope, key, action });
        Ok(())
    }

    /// What `key` does in the first of `scopes` that has a use for it.
    pub fn action(&self, scopes: &[KeyScope], key: Key) -> Option<Action> {
        scopes.iter().find_map(|scope| {
            let binding = self.in_scope(*scope).find(|binding| binding.key == key)?;
            Some(binding.action)
        })
    }

    pub fn keys(&self, action: Action, scope: KeyScope) -> impl Iterator<Item = Key> + '_ {
        self.in_scope(scope)
            .filter(move |binding| binding.action == action)
            .map(|binding| binding.key)
    }

    fn in_scope(&self, scope: KeyScope) -> impl Iterator<Item = &Binding> {
        self.bindings
            .iter()
            .filter(move |binding| binding.scope == scope)
    }

    /// The best key to name for an action within `scopes`.
    pub fn key(&self, action: Action, scopes: &[KeyScope]) -> Option<Key> {
        scopes
            .iter()
            .find_map(|scope| self.keys(action, *scope).next())
    }

    /// How a message tells the user to do something.
    pub fn hint(&self, action: Action) -> String {
        match self.key(action, &[action.scope()]) {
            Some(key) => key.to_string(),
            None => format!("“{}” in the palette", action.entry().title),
        }
    }
}

/// Whether a key that is bound in the scope `taken` is barred from a new binding in `wanted`.
fn would_clash(wanted: KeyScope, taken: KeyScope) -> bool {
    match (wanted, taken) {
        _ if wanted == taken => true,
        // The keys of find and replace hold only while it is open.
        (_, KeyScope::Finding) => false,
        (KeyScope::Everywhere, _) | (_, KeyScope::Everywhere) => true,
        (KeyScope::Moving | KeyScope::Editors, KeyScope::Grammar) => true,
        _ => false,
    }
}

fn action_named(name: &Spanned<String>) -> Result<Action, Diagnostic> {
    if let Some(entry) = ACTIONS.iter().find(|entry| entry.name == name.get_ref()) {
        return Ok(entry.action);
    }
    let help = match likely(name.get_ref(), ACTIONS.iter().map(|entry| entry.name)) {
        Some(other) => format!("did you mean `{other}`?"),
        None => "the help, on F1, gives each action's name".to_owned(),
    };
    let error = Diagnostic::error(format!("there is no action `{name}`"));
    Err(error.at(span_of(name)).help(help))
}

fn span_of(text: &Spanned<String>) -> Span {
    Span::new(FileId::default(), text.span())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Users' files may name each of these.
    const RELEASED_NAMES: &str = "help palette generate next_pane previous_pane save quit zoom open open_builtin open_text \
        save_grammar_as save_workbook_as save_text save_text_as recall keep add_test sheet \
        normalize normalize_all export_parser notation skip_whitespace theme next_problem \
        next_tab undo redo find replace find_next find_previous replace_all toggle_regex copy cut \
        paste select_all add_cursor complete definition fold fold_all switch_file step_forward \
        step_back play step_over step_first step_last change increase decrease fold_node \
        step_at_node switch_tree switch_drawing next_tree previous_tree treat export_tree \
        show_trace show_chart show_analysis show_tests next_row previous_row first_row last_row \
        go_to_row show_test remove_test cancel up down left right word_left word_right home end \
        top bottom page_up page_down";

    fn keymap(toml: &str) -> Result<Keymap, Diagnostic> {
        Keymap::with(&toml::from_str(toml).unwrap())
    }

    #[test]
    fn each_released_action_keeps_its_name() {
        for name in RELEASED_NAMES.split(' ') {
            assert!(keymap(&format!("{name} = []")).is_ok(), "{name}");
        }
    }

    #[test]
    fn a_users_key_wins_over_a_default_but_not_over_a_vital_one_or_their_own() {
        let f2 = Key::parse("f2").unwrap();
        let own = keymap("generate = ['f2']").unwrap();
        assert_eq!(
            own.action(&[KeyScope::Everywhere], f2),
            Some(Action::Generate)
        );
        assert!(own.hint(Action::Zoom).contains("palette"));
        let error = |toml| keymap(toml).unwrap_err().message;
        assert_eq!(
            error("generate = ['ctrl+s']"),
            "`ctrl+s` is the key of `save` already"
        );
        assert_eq!(
            error("find = ['f2']\nopen = ['f2']"),
            "`f2` is the key of `find` already"
        );
    }
}
