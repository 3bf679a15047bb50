//! Themes: a style for each role, from the TOML files in `themes/` or in the user's config folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::files::Stored;
use crate::source::words::listed;
use crate::source::{Diagnostic, Failure, Limit, SourceFile};
use crate::workbook::toml_failure;

pub const DEFAULT_THEME: &str = "dark";

/// The name and the text of each theme that is built in.
const SHIPPED: [(&str, &str); 5] = [
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
    (
        "high-contrast",
        include_str!("../../themes/high-contrast.toml"),
    ),
    ("ansi", include_str!("../../themes/ansi.toml")),
    ("plain", include_str!("../../themes/plain.toml")),
];

/// What a piece of the screen is for. Panes name roles, and only a theme knows colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Text,
    Muted,
    Border,
    Focus,
    Key,
    Selection,
    /// What the current step, node or row stands for.
    Mark,
    /// A search hit, or a bracket and its partner.
    Match,
    Good,
    Warning,
    Error,
    Rule,
    Token,
    Literal,
    Set,
    Keyword,
    Sign,
    Comment,
}

#[derive(Clone, Debug, Default)]
pub struct Theme(BTreeMap<Role, Style>);

impl Theme {
    pub fn style(&self, role: Role) -> Style {
        self.0.get(&role).copied().unwrap_or_default()
    }

    /// The shipped themes, and then those in `config`'s `themes` folder.
    pub fn names(config: Option<&Path>) -> Vec<String> {
        let mut own = config.map(own_theme_names).unwrap_or_default();
        own.retain(|name| shipped_text(name).is_none());
        own.sort();
        let shipped = SHIPPED.iter().map(|(name, _)| (*name).to_owned());
        shipped.chain(own).collect()
    }

    /// A user's theme wins over a shipped one of the same name. It changes a shipped one, its base.
    pub fn load(name: &str, config: Option<&Path>) -> Result<Self, Failure> {
        if let Some(path) = own_theme_path(name, config) {
            let file = ThemeFile::parse(&Stored::read(&path, Limit::GrammarBytes)?.source())?;
            let base = Self::load(file.base.as_deref().unwrap_or(DEFAULT_THEME), None)?;
            return Ok(base.with_styles_of(file));
        }
        let Some(text) = shipped_text(name) else {
            let error = Diagnostic::error(format!("there is no theme `{name}`"));
            let choices = listed(Self::names(config), "or");
            return Err(error.help(format!("choose {choices}")).into());
        };
        let file = ThemeFile::parse(&SourceFile::grammar(name, text))?;
        Ok(Self::default().with_styles_of(file))
    }

    fn with_styles_of(mut self, file: ThemeFile) -> Self {
        for (role, look) in file.styles {
            self.0.insert(role, look.style());
        }
        self
    }
}

fn shipped_text(name: &str) -> Option<&'static str> {
    let (_, text) = SHIPPED.iter().find(|(shipped, _)| *shipped == name)?;
    Some(text)
}

fn own_theme_path(name: &str, config: Option<&Path>) -> Option<PathBuf> {
    let path = config?.join("themes").join(format!("{name}.toml"));
    path.is_file().then_some(path)
}

/// A folder that cannot be read has no themes.
fn own_theme_names(config: &Path) -> Vec<String> {
    let Ok(entries) = fs::read_dir(config.join("themes")) else {
        return Vec::new();
    };
    let name_of = |entry: fs::DirEntry| {
        let file_name = entry.file_name();
        Some(file_name.to_str()?.strip_suffix(".toml")?.to_owned())
    };
    entries.flatten().filter_map(name_of).collect()
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ThemeFile {
    base: Option<String>,
    #[serde(default)]
    styles: BTreeMap<Role, Look>,
}

impl ThemeFile {
    fn parse(source: &SourceFile) -> Result<Self, Failure> {
        toml::from_str(&source.text).map_err(|error| toml_failure(&error, source))
    }
}

/// A style, as a theme's file has it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Look {
    fg: Option<Colour>,
    bg: Option<Colour>,
    #[serde(default)]
    with: Vec<Emphasis>,
}

impl Look {
    fn style(&self) -> Style {
        let colours = Style {
            fg: self.fg.map(|colour| colour.0),
            bg: self.bg.map(|colour| colour.0),
            ..Style::default()
        };
        colours.add_modifier(self.with.iter().map(Emphasis::modifier).collect())
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "toml::Value")]
struct Colour(Color);

impl TryFrom<toml::Value> for Colour {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        const EXPECTED: &str =
            "a colour is a name such as \"cyan\", a number from 0 to 255, or \"#rrggbb\"";
        let text = match value {
            toml::Value::String(text) => text,
            other => other.to_string(),
        };
        text.parse().map(Self).map_err(|_| EXPECTED)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Emphasis {
    Bold,
    Dim,
    Italic,
    Underline,
    Reverse,
}

impl Emphasis {
    fn modifier(&self) -> Modifier {
        match self {
            Self::Bold => Modifier::BOLD,
            Self::Dim => Modifier::DIM,
            Self::Italic => Modifier::ITALIC,
            Self::Underline => Modifier::UNDERLINED,
            Self::Reverse => Modifier::REVERSED,
        }
    }
}
