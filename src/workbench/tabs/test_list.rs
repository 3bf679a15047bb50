//! The workbook's tests, each with whether it passes.
//!
//! ```text
//! ╭ Trace  Chart  Analysis [Tests ✗1/2]──╮
//! │✓ a test that passes                  │
//! │✗ a test that fails                   │
//! │  why it does                         │
//! ╰───────────────────────── 1 of 2 pass ╯
//! ```

use ratatui::layout::Rect;

use super::Tab;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::model::{Component, Model, News, Then, Wheel};
use crate::workbench::paint::{scroll_to, wrapped};
use crate::workbench::popups::Question;
use crate::workbench::surface::{Pane, Spot, Surface};
use crate::workbench::theme::Role;

/// A long reason must leave room for other tests.
const MOST_REASON_ROWS: usize = 4;

struct TestRow {
    test: usize,
    role: Role,
    text: String,
}

#[derive(Default)]
pub struct TestsTab {
    selected: usize,
    top: usize,
    /// Whether to scroll to the selected test.
    follows: bool,
    rows: Vec<TestRow>,
}

/// Why each test fails, unless tests have come or gone since they were run.
fn failures(model: &Model) -> Option<&[Option<String>]> {
    let failures = model.results.tests.as_deref()?;
    (failures.len() == model.document.workbook.tests.len()).then_some(failures)
}

/// How many tests pass.
fn passing(model: &Model) -> Option<usize> {
    Some(
        failures(model)?
            .iter()
            .filter(|failure| failure.is_none())
            .count(),
    )
}

impl TestsTab {
    fn rows(&self, area: Rect, model: &Model) -> Vec<TestRow> {
        let mut rows = Vec::new();
        for (at, test) in model.document.workbook.tests.iter().enumerate() {
            let outcome = failures(model).map(|failures| &failures[at]);
            let (mut role, sign) = match outcome {
                None => (Role::Muted, '?'),
                Some(None) => (Role::Good, '✓'),
                Some(Some(_)) => (Role::Error, '✗'),
            };
            if at == self.selected && model.focus() == Pane::Inspector {
                role = Role::Selection;
            }
            rows.push(TestRow {
                test: at,
                role,
                text: format!("{sign} {}", test.title()),
            });
            if let Some(Some(why)) = outcome {
                let reason = wrapped(&format!("  {why}"), area.width.into());
                for text in reason.into_iter().take(MOST_REASON_ROWS) {
                    rows.push(TestRow {
                        test: at,
                        role: Role::Text,
                        text,
                    });
                }
            }
        }
        rows
    }

    fn select(&mut self, test: usize, model: &Model) {
        self.selected = test.min(model.document.workbook.tests.len().saturating_sub(1));
    }

    fn show_text(&self, model: &mut Model) {
        if let Some(test) = model.document.workbook.tests.get(self.selected) {
            let text = test.text.clone();
            model.recall(&text, None);
        }
    }

    fn ask_to_remove(&self, model: &mut Model) {
        let at = self.selected;
        let Some(test) = model.document.workbook.tests.get(at).cloned() else {
            return;
        };
        let question = Question::new(format!("Remove the test: {}?", test.title()));
        let remove = Then::new(move |model| {
            let tests = &mut model.document.workbook.tests;
            if tests.get(at) == Some(&test) {
                tests.remove(at);
                model.results.tests = None;
                model.changed();
            }
        });
        model.show(question.answer("Remove", remove).or("Cancel"));
    }
}

impl Tab for TestsTab {
    fn name(&self, model: &Model) -> String {
        let count = model.document.workbook.tests.len();
        match passing(model) {
            _ if count == 0 => "Tests".to_owned(),
            Some(passing) if !model.results.is_outdated() => {
                let sign = if passing < count { '✗' } else { '✓' };
                format!("Tests {sign}{passing}/{count}")
            }
            _ => format!("Tests ?/{count}"),
        }
    }

    fn alert(&self, model: &Model) -> Option<Role> {
        let has_failure = passing(model)? < model.document.workbook.tests.len();
        (has_failure && !model.results.is_outdated()).then_some(Role::Error)
    }

    fn status(&self, model: &Model) -> String {
        let count = model.document.workbook.tests.len();
        match passing(model) {
            Some(passing) if count > 0 => format!("{passing} of {count} pass"),
            _ => String::new(),
        }
    }

    fn shortcut(&self) -> Option<Action> {
        Some(Action::ShowTests)
    }

    fn open(&mut self, _: &mut Model) {
        self.top = 0;
        self.follows = true;
    }

    /// Tests do not depend on the constraints.
    fn is_stale(&self, model: &Model) -> bool {
        model.results.is_outdated()
    }
}

impl Component for TestsTab {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        let height = usize::from(area.height);
        self.select(self.selected, model);
        self.rows = self.rows(area, model);
        if self.follows {
            let start = self.rows.partition_point(|row| row.test < self.selected);
            let end = self.rows.partition_point(|row| row.test <= self.selected);
            scroll_to(&mut self.top, start..end, height);
            self.follows = false;
        }
        self.top = self.top.min(self.rows.len().saturating_sub(height));
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        if self.rows.is_empty() {
            let text = format!(
                "{} makes a test of the present text. Tests run again on every edit, and are \
                 saved in the workbook.",
                model.hint(Action::AddTest)
            );
            surface.canvas.paragraph(area, &text, Role::Muted);
        }
        surface.scroll_position(area, self.top, self.rows.len());
        for (row, area) in self.rows[self.top..].iter().zip(area.rows()) {
            surface.canvas.text(area, &row.text, row.role);
            surface.spots.add(area, Spot::Item(row.test));
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Tests]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        // The selected test may have been removed since the last drawing.
        self.select(self.selected, model);
        match action {
            Action::ShowTest => self.show_text(model),
            Action::RemoveTest => self.ask_to_remove(model),
            _ if action.is_move() => {
                self.select(action.moved(self.selected), model);
                self.follows = true;
            }
            _ => return false,
        }
        true
    }

    fn click(&mut self, spot: Spot, model: &mut Model) {
        if let Spot::Item(test) = spot {
            self.select(test, model);
        }
    }

    fn scroll(&mut self, wheel: Wheel, _: &mut Model) {
        self.top = self.top.saturating_add_signed(wheel.rows());
    }

    fn hear(&mut self, news: &News, _: &mut Model) {
        match news {
            News::Opened => *self = Self::default(),
            News::Follow => self.follows = true,
            _ => {}
        }
    }
}
