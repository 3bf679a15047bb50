//! The commands that are one choice from a list.

use clap::ValueEnum;

use crate::notation::Notation;
use crate::source::words::{clipped, counted};
use crate::workbench::action::Action;
use crate::workbench::document::Setting;
use crate::workbench::model::Model;
use crate::workbench::popups::{Choice, Picker};
use crate::workbench::store;
use crate::workbook::{BUILTINS, Builtin, Expectation, Expression};

/// Enough of an expression to find it by, and more than a row can show.
const LABEL_CHARACTERS: usize = 200;

pub fn pick_builtin(model: &mut Model) {
    let choice = |&builtin: &Builtin| {
        let open = move |model: &mut Model| store::open_builtin(model, builtin);
        Choice::new(builtin.name(), builtin.about, open)
    };
    model.show(Picker::new(
        "Built-in grammars",
        BUILTINS.iter().map(choice),
    ));
}

pub fn pick_expression(model: &mut Model) {
    let document = &model.document;
    let earlier = document
        .history
        .iter()
        .rev()
        .map(|earlier| recall_choice(earlier, ""));
    let kept = document
        .workbook
        .expressions
        .iter()
        .map(|kept| recall_choice(kept, "kept, "));
    let choices: Vec<Choice> = earlier.chain(kept).collect();
    if choices.is_empty() {
        model.say("There is no earlier expression yet.");
    } else {
        model.show(Picker::new("Recall", choices));
    }
}

fn recall_choice(expression: &Expression, prefix: &str) -> Choice {
    let detail = match expression.seed {
        Some(seed) => format!("{prefix}seed {}", seed.0),
        None => format!("{prefix}typed"),
    };
    let chosen = expression.clone();
    Choice::new(
        clipped(&expression.text, LABEL_CHARACTERS),
        detail,
        move |model| model.recall(&chosen),
    )
}

pub fn pick_test(model: &mut Model) {
    // Another text may be on the screen by the time of the choice, so each holds its own.
    let choice = |label: &str, expectation: Expectation| {
        let text = model.document.expression.text().to_owned();
        Choice::new(label, "", |model| add_test(model, text, expectation))
    };
    let mut choices = vec![
        choice("It must be accepted", Expectation::Accepted),
        choice("It must be rejected", Expectation::Rejected),
    ];
    if model.results.trees().is_none() {
        choices.reverse();
    }
    if let Some(tree) = present_tree(model) {
        choices.push(choice(
            "It must have this exact tree",
            Expectation::Tree(tree),
        ));
    }
    model.show(Picker::new("Make a test of this text", choices));
}

/// The first tree, if it is shown and is of the text and the grammar as they stand.
fn present_tree(model: &Model) -> Option<String> {
    let results = &model.results;
    let trees = results.trees()?;
    let is_present = results.judged_at?.has_grammar_of(model.revision())
        && *results.judged.as_ref()?.text == *model.document.expression.text();
    (is_present && trees.number == 0).then(|| trees.concrete.tree.lisp())
}

fn add_test(model: &mut Model, text: String, expectation: Expectation) {
    let overturned = model.add_tests(vec![text], &expectation);
    if let Some(overturned) = overturned {
        let undo = model.hint(Action::Undo);
        return model.say(format!("{overturned} {undo} in the Tests tab undoes that."));
    }
    let count = counted(model.document.workbook.tests.len(), "test");
    model.say(format!(
        "The workbook has {count}. {} saves it.",
        model.hint(Action::Save)
    ));
}

pub fn pick_notation(model: &mut Model) {
    let choice = |label: String, detail: &str, notation: Option<Notation>| {
        Choice::new(label, detail, move |model| {
            model.set(&Setting::Notation(notation));
        })
    };
    let notations = Notation::value_variants().iter();
    let named = notations.map(|&notation| choice(notation.to_string(), "", Some(notation)));
    let automatic = choice(
        "(automatic)".to_owned(),
        "by extension, or else by content",
        None,
    );
    model.show(Picker::new("Notation", named.chain([automatic])));
}
