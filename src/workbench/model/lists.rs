//! The ways in which the kept expressions and the tests change. Each change is one step to undo.

use std::collections::HashMap;

use super::Model;
use crate::workbench::action::Action;
use crate::workbook::{Expectation, Expression, Test};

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
    /// that has one already gets the new expectation.
    pub fn add_tests(&mut self, texts: Vec<String>, expectation: &Expectation) {
        self.change_tests(|tests| {
            let known = tests.iter().map(|test| test.text.clone());
            let mut places: HashMap<String, usize> = known.zip(0..).collect();
            for text in texts {
                let at = *places.entry(text.clone()).or_insert(tests.len());
                match tests.get_mut(at) {
                    Some(test) => test.expectation = expectation.clone(),
                    None => tests.push(Test::new(text, expectation.clone())),
                }
            }
        });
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
