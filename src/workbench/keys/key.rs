//! One key with its modifiers: as a terminal reports it, as a user writes it, and as it is shown.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: KeyCode,
    pub modifiers: KeyModifiers,
}

/// A key that is not written as its character.
struct NamedKey {
    code: KeyCode,
    /// Its name in `config.toml`.
    name: &'static str,
    /// Its name on the screen.
    label: &'static str,
}

const fn named(code: KeyCode, name: &'static str, label: &'static str) -> NamedKey {
    NamedKey { code, name, label }
}

const NAMED_KEYS: &[NamedKey] = &[
    named(KeyCode::Up, "up", "↑"),
    named(KeyCode::Down, "down", "↓"),
    named(KeyCode::Left, "left", "←"),
    named(KeyCode::Right, "right", "→"),
    named(KeyCode::Home, "home", "Home"),
    named(KeyCode::End, "end", "End"),
    named(KeyCode::PageUp, "pageup", "PgUp"),
    named(KeyCode::PageDown, "pagedown", "PgDn"),
    named(KeyCode::Tab, "tab", "Tab"),
    named(KeyCode::Enter, "enter", "Enter"),
    named(KeyCode::Esc, "esc", "Esc"),
    named(KeyCode::Char(' '), "space", "Space"),
    named(KeyCode::Backspace, "backspace", "Backspace"),
    named(KeyCode::Delete, "delete", "Del"),
    named(KeyCode::Insert, "insert", "Ins"),
];

/// Terminals report no function key beyond this.
const LAST_FUNCTION_KEY: u8 = 24;

impl From<KeyEvent> for Key {
    /// The same key however a terminal reports it.
    fn from(event: KeyEvent) -> Self {
        let modifiers = event.modifiers;
        let is_control = modifiers == KeyModifiers::CONTROL;
        // Windows reports AltGr, with which many layouts type signs, as Ctrl and Alt.
        let is_alt_graph = modifiers.contains(KeyModifiers::CONTROL | KeyModifiers::ALT);
        match event.code {
            KeyCode::BackTab => Self::new(KeyCode::Tab, modifiers | KeyModifiers::SHIFT),
            KeyCode::Char('h') if is_control => Self::plain(KeyCode::Backspace),
            KeyCode::Char('j') if is_control => Self::plain(KeyCode::Enter),
            KeyCode::Char(c) if is_alt_graph && !c.is_ascii_alphabetic() => Self::plain(event.code),
            // The character already shows whether Shift was held.
            KeyCode::Char(_) => Self::new(event.code, modifiers - KeyModifiers::SHIFT),
            code => Self::new(code, modifiers),
        }
    }
}

impl Key {
    fn new(code: KeyCode, modifiers: KeyModifiers) -> Self {
        Self { code, modifiers }
    }

    fn plain(code: KeyCode) -> Self {
        Self::new(code, KeyModifiers::NONE)
    }

    /// Reads a key such as `ctrl+s`, `f5`, `shift+tab` or `+`.
    pub fn parse(mut text: &str) -> Option<Self> {
        let mut modifiers = KeyModifiers::NONE;
        while let Some((modifier, rest)) = split_modifier(text) {
            modifiers |= modifier;
            text = rest;
        }
        let code = match text.parse::<char>() {
            Ok(_) if modifiers.contains(KeyModifiers::SHIFT) => return None,
            Ok(c) if modifiers.contains(KeyModifiers::CONTROL) => {
                KeyCode::Char(c.to_ascii_lowercase())
            }
            Ok(c) => KeyCode::Char(c),
            Err(_) => code_named(&text.to_lowercase())?,
        };
        Some(Self { code, modifiers })
    }

    /// The character that it types, if any.
    pub fn character(self) -> Option<char> {
        match self.code {
            KeyCode::Char(c) if self.modifiers == KeyModifiers::NONE => Some(c),
            _ => None,
        }
    }
}

/// The modifier that `text` starts with, and the rest of `text`.
fn split_modifier(text: &str) -> Option<(KeyModifiers, &str)> {
    let (name, rest) = text.split_once('+')?;
    let modifier = match name.to_ascii_lowercase().as_str() {
        "ctrl" => KeyModifiers::CONTROL,
        "alt" => KeyModifiers::ALT,
        "shift" => KeyModifiers::SHIFT,
        _ => return None,
    };
    Some((modifier, rest))
}

fn code_named(name: &str) -> Option<KeyCode> {
    if let Some(Ok(number @ 1..=LAST_FUNCTION_KEY)) = name.strip_prefix('f').map(str::parse) {
        return Some(KeyCode::F(number));
    }
    let key = NAMED_KEYS.iter().find(|key| key.name == name)?;
    Some(key.code)
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const PREFIXES: [(KeyModifiers, &str); 3] = [
            (KeyModifiers::ALT, "Alt+"),
            (KeyModifiers::SHIFT, "Shift+"),
            (KeyModifiers::CONTROL, "^"),
        ];
        for (modifier, prefix) in PREFIXES {
            if self.modifiers.contains(modifier) {
                out.write_str(prefix)?;
            }
        }
        if let Some(key) = NAMED_KEYS.iter().find(|key| key.code == self.code) {
            return out.write_str(key.label);
        }
        match self.code {
            KeyCode::Char(c) if self.modifiers.contains(KeyModifiers::CONTROL) => {
                c.to_ascii_uppercase().fmt(out)
            }
            code => code.fmt(out),
        }
    }
}
