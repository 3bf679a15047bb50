//! The user's `config.toml`: a theme, and keys.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::keys::Keymap;
use super::theme::{DEFAULT_THEME, Theme};
use crate::files::Stored;
use crate::source::{Failure, Limit, Sources};
use crate::workbook::toml_failure;

pub struct Config {
    pub folder: Option<PathBuf>,
    pub keymap: Keymap,
    pub theme: Theme,
}

impl Config {
    /// A theme that is given wins over `preferred`, which wins over the file's.
    pub fn load(
        folder: Option<PathBuf>,
        given: Option<&str>,
        preferred: Option<&str>,
    ) -> Result<Self, Failure> {
        let path = folder.as_ref().map(|folder| folder.join("config.toml"));
        let choices = match path {
            Some(path) if path.exists() => UserChoices::read(&path)?,
            _ => UserChoices::default(),
        };
        let name = given.or(preferred).or(choices.theme.as_deref());
        let theme = Theme::load(name.unwrap_or(DEFAULT_THEME), folder.as_deref())?;
        Ok(Self {
            folder,
            keymap: choices.keymap,
            theme,
        })
    }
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
