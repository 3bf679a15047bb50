//! Giving exported trees their types and values.

use std::sync::Arc;

use super::require_meaning;
use crate::grammar::Grammar;
use crate::meaning::{Fault, Meaning, Scope};
use crate::source::Diagnostic;
use crate::tree::{AbstractTree, Tree};
use crate::workbook::Workbook;

/// A meaning and some declarations, ready for any number of trees.
pub struct Valuation {
    meaning: Arc<Meaning>,
    scope: Scope,
}

impl Valuation {
    /// If nothing is `given`, the workbook's declarations count.
    pub fn of(
        workbook: &Workbook,
        grammar: &Grammar,
        given: &[String],
    ) -> Result<Self, Diagnostic> {
        let meaning = require_meaning(workbook.meaning(grammar)?)?;
        match given {
            [] => Self::new(meaning, &workbook.constraints().given),
            _ => Self::new(meaning, given),
        }
    }

    pub fn new(meaning: Arc<Meaning>, given: &[String]) -> Result<Self, Diagnostic> {
        let scope = meaning.declare(given)?;
        Ok(Self { meaning, scope })
    }

    /// The abstract tree with its types and values, or the fault that keeps them from being known.
    pub fn tree(&self, tree: &Tree) -> Result<AbstractTree, Fault> {
        self.meaning.valued_tree(tree, &self.scope)
    }
}
