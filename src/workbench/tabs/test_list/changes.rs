//! What the Tests tab does to the workbook's tests.

use std::collections::HashSet;

use crate::source::words::counted;
use crate::workbench::action::Action;
use crate::workbench::model::Model;
use crate::workbench::popups::{Choice, Picker};
use crate::workbench::tabs::text_row::EMPTY_TEXT;
use crate::workbook::{Expectation, Test};

/// The empty text, for a keyboard that has no `ε`.
pub const TYPED_EMPTY_TEXT: &str = "eps";

/// What a typed test asks of the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    Accept,
    Reject,
}

impl Demand {
    pub const ALL: [Self; 2] = [Self::Accept, Self::Reject];

    pub fn of(expectation: &Expectation) -> Self {
        match expectation {
            Expectation::Accepted | Expectation::Tree(_) => Self::Accept,
            Expectation::Rejected => Self::Reject,
        }
    }

    pub fn expectation(self) -> Expectation {
        match self {
            Self::Accept => Expectation::Accepted,
            Self::Reject => Expectation::Rejected,
        }
    }

    /// What texts are added for.
    pub fn purpose(self) -> &'static str {
        match self {
            Self::Accept => "to accept",
            Self::Reject => "to reject",
        }
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Accept => Self::Reject,
            Self::Reject => Self::Accept,
        }
    }
}

/// The text that a typed or pasted line stands for.
pub fn text_of(line: &str) -> String {
    match line {
        EMPTY_TEXT | TYPED_EMPTY_TEXT => String::new(),
        text => text.to_owned(),
    }
}

/// Blank lines only set the others apart.
pub fn texts_of(block: &str) -> Vec<String> {
    let lines = block.lines().filter(|line| !line.trim().is_empty());
    lines.map(text_of).collect()
}

/// What came of adding texts.
struct Added {
    new: usize,
    /// How many had such a test already.
    known: usize,
    /// Which tests were turned round, in words.
    overturned: Option<String>,
}

/// Adds tests in one step. A text that is tested in this way
/// already keeps its test, which may ask for a tree too.
fn add(mut texts: Vec<String>, demand: Demand, model: &mut Model) -> Added {
    let count = texts.len();
    let tests = &model.document.workbook.tests;
    let before = tests.len();
    let is_alike = |test: &&Test| Demand::of(&test.expectation) == demand;
    let mut known: HashSet<String> = tests
        .iter()
        .filter(is_alike)
        .map(|test| test.text.clone())
        .collect();
    texts.retain(|text| known.insert(text.clone()));
    let known = count - texts.len();
    let overturned = model.add_tests(texts, &demand.expectation());
    Added {
        new: model.document.workbook.tests.len() - before,
        known,
        overturned,
    }
}

fn say_undoable(notice: &str, model: &mut Model) {
    let undo = model.hint(Action::Undo);
    model.say(format!("{notice} {undo} undoes that."));
}

pub fn add_typed(text: String, demand: Demand, model: &mut Model) {
    let added = add(vec![text], demand, model);
    if let Some(overturned) = added.overturned {
        say_undoable(&overturned, model);
    } else if added.known > 0 {
        let demand = demand.expectation().demand();
        model.say(format!(
            "That text had a test already. The grammar {demand} it."
        ));
    }
}

pub fn add_pasted(texts: Vec<String>, demand: Demand, model: &mut Model) {
    let added = add(texts, demand, model);
    let mut notice = format!("Added {}", counted(added.new, "test"));
    if added.known > 0 {
        notice += &format!("; {} had one already", counted(added.known, "text"));
    }
    notice.push('.');
    match added.overturned {
        Some(overturned) => say_undoable(&format!("{notice} {overturned}"), model),
        None if added.new > 0 => say_undoable(&notice, model),
        None => model.say(notice),
    }
}

/// For texts that were pasted on no line that says what is to become of them.
pub fn ask_and_add(texts: &[String], model: &mut Model) {
    let choice = |label: &str, demand| {
        let texts = texts.to_vec();
        Choice::new(label, "", move |model| add_pasted(texts, demand, model))
    };
    let choices = [
        choice("The grammar should accept them", Demand::Accept),
        choice("The grammar should reject them", Demand::Reject),
    ];
    let title = format!("Add {}", counted(texts.len(), "test"));
    model.show(Picker::new(&title, choices));
}

/// Another text has another tree, so a test of the tree becomes one of the verdict.
pub fn rewrite(at: usize, text: String, model: &mut Model) {
    let tests = &model.document.workbook.tests;
    if tests.get(at).is_none_or(|test| test.text == text) {
        return;
    }
    if tests.iter().any(|test| test.text == text) {
        return model.say("That text has a test already, so this one stays as it was.");
    }
    say_if_tree_is_dropped(at, model);
    model.change_tests(|tests| {
        tests[at].text = text;
        tests[at].expectation = Demand::of(&tests[at].expectation).expectation();
    });
}

fn say_if_tree_is_dropped(at: usize, model: &mut Model) {
    if let Expectation::Tree(_) = model.document.workbook.tests[at].expectation {
        say_undoable("This test no longer asks for an exact tree.", model);
    }
}

pub fn turn_round(at: usize, model: &mut Model) {
    say_if_tree_is_dropped(at, model);
    model.change_tests(|tests| {
        let demand = Demand::of(&tests[at].expectation);
        tests[at].expectation = demand.opposite().expectation();
    });
}

pub fn remove(at: usize, model: &mut Model) {
    model.change_tests(|tests| drop(tests.remove(at)));
    model.say_removed();
}
