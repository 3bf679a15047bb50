//! The list of rules' names that opens at the cursor. Typing goes on into the text, and narrows it.
//!
//! ```text
//!  4 expr : expr '+' te
//!                  ╭──────────╮
//!                  │ term     │
//!                  │ terminal │
//!                  ╰──────────╯
//! ```

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};

use super::names;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::editor::EditKind;
use crate::workbench::keys::Key;
use crate::workbench::model::{KeyHint, Model, News, Popup};
use crate::workbench::paint::{line, scroll_to, width};
use crate::workbench::panes::text;
use crate::workbench::popups::draw_choice;
use crate::workbench::surface::{Spot, Surface, inside};
use crate::workbench::theme::Role;

/// A longer list would hide the rules that one is writing about.
const MOST_ROWS: usize = 6;
/// The border and a space, before and after the names.
const MARGIN: usize = 2;
/// Room for a position such as ` 12/40 ` in the border.
const LEAST_COLUMNS: usize = 7;
const BORDER_ROWS: usize = 2;
/// Where a key that the list has no use for is looked up.
const SCOPES: [KeyScope; 4] = [
    KeyScope::Grammar,
    KeyScope::Editors,
    KeyScope::Everywhere,
    KeyScope::Moving,
];

pub struct Completion {
    names: Vec<String>,
    selected: usize,
    top: usize,
    /// The columns of the begun name, so that the list can stand under its start.
    begun_columns: usize,
    /// Where the main cursor is on the screen. The grammar's pane keeps this up.
    pub cursor: Position,
    area: Rect,
}

/// The only name that fits is put in at once.
pub fn open(model: &mut Model) {
    match names::completions(&model.document)[..] {
        [] => model.say("No other rule's name starts like this."),
        [only] => {
            let name = only.to_owned();
            complete_with(&name, model);
        }
        _ => show(model),
    }
}

/// Shows the names that fit what is typed now, if any do.
fn show(model: &mut Model) {
    let document = &model.document;
    let names = names::starting_alike(document);
    if names.is_empty() {
        return;
    }
    let completion = Completion {
        names: names.into_iter().map(str::to_owned).collect(),
        selected: 0,
        top: 0,
        begun_columns: width(names::typed(document)),
        cursor: Position::default(),
        area: Rect::default(),
    };
    model.show(completion);
}

/// The list closes once the cursor is no longer after the start of a name.
fn narrow(model: &mut Model) {
    if !names::typed(&model.document).is_empty() {
        show(model);
    }
}

/// Puts `name` in the place of what is begun or selected at each cursor, once in each word.
fn complete_with(name: &str, model: &mut Model) {
    let document = &model.document;
    let mut places: Vec<Range<usize>> = Vec::new();
    for cursor in document.shown().editor.cursors() {
        let selected = cursor.range();
        let start = names::begun_at(document, selected.end).start;
        let own = start.min(selected.start)..selected.end;
        let overlaps = |other: &mut Range<usize>| other.start < own.end && own.start < other.end;
        let joined = places
            .extract_if(.., overlaps)
            .fold(own.clone(), |all, other| {
                all.start.min(other.start)..all.end.max(other.end)
            });
        places.push(joined);
    }
    let edits = places.into_iter().map(|bytes| (bytes, name.to_owned()));
    model.edit(|editor| editor.replace(EditKind::Single, edits.collect()));
}

impl Popup for Completion {
    /// It stands below the cursor, or above if there is more room there and too little below.
    fn fit(&mut self, body: Rect) {
        let widest = self.names.iter().map(|name| width(name)).max();
        let columns = widest.unwrap_or(0).max(LEAST_COLUMNS) + 2 * MARGIN;
        let columns = columns.min(body.width.into()) as u16;
        let wanted = (self.names.len().min(MOST_ROWS) + BORDER_ROWS) as u16;
        let above = self.cursor.y.saturating_sub(body.y);
        let below = body.bottom().saturating_sub(self.cursor.y + 1);
        let is_below = below >= wanted || below >= above;
        let rows = wanted.min(if is_below { below } else { above });
        let left = usize::from(self.cursor.x).saturating_sub(self.begun_columns + MARGIN) as u16;
        let top = if is_below {
            self.cursor.y + 1
        } else {
            self.cursor.y - rows
        };
        let area = Rect::new(left.min(body.right() - columns), top, columns, rows);
        self.area = area.intersection(body);
        let height = inside(self.area).height.into();
        scroll_to(&mut self.top, self.selected..self.selected + 1, height);
    }

    fn draw(&self, _: Rect, surface: &mut Surface<'_>) {
        surface.canvas.clear(self.area);
        surface.spots.add(self.area, Spot::Inert);
        surface.frame(self.area, "", false);
        let list = inside(self.area);
        surface.scroll_position(list, self.top, self.names.len());
        for (at, area) in (self.top..self.names.len()).zip(list.rows()) {
            draw_choice(area, &self.names[at], "", at == self.selected, surface);
            surface.spots.add(area, Spot::Choice(at));
        }
        if self.names.len() > list.height.into() {
            let position = format!("{}/{}", self.selected + 1, self.names.len());
            surface.status(self.area, &line(Role::Muted, position));
        }
        surface.cursor = Some(self.cursor);
    }

    fn hints(&self) -> &'static [KeyHint] {
        &[
            ("↑↓", "move"),
            ("Enter", "complete"),
            ("Esc", "close"),
            ("", "type to narrow"),
        ]
    }

    fn press(mut self: Box<Self>, key: Key, model: &mut Model) {
        let count = self.names.len();
        let selected = self.selected;
        match (key.code, model.config.keymap.action(&SCOPES, key)) {
            (KeyCode::Esc, _) => return,
            (KeyCode::Enter | KeyCode::Tab, _) => return self.choose(selected, model),
            (KeyCode::Up, _) => self.selected = (selected + count - 1) % count,
            (KeyCode::Down, _) | (_, Some(Action::Complete)) => {
                self.selected = (selected + 1) % count;
            }
            (_, Some(action)) => return model.announce(News::Chosen(action)),
            (_, None) => {
                text::press(key, model);
                return narrow(model);
            }
        }
        model.show(*self);
    }

    fn choose(self: Box<Self>, at: usize, model: &mut Model) {
        if let Some(name) = self.names.get(at) {
            complete_with(name, model);
        }
    }

    fn paste(&mut self, pasted: &str, model: &mut Model) {
        text::paste(pasted, model);
        model.announce(News::Private(Box::new(Pasted)));
    }
}

/// A popup cannot close itself on a paste, so the grammar's pane hears of that and does it.
struct Pasted;

pub fn hear(news: &News, model: &mut Model) {
    if news.private::<Pasted>().is_some() {
        model.popup = None;
        narrow(model);
    }
}
