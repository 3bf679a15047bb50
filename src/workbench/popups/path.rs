//! Asks for the path of a file, and lists the ways to go on with what is typed.
//!
//! ```text
//! ┏ Open ━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┓
//! ┃ › ex                                 ┃
//! ┃ Tab completes.                       ┃
//! ┃  examples/                           ┃
//! ┃ ▶expr.g4                             ┃
//! ┗━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┛
//! ```

use std::fs::{self, DirEntry};
use std::path::{Path, PathBuf, is_separator};

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{DIALOG_COLUMNS, draw_choice, draw_frame, draw_input, moved, placed, text_rows};
use crate::workbench::input::Input;
use crate::workbench::keys::Key;
use crate::workbench::model::{KeyHint, Model, Popup};
use crate::workbench::surface::{Spot, Surface};
use crate::workbench::theme::Role;

/// A folder is read at each key, so a huge one is read only in part.
const MOST_ENTRIES: usize = 5_000;
const MOST_ROWS: usize = 10;

type AcceptPath = dyn FnOnce(&mut Model, PathBuf);

pub struct PathPrompt {
    title: &'static str,
    input: Input,
    note: &'static str,
    paths: Vec<String>,
    /// The text that `paths` go on from. On a slow disk it lags behind the input.
    listed_for: String,
    selected: Option<usize>,
    accept: Option<Box<AcceptPath>>,
}

impl PathPrompt {
    pub fn open(
        model: &mut Model,
        title: &'static str,
        suggestion: &str,
        note: &'static str,
        accept: impl FnOnce(&mut Model, PathBuf) + 'static,
    ) {
        let mut prompt = Self {
            title,
            input: Input::new(suggestion),
            note,
            paths: Vec::new(),
            listed_for: String::new(),
            selected: None,
            accept: Some(Box::new(accept)),
        };
        prompt.list_paths(model);
        model.show(prompt);
    }

    /// The prompt that is open, if it still has this text.
    fn with_text<'a>(model: &'a mut Model, text: &str) -> Option<&'a mut Self> {
        model
            .popup_of::<Self>()
            .filter(|prompt| prompt.input.text() == text)
    }

    fn list_paths(&mut self, model: &mut Model) {
        self.selected = None;
        let text = self.input.text().to_owned();
        let list = move || (paths_from(&text), text);
        model.on_disk(list, |model, (paths, text)| {
            if let Some(prompt) = Self::with_text(model, &text) {
                prompt.paths = paths;
                prompt.selected = None;
                prompt.listed_for = text;
            }
        });
    }

    /// Goes on with the selected path, or as far as all paths agree.
    fn complete(&mut self, model: &mut Model) {
        let completed = match self.selected {
            Some(at) => self.paths.get(at).map(String::as_str),
            None if self.listed_for == self.input.text() => {
                self.paths.iter().map(String::as_str).reduce(common_start)
            }
            None => None,
        };
        if let Some(text) = completed {
            self.input = Input::after(text);
            self.list_paths(model);
        }
    }

    /// The prompt stays open until the path is known not to be a folder.
    fn submit(&mut self, model: &mut Model) {
        if self.selected.is_some() {
            self.complete(model);
        }
        let text = self.input.text().to_owned();
        let trimmed = text.trim().to_owned();
        let find = move || {
            let path = expanded(&trimmed);
            let is_folder = trimmed.is_empty() || path.is_dir();
            (!is_folder).then_some(path)
        };
        model.on_disk(find, move |model, file| Self::finish(model, &text, file));
    }

    fn finish(model: &mut Model, text: &str, file: Option<PathBuf>) {
        let Some(prompt) = Self::with_text(model, text) else {
            return;
        };
        let Some(path) = file else {
            prompt.note = "Name a file.";
            return;
        };
        if let Some(accept) = prompt.accept.take() {
            model.popup = None;
            accept(model, path);
        }
    }
}

impl Popup for PathPrompt {
    fn draw(&self, body: Rect, surface: &mut Surface<'_>) {
        let rows = 1 + text_rows(self.note, body) + self.paths.len().min(MOST_ROWS);
        let room = draw_frame(placed(body, DIALOG_COLUMNS, rows), self.title, surface);
        let room = draw_input(room, &self.input, surface);
        let list = surface.canvas.paragraph(room, self.note, Role::Muted);
        let top = self
            .selected
            .map_or(0, |at| (at + 1).saturating_sub(list.height.into()));
        super::draw_scroll_position(list, top, self.paths.len(), surface);
        for (at, area) in (top..self.paths.len()).zip(list.rows()) {
            draw_choice(
                area,
                &self.paths[at],
                "",
                self.selected == Some(at),
                surface,
            );
            surface.spots.add(area, Spot::Choice(at));
        }
    }

    fn hints(&self) -> &'static [KeyHint] {
        &[("Enter", "go on"), ("Esc", "cancel")]
    }

    fn press(mut self: Box<Self>, key: Key, model: &mut Model) {
        let target = moved(key.code, self.selected.unwrap_or(0), self.paths.len());
        match (key.code, target) {
            (KeyCode::Esc, _) => return,
            (KeyCode::Enter, _) => self.submit(model),
            (KeyCode::Tab, _) => self.complete(model),
            (_, Some(_)) if self.paths.is_empty() => {}
            (_, Some(_)) if self.selected.is_none() => self.selected = Some(0),
            (_, Some(at)) => self.selected = Some(at),
            (_, None) => {
                self.input.press(key);
                self.list_paths(model);
            }
        }
        model.show(*self);
    }

    fn choose(mut self: Box<Self>, at: usize, model: &mut Model) {
        self.selected = Some(at);
        self.submit(model);
        model.show(*self);
    }

    fn paste(&mut self, text: &str, model: &mut Model) {
        self.input.paste(text);
        self.list_paths(model);
    }
}

/// The paths that start with `text`, in order. A hidden one is listed only once its dot is typed.
fn paths_from(text: &str) -> Vec<String> {
    let (folder, start) = text.split_at(text.rfind(is_separator).map_or(0, |at| at + 1));
    let Ok(entries) = fs::read_dir(Path::new(".").join(expanded(folder))) else {
        return Vec::new();
    };
    let path = |entry: DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let is_hidden = name.starts_with('.') && !start.starts_with('.');
        if is_hidden || !name.starts_with(start) {
            return None;
        }
        let slash = if entry.path().is_dir() { "/" } else { "" };
        Some(format!("{folder}{name}{slash}"))
    };
    let mut paths: Vec<String> = entries
        .flatten()
        .take(MOST_ENTRIES)
        .filter_map(path)
        .collect();
    paths.sort();
    paths
}

fn common_start<'a>(one: &'a str, other: &str) -> &'a str {
    let pairs = one.chars().zip(other.chars());
    let shared = pairs.take_while(|(a, b)| a == b);
    &one[..shared.map(|(a, _)| a.len_utf8()).sum()]
}

/// A typed path, with `~` as the home folder.
pub fn expanded(text: &str) -> PathBuf {
    match (text.strip_prefix("~/"), dirs::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => text.into(),
    }
}
