//! Keeps the results up with the document: each change gives the worker a new job, and each part
//! of its answer is taken in if nothing has changed since.

use std::sync::Arc;

use super::{Effect, Model, News, Wait};
use crate::source::Budget;
use crate::workbench::document::Document;
use crate::workbench::editor::{Cursor, EditKind, Editor};
use crate::workbench::results::{Compiled, Judged, Made, Results, Update};
use crate::workbench::revision::Revision;
use crate::workbench::surface::Pane;
use crate::workbench::worker::{Extra, GrammarInput, Job};

pub struct Jobs {
    revision: Revision,
    /// The grammar at that revision, by which a change to it is told from any other.
    grammar: GrammarInput,
    /// Cancels the job that is under way.
    budget: Budget,
    is_due: bool,
    pub(super) wait: Wait,
}

impl Jobs {
    pub(super) fn new(document: &Document) -> Self {
        Self {
            revision: Revision::default(),
            grammar: document.grammar_input(),
            budget: Budget::default(),
            is_due: true,
            wait: Wait::Over,
        }
    }

    /// Whether something has changed since the last job was sent.
    pub fn is_due(&self) -> bool {
        self.is_due
    }

    pub fn is_slow(&self) -> bool {
        self.wait == Wait::Long
    }
}

impl Model {
    pub fn revision(&self) -> Revision {
        self.jobs.revision
    }

    /// Something that a job is made of has changed. Any work under way is of no use now.
    pub fn changed(&mut self) {
        self.jobs.budget.cancel();
        self.jobs.is_due = true;
        self.jobs.revision.change_job();
        self.document.follow_text();
        let grammar = self.document.grammar_input();
        if grammar != self.jobs.grammar {
            self.jobs.grammar = grammar;
            self.jobs.revision.change_grammar();
            self.stop_rewriting();
        }
    }

    /// A popup that is open is about the old document, so it closes.
    pub fn replace_document(&mut self, document: Document) {
        self.document = document;
        self.jobs.revision.change_document();
        self.stop_rewriting();
        self.results = Results::default();
        self.pointer = Default::default();
        self.popup = None;
        self.set_focus(Pane::Grammar);
        self.announce(News::Opened);
        self.changed();
    }

    /// Asks the worker for the results of the document as it stands, and records that document.
    pub fn send_job(&mut self, extra: Option<Extra>) {
        if let Some(mut popup) = self.popup.take() {
            popup.notice_change(self);
            self.popup = Some(popup);
        }
        self.jobs.is_due = false;
        self.jobs.budget = Budget::default();
        self.jobs.wait.begin();
        let document = &self.document;
        let job = Job {
            revision: self.jobs.revision,
            grammar: document.grammar_input(),
            constraints: document.workbook.constraints(),
            seed: document.seed,
            typed: document.is_typed.then(|| document.expression.text().into()),
            typed_given: document.typed_given(),
            recalled: document.recalled().cloned(),
            tree_number: document.tree_number,
            treatments: document.workbook.tree.clone(),
            meaning: document.workbook.meaning.clone(),
            kept: document.workbook.expressions.clone(),
            tests: document.workbook.tests.clone(),
            extra,
            budget: self.jobs.budget.clone(),
        };
        self.effects.push(Effect::Work(Box::new(job)));
        self.effects.push(Effect::Record(document.snapshot()));
    }

    /// Takes in a part of the answer to the latest job.
    pub fn update(&mut self, update: Update) {
        match update {
            Update::Compiled(compiled) => self.take_compiled(compiled),
            Update::Meaning(meaning) => {
                self.results.meaning_fault = meaning.clone().err();
                self.results.meaning = meaning.ok().flatten();
            }
            Update::Expression { made, judged } => {
                match made {
                    Some(Ok(made)) => {
                        self.results.made = Some(made);
                        self.results.refusal = None;
                    }
                    Some(Err(refusal)) => self.results.refusal = Some(refusal),
                    None => {}
                }
                if let Some(judged) = judged {
                    self.take_judged(judged);
                }
            }
            Update::Tests(tests) => {
                let is_ambiguous = tests.values().any(|outcome| outcome.ambiguity.is_some());
                self.results.has_seen_ambiguity |= is_ambiguous;
                self.results.tests = Some(tests);
            }
            Update::Lints(lints) => self.results.lints = lints,
            Update::Extra(value) => self.announce(News::Private(value)),
            Update::Ranges(ranges) => self.results.ranges = ranges,
            Update::Done => self.jobs.wait = Wait::Over,
        }
    }

    fn take_compiled(&mut self, compiled: Arc<Compiled>) {
        if is_same(self.results.compiled.as_ref(), &compiled) {
            return;
        }
        self.document.adopt_files(&compiled);
        // To hold a file that was read from disk before is no change to the grammar.
        self.jobs.grammar = self.document.grammar_input();
        if compiled.recognizer.is_some() {
            self.results.recognizer.clone_from(&compiled.recognizer);
        }
        self.results.compiled = Some(compiled);
        self.results.lints = Arc::default();
        self.results.has_seen_ambiguity = false;
    }

    fn take_judged(&mut self, judged: Arc<Judged>) {
        if !self.document.is_typed {
            self.show_generated(&judged.text);
        }
        self.results.judged_at = Some(self.revision());
        // While a meaning is faulty, the text is not to lose its declarations.
        if self.results.meaning.is_some() || !self.document.is_typed {
            self.document.note_given(&judged.given);
        }
        let seed = self.document.seed;
        // A run that gives the text with other declarations is not to take its place.
        let has_same_values = |made: &&Arc<Made>| {
            let drawn = made.item.given();
            drawn.is_empty() || judged.declarations.iter().all(|own| drawn.contains(own))
        };
        let origin = judged.made.as_ref().filter(has_same_values);
        self.document.note_origin(origin.map(|made| &made.recipe));
        if self.document.seed != seed {
            self.announce(News::SeedChanged);
            self.changed();
        }
        if !is_same(self.results.judged.as_ref(), &judged) {
            self.results.judged = Some(judged);
            self.document.tree_number = self.results.trees().map_or(0, |trees| trees.number);
            self.pointer.forget_tree();
            self.announce(News::NewVerdict);
        }
        let is_ambiguous = self.results.trees().is_some_and(|trees| trees.listed > 1);
        self.results.has_seen_ambiguity |= is_ambiguous;
    }

    /// The first text is not an edit, so undoing does not go back past it.
    fn show_generated(&mut self, text: &str) {
        let document = &mut self.document;
        if document.expression.text() != text {
            document.is_touched = false;
        }
        if self.results.judged.is_none() {
            document.expression = Editor::new(text, None);
            document.expression.select(Cursor::at(text.len()));
            document.expression.reveal(0);
        } else {
            document
                .expression
                .set_text(text, document.next_replacement);
            document.next_replacement = EditKind::Automatic;
        }
    }
}

fn is_same<T>(old: Option<&Arc<T>>, new: &Arc<T>) -> bool {
    old.is_some_and(|old| Arc::ptr_eq(old, new))
}
