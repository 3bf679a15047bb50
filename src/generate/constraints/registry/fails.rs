//! A text with exactly one error.

use crate::generate::constraints::Fails;
use crate::generate::constraints::description::{Constraint, ConstraintRef, MetBy, Setting};
use crate::generate::constraints::settings::Choice;

pub const CONSTRAINTS: &[ConstraintRef] = &[FAILS];

pub const FAILS: ConstraintRef = &Constraint {
    flag: "fails",
    help: "A text with exactly one error: of type, or at run time",
    key: "fails",
    http_field: "fails",
    setting: Setting::Choice(Choice {
        names: &[Fails::Type.name(), Fails::Run.name()],
        read: |constraints| constraints.fails.map(Fails::name),
        write: |constraints, name| constraints.fails = name.and_then(Fails::named),
    }),
    met_by: MetBy::Meaning,
};
