//! The user's `config.toml`: a theme, and keys.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use toml_edit::{DocumentMut, Item, Value};

use super::keys::Keymap;
use super::theme::{DEFAULT_THEME, Theme};
use crate::files::{self, Stored};
use crate::source::{Diagnostic, Failure, Limit, SavedForm, Sources};
use crate::workbook::toml_failure;

const FILE_NAME: &str = "config.toml";

pub struct Config {
    pub folder: Option<PathBuf>,
    pub keymap: Keymap,
    pub theme: Theme,
    pub theme_name: String,
}

impl Config {
    /// A theme that is given wins over `preferred`, which wins over the file's.
    pub fn load(
        folder: Option<PathBuf>,
        given: Option<&str>,
        preferred: Option<&str>,
    ) -> Result<Self, Failure> {
        let path = folder.as_ref().map(|folder| folder.join(FILE_NAME));
        let choices = match path {
            Some(path) if path.exists() => UserChoices::read(&path)?,
            _ => UserChoices::default(),
        };
        let name = given.or(preferred).or(choices.theme.as_deref());
        let theme_name = name.unwrap_or(DEFAULT_THEME).to_owned();
        let theme = Theme::load(&theme_name, folder.as_deref())?;
        Ok(Self {
            folder,
            keymap: choices.keymap,
            theme,
            theme_name,
        })
    }
}

/// Sets the theme in the file as it is now, whose other keys and comments stay. Returns its path.
pub fn remember_theme(folder: &Path, name: &str) -> Result<PathBuf, Diagnostic> {
    let path = folder.join(FILE_NAME);
    let mut file = if path.exists() {
        Stored::read(&path, Limit::GrammarBytes)?
    } else {
        fs::create_dir_all(folder).map_err(|error| files::write_error(&path, &error))?;
        Stored {
            path,
            format: SavedForm::default(),
            text: String::new(),
        }
    };
    let Ok(mut document) = file.text.parse::<DocumentMut>() else {
        return Err(files::unwritable(&file.path, "it has an error"));
    };
    let mut value = Value::from(name);
    if let Some(old) = document.get("theme").and_then(Item::as_value) {
        value.decor_mut().clone_from(old.decor());
    }
    document["theme"] = Item::Value(value);
    file.text = document.to_string();
    file.write()?;
    Ok(file.path)
}

/// The file as it is written.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct ConfigFile {
    theme: Option<String>,
    keys: BTreeMap<Spanned<String>, Vec<Spanned<String>>>,
}

/// What the file says, with its keys checked.
#[derive(Default)]
struct UserChoices {
    theme: Option<String>,
    keymap: Keymap,
}

impl UserChoices {
    fn read(path: &Path) -> Result<Self, Failure> {
        let source = Stored::read(path, Limit::GrammarBytes)?.source();
        let file: ConfigFile =
            toml::from_str(&source.text).map_err(|error| toml_failure(&error, &source))?;
        let keymap =
            Keymap::with(&file.keys).map_err(|error| Failure::new(error, &Sources::of(source)))?;
        Ok(Self {
            theme: file.theme,
            keymap,
        })
    }
}
