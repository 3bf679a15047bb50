//! How the Tests tab is laid out and drawn.

use ratatui::layout::Rect;

use super::changes::{Demand, TYPED_EMPTY_TEXT};
use super::{Draft, SelectableLine, TestsTab};
use crate::recognize::Count;
use crate::workbench::model::Model;
use crate::workbench::paint::{scroll_to, wrapped};
use crate::workbench::surface::{Pane, Spot, Surface, split_top};
use crate::workbench::tabs::text_row::{EMPTY_TEXT, draw_margins, label};
use crate::workbench::theme::Role;
use crate::workbook::{Expectation, Test, TestOutcome};

/// A long reason must leave room for other tests.
const MOST_REASON_ROWS: usize = 4;

const INTRODUCTION: &str =
    "Press Enter and type, or paste: a text a line. Tests run again on every edit.";

/// A longer count of trees would leave the text no room.
const MOST_COUNT_CHARACTERS: usize = "999 trees".len();

/// It is `None` until the test has been run.
type Outcome<'a> = Option<&'a TestOutcome>;

pub enum TestRow {
    Test(usize),
    /// A part of why the selected test fails.
    Reason(String),
}

impl TestsTab {
    /// The rows that the two lines for adding leave.
    fn list_height(area: Rect) -> usize {
        usize::from(area.height).saturating_sub(Demand::ALL.len())
    }

    pub(super) fn lay_out(&mut self, area: Rect, model: &Model) {
        let height = Self::list_height(area);
        self.rows = (0..self.count).map(TestRow::Test).collect();
        let wanted = match self.place() {
            SelectableLine::Test(at) => {
                let mut reason = self.reason(at, area, model);
                reason.truncate(MOST_REASON_ROWS.min(height / 2));
                let end = at + 1 + reason.len();
                let rows = reason.into_iter().map(TestRow::Reason);
                self.rows.splice(at + 1..at + 1, rows);
                at..end
            }
            SelectableLine::New(_) => self.count..self.count,
        };
        if self.follows {
            scroll_to(&mut self.top, wanted, height);
            self.follows = false;
        }
        self.top = self.top.min(self.rows.len().saturating_sub(height));
    }

    fn reason(&self, at: usize, area: Rect, model: &Model) -> Vec<String> {
        let outcome = model.results.outcome(&model.document.workbook.tests[at]);
        match outcome.and_then(|outcome| outcome.failure.as_ref()) {
            Some(why) if self.draft.is_none() => wrapped(&format!("  {why}"), area.width.into()),
            _ => Vec::new(),
        }
    }

    pub(super) fn draw_all(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let (list, rest) = split_top(area, self.rows.len().min(Self::list_height(area)));
        surface.scroll_position(list, self.top, self.rows.len());
        for (row, area) in self.rows[self.top..].iter().zip(list.rows()) {
            match row {
                TestRow::Test(at) => {
                    self.draw_place(SelectableLine::Test(*at), area, model, surface)
                }
                TestRow::Reason(text) => drop(surface.canvas.text(area, text, Role::Muted)),
            }
        }
        let (lines, rest) = split_top(rest, Demand::ALL.len());
        for (demand, area) in Demand::ALL.into_iter().zip(lines.rows()) {
            self.draw_place(SelectableLine::New(demand), area, model, surface);
        }
        if self.count == 0 {
            let (_, rest) = split_top(rest, 1);
            surface.canvas.paragraph(rest, INTRODUCTION, Role::Muted);
        }
    }

    fn draw_place(
        &self,
        place: SelectableLine,
        area: Rect,
        model: &Model,
        surface: &mut Surface<'_>,
    ) {
        surface.spots.add(area, Spot::Item(self.number_of(place)));
        let is_selected = place == self.place() && model.focus() == Pane::Inspector;
        let room = match (place, &self.draft) {
            (_, Some(draft)) if is_selected => return draw_draft(draft, area, model, surface),
            (SelectableLine::Test(at), _) => {
                draw_test(&model.document.workbook.tests[at], area, model, surface)
            }
            (SelectableLine::New(demand), _) => draw_invitation(demand, area, surface),
        };
        if is_selected {
            surface.canvas.tint(room, Role::Selection);
        }
    }
}

/// Returns the room of the text.
fn draw_test(test: &Test, area: Rect, model: &Model, surface: &mut Surface<'_>) -> Rect {
    let outcome = model.results.outcome(test);
    let room = draw_outcome(&test.expectation, outcome, area, surface);
    let mut text = label(&test.text);
    if let Some(name) = &test.name {
        text = format!("{name}: {text}");
    }
    surface.canvas.text(room, &text, Role::Text);
    room
}

/// Returns the room of the text.
fn draw_invitation(demand: Demand, area: Rect, surface: &mut Surface<'_>) -> Rect {
    let room = draw_margins(area, (Role::Key, "+"), (Role::Muted, ""), surface);
    let text = format!("Add texts {}", demand.purpose());
    surface.canvas.text(room, &text, Role::Key);
    room
}

fn draw_draft(draft: &Draft, area: Rect, model: &Model, surface: &mut Surface<'_>) {
    let room = if draft.input.text().is_empty() {
        let note = (Role::Key, draft.demand.purpose());
        let room = draw_margins(area, (Role::Key, "+"), note, surface);
        let hint = format!("type a text; {TYPED_EMPTY_TEXT} is {EMPTY_TEXT}");
        surface.canvas.text(room, &hint, Role::Muted);
        room
    } else {
        let outcome = draft_outcome(draft, model);
        draw_outcome(&draft.demand.expectation(), outcome, area, surface)
    };
    let cursor = draft.input.draw(&mut surface.canvas, room);
    if model.takes_keys(Pane::Inspector) {
        surface.cursor = Some(cursor);
    }
}

/// The verdict on what was typed a key ago stays for a moment, so that the sign does not flicker.
fn draft_outcome<'a>(draft: &'a Draft, model: &Model) -> Outcome<'a> {
    let tried = draft.tried.as_ref()?;
    let is_late = tried.test != draft.test() && model.jobs.is_slow();
    (!is_late && !model.results.is_outdated()).then_some(&tried.outcome)
}

/// Returns the room for the text.
fn draw_outcome(
    expectation: &Expectation,
    outcome: Outcome<'_>,
    area: Rect,
    surface: &mut Surface<'_>,
) -> Rect {
    let success = match expectation {
        Expectation::Accepted => "accepted",
        Expectation::Rejected => "rejected",
        Expectation::Tree(_) => "same tree",
    };
    let ambiguity = outcome.and_then(|outcome| outcome.ambiguity.as_ref());
    let (role, success) = match ambiguity {
        Some(count) => (Role::Warning, format!("{success} · {}", in_brief(count))),
        None => (Role::Muted, success.to_owned()),
    };
    let (sign, note) = match outcome.map(|outcome| &outcome.failure) {
        None => ((Role::Muted, "?"), (Role::Muted, expectation.demand())),
        Some(None) => ((Role::Good, "✓"), (role, success.as_str())),
        Some(Some(_)) => ((Role::Error, "✗"), (Role::Error, expectation.demand())),
    };
    draw_margins(area, sign, note, surface)
}

fn in_brief(count: &Count) -> String {
    let words = count.in_words();
    match count {
        Count::Infinite => "∞ trees".to_owned(),
        _ if words.len() > MOST_COUNT_CHARACTERS => "many trees".to_owned(),
        _ => words,
    }
}
