//! The value of the whole text, or a range for it.

use crate::generate::constraints::description::{Constraint, ConstraintRef, MetBy, Setting};
use crate::generate::constraints::settings::{Phrase, PhraseKind};

pub const CONSTRAINTS: &[ConstraintRef] = &[VALUE];

pub const VALUE: ConstraintRef = &Constraint {
    flag: "value",
    help: "The value of the result, or a range of numbers such as 0..20",
    key: "value",
    http_field: "value",
    setting: Setting::Phrase(Phrase {
        kind: PhraseKind::Value,
        read: |constraints| constraints.value.as_deref(),
        write: |constraints, value| constraints.value = value,
    }),
    met_by: MetBy::Meaning,
};
