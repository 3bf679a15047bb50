//! What can lie over the panes, and what its answers mean.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crossterm::event::{KeyCode, KeyModifiers};

use super::action::Action;
use super::editor::{Editor, Motion};
use super::keys::Key;
use super::paint::Line;
use super::recovery::Orphan;
use crate::exercise::Order;
use crate::notation::Notation;
use crate::report::tree::Form;
use crate::tree::Treatment;
use crate::workbook::{Builtin, Expectation, Expression};

/// What choosing an answer does.
#[derive(Clone, Debug)]
pub enum Intent {
    Nothing,
    Run(Action),
    /// Does this, but asks first if there is unsaved work.
    Guard(Box<Intent>),
    /// Saves all unsaved work, and then does this.
    SaveThen(Box<Intent>),
    Exit,
    Open(PathBuf),
    OpenBuiltin(Builtin),
    Ask(Purpose),
    /// Writes to a path that is known to be wanted, and then does what was waiting.
    Write(Target, PathBuf, Box<Intent>),
    Reload(PathBuf),
    /// Keeps the buffer, so that the next save replaces what another editor wrote.
    KeepMine(PathBuf),
    Restore(Arc<Orphan>),
    Discard(Arc<Orphan>),
    SetStart(Option<String>),
    ToggleInclude(String),
    ToggleExclude(String),
    Recall(Box<Expression>),
    Complete(String),
    SwitchFile(usize),
    SetTheme(String),
    SetNotation(Option<Notation>),
    /// It names its text, as another may be on the screen by the time that it is chosen.
    AddTest(String, Expectation),
    RemoveTest(usize),
    Treat(String, Option<Treatment>),
}

impl Intent {
    /// These lose work, and answer questions that come unasked, so a letter typed in passing must not choose them.
    pub fn needs_control(&self) -> bool {
        matches!(self, Self::Reload(_) | Self::KeepMine(_) | Self::Discard(_))
    }
}

/// What can be written to a path.
#[derive(Clone, Debug)]
pub enum Target {
    Grammar,
    Workbook,
    Text,
    Parser,
    Tree(Form),
    Sheet(Order),
}

/// What a typed line is for.
#[derive(Clone, Debug)]
pub enum Purpose {
    Open,
    OpenText,
    Write(Target, Box<Intent>),
    Pool(String),
    Row,
    Exercises(Order),
    Students(Order),
}

impl Purpose {
    pub fn is_path(&self) -> bool {
        matches!(self, Self::Open | Self::OpenText | Self::Write(..))
    }
}

#[derive(Clone, Debug)]
pub struct Choice {
    pub label: String,
    pub detail: String,
    pub intent: Intent,
}

impl Choice {
    pub fn new(label: impl Into<String>, detail: impl Into<String>, intent: Intent) -> Self {
        Self {
            label: label.into(),
            detail: detail.into(),
            intent,
        }
    }
}

/// One line that is being typed.
pub struct Input(pub Editor);

impl Input {
    /// `text` is selected, so that typing replaces it.
    pub fn new(text: &str) -> Self {
        let mut editor = Editor::new(text, None);
        editor.select(super::editor::Cursor::over(0..text.len()));
        Self(editor)
    }

    pub fn text(&self) -> &str {
        self.0.text()
    }

    pub fn paste(&mut self, text: &str) {
        self.0.insert(text.lines().next().unwrap_or(""));
    }

    pub fn press(&mut self, key: Key) {
        match (key.character(), key.code) {
            (Some(c), _) => self.0.insert(c.encode_utf8(&mut [0; 4])),
            (_, KeyCode::Backspace) => self.0.delete(Motion::Left),
            (_, KeyCode::Delete) => self.0.delete(Motion::Right),
            (_, KeyCode::Char('u')) if key.modifiers == KeyModifiers::CONTROL => {
                self.0.delete(Motion::Home)
            }
            (_, KeyCode::Left) => self.0.go(Motion::Left, false),
            (_, KeyCode::Right) => self.0.go(Motion::Right, false),
            (_, KeyCode::Home) => self.0.go(Motion::Home, false),
            (_, KeyCode::End) => self.0.go(Motion::End, false),
            _ => {}
        }
    }
}

/// A list to choose from, which typing narrows.
pub struct Picker {
    pub title: String,
    pub input: Input,
    choices: Vec<Choice>,
    /// The choices that match the input, the best first.
    shown: Vec<usize>,
    pub selected: usize,
    pub top: usize,
}

impl Picker {
    pub fn new(title: impl Into<String>, choices: Vec<Choice>) -> Self {
        Self {
            title: title.into(),
            input: Input::new(""),
            shown: (0..choices.len()).collect(),
            choices,
            selected: 0,
            top: 0,
        }
    }

    pub fn shown(&self) -> impl Iterator<Item = &Choice> {
        self.shown.iter().map(|at| &self.choices[*at])
    }

    pub fn count(&self) -> usize {
        self.shown.len()
    }

    pub fn intent(&self, at: usize) -> Option<Intent> {
        Some(self.choices[*self.shown.get(at)?].intent.clone())
    }

    pub fn narrow(&mut self) {
        let (typed, wanted) = (
            self.input.text().trim(),
            self.input.text().trim().to_lowercase(),
        );
        let rank = |at: usize| {
            let own = self.choices[at].label.trim_start_matches(['✓', ' ']);
            let label = own.to_lowercase();
            let has_all = wanted.split(' ').all(|word| label.contains(word));
            has_all.then(|| {
                (
                    own != typed,
                    !label.starts_with(&wanted),
                    !label.contains(&wanted),
                    at,
                )
            })
        };
        let mut ranked: Vec<_> = (0..self.choices.len()).filter_map(rank).collect();
        ranked.sort_unstable();
        (self.shown, self.selected) = (ranked.into_iter().map(|(.., at)| at).collect(), 0);
    }
}

pub struct Prompt {
    pub title: String,
    pub input: Input,
    pub purpose: Purpose,
    /// What to type, or what is wrong with it.
    pub note: Line,
    /// For a path, the ways to go on with it.
    pub paths: Vec<String>,
    pub selected: Option<usize>,
}

impl Prompt {
    pub fn list_paths(&mut self) {
        const MOST_ENTRIES: usize = 5_000;
        let text = self.input.text();
        let (folder, start) =
            text.split_at(text.rfind(std::path::is_separator).map_or(0, |at| at + 1));
        let entries = std::fs::read_dir(Path::new(".").join(expanded(folder)))
            .into_iter()
            .flatten()
            .flatten()
            .take(if self.purpose.is_path() {
                MOST_ENTRIES
            } else {
                0
            });
        let path = |entry: std::fs::DirEntry| {
            let name = entry.file_name().into_string().ok().filter(|name| {
                name.starts_with(start) && (!name.starts_with('.') || start.starts_with('.'))
            })?;
            Some(format!(
                "{folder}{name}{}",
                if entry.path().is_dir() { "/" } else { "" }
            ))
        };
        (self.paths, self.selected) = (entries.filter_map(path).collect(), None);
        self.paths.sort();
    }

    /// Goes on with the selected path, or as far as all paths agree.
    pub fn complete(&mut self) {
        let common = |common: &str, path: &String| {
            common
                .char_indices()
                .zip(path.chars())
                .find(|((_, a), b)| a != b)
                .map_or(common.len().min(path.len()), |((at, _), _)| at)
        };
        let agreed = self.paths.first().map(|first| {
            self.paths
                .iter()
                .fold(first.as_str(), |all, path| &all[..common(all, path)])
        });
        if let Some(text) = self
            .selected
            .and_then(|at| self.paths.get(at))
            .map(String::as_str)
            .or(agreed)
        {
            self.input = Input::new(text);
            self.input.0.go(Motion::End, false);
            self.list_paths();
        }
    }
}

/// A typed path, with `~` as the home folder.
pub fn expanded(text: &str) -> PathBuf {
    text.strip_prefix("~/")
        .zip(dirs::home_dir())
        .map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

/// Pages of text, and for a normalization what Enter would put in the grammar's place.
pub struct Pages {
    pub pages: Vec<(String, Vec<Line>)>,
    pub page: usize,
    pub top: usize,
    pub result: Option<String>,
}

pub enum Popup {
    Picker(Box<Picker>),
    Prompt(Box<Prompt>),
    /// Each answer has its first letter for a key. Esc gives the last.
    Question(String, Vec<(&'static str, Intent)>),
    Pages(Pages),
}
