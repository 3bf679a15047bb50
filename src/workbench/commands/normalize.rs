//! Normalizing the grammar: a page for each pass, and a result that is applied as one edit.

use std::sync::Arc;

use crate::notation::{Notation, Options, keeps_meaning};
use crate::operations::GrammarFiles;
use crate::recognize::Recognizer;
use crate::report::losses::warnings;
use crate::report::normalization as words;
use crate::source::words::counted;
use crate::source::{Budget, Diagnostic};
use crate::transform::{RuleScope, StepLog, normalize};
use crate::workbench::action::Action;
use crate::workbench::editor::EditKind;
use crate::workbench::model::{Model, OVERTAKEN, TaskKind, Then};
use crate::workbench::paint::{Line, line};
use crate::workbench::popups::{Page, Pages};
use crate::workbench::revision::Revision;
use crate::workbench::surface::Pane;
use crate::workbench::theme::Role;

struct NormalForm {
    pages: Vec<Page>,
    text: String,
}

pub fn start(model: &mut Model, scope: RuleScope) {
    let asked_at = model.revision();
    let options = model.document.workbook.options();
    model.start_task(
        TaskKind::Rewriting,
        move |recognizer, budget| normal_form(recognizer, scope, options, budget),
        move |model, normal| {
            model.postponed = Some(if_still_fitting(asked_at, move |model| {
                let apply = if_still_fitting(asked_at, move |model| apply(model, &normal.text));
                model.show(Pages::new(normal.pages, Some(apply)));
            }));
        },
    );
}

/// Does `then` only if the grammar is still that of `revision` by then.
fn if_still_fitting(revision: Revision, then: impl FnOnce(&mut Model) + Send + 'static) -> Then {
    Then::new(move |model| {
        if revision.has_grammar_of(model.revision()) {
            then(model);
        } else {
            model.say(OVERTAKEN);
        }
    })
}

fn apply(model: &mut Model, text: &str) {
    model.set_focus(Pane::Grammar);
    model.document.current = 0;
    model.edit(|editor| editor.set_text(text, EditKind::Single));
    model.say(format!(
        "The grammar is in normal form. {} undoes that.",
        model.hint(Action::Undo)
    ));
}

fn normal_form(
    recognizer: &Arc<Recognizer>,
    scope: RuleScope,
    mut options: Options,
    budget: &Budget,
) -> Result<NormalForm, Diagnostic> {
    let grammar = &recognizer.grammar;
    let notation = Notation::of(grammar);
    let normal = normalize(recognizer, scope, notation, StepLog::Recorded, budget)?;
    let mut pages = Vec::new();
    for change in &normal.changes {
        let lines = words::lines(change).map(signed).collect();
        pages.push(Page {
            title: words::heading(change),
            lines,
        });
    }
    let text = GrammarFiles::new(grammar, &normal.rewritten, notation, None).text;
    options.notation = Some(notation);
    if !keeps_meaning(&text, &options) {
        return Err(misread_result());
    }
    let mut lines = Vec::new();
    for loss in warnings(&normal.rewritten) {
        lines.push(line(Role::Warning, format!("⚠ {}", loss.summary())));
    }
    lines.extend(text.lines().map(|text| line(Role::Text, text)));
    let before = counted(normal.rules_before, "rule");
    let title = format!("the result: {before} before, {} after", normal.rules_after);
    pages.push(Page { title, lines });
    Ok(NormalForm { pages, text })
}

/// The result takes the grammar's place, and so is read with its switches and by its readers.
fn misread_result() -> Diagnostic {
    Diagnostic::error("the normal form would be misread under what this workbook assumes")
        .help("`gramlab normalize` writes it to a file of its own")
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
