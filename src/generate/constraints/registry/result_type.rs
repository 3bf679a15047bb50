//! The type of the whole text.

use crate::generate::constraints::description::{Constraint, ConstraintRef, MetBy, Setting};
use crate::generate::constraints::settings::{Phrase, PhraseKind};

pub const CONSTRAINTS: &[ConstraintRef] = &[TYPE];

pub const TYPE: ConstraintRef = &Constraint {
    flag: "type",
    help: "The type of the result, by the language's own name for it",
    key: "type",
    http_field: "type",
    setting: Setting::Phrase(Phrase {
        kind: PhraseKind::Type,
        read: |constraints| constraints.result_type.as_deref(),
        write: |constraints, name| constraints.result_type = name,
    }),
    met_by: MetBy::Meaning,
};
