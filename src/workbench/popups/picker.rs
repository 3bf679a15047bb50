//! A list to choose from, which typing narrows.
//!
//! ```text
//! ┏ Commands ━━━━━━━━━━━━━━━━━━━━━━━━━━━━┓
//! ┃ › sa                                 ┃
//! ┃ ▶Save                             ^S ┃
//! ┃  Save the grammar as                 ┃
//! ┗━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┛
//! ```

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{DIALOG_COLUMNS, content, draw_choice, draw_frame, draw_input, moved, placed};
use crate::workbench::input::Input;
use crate::workbench::keys::Key;
use crate::workbench::model::{KeyHint, Model, Popup, Then};
use crate::workbench::paint::{below, line, row, scroll_to};
use crate::workbench::surface::{Spot, Surface};
use crate::workbench::theme::{Role, Theme};

/// As many as fit a screen of 24 rows.
const MOST_ROWS: usize = 16;

pub struct Choice {
    label: String,
    detail: String,
    then: Then,
    /// What the screen looks like while it is marked.
    theme: Option<Theme>,
}

impl Choice {
    pub fn new(
        label: impl Into<String>,
        detail: impl Into<String>,
        then: impl FnOnce(&mut Model) + Send + 'static,
    ) -> Self {
        Self {
            label: label.into(),
            detail: detail.into(),
            then: Then::new(then),
            theme: None,
        }
    }

    pub fn previewing(self, theme: Theme) -> Self {
        Self {
            theme: Some(theme),
            ..self
        }
    }

    /// How well the label matches what is typed, if it has all its words.
    fn likeness(&self, typed: &str) -> Option<Likeness> {
        let own = self.label.trim_start_matches(['✓', ' ']);
        let label = own.to_lowercase();
        let wanted = typed.to_lowercase();
        if own == typed {
            Some(Likeness::Equal)
        } else if label.starts_with(&wanted) {
            Some(Likeness::Start)
        } else if wanted.split(' ').all(|word| starts_a_word(word, &label)) {
            Some(Likeness::WordStarts)
        } else if label.contains(&wanted) {
            Some(Likeness::Inside)
        } else if wanted.split(' ').all(|word| label.contains(word)) {
            Some(Likeness::Words)
        } else {
            None
        }
    }
}

fn starts_a_word(start: &str, label: &str) -> bool {
    let mut places = label.match_indices(start);
    places.any(|(at, _)| !label[..at].ends_with(char::is_alphanumeric))
}

/// From the best match to the worst.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Equal,
    Start,
    WordStarts,
    Inside,
    Words,
}

/// Gives the choices as they stand now.
type Listing = dyn Fn(&Model) -> Vec<Choice>;

pub struct Picker {
    title: String,
    input: Input,
    choices: Vec<Choice>,
    /// The choices that match the input, the best first.
    shown: Vec<usize>,
    selected: usize,
    top: usize,
    columns: u16,
    /// It is there if the picker stays open after a choice.
    listing: Option<Box<Listing>>,
    on_escape: Then,
}

impl Picker {
    pub fn new(title: impl Into<String>, choices: impl IntoIterator<Item = Choice>) -> Self {
        let choices: Vec<Choice> = choices.into_iter().collect();
        Self {
            title: title.into(),
            input: Input::new(""),
            shown: (0..choices.len()).collect(),
            choices,
            selected: 0,
            top: 0,
            columns: DIALOG_COLUMNS,
            listing: None,
            on_escape: Then::default(),
        }
    }

    /// A picker that stays open, in which choosing sets a tick or takes it off.
    pub fn ticking(
        title: &str,
        model: &Model,
        listing: impl Fn(&Model) -> Vec<Choice> + 'static,
    ) -> Self {
        let mut picker = Self::new(title, listing(model));
        picker.listing = Some(Box::new(listing));
        picker
    }

    pub fn starting_at(self, selected: usize) -> Self {
        debug_assert!(selected < self.shown.len());
        Self { selected, ..self }
    }

    pub fn widened_to(self, columns: u16) -> Self {
        Self { columns, ..self }
    }

    /// What Esc leads to.
    pub fn or(self, on_escape: Then) -> Self {
        Self { on_escape, ..self }
    }

    /// Space sets a tick, unless it goes on with a name of several words.
    fn ticks_by_space(&self) -> bool {
        let typed = self.input.text().to_lowercase();
        let longer = format!("{typed} ");
        let goes_on = |choice: &Choice| choice.label.to_lowercase().contains(&longer);
        self.listing.is_some() && (typed.is_empty() || !self.choices.iter().any(goes_on))
    }

    /// The list stays narrowed, and the next letter starts another name.
    fn stay_open(&mut self, choices: Vec<Choice>, at: usize) {
        self.choices = choices;
        self.input = Input::new(self.input.text());
        self.narrow();
        self.selected = at.min(self.shown.len().saturating_sub(1));
    }

    fn narrow(&mut self) {
        let typed = self.input.text().trim();
        let numbered = self.choices.iter().enumerate();
        let mut ranked: Vec<_> = numbered
            .filter_map(|(at, choice)| Some((choice.likeness(typed)?, at)))
            .collect();
        ranked.sort_unstable();
        self.shown = ranked.into_iter().map(|(_, at)| at).collect();
        self.selected = 0;
    }

    fn area(&self, body: Rect) -> Rect {
        placed(body, self.columns, 1 + self.shown.len().clamp(1, MOST_ROWS))
    }
}

impl Popup for Picker {
    fn fit(&mut self, body: Rect) {
        let list = below(content(self.area(body)), 1);
        scroll_to(
            &mut self.top,
            self.selected..self.selected + 1,
            list.height.into(),
        );
    }

    fn draw(&self, body: Rect, surface: &mut Surface<'_>) {
        let area = self.area(body);
        let room = draw_frame(area, &self.title, surface);
        let list = draw_input(room, &self.input, surface);
        let count = self.shown.len();
        super::draw_scroll_position(list, self.top, count, surface);
        for (at, area) in (self.top..count).zip(list.rows()) {
            let choice = &self.choices[self.shown[at]];
            draw_choice(
                area,
                &choice.label,
                &choice.detail,
                at == self.selected,
                surface,
            );
            surface.spots.add(area, Spot::Choice(at));
        }
        if count == 0 {
            surface
                .canvas
                .text(row(list, 0), " Nothing matches.", Role::Muted);
        } else if count > list.height.into() {
            let position = format!("{} of {count}", self.selected + 1);
            surface.status(area, &line(Role::Muted, position));
        }
    }

    fn hints(&self) -> &'static [KeyHint] {
        if self.listing.is_some() {
            return &[
                ("↑↓", "move"),
                ("Enter", "tick or untick"),
                ("Esc", "done"),
                ("", "type to narrow"),
            ];
        }
        &[
            ("↑↓", "move"),
            ("Enter", "choose"),
            ("Esc", "close"),
            ("", "type to narrow"),
        ]
    }

    fn press(mut self: Box<Self>, key: Key, model: &mut Model) {
        let selected = self.selected;
        match (key.code, moved(key.code, selected, self.shown.len())) {
            (KeyCode::Esc, _) => return self.on_escape.run(model),
            (KeyCode::Enter, _) => return self.choose(selected, model),
            (KeyCode::Char(' '), _) if self.ticks_by_space() => {
                return self.choose(selected, model);
            }
            (_, Some(at)) => self.selected = at,
            (_, None) => {
                self.input.press(key);
                self.narrow();
            }
        }
        model.show(*self);
    }

    fn choose(mut self: Box<Self>, at: usize, model: &mut Model) {
        let Some(choice) = self.shown.get(at) else {
            return model.show(*self);
        };
        self.choices[*choice].then.clone().run(model);
        if let Some(listing) = &self.listing {
            self.stay_open(listing(model), at);
            model.show(*self);
        }
    }

    fn gives_way(&self) -> bool {
        true
    }

    fn theme(&self) -> Option<&Theme> {
        self.choices[*self.shown.get(self.selected)?].theme.as_ref()
    }

    fn paste(&mut self, text: &str, _: &mut Model) {
        self.input.paste(text);
        self.narrow();
    }
}
