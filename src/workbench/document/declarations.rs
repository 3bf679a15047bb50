//! The declarations of a typed or recalled text.
//!
//! Those that were on the screen when it began go on holding, so that an edit of `x + 1` leaves `x`
//! its value. They win over the workbook's, until the user changes those.

use std::sync::Arc;

use super::Document;
use crate::workbench::given::Given;
use crate::workbook::Workbook;

pub struct Declarations {
    held: Vec<String>,
    /// What the workbook declared when these were taken.
    beside: Vec<String>,
    /// All that hold for the text which is shown, as far as the worker has told.
    in_force: Arc<Given>,
}

impl Declarations {
    pub fn new(held: &[String], workbook: &Workbook) -> Self {
        Self {
            held: held.to_vec(),
            beside: workbook.constraints().given,
            in_force: Arc::new(Given::unread(held)),
        }
    }
}

impl Document {
    /// These hold for the present text, and for any that is typed after it.
    pub fn hold_declarations(&mut self, declarations: &[String]) {
        self.declarations = Declarations::new(declarations, &self.workbook);
    }

    /// Takes note of what the present text has been evaluated with.
    pub fn note_given(&mut self, given: &Arc<Given>) {
        if !self.is_typed {
            let texts: Vec<String> = given.texts().cloned().collect();
            self.hold_declarations(&texts);
        }
        self.declarations.in_force = given.clone();
    }

    /// The lists that hold for a typed text, of which an earlier one wins.
    pub fn typed_given(&self) -> Vec<Vec<String>> {
        let Declarations { held, beside, .. } = &self.declarations;
        let mut held = held.clone();
        let present = self.workbook.constraints().given;
        if present == *beside {
            return vec![held, present];
        }
        held.retain(|own| !beside.contains(own));
        vec![present, held]
    }

    /// The declarations that the present text uses.
    pub fn used_declarations(&self) -> Vec<String> {
        self.declarations.in_force.used_by(self.expression.text())
    }
}
