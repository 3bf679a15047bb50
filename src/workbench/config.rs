//! The user's `config.toml`: a theme, and keys.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;

use super::keys::Keymap;
use super::theme::Theme;
use crate::files::Stored;
use crate::source::{Failure, Limit, Sources};
use crate::workbook::toml_failure;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct File {
    theme: Option<String>,
    keys: BTreeMap<Spanned<String>, Vec<Spanned<String>>>,
}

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
        let (mut keymap, mut theme) = (Keymap::default(), None);
        if let Some(path) = folder
            .as_ref()
            .map(|folder| folder.join("config.toml"))
            .filter(|path| path.exists())
        {
            let source = Stored::read(&path, Limit::GrammarBytes)?.source();
            let file: File =
                toml::from_str(&source.text).map_err(|error| toml_failure(&error, &source))?;
            keymap = Keymap::with(&file.keys)
                .map_err(|error| Failure::new(error, &Sources::of(source)))?;
            theme = file.theme;
        }
        let theme = Theme::load(
            given.or(preferred).or(theme.as_deref()).unwrap_or("dark"),
            folder.as_deref(),
        )?;
        Ok(Self {
            folder,
            keymap,
            theme,
        })
    }
}
