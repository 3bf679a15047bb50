//! Texts that only have to parse, although the grammar has a meaning.

use crate::generate::constraints::description::{Constraint, ConstraintRef, MetBy, Setting};
use crate::generate::constraints::settings::Toggle;

pub const CONSTRAINTS: &[ConstraintRef] = &[SYNTAX_ONLY];

pub const SYNTAX_ONLY: ConstraintRef = &Constraint {
    flag: "syntax-only",
    help: "Ignore the meaning: a text only has to parse",
    key: "syntax_only",
    http_field: "syntaxOnly",
    setting: Setting::Toggle(Toggle {
        read: |constraints| constraints.syntax_only,
        write: |constraints, is_on| constraints.syntax_only = is_on,
    }),
    met_by: MetBy::Meaning,
};
