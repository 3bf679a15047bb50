//! A text whose value changes under a common misreading.

use crate::generate::constraints::description::{Constraint, ConstraintRef, MetBy, Setting};
use crate::generate::constraints::settings::Toggle;

pub const CONSTRAINTS: &[ConstraintRef] = &[TRICKY];

pub const TRICKY: ConstraintRef = &Constraint {
    flag: "tricky",
    help: "A text whose value changes under a common misreading, such as ignored precedence",
    key: "tricky",
    http_field: "tricky",
    setting: Setting::Toggle(Toggle {
        read: |constraints| constraints.tricky,
        write: |constraints, is_on| constraints.tricky = is_on,
    }),
    met_by: MetBy::Meaning,
};
