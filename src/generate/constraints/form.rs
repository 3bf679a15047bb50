//! Lays the constraints out in the rows of a form.

use super::description::{Constraint, ConstraintRef, Measure, Setting};
use super::{FAILS, GIVEN, SYNTAX_ONLY, TRICKY, TYPE, VALUE};

/// A row of the form. The bounds of one measure share a row, as in `depth 3 … 8`.
#[derive(Debug)]
pub struct FormRow {
    pub label: &'static str,
    pub constraints: Vec<ConstraintRef>,
}

/// These share rows, so that the form leaves room for the grammar on a small screen.
const ON_MEANING: [&[ConstraintRef]; 3] = [&[TYPE, VALUE], &[GIVEN], &[FAILS, TRICKY, SYNTAX_ONLY]];

/// The rows of the form, from the top: the lists of rules, the measures, the pools, and then the
/// constraints on meaning.
pub fn form_rows() -> Vec<FormRow> {
    let mut rows = Vec::new();
    let mut last_rows = Vec::new();
    for constraint in Constraint::listed() {
        let row = FormRow {
            label: constraint.key,
            constraints: vec![constraint],
        };
        match constraint.setting {
            Setting::Rules(_) => rows.push(row),
            Setting::Bound(_)
            | Setting::Phrase(_)
            | Setting::Declarations(_)
            | Setting::Toggle(_)
            | Setting::Choice(_) => {}
            Setting::Pools => last_rows.push(row),
        }
    }
    for measure in Measure::listed() {
        rows.push(FormRow {
            label: measure.label,
            constraints: measure.constraints().collect(),
        });
    }
    rows.append(&mut last_rows);
    for constraints in ON_MEANING {
        rows.push(FormRow {
            label: constraints[0].key,
            constraints: constraints.to_vec(),
        });
    }
    rows
}
