//! Long jobs that the user asks for, each on a thread of its own: sheets and normalization.
//!
//! A task reads the grammar as it stood when the user asked, and changes nothing itself. Its finding is
//! acted on here, where it is known whether it is still wanted and still fits.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{App, Effect, Message, Pane};
use crate::exercise::{Edition, Order, Sheet, SheetFormat};
use crate::files;
use crate::generate::Generator;
use crate::recognize::Recognizer;
use crate::report::losses::warnings;
use crate::report::normalization as words;
use crate::source::words::counted;
use crate::source::{Budget, Diagnostic};
use crate::transform::{Scope, Steps, normalize};
use crate::workbench::action::Action;
use crate::workbench::editor::Change;
use crate::workbench::paint::line;
use crate::workbench::popup::{Intent, Pages, Popup};
use crate::workbench::revision::Revision;
use crate::workbench::theme::Role;
use crate::workbench::worker::compile;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// It is for a file of its own, so it goes on whatever becomes of the document.
    Sheet,
    /// It is to replace the grammar, so it is of no use once that has changed.
    Normalization,
}

/// A task that is under way.
pub struct Task {
    kind: Kind,
    budget: Budget,
}

/// What a task ends in.
pub enum Finding {
    NormalForm(Pages),
    Sheet {
        files: Vec<(PathBuf, String)>,
        /// What to say once they are written.
        notice: String,
    },
}

const HAS_ERRORS: &str = "The grammar has errors. Mend those first.";
const OVERTAKEN: &str = "Normalizing has stopped, as the grammar is no longer the same.";

impl App {
    fn start_task(
        &mut self,
        kind: Kind,
        work: impl FnOnce(Arc<Recognizer>, &Budget) -> Result<Finding, Diagnostic> + Send + 'static,
    ) {
        if self.is_running(Kind::Sheet) {
            return self.complain("A sheet is still being made. Wait for it, or cancel it.");
        }
        let budget = Budget::default();
        self.cancel_task();
        self.task = Some(Task {
            kind,
            budget: budget.clone(),
        });
        let revision = self.revision;
        let grammar = self.grammar_input();
        self.effects.push(Effect::Task(Box::new(move || {
            let outcome = compile(&grammar, &budget)
                .recognizer
                .ok_or_else(|| Diagnostic::error(HAS_ERRORS))
                .and_then(|recognizer| work(recognizer, &budget));
            Message::Finished(revision, outcome, budget)
        })));
    }

    fn is_running(&self, kind: Kind) -> bool {
        self.task.as_ref().is_some_and(|task| task.kind == kind)
    }

    pub(super) fn cancel_task(&mut self) {
        if let Some(task) = self.task.take() {
            task.budget.cancel();
        }
    }

    /// For when the grammar has changed.
    pub(super) fn stop_normalizing(&mut self) {
        if self.is_running(Kind::Normalization) {
            self.cancel_task();
            self.say(OVERTAKEN);
        }
    }

    pub(super) fn quit(&mut self) {
        if !self.is_running(Kind::Sheet) {
            return self.guard(Intent::Exit);
        }
        self.question(
            "A sheet is still being made, and has not been written.".to_owned(),
            vec![
                ("Quit anyway", Intent::Guard(Box::new(Intent::Exit))),
                ("Wait", Intent::Nothing),
            ],
        );
    }

    pub(super) fn finish_task(
        &mut self,
        revision: Revision,
        outcome: Result<Finding, Diagnostic>,
        budget: &Budget,
    ) {
        if budget.poll().is_err() {
            return;
        }
        self.task = None;
        match outcome {
            Ok(Finding::NormalForm(pages)) => {
                self.normal_form = Some((revision, pages));
                self.offer_normal_form();
            }
            Ok(Finding::Sheet { files, notice }) => self.write_sheet(revision, &files, notice),
            Err(error) => self.complain(error.summary()),
        }
    }

    /// Shows a normal form that is waiting, unless another popup is in its way.
    pub(super) fn offer_normal_form(&mut self) {
        if self.popup.is_some() {
            return;
        }
        match self.normal_form.take() {
            // Nothing changes the grammar while a popup is open, so this holds until it is applied.
            Some((revision, pages)) if revision.has_grammar_of(self.revision) => {
                self.popup = Some(Popup::Pages(pages));
            }
            Some(_) => self.say(OVERTAKEN),
            None => {}
        }
    }

    pub(super) fn apply_normal_form(&mut self, text: &str) {
        self.focus = Pane::Grammar;
        self.document.current = 0;
        self.edit(|editor| editor.set_text(text, Change::Single));
        self.say(format!(
            "The grammar is in normal form. {} undoes that.",
            self.config.keymap.hint(Action::Undo)
        ));
    }

    fn write_sheet(&mut self, revision: Revision, files: &[(PathBuf, String)], notice: String) {
        let files: Vec<_> = files
            .iter()
            .map(|(path, text)| (path.as_path(), text.as_bytes()))
            .collect();
        match files::write_together(&files) {
            Ok(()) if revision.has_grammar_of(self.revision) => self.say(notice),
            Ok(()) => self.say(format!(
                "{notice} It is of the grammar as it was when you asked."
            )),
            Err(error) => self.complain(error.summary()),
        }
    }

    pub(super) fn make_sheet(&mut self, order: Order, path: PathBuf) {
        let Some(format) = SheetFormat::of_path(&path) else {
            let extensions = SheetFormat::extensions_in_words();
            return self.complain(format!("A sheet's name ends in {extensions}."));
        };
        let workbook = self.document.workbook.clone();
        self.start_task(Kind::Sheet, move |recognizer, budget| {
            let generator = Generator::build(&recognizer, &workbook.constraints(), budget)?;
            let count = order.exercises.saturating_mul(order.students);
            let sheet = Sheet::new(
                &generator,
                &workbook.abstraction(&recognizer.grammar)?,
                order,
                budget,
            )?;
            Ok(rendered(&sheet, count, format, &path))
        });
    }

    pub(super) fn normalize(&mut self, scope: Scope) {
        self.start_task(Kind::Normalization, move |recognizer, budget| {
            normal_form(&recognizer, scope, budget).map(Finding::NormalForm)
        });
    }
}

fn rendered(sheet: &Sheet, count: usize, format: SheetFormat, path: &Path) -> Finding {
    let mut files = vec![(path.to_owned(), sheet.render(format, Edition::Questions))];
    let mut notice = format!("Wrote {} to {}", counted(count, "exercise"), path.display());
    if !format.holds_answers() {
        let key = files::key_beside(path);
        notice += &format!(", and the key to {}", key.display());
        files.push((key, sheet.render(format, Edition::Key)));
    }
    notice.push('.');
    for remark in sheet.remarks.iter().chain(&sheet.caveat(format)) {
        notice += &format!(" Note: {}.", remark.summary());
    }
    Finding::Sheet { files, notice }
}

/// A page for each pass, and one for the result.
fn normal_form(
    recognizer: &Arc<Recognizer>,
    scope: Scope,
    budget: &Budget,
) -> Result<Pages, Diagnostic> {
    let grammar = &recognizer.grammar;
    let notation = crate::notation::Notation::of(grammar);
    let normal = normalize(recognizer, scope, notation, Steps::Recorded, budget)?;
    let signed = |text: String| {
        line(
            if text.starts_with('+') {
                Role::Good
            } else {
                Role::Error
            },
            text,
        )
    };
    let mut pages: Vec<_> = normal
        .changes
        .iter()
        .map(|change| {
            (
                words::heading(change),
                words::lines(change).map(signed).collect(),
            )
        })
        .collect();
    let result = notation
        .write(&normal.rewritten.document, &grammar.name, None)
        .text;
    let losses = warnings(&normal.rewritten)
        .into_iter()
        .map(|loss| line(Role::Warning, format!("⚠ {}", loss.summary())));
    let heading = format!(
        "the result: {} before, {} after",
        counted(normal.rules_before, "rule"),
        normal.rules_after
    );
    pages.push((
        heading,
        losses
            .chain(result.lines().map(|text| line(Role::Text, text)))
            .collect(),
    ));
    Ok(Pages {
        pages,
        page: 0,
        top: 0,
        result: Some(result),
    })
}
