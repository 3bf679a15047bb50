//! Themes: a style for each role, from the TOML files in `themes/` or in the user's config folder.

use std::collections::BTreeMap;
use std::path::Path;

use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::files::Stored;
use crate::source::words::listed;
use crate::source::{Diagnostic, Failure, Limit, SourceFile};
use crate::workbook::toml_failure;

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

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    base: Option<String>,
    #[serde(default)]
    styles: BTreeMap<Role, Look>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Look {
    fg: Option<Colour>,
    bg: Option<Colour>,
    #[serde(default)]
    with: Vec<Effect>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "toml::Value")]
struct Colour(Color);

impl TryFrom<toml::Value> for Colour {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        let text = value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned);
        text.parse().map(Self).map_err(
            |_| "a colour is a name such as \"cyan\", a number from 0 to 255, or \"#rrggbb\"",
        )
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Effect {
    Bold,
    Dim,
    Italic,
    Underline,
    Reverse,
}

#[derive(Clone, Debug, Default)]
pub struct Theme(BTreeMap<Role, Style>);

impl Theme {
    pub fn style(&self, role: Role) -> Style {
        self.0.get(&role).copied().unwrap_or_default()
    }

    /// The shipped themes, and those in `config`'s `themes` folder.
    pub fn names(config: Option<&Path>) -> Vec<String> {
        let entries = config
            .into_iter()
            .flat_map(|folder| std::fs::read_dir(folder.join("themes")))
            .flatten()
            .flatten();
        let mut own: Vec<String> = entries
            .filter_map(|entry| {
                Some(
                    entry
                        .file_name()
                        .to_str()?
                        .strip_suffix(".toml")?
                        .to_owned(),
                )
            })
            .collect();
        own.retain(|name| SHIPPED.iter().all(|(shipped, _)| shipped != name));
        own.sort();
        SHIPPED
            .iter()
            .map(|(name, _)| (*name).to_owned())
            .chain(own)
            .collect()
    }

    /// A user's theme wins over a shipped one of the same name.
    pub fn load(name: &str, config: Option<&Path>) -> Result<Self, Failure> {
        let own = config
            .map(|folder| folder.join("themes").join(format!("{name}.toml")))
            .filter(|path| path.is_file());
        let (source, is_own) = match (own, SHIPPED.iter().find(|(shipped, _)| *shipped == name)) {
            (Some(path), _) => (Stored::read(&path, Limit::GrammarBytes)?.source(), true),
            (None, Some((_, text))) => (SourceFile::grammar(name, text), false),
            (None, None) => {
                let error = Diagnostic::error(format!("there is no theme `{name}`"));
                return Err(error
                    .help(format!("choose {}", listed(Self::names(config), "or")))
                    .into());
            }
        };
        let file: File =
            toml::from_str(&source.text).map_err(|error| toml_failure(&error, &source))?;
        let mut theme = if is_own {
            Self::load(file.base.as_deref().unwrap_or("dark"), None)?
        } else {
            Self::default()
        };
        for (role, Look { fg, bg, with }) in file.styles {
            let modifier = |effect: &Effect| match effect {
                Effect::Bold => Modifier::BOLD,
                Effect::Dim => Modifier::DIM,
                Effect::Italic => Modifier::ITALIC,
                Effect::Underline => Modifier::UNDERLINED,
                Effect::Reverse => Modifier::REVERSED,
            };
            let style = Style {
                fg: fg.map(|colour| colour.0),
                bg: bg.map(|colour| colour.0),
                ..Style::default()
            };
            theme.0.insert(
                role,
                style.add_modifier(with.iter().map(modifier).collect()),
            );
        }
        Ok(theme)
    }
}
