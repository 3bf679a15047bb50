//! The preview. Which exercise comes first can depend on all the others, so the whole sheet is
//! made for it. That also finds what would stop the sheet, before the user asks to write it.

use super::{Request, SheetForm};
use crate::exercise::Passage;
use crate::source::words::clipped;
use crate::source::{Budget, Diagnostic};
use crate::workbench::model::{Effect, HAS_ERRORS, Message, Model, Then};
use crate::workbench::paint::{Line, line, width};
use crate::workbench::theme::Role;
use crate::workbench::worker::GrammarInput;

/// More than anyone scrolls through, and little enough to wrap at each drawing.
const MOST_CHARACTERS: usize = 10_000;

/// The question or the key.
pub struct Column {
    wide: Vec<Line>,
    narrow: Vec<Line>,
    /// The width of `wide`.
    pub columns: usize,
}

impl Column {
    fn new(passage: &Passage) -> Self {
        let lines = |text: &str| text.lines().map(|text| line(Role::Text, text)).collect();
        let wide = clipped(&passage.wide, MOST_CHARACTERS);
        Self {
            columns: wide.lines().map(width).max().unwrap_or_default(),
            wide: lines(&wide),
            narrow: lines(&clipped(&passage.narrow, MOST_CHARACTERS)),
        }
    }

    pub fn lines(&self, columns: u16) -> &[Line] {
        if self.columns <= columns.into() {
            &self.wide
        } else {
            &self.narrow
        }
    }
}

pub struct FirstExercise {
    pub question: Column,
    pub key: Column,
    /// On the whole sheet.
    pub remarks: Vec<Diagnostic>,
}

/// Dropping it stops its thread.
pub struct Preview {
    request: Request,
    grammar: GrammarInput,
    budget: Budget,
    /// `None` while it is being made.
    pub outcome: Option<Result<FirstExercise, Diagnostic>>,
}

impl Preview {
    pub(super) fn start(request: Request, model: &mut Model) -> Self {
        let preview = Self {
            request: request.clone(),
            grammar: model.document.grammar_input(),
            budget: Budget::default(),
            outcome: None,
        };
        let grammar = preview.grammar.clone();
        let budget = preview.budget.clone();
        model.effects.push(Effect::Task(Box::new(move || {
            let outcome = first_exercise(&request, &grammar, &budget);
            Message::TaskDone(Then::new(move |model| {
                let is_wanted = budget.poll().is_ok();
                if is_wanted && let Some(form) = model.popup_of::<SheetForm>() {
                    form.take_preview(outcome);
                }
            }))
        })));
        preview
    }

    pub(super) fn is_of(&self, request: &Request, model: &Model) -> bool {
        self.request == *request && self.grammar == model.document.grammar_input()
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}

fn first_exercise(
    request: &Request,
    grammar: &GrammarInput,
    budget: &Budget,
) -> Result<FirstExercise, Diagnostic> {
    let Some(recognizer) = grammar.compile(budget).recognizer else {
        return Err(Diagnostic::error(HAS_ERRORS));
    };
    let sheet = request.make("", &recognizer, budget)?;
    let Some(excerpt) = sheet.excerpt() else {
        return Err(Diagnostic::error("the sheet has no exercise"));
    };
    Ok(FirstExercise {
        question: Column::new(&excerpt.question),
        key: Column::new(&excerpt.key),
        remarks: sheet.remarks,
    })
}
