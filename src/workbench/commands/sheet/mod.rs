//! Making a sheet: one form, with a preview of the first exercise and its key.
//!
//! `values` says what the fields mean, `form` takes the keys, and `view` draws. `preview` and
//! `writing` both make the sheet of a [`Request`], each on a thread of its own, so that they agree.

mod form;
mod preview;
mod values;
mod view;
mod writing;

use std::sync::Arc;

pub use form::SheetForm;

use crate::exercise::{ExerciseKind, Order, Sheet, Texts};
use crate::operations::{kept_texts, make_sheet, sheet_generator};
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic};
use crate::workbench::model::{Model, SheetSource};
use crate::workbook::Workbook;

pub fn open(model: &mut Model) {
    SheetForm::open(model, values::Field::Title);
}

/// All that decides a sheet's exercises, but for the grammar.
#[derive(Clone, PartialEq)]
struct Request {
    workbook: Workbook,
    source: SheetSource,
    kind: ExerciseKind,
    exercises: usize,
    students: usize,
    seed: u64,
}

impl Request {
    /// With an empty title, the sheet has the grammar's name.
    fn make(
        &self,
        title: &str,
        recognizer: &Arc<Recognizer>,
        budget: &Budget,
    ) -> Result<Sheet, Diagnostic> {
        let title = match title.trim() {
            "" => &recognizer.grammar.name,
            title => title,
        };
        let order = Order {
            title: title.to_owned(),
            kind: self.kind,
            exercises: self.exercises,
            students: self.students,
            seed: self.seed,
        };
        let workbook = &self.workbook;
        let make = |texts: Texts<'_>| make_sheet(texts, workbook, order, budget);
        let sheet = match self.source {
            SheetSource::Kept => make(Texts::Kept(recognizer, &kept_texts(workbook))),
            SheetSource::Fresh => {
                let constraints = workbook.constraints();
                let generator =
                    sheet_generator(recognizer, workbook, constraints, self.kind, budget)?;
                make(Texts::Fresh(&generator))
            }
        };
        Ok(sheet?)
    }
}
