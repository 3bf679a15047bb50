//! Transforming the grammar: a page for each step, and a result that is applied as one edit.

use std::sync::Arc;

use crate::notation::{Notation, Options, keeps_meaning};
use crate::operations::GrammarFiles;
use crate::recognize::Recognizer;
use crate::report::losses::warnings;
use crate::report::normalization as words;
use crate::source::words::counted;
use crate::source::{Budget, Diagnostic};
use crate::transform::{NORMALIZE, RuleScope, StepLog, Transformation};
use crate::workbench::action::Action;
use crate::workbench::editor::EditKind;
use crate::workbench::model::{Model, TaskKind, Then};
use crate::workbench::paint::{Line, line};
use crate::workbench::popups::{Page, Pages};
use crate::workbench::revision::Revision;
use crate::workbench::surface::Pane;
use crate::workbench::theme::Role;

struct Outcome {
    pages: Vec<Page>,
    text: String,
}

pub fn start(model: &mut Model, transformation: &'static Transformation, scope: RuleScope) {
    let asked_at = model.revision();
    let options = model.document.workbook.options();
    let activity = transformation.activity;
    model.start_task(
        TaskKind::Rewriting(activity),
        move |recognizer, budget| outcome(transformation, recognizer, scope, options, budget),
        move |model, Outcome { pages, text }| {
            let apply = if_still_fitting(asked_at, activity, move |model| {
                apply(model, transformation, &text);
            });
            model.postponed = Some(if_still_fitting(asked_at, activity, move |model| {
                model.show(Pages::new(pages, Some(apply)));
            }));
        },
    );
}

/// Does `then` only if the grammar is still that of `revision` by then.
fn if_still_fitting(
    revision: Revision,
    activity: &'static str,
    then: impl FnOnce(&mut Model) + Send + 'static,
) -> Then {
    Then::new(move |model| {
        if revision.has_grammar_of(model.revision()) {
            then(model);
        } else {
            model.say_overtaken(activity);
        }
    })
}

fn apply(model: &mut Model, transformation: &Transformation, text: &str) {
    model.set_focus(Pane::Grammar);
    model.document.current = 0;
    model.document.grammar().set_text(text, EditKind::Single);
    model.document.note_rewritten();
    model.after_edit(Pane::Grammar);
    let form = transformation.form;
    let undo = model.hint(Action::Undo);
    model.say(format!("The grammar is in {form}. {undo} undoes that."));
}

fn outcome(
    transformation: &Transformation,
    recognizer: &Arc<Recognizer>,
    scope: RuleScope,
    mut options: Options,
    budget: &Budget,
) -> Result<Outcome, Diagnostic> {
    let grammar = &recognizer.grammar;
    let notation = Notation::of(grammar);
    let result = transformation.run(recognizer, scope, notation, StepLog::Recorded, budget)?;
    let mut pages = Vec::new();
    for change in &result.changes {
        let lines = words::lines(change).map(signed).collect();
        pages.push(Page {
            title: words::heading(change),
            lines,
        });
    }
    let text = GrammarFiles::new(grammar, &result.rewritten, notation, None).text;
    options.notation = Some(notation);
    if !keeps_meaning(&text, &options) {
        return Err(misread_result(transformation));
    }
    let mut lines = Vec::new();
    for loss in warnings(&result.rewritten) {
        lines.push(line(Role::Warning, format!("⚠ {}", loss.summary())));
    }
    lines.extend(text.lines().map(|text| line(Role::Text, text)));
    let before = counted(result.rules_before, "rule");
    let title = format!("the result: {before} before, {} after", result.rules_after);
    pages.push(Page { title, lines });
    Ok(Outcome { pages, text })
}

/// The result takes the grammar's place, and so is read with its switches and by its readers.
fn misread_result(transformation: &Transformation) -> Diagnostic {
    let form = transformation.form;
    let message = format!("the {form} would be misread under what this workbook assumes");
    let error = Diagnostic::error(message);
    let has_command = transformation.name == NORMALIZE.name;
    if has_command {
        error.help("`gramlab normalize` writes it to a file of its own")
    } else {
        error
    }
}

/// A line of a difference, in the colour of its sign.
fn signed(text: String) -> Line {
    line(
        if text.starts_with('+') {
            Role::Good
        } else {
            Role::Error
        },
        text,
    )
}
