//! Long work that the user asks for and can cancel, on a thread of its own.
//!
//! A task reads the grammar as it stood when the user asked, and changes nothing itself. Its
//! result is acted on in this thread, where it is known whether it is still wanted and still fits.

use std::sync::Arc;

use super::{Effect, Message, Model, Then};
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic};

pub const HAS_ERRORS: &str = "The grammar has errors. Mend those first.";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TaskKind {
    /// It is for a file of its own, so it goes on whatever becomes of the document.
    Sheet,
    /// It is to replace the grammar, so it is of no use once that has changed. It has the word
    /// for the work, such as "Normalizing".
    Rewriting(&'static str),
}

/// A task that is under way.
pub struct Task {
    kind: TaskKind,
    budget: Budget,
}

impl Model {
    /// Has `work` done, and gives its result to `then` unless it has failed or been cancelled.
    pub fn start_task<T: Send + 'static>(
        &mut self,
        kind: TaskKind,
        work: impl FnOnce(&Arc<Recognizer>, &Budget) -> Result<T, Diagnostic> + Send + 'static,
        then: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        if self.is_running(TaskKind::Sheet) {
            return self.complain("A sheet is still being made. Wait for it, or cancel it.");
        }
        self.cancel_task();
        let budget = Budget::default();
        self.task = Some(Task {
            kind,
            budget: budget.clone(),
        });
        let grammar = self.document.grammar_input();
        self.effects.push(Effect::Task(Box::new(move || {
            let outcome = match grammar.compile(&budget).recognizer {
                Some(recognizer) => work(&recognizer, &budget),
                None => Err(Diagnostic::error(HAS_ERRORS)),
            };
            Message::TaskDone(Then::new(move |model| {
                model.finish_task(&budget, outcome, then)
            }))
        })));
    }

    fn finish_task<T>(
        &mut self,
        budget: &Budget,
        outcome: Result<T, Diagnostic>,
        then: impl FnOnce(&mut Self, T),
    ) {
        let is_cancelled = budget.poll().is_err();
        if is_cancelled {
            return;
        }
        self.task = None;
        match outcome {
            Ok(result) => then(self, result),
            Err(error) => self.complain(error.plain_summary()),
        }
    }

    pub fn is_running(&self, kind: TaskKind) -> bool {
        self.task.as_ref().is_some_and(|task| task.kind == kind)
    }

    pub fn cancel_task(&mut self) {
        if let Some(task) = self.task.take() {
            task.budget.cancel();
        }
    }

    /// For when the grammar has changed.
    pub(super) fn stop_rewriting(&mut self) {
        if let Some(TaskKind::Rewriting(activity)) = self.task.as_ref().map(|task| task.kind) {
            self.cancel_task();
            self.say_overtaken(activity);
        }
    }

    pub fn say_overtaken(&mut self, activity: &str) {
        self.say(format!(
            "{activity} has stopped, as the grammar is no longer the same."
        ));
    }
}
