//! Making a sheet: its kind, how many exercises, how many students, and then its file.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::exercise::{ExerciseKind, Order, Sheet, SheetFormat};
use crate::files;
use crate::generate::Generator;
use crate::operations::{RenderedSheet, SheetFiles, make_sheet};
use crate::source::words::counted;
use crate::workbench::model::{Model, TaskKind, Then};
use crate::workbench::popups::{Choice, Picker, Prompt};
use crate::workbench::revision::Revision;
use crate::workbench::store::{self, PathRequest, Target};

/// As many as fit a page.
const USUAL_EXERCISES: usize = 5;

pub fn pick_kind(model: &mut Model) {
    let recognizer = model.results.recognizer.as_ref();
    let title = recognizer.map_or("", |recognizer| &recognizer.grammar.name);
    let choice = |&kind: &ExerciseKind| {
        let order = Order {
            title: title.to_owned(),
            kind,
            exercises: USUAL_EXERCISES,
            students: 1,
            seed: model.document.seed,
        };
        Choice::new(kind.summary(), kind.name(), |model| {
            ask_for_exercises(model, order)
        })
    };
    model.show(Picker::new(
        "Kind of exercise",
        ExerciseKind::all().iter().map(choice),
    ));
}

fn ask_for_exercises(model: &mut Model, order: Order) {
    let usual = order.exercises.to_string();
    let prompt = Prompt::number(
        "Exercises for each student",
        move |model, count: NonZeroUsize| {
            ask_for_students(
                model,
                Order {
                    exercises: count.get(),
                    ..order.clone()
                },
            );
        },
    );
    model.show(prompt.suggesting(&usual));
}

fn ask_for_students(model: &mut Model, order: Order) {
    let usual = order.students.to_string();
    let prompt = Prompt::number("Students", move |model, count: NonZeroUsize| {
        let order = Order {
            students: count.get(),
            ..order.clone()
        };
        store::ask_for_path(model, Arc::new(SheetTarget(order)), Then::default());
    });
    let note = "Each gets other exercises, under the same constraints.";
    model.show(prompt.suggesting(&usual).noting(note));
}

struct SheetTarget(Order);

impl Target for SheetTarget {
    fn request(&self, _: &Model) -> PathRequest {
        PathRequest {
            title: "Save the sheet as",
            suggestion: "sheet.html".to_owned(),
            note: "The ending gives the format: .html .md .tex .xml (Moodle) .csv .json",
        }
    }

    fn companion(&self, path: &Path) -> Option<PathBuf> {
        Some(files::key_beside(path))
    }

    fn write(&self, model: &mut Model, path: PathBuf, then: Then) {
        if SheetFormat::of_path(&path).is_none() {
            let extensions = SheetFormat::extensions_in_words();
            return model.complain(format!("A sheet's name ends in {extensions}."));
        }
        let order = self.0.clone();
        let count = order.exercises.saturating_mul(order.students);
        let workbook = model.document.workbook.clone();
        let asked_at = model.revision();
        model.start_task(
            TaskKind::Sheet,
            move |recognizer, budget| {
                let generator = Generator::build(recognizer, &workbook.constraints(), budget)?;
                let sheet = make_sheet(&generator, &workbook, order, budget)?;
                let rendered = SheetFiles::new(Some(&path), None, None)?.render(&sheet);
                let report = report(&sheet, count, &path, &rendered);
                Ok(FinishedSheet {
                    rendered,
                    report,
                    asked_at,
                })
            },
            |model, finished| finished.write(model, then),
        );
    }
}

struct FinishedSheet {
    rendered: RenderedSheet,
    /// What to say once it is written.
    report: String,
    asked_at: Revision,
}

impl FinishedSheet {
    fn write(self, model: &mut Model, then: Then) {
        let Self {
            rendered,
            mut report,
            asked_at,
        } = self;
        model.on_disk(
            move || rendered.write(),
            move |model, outcome| {
                if let Err(error) = outcome {
                    return model.complain(error.summary());
                }
                if !asked_at.has_grammar_of(model.revision()) {
                    report += " It is of the grammar as it was when you asked.";
                }
                model.say(report);
                then.run(model);
            },
        );
    }
}

fn report(sheet: &Sheet, count: usize, path: &Path, rendered: &RenderedSheet) -> String {
    let mut report = format!("Wrote {} to {}", counted(count, "exercise"), path.display());
    if let Some(key) = &rendered.files.key_path {
        report += &format!(", and the key to {}", key.display());
    }
    report.push('.');
    for remark in sheet.remarks.iter().chain(&rendered.caveats) {
        report += &format!(" Note: {}.", remark.summary());
    }
    report
}
