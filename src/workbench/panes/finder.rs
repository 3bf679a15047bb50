//! The bar for finding and replacing, at the foot of the editor that has the focus.
//!
//! ```text
//! ┃find    term                    2 of 5┃
//! ┃replace product                       ┃
//! ┗━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┛
//! ```

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use crate::source::words::counted;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::editor::{Editor, Query};
use crate::workbench::input::Input;
use crate::workbench::keys::Key;
use crate::workbench::model::{Component, KeyHint, Model, News, Search};
use crate::workbench::paint::{Line, line, row};
use crate::workbench::surface::{Pane, Surface, inside, narrowed, split_bottom};
use crate::workbench::theme::Role;

/// Matches are counted at each drawing, which must stay quick in a long text.
const MOST_MATCHES: usize = 2_000;
/// The room that is kept for their count.
const COUNT_COLUMNS: usize = 12;

pub struct Finder {
    /// The pane that it is open in.
    pane: Option<Pane>,
    text: Input,
    /// `None` while only finding.
    replacement: Option<Input>,
    is_in_replacement: bool,
    is_regex: bool,
    query: Result<Query, String>,
    /// What is said of the matches.
    count: Line,
}

impl Finder {
    pub fn new() -> Self {
        Self {
            pane: None,
            text: Input::new(""),
            replacement: None,
            is_in_replacement: false,
            is_regex: false,
            query: Query::plain(""),
            count: Line::new(),
        }
    }

    pub fn is_open(&self) -> bool {
        self.pane.is_some()
    }

    pub fn close(&mut self) {
        self.pane = None;
    }

    pub fn hints(&self) -> &'static [KeyHint] {
        match self.replacement {
            Some(_) => &[("Esc", "close"), ("Tab", "field"), ("Enter", "replace one")],
            None => &[("Esc", "close")],
        }
    }

    /// A selection within one line becomes the text to find.
    fn open(&mut self, replaces: bool, model: &mut Model) {
        focus_an_editor(model);
        let selected = model.editor().copied();
        let text = if self.is_open() || selected.is_empty() || selected.contains('\n') {
            self.text.text().to_owned()
        } else if self.is_regex {
            regex::escape(&selected)
        } else {
            selected
        };
        let replacement = self.replacement.as_ref().map_or("", Input::text);
        self.replacement = replaces.then(|| Input::new(replacement));
        self.text = Input::new(&text);
        self.is_in_replacement = false;
        self.pane = Some(model.focus());
        model.pointer.leave();
        self.search(model);
    }

    /// Changes the field that has the cursor, and finds as the user types.
    fn type_in(&mut self, change: impl FnOnce(&mut Input), model: &mut Model) {
        match &mut self.replacement {
            Some(replacement) if self.is_in_replacement => change(replacement),
            _ => {
                change(&mut self.text);
                self.search(model);
            }
        }
    }

    fn search(&mut self, model: &mut Model) {
        let text = self.text.text();
        self.query = if self.is_regex {
            Query::regex(text)
        } else {
            Query::plain(text)
        };
        if let Ok(query) = &self.query {
            let editor = model.editor();
            editor.find_from(query, editor.cursor().range().start);
        }
    }

    fn toggle_regex(&mut self, model: &mut Model) {
        self.is_regex = !self.is_regex;
        self.is_in_replacement = false;
        self.search(model);
    }

    fn find(&mut self, go: fn(&mut Editor, &Query) -> bool, model: &mut Model) {
        match &self.query {
            _ if self.text.text().is_empty() => self.open(false, model),
            Err(error) => model.complain(format!("Bad regex: {error}")),
            Ok(query) => {
                focus_an_editor(model);
                let is_found = go(model.editor(), query);
                if !is_found {
                    model.say("There is no match.");
                }
            }
        }
    }

    fn replace_all(&mut self, model: &mut Model) {
        match (&self.query, &self.replacement) {
            _ if self.text.text().is_empty() => self.open(true, model),
            (Err(error), _) => model.complain(format!("Bad regex: {error}")),
            (Ok(_), None) => self.open(true, model),
            (Ok(query), Some(replacement)) => {
                let count = model.edit(|editor| editor.replace_all(query, replacement.text()));
                model.say(format!("Replaced {}.", counted(count, "occurrence")));
                if count > 0 {
                    self.close();
                }
            }
        }
    }

    fn enter(&mut self, model: &mut Model) {
        match (&self.query, &self.replacement) {
            (Ok(query), Some(replacement)) if self.is_in_replacement => {
                model.edit(|editor| editor.replace_match(query, replacement.text()));
            }
            (_, Some(_)) => self.is_in_replacement = true,
            (_, None) => self.find(Editor::find_next, model),
        }
    }

    fn rows(&self) -> usize {
        if self.replacement.is_some() { 2 } else { 1 }
    }

    /// `selected` is the number of the match that is selected.
    fn describe(&self, count: usize, selected: Option<usize>) -> Line {
        let text = match selected {
            _ if self.query.is_err() => return line(Role::Error, "✗ bad regex"),
            Some(at) if count == MOST_MATCHES => format!("{} of {count}+", at + 1),
            Some(at) => format!("{} of {count}", at + 1),
            None if self.text.text().is_empty() => String::new(),
            None if count == 0 => "no match".to_owned(),
            None => format!("{count} found"),
        };
        line(Role::Muted, text)
    }
}

fn focus_an_editor(model: &mut Model) {
    if !model.focus().is_editor() {
        model.set_focus(Pane::Grammar);
    }
}

/// Its area is that of the pane which it is in.
impl Component for Finder {
    fn fit(&mut self, _: Rect, model: &mut Model) {
        let editor = model.editor();
        let matches: Vec<_> = match &self.query {
            Ok(query) => query.matches(editor.text()).take(MOST_MATCHES).collect(),
            Err(_) => Vec::new(),
        };
        let selected = matches
            .iter()
            .position(|bytes| *bytes == editor.cursor().range());
        self.count = self.describe(matches.len(), selected);
        model.search = Search {
            bar_rows: self.rows(),
            matches,
        };
    }

    fn draw(&self, area: Rect, _: &Model, surface: &mut Surface<'_>) {
        let (_, bar) = split_bottom(inside(area), self.rows());
        let label = if self.is_regex {
            "regex   "
        } else {
            "find    "
        };
        let rest = surface.canvas.text(row(bar, 0), label, Role::Key);
        surface.right_aligned(rest, &self.count);
        surface.cursor = Some(
            self.text
                .draw(&mut surface.canvas, narrowed(rest, COUNT_COLUMNS)),
        );
        if let Some(replacement) = &self.replacement {
            let rest = surface.canvas.text(row(bar, 1), "replace ", Role::Key);
            let cursor = replacement.draw(&mut surface.canvas, rest);
            if self.is_in_replacement {
                surface.cursor = Some(cursor);
            }
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Finding]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        match action {
            Action::Find => self.open(false, model),
            Action::Replace => self.open(true, model),
            _ if action.scope() == KeyScope::Finding && !self.is_open() => {
                self.open(action == Action::ReplaceAll, model);
            }
            Action::FindNext => self.find(Editor::find_next, model),
            Action::FindPrevious => self.find(Editor::find_previous, model),
            Action::ReplaceAll => self.replace_all(model),
            Action::ToggleRegex => self.toggle_regex(model),
            _ => return false,
        }
        true
    }

    fn press(&mut self, key: Key, model: &mut Model) {
        match key.code {
            KeyCode::Esc => self.close(),
            KeyCode::Tab => {
                self.is_in_replacement = self.replacement.is_some() && !self.is_in_replacement;
            }
            KeyCode::Enter => self.enter(model),
            _ => self.type_in(|input| input.press(key), model),
        }
    }

    fn paste(&mut self, text: &str, model: &mut Model) {
        self.type_in(|input| input.paste(text), model);
    }

    fn hear(&mut self, _: &News, model: &mut Model) {
        if self.pane != Some(model.focus()) {
            self.close();
        }
    }

    fn is_useful(&self, action: Action, _: &Model) -> bool {
        action != Action::ReplaceAll || self.replacement.is_some()
    }
}
