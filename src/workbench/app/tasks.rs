//! Long jobs that the user asks for, each on a thread of its own: sheets and normalization.

use std::path::PathBuf;
use std::sync::Arc;

use super::{App, Effect, Message};
use crate::exercise::{Format, Order, Part, Sheet};
use crate::files;
use crate::generate::Generator;
use crate::recognize::Recognizer;
use crate::report::normalization as words;
use crate::source::words::counted;
use crate::source::{Budget, Diagnostic};
use crate::transform::{Scope, Steps, normalize};
use crate::workbench::paint::line;
use crate::workbench::popup::{Pages, Popup};
use crate::workbench::theme::Role;

/// What a long job ends in.
pub enum Finding {
    Pages(Pages),
    Notice(String),
}

impl App {
    fn start_task(
        &mut self,
        task: impl FnOnce(Arc<Recognizer>, &Budget) -> Result<Finding, Diagnostic> + Send + 'static,
    ) {
        let Some(recognizer) = self
            .results
            .recognizer
            .clone()
            .filter(|_| !self.results.is_outdated())
        else {
            return self.complain("The grammar has errors. Mend those first.");
        };
        let budget = Budget::default();
        self.task.replace(budget.clone()).inspect(Budget::cancel);
        self.effects.push(Effect::Task(Box::new(move || {
            Message::Finished(task(recognizer, &budget), budget)
        })));
    }

    pub(super) fn finish_task(&mut self, outcome: Result<Finding, Diagnostic>, budget: &Budget) {
        if budget.poll().is_err() {
            return;
        }
        self.task = None;
        match outcome {
            Ok(Finding::Pages(pages)) if self.popup.is_none() => {
                self.popup = Some(Popup::Pages(pages))
            }
            Ok(Finding::Pages(_)) => {}
            Ok(Finding::Notice(text)) => self.say(text),
            Err(error) => self.complain(error.summary()),
        }
    }

    pub(super) fn make_sheet(&mut self, order: Order, path: PathBuf) {
        let Some(format) = Format::of_path(&path) else {
            return self.complain("A sheet's name ends in .html, .md, .tex, .xml, .csv or .json.");
        };
        let workbook = self.document.workbook.clone();
        self.start_task(move |recognizer, budget| {
            let generator = Generator::build(&recognizer, &workbook.constraints(), budget)?;
            let count = counted(order.exercises.saturating_mul(order.students), "exercise");
            let sheet = Sheet::new(
                &generator,
                &workbook.abstraction(&recognizer.grammar)?,
                order,
                budget,
            )?;
            let mut text = format!("Wrote {count} to {}", path.display());
            budget.poll()?;
            if !format.holds_answers() {
                files::write(
                    &files::key_beside(&path),
                    sheet.render(format, Part::Key).as_bytes(),
                )?;
                text += &format!(", and the key to {}", files::key_beside(&path).display());
            }
            files::write(&path, sheet.render(format, Part::Questions).as_bytes())?;
            Ok(Finding::Notice(
                sheet
                    .remarks
                    .iter()
                    .chain(&sheet.caveat(format))
                    .fold(text + ".", |text, remark| {
                        format!("{text} Note: {}.", remark.summary())
                    }),
            ))
        });
    }

    pub(super) fn normalize(&mut self, scope: Scope) {
        let text = self.document.files[0].editor.text().to_owned();
        self.start_task(move |recognizer, budget| {
            let grammar = &recognizer.grammar;
            if grammar.sources.text(Default::default()) != text {
                return Err(Diagnostic::error(
                    "the grammar is still being read; try again",
                ));
            }
            let normal = normalize(
                &recognizer,
                scope,
                grammar.notation,
                Steps::Recorded,
                budget,
            )?;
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
            let result = normal
                .rewritten
                .document
                .write(grammar.notation, &grammar.name, None)
                .text;
            let losses = normal
                .rewritten
                .losses
                .iter()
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
            Ok(Finding::Pages(Pages {
                pages,
                page: 0,
                top: 0,
                result: Some(result),
            }))
        });
    }
}
