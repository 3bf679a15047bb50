//! The ways in which the kept expressions and the tests change. Each change is one step to undo.

use std::collections::HashMap;
use std::mem;

use super::{Model, News};
use crate::source::words::{clipped, counted, listed, quoted};
use crate::workbench::action::Action;
use crate::workbook::{Expectation, Expression, Test};

/// A notice names this many texts, and this much of each, to stay within its rows.
const MOST_NAMED: usize = 3;
const NAMED_CHARACTERS: usize = 24;

impl Model {
    pub fn change_kept(&mut self, change: impl FnOnce(&mut Vec<Expression>)) {
        let document = &mut self.document;
        let kept = &mut document.workbook.expressions;
        document.kept_history.change(kept, change);
        self.changed();
    }

    pub fn change_tests(&mut self, change: impl FnOnce(&mut Vec<Test>)) {
        let document = &mut self.document;
        let tests = &mut document.workbook.tests;
        document.test_history.change(tests, change);
        self.changed();
    }

    /// A text has one test at most, as a second would repeat or contradict the first. So a text
    /// that has one already gets the new expectation. Returns a sentence on what that overturned.
    pub fn add_tests(&mut self, texts: Vec<String>, expectation: &Expectation) -> Option<String> {
        let mut turned = Vec::new();
        let mut lost_trees = 0;
        self.change_tests(|tests| {
            let known = tests.iter().map(|test| test.text.clone());
            let mut places: HashMap<String, usize> = known.zip(0..).collect();
            for text in texts {
                let at = *places.entry(text.clone()).or_insert(tests.len());
                let Some(test) = tests.get_mut(at) else {
                    tests.push(Test::new(text, expectation.clone()));
                    continue;
                };
                let old = mem::replace(&mut test.expectation, expectation.clone());
                if (old == Expectation::Rejected) != (*expectation == Expectation::Rejected) {
                    turned.push(at);
                }
                if matches!(old, Expectation::Tree(_)) && old != *expectation {
                    lost_trees += 1;
                }
            }
        });
        let mut sentences = Vec::new();
        if let Some(&first) = turned.first() {
            self.announce(News::TestTurned(first));
            sentences.push(self.turned_in_words(&turned, expectation));
        }
        if lost_trees > 0 {
            sentences.push(format!("That drops {}.", counted(lost_trees, "exact tree")));
        }
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    fn turned_in_words(&self, places: &[usize], expectation: &Expectation) -> String {
        let tests = &self.document.workbook.tests;
        let name = |at: &usize| quoted(&clipped(&tests[*at].text, NAMED_CHARACTERS), '"');
        let mut names: Vec<String> = places.iter().take(MOST_NAMED).map(name).collect();
        if places.len() > MOST_NAMED {
            names.push(format!("{} more", places.len() - MOST_NAMED));
        }
        let change = match expectation {
            Expectation::Rejected => "rejected, not accepted",
            Expectation::Accepted | Expectation::Tree(_) => "accepted, not rejected",
        };
        format!(
            "Turned round: {} must now be {change}.",
            listed(names, "and")
        )
    }

    /// `action` is to undo or to redo.
    pub fn retrace_kept(&mut self, action: Action) {
        let document = &mut self.document;
        let kept = &mut document.workbook.expressions;
        let has_moved = match action {
            Action::Redo => document.kept_history.redo(kept),
            _ => document.kept_history.undo(kept),
        };
        self.after_retracing(action, has_moved);
    }

    /// `action` is to undo or to redo.
    pub fn retrace_tests(&mut self, action: Action) {
        let document = &mut self.document;
        let tests = &mut document.workbook.tests;
        let has_moved = match action {
            Action::Redo => document.test_history.redo(tests),
            _ => document.test_history.undo(tests),
        };
        self.after_retracing(action, has_moved);
    }

    fn after_retracing(&mut self, action: Action, has_moved: bool) {
        if has_moved {
            self.changed();
        } else {
            let verb = action.entry().name;
            self.say(format!("There is nothing to {verb} in this tab."));
        }
    }

    pub fn say_removed(&mut self) {
        let undo = self.hint(Action::Undo);
        self.say(format!("Removed. {undo} brings it back."));
    }
}
