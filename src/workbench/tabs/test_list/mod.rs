//! The workbook's tests, each with whether it passes, and two lines on which to type more.
//!
//! ```text
//! ┏ Trace Chart Analysis [Tests✗] Samples┓
//! ┃✓ a test that passes          accepted┃
//! ┃✗ one that fails         should accept┃
//! ┃  why it does                         ┃
//! ┃+ Add texts to accept                 ┃
//! ┃+ Add texts to reject                 ┃
//! ┗ t accept/reject ━━━━━━━━ 1 of 2 pass ┛
//! ```

mod changes;
mod view;

use changes::{Demand, TYPED_EMPTY_TEXT, text_of, texts_of};
use ratatui::layout::Rect;
use view::TestRow;

use super::text_row::EMPTY_TEXT;
use super::{Button, Tab};
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::editor::Motion;
use crate::workbench::input::Input;
use crate::workbench::keys::Key;
use crate::workbench::model::{Component, Model, News, Wheel};
use crate::workbench::surface::{Pane, Spot, Surface};
use crate::workbench::theme::Role;
use crate::workbench::worker::Extra;
use crate::workbook::{Test, TestOutcome};

/// A line that can be selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SelectableLine {
    Test(usize),
    /// A line on which tests are added.
    New(Demand),
}

impl Default for SelectableLine {
    fn default() -> Self {
        Self::Test(0)
    }
}

/// What is being typed on the selected line.
struct Draft {
    input: Input,
    demand: Demand,
    tried: Option<Tried>,
}

impl Draft {
    fn test(&self) -> Test {
        Test::new(text_of(self.input.text()), self.demand.expectation())
    }
}

/// The worker's verdict on a draft.
#[derive(Clone)]
struct Tried {
    test: Test,
    outcome: TestOutcome,
}

#[derive(Default)]
pub struct TestsTab {
    selected: SelectableLine,
    draft: Option<Draft>,
    /// How many tests the workbook had when this tab last looked.
    count: usize,
    top: usize,
    /// Whether to scroll to the selected line.
    follows: bool,
    rows: Vec<TestRow>,
}

/// How many tests pass, once all have been run.
fn passing(model: &Model) -> Option<usize> {
    let passes = |test| Some(usize::from(model.results.outcome(test)?.failure.is_none()));
    model.document.workbook.tests.iter().map(passes).sum()
}

/// Whether the tests pass, if there are any.
fn sign(model: &Model) -> Option<char> {
    let count = model.document.workbook.tests.len();
    match passing(model) {
        _ if count == 0 => None,
        _ if model.results.is_outdated() => Some('?'),
        None => Some('?'),
        Some(passing) if passing < count => Some('✗'),
        Some(_) => Some('✓'),
    }
}

impl TestsTab {
    /// Other parts of the workbench change the tests too.
    fn catch_up(&mut self, model: &Model) {
        self.count = model.document.workbook.tests.len();
    }

    /// The selected line, or the nearest if its test has gone.
    fn place(&self) -> SelectableLine {
        match self.selected {
            SelectableLine::Test(_) if self.count == 0 => SelectableLine::New(Demand::Accept),
            SelectableLine::Test(at) => SelectableLine::Test(at.min(self.count - 1)),
            new => new,
        }
    }

    /// The lines are numbered from the top.
    fn number_of(&self, place: SelectableLine) -> usize {
        match place {
            SelectableLine::Test(at) => at,
            SelectableLine::New(demand) => self.count + demand as usize,
        }
    }

    fn place_at(&self, number: usize) -> SelectableLine {
        match number.checked_sub(self.count) {
            None => SelectableLine::Test(number),
            Some(0) => SelectableLine::New(Demand::Accept),
            Some(_) => SelectableLine::New(Demand::Reject),
        }
    }

    fn select(&mut self, place: SelectableLine) {
        self.selected = place;
        self.follows = true;
    }

    fn start_typing(&mut self, model: &mut Model) {
        self.select(self.place());
        let (text, demand) = match self.selected {
            SelectableLine::New(demand) => ("", demand),
            SelectableLine::Test(at) => {
                let test = &model.document.workbook.tests[at];
                (test.text.as_str(), Demand::of(&test.expectation))
            }
        };
        self.draft = Some(Draft {
            input: Input::after(text),
            demand,
            tried: None,
        });
        model.set_focus(Pane::Inspector);
        model.changed();
    }

    /// However the line is left, what was typed on it is not lost.
    fn stop_typing(&mut self, model: &mut Model) {
        let Some(draft) = self.draft.take() else {
            return;
        };
        let line = draft.input.text();
        match self.selected {
            SelectableLine::Test(at) => {
                let test = model.document.workbook.tests.get(at);
                if test.is_some_and(|test| test.text != line) {
                    changes::rewrite(at, text_of(line), model);
                }
            }
            SelectableLine::New(_) if line.is_empty() => {}
            SelectableLine::New(demand) => changes::add_typed(text_of(line), demand, model),
        }
        self.catch_up(model);
    }

    /// After a new test the typing goes on, with the next.
    fn enter(&mut self, model: &mut Model) {
        match (self.place(), &self.draft) {
            (SelectableLine::Test(_), _) => return self.stop_typing(model),
            (SelectableLine::New(_), Some(draft)) if draft.input.text().is_empty() => model.say(format!(
                "Type a text first. For the empty text, type {TYPED_EMPTY_TEXT} or {EMPTY_TEXT}."
            )),
            (SelectableLine::New(demand), Some(draft)) => {
                changes::add_typed(draft.test().text, demand, model);
            }
            (SelectableLine::New(_), None) => {}
        }
        self.start_typing(model);
    }

    /// Does an action that moves within the line that is being typed, and says whether it was one.
    fn move_in_draft(&mut self, action: Action) -> bool {
        let Some(draft) = &mut self.draft else {
            return false;
        };
        let Some(motion) = Motion::along_a_line(action) else {
            return false;
        };
        draft.input.go(motion);
        true
    }

    /// A line for adding takes text as soon as it is moved to, so that a digit chooses no tab.
    fn go_to(&mut self, place: SelectableLine, model: &mut Model) {
        self.stop_typing(model);
        self.select(place);
        if let SelectableLine::New(_) = place {
            self.start_typing(model);
        }
    }

    fn move_selection(&mut self, action: Action, model: &mut Model) {
        // The text that is left may become a test, which the move can lead to.
        self.stop_typing(model);
        let number = action.moved(self.number_of(self.place()));
        self.go_to(self.place_at(number), model);
    }

    fn run_on_test(&mut self, action: Action, model: &mut Model) -> bool {
        let SelectableLine::Test(at) = self.place() else {
            return false;
        };
        match action {
            Action::ShowTest => {
                let text = model.document.workbook.tests[at].text.clone();
                model.recall_text(&text);
            }
            Action::EditTest => self.start_typing(model),
            Action::TurnTest => changes::turn_round(at, model),
            Action::RemoveTest => changes::remove(at, model),
            _ => return false,
        }
        true
    }
}

impl Tab for TestsTab {
    fn name(&self, model: &Model) -> String {
        let count = model.document.workbook.tests.len();
        match (sign(model), passing(model)) {
            (None, _) => "Tests".to_owned(),
            (Some('?'), _) | (_, None) => format!("Tests ?/{count}"),
            (Some(sign), Some(passing)) => format!("Tests {sign}{passing}/{count}"),
        }
    }

    fn short_name(&self, model: &Model) -> String {
        "Tests".chars().chain(sign(model)).collect()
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

    fn buttons(&self, _: &Model) -> Vec<Button> {
        match (self.place(), &self.draft) {
            (SelectableLine::Test(_), None) => vec![(Action::TurnTest, "accept/reject")],
            (SelectableLine::Test(_), Some(_)) => vec![(Action::EnterTest, "done")],
            (SelectableLine::New(_), None) => Vec::new(),
            (SelectableLine::New(_), Some(_)) => vec![(Action::Cancel, "done")],
        }
    }

    fn shortcut(&self) -> Option<Action> {
        Some(Action::ShowTests)
    }

    fn open(&mut self, model: &mut Model) {
        self.catch_up(model);
        self.top = 0;
        self.follows = true;
    }

    fn close(&mut self, model: &mut Model) {
        self.stop_typing(model);
    }

    fn is_typing(&self) -> bool {
        self.draft.is_some()
    }

    fn extra(&self) -> Option<Extra> {
        let test = self.draft.as_ref()?.test();
        Some(Extra::OnGrammar(Box::new(move |recognizer, budget| {
            let outcome = test.outcome(recognizer, budget);
            let test = test.clone();
            Ok(Box::new(Tried { test, outcome }))
        })))
    }

    /// Tests do not depend on the constraints.
    fn is_stale(&self, model: &Model) -> bool {
        model.results.is_outdated()
    }
}

impl Component for TestsTab {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        self.catch_up(model);
        self.lay_out(area, model);
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        self.draw_all(area, model, surface);
    }

    fn scopes(&self) -> Vec<KeyScope> {
        match (self.place(), &self.draft) {
            (SelectableLine::Test(_), None) => vec![KeyScope::Tests],
            _ => vec![KeyScope::TypingTests],
        }
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        self.catch_up(model);
        let is_within_line = self.move_in_draft(action);
        match action {
            _ if is_within_line => {}
            _ if action.is_move() => self.move_selection(action, model),
            Action::EnterTest => self.enter(model),
            Action::Zoom => return false,
            // An edit is given up, but a new text is kept.
            Action::Cancel if self.draft.is_some() => match self.selected {
                SelectableLine::Test(_) => self.draft = None,
                SelectableLine::New(_) => self.stop_typing(model),
            },
            Action::Undo | Action::Redo => {
                self.stop_typing(model);
                model.retrace_tests(action);
            }
            _ => {
                self.stop_typing(model);
                return self.run_on_test(action, model);
            }
        }
        true
    }

    fn press(&mut self, key: Key, model: &mut Model) {
        self.catch_up(model);
        let is_on_new = matches!(self.place(), SelectableLine::New(_));
        if self.draft.is_none() && is_on_new && key.character().is_some() {
            self.start_typing(model);
        }
        if let Some(draft) = &mut self.draft {
            draft.input.press(key);
            model.changed();
        }
    }

    fn paste(&mut self, text: &str, model: &mut Model) {
        self.catch_up(model);
        if let Some(draft) = &mut self.draft
            && !text.contains('\n')
        {
            draft.input.paste(text);
            return model.changed();
        }
        let texts = texts_of(text);
        if texts.is_empty() {
            return model.say("There is no text in what was pasted.");
        }
        let was_typing = self.draft.is_some();
        self.stop_typing(model);
        let SelectableLine::New(demand) = self.place() else {
            return changes::ask_and_add(&texts, model);
        };
        self.select(SelectableLine::New(demand));
        changes::add_pasted(texts, demand, model);
        if was_typing {
            self.start_typing(model);
        }
    }

    fn click(&mut self, spot: Spot, model: &mut Model) {
        let Spot::Item(number) = spot else {
            return;
        };
        self.catch_up(model);
        let place = self.place_at(number);
        if place != self.place() || self.draft.is_none() {
            self.go_to(place, model);
        }
    }

    fn scroll(&mut self, wheel: Wheel, _: &mut Model) {
        self.top = self.top.saturating_add_signed(wheel.rows());
    }

    fn hear(&mut self, news: &News, model: &mut Model) {
        self.catch_up(model);
        match news {
            News::Opened => *self = Self::default(),
            News::WorkbookReloaded => {
                // The test that was being edited may be another now.
                if let SelectableLine::Test(_) = self.selected {
                    self.draft = None;
                }
            }
            News::FocusMoved if model.focus() != Pane::Inspector => self.stop_typing(model),
            News::TestTurned(at) => {
                self.stop_typing(model);
                self.select(SelectableLine::Test(*at));
            }
            News::Follow => self.follows = true,
            _ => {}
        }
        if let (Some(tried), Some(draft)) = (news.private::<Tried>(), &mut self.draft) {
            draft.tried = Some(tried.clone());
        }
    }

    /// An edit adds nothing, so the border has the word for its key.
    fn is_useful(&self, action: Action, _: &Model) -> bool {
        action != Action::EnterTest || matches!(self.place(), SelectableLine::New(_))
    }
}
