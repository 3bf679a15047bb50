//! What the tests of all languages share.

mod bsl;
mod formulas;
mod java;
mod logic;
mod math;
mod python;
mod shapes;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Evaluation, Meaning, Scope};
use crate::recognize::Recognizer;
use crate::testing;
use crate::tree::{Abstraction, Tree};
use crate::workbook::Builtin;

/// A grammar with a meaning, and some declarations.
pub struct Bench {
    recognizer: Arc<Recognizer>,
    pub meaning: Meaning,
    scope: Scope,
}

impl Bench {
    pub fn builtin(name: &str, given: &[&str]) -> Self {
        let builtin = Builtin::find(name).unwrap();
        Self::new(builtin.file, builtin.source, &[], given)
    }

    pub fn new(file: &str, source: &str, formulas: &[(&str, &str)], given: &[&str]) -> Self {
        let recognizer = testing::load(file, source);
        let grammar = &recognizer.grammar;
        let formulas = formulas.iter().map(|(a, b)| (a.to_string(), b.to_string()));
        let formulas = BTreeMap::from_iter(formulas);
        let meaning = Meaning::of(grammar, None, &formulas, Abstraction::new(grammar, &[]));
        let meaning = meaning.unwrap().unwrap();
        let given: Vec<String> = given.iter().map(|own| own.to_string()).collect();
        Self {
            scope: meaning.declare(&given).unwrap(),
            recognizer,
            meaning,
        }
    }

    fn tree(&self, text: &str) -> Tree {
        testing::tree(&self.recognizer, text)
    }

    pub fn evaluate(&self, text: &str) -> Evaluation {
        self.meaning.evaluate(&self.tree(text), &self.scope)
    }

    /// `int 7`, or the kind of the fault and the text that it blames: `run: 1 / 0`.
    pub fn result(&self, text: &str) -> String {
        match self.evaluate(text).outcome {
            Ok(answer) => format!("{} {}", answer.type_name, answer.value),
            Err(fault) => format!("{}: {}", fault.kind.name(), &text[fault.bytes.unwrap()]),
        }
    }

    pub fn steps(&self, text: &str) -> Vec<String> {
        let steps = self.evaluate(text).steps.into_iter();
        steps.map(|step| step.text).collect()
    }

    /// Holds each text to its result. Each step of one that has a value must have the same.
    #[track_caller]
    pub fn check(&self, cases: &[(&str, &str)]) {
        for (text, expected) in cases {
            assert_eq!(self.result(text), *expected, "{text}");
            if self.evaluate(text).outcome.is_ok() {
                for step in self.steps(text) {
                    assert_eq!(self.result(&step), *expected, "{step}, a step of {text}");
                }
            }
        }
    }

    /// For each misreading that matters: its name, the brackets that show it, and what it gives.
    pub fn misread(&self, text: &str) -> Vec<String> {
        let all = self.meaning.misreadings(&self.tree(text), &self.scope);
        let in_words = |own: super::Misread| {
            let outcome = own
                .outcome
                .map_or("error".to_owned(), |answer| answer.value);
            let bracketed = own.bracketed.map(|text| format!(" {text}"));
            format!(
                "{:?}{} = {outcome}",
                own.misreading,
                bracketed.unwrap_or_default()
            )
        };
        all.into_iter().map(in_words).collect()
    }
}
