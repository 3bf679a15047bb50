//! Keys, and which action each has where.

use std::collections::BTreeMap;
use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use toml::Spanned;

use super::action::{ACTIONS, Action, Scope};
use crate::source::words::likely;
use crate::source::{Diagnostic, FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: KeyCode,
    pub modifiers: KeyModifiers,
}

const NAMED: [(&str, &str, KeyCode); 15] = [
    ("up", "↑", KeyCode::Up),
    ("down", "↓", KeyCode::Down),
    ("left", "←", KeyCode::Left),
    ("right", "→", KeyCode::Right),
    ("home", "Home", KeyCode::Home),
    ("end", "End", KeyCode::End),
    ("pageup", "PgUp", KeyCode::PageUp),
    ("pagedown", "PgDn", KeyCode::PageDown),
    ("tab", "Tab", KeyCode::Tab),
    ("enter", "Enter", KeyCode::Enter),
    ("esc", "Esc", KeyCode::Esc),
    ("space", "Space", KeyCode::Char(' ')),
    ("backspace", "Backspace", KeyCode::Backspace),
    ("delete", "Del", KeyCode::Delete),
    ("insert", "Ins", KeyCode::Insert),
];

impl From<KeyEvent> for Key {
    /// The same key however a terminal reports it.
    fn from(
        KeyEvent {
            code, modifiers, ..
        }: KeyEvent,
    ) -> Self {
        let alt_graph = KeyModifiers::CONTROL | KeyModifiers::ALT;
        let (code, modifiers) = match code {
            KeyCode::BackTab => (KeyCode::Tab, modifiers | KeyModifiers::SHIFT),
            KeyCode::Char('h') if modifiers == KeyModifiers::CONTROL => {
                (KeyCode::Backspace, KeyModifiers::NONE)
            }
            KeyCode::Char('j') if modifiers == KeyModifiers::CONTROL => {
                (KeyCode::Enter, KeyModifiers::NONE)
            }
            KeyCode::Char(c) if modifiers.contains(alt_graph) && !c.is_ascii_alphabetic() => {
                (code, KeyModifiers::NONE)
            }
            KeyCode::Char(_) => (code, modifiers - KeyModifiers::SHIFT),
            _ => (code, modifiers),
        };
        Self { code, modifiers }
    }
}

impl Key {
    /// `ctrl+s`, `f5`, `shift+tab`, `+`
    pub fn parse(mut text: &str) -> Option<Self> {
        const PREFIXES: [(&str, KeyModifiers); 3] = [
            ("ctrl+", KeyModifiers::CONTROL),
            ("alt+", KeyModifiers::ALT),
            ("shift+", KeyModifiers::SHIFT),
        ];
        let mut modifiers = KeyModifiers::NONE;
        while let Some((prefix, modifier)) = PREFIXES.iter().find(|(prefix, _)| {
            text.get(..prefix.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        }) {
            (text, modifiers) = (&text[prefix.len()..], modifiers | *modifier);
        }
        let code = match (text.parse::<char>(), text.to_lowercase()) {
            (Ok(_), _) if modifiers.contains(KeyModifiers::SHIFT) => return None,
            (Ok(c), _) => KeyCode::Char(if modifiers.contains(KeyModifiers::CONTROL) {
                c.to_ascii_lowercase()
            } else {
                c
            }),
            (_, name) => match name
                .strip_prefix('f')
                .and_then(|number| number.parse().ok())
            {
                Some(number @ 1..=24) => KeyCode::F(number),
                _ => NAMED.iter().find(|(own, ..)| *own == name)?.2,
            },
        };
        Some(Self { code, modifiers })
    }

    /// The character that it types, if any.
    pub fn character(self) -> Option<char> {
        if let (KeyCode::Char(c), KeyModifiers::NONE) = (self.code, self.modifiers) {
            Some(c)
        } else {
            None
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (modifier, prefix) in [
            (KeyModifiers::ALT, "Alt+"),
            (KeyModifiers::SHIFT, "Shift+"),
            (KeyModifiers::CONTROL, "^"),
        ] {
            out.write_str(if self.modifiers.contains(modifier) {
                prefix
            } else {
                ""
            })?;
        }
        match (
            NAMED.iter().find(|(.., code)| *code == self.code),
            self.code,
        ) {
            (Some((_, shown, _)), _) => out.write_str(shown),
            (_, KeyCode::Char(c)) if self.modifiers.contains(KeyModifiers::CONTROL) => {
                c.to_ascii_uppercase().fmt(out)
            }
            (_, code) => code.fmt(out),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Keymap(Vec<(Scope, Key, Action)>);

impl Default for Keymap {
    fn default() -> Self {
        let bind = |action: Action, &(scope, keys): &'static (Scope, &'static str)| {
            keys.split(' ')
                .filter_map(move |key| Some((scope, Key::parse(key)?, action)))
        };
        Self(
            ACTIONS
                .iter()
                .flat_map(|entry| entry.keys.iter().flat_map(|keys| bind(entry.action, keys)))
                .collect(),
        )
    }
}

impl Keymap {
    /// The defaults, with the keys of each action that `own` names replaced.
    pub fn with(own: &BTreeMap<Spanned<String>, Vec<Spanned<String>>>) -> Result<Self, Diagnostic> {
        let (mut keymap, mut added) = (Self::default(), Vec::new());
        let at = |text: &Spanned<String>| Span::new(FileId::default(), text.span());
        for (name, keys) in own {
            let entry = ACTIONS
                .iter()
                .find(|entry| entry.name == name.get_ref())
                .ok_or_else(|| {
                    let other = likely(name.get_ref(), ACTIONS.iter().map(|entry| entry.name));
                    let help = other.map_or(
                        "the help, on F1, gives each action's name".to_owned(),
                        |other| format!("did you mean `{other}`?"),
                    );
                    Diagnostic::error(format!("there is no action `{name}`"))
                        .at(at(name))
                        .help(help)
                })?;
            keymap.0.retain(|(scope, _, action)| {
                (*scope, *action) != (entry.action.scope(), entry.action)
            });
            added.extend(keys.iter().map(|key| (entry.action, key)));
        }
        for (action, text) in added {
            let (scope, error) = (action.scope(), |message: String| {
                Diagnostic::error(message).at(at(text))
            });
            let key = Key::parse(text.get_ref()).ok_or_else(|| {
                error(format!("`{text}` is not a key"))
                    .help("write it like ctrl+g, alt+x, f9 or shift+tab")
            })?;
            if scope.takes_text() && key.character().is_some() {
                return Err(
                    error(format!("`{text}` is needed for typing")).help("add ctrl+ or alt+")
                );
            }
            let is_wide =
                |scope: Scope| matches!(scope, Scope::Everywhere | Scope::Moving | Scope::Editors);
            let meets = |other: Scope| {
                other == scope
                    || (other != Scope::Finding
                        && (scope == Scope::Everywhere
                            || other == Scope::Everywhere
                            || (is_wide(scope) && other == Scope::Grammar)))
            };
            if let Some((.., other)) = keymap
                .0
                .iter()
                .find(|(other, own, taken)| meets(*other) && *own == key && *taken != action)
            {
                return Err(error(format!(
                    "`{text}` is the key of `{}` already",
                    other.entry().name
                ))
                .help("give that action another key, or `[]` for none"));
            }
            keymap.0.push((scope, key, action));
        }
        Ok(keymap)
    }

    pub fn action(&self, scopes: &[Scope], key: Key) -> Option<Action> {
        scopes
            .iter()
            .find_map(|scope| {
                self.0
                    .iter()
                    .find(|(own, bound, _)| own == scope && *bound == key)
            })
            .map(|(.., action)| *action)
    }

    pub fn keys(&self, action: Action, scope: Scope) -> impl Iterator<Item = Key> + '_ {
        self.0
            .iter()
            .filter(move |(own, _, bound)| (*own, *bound) == (scope, action))
            .map(|(_, key, _)| *key)
    }

    /// The best key to name for an action within `scopes`.
    pub fn key(&self, action: Action, scopes: &[Scope]) -> Option<Key> {
        scopes
            .iter()
            .find_map(|scope| self.keys(action, *scope).next())
    }

    /// How a message tells the user to do something.
    pub fn hint(&self, action: Action) -> String {
        self.key(action, &[action.scope()]).map_or_else(
            || format!("“{}” in the palette", action.entry().title),
            |key| key.to_string(),
        )
    }
}
