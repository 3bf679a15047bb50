//! The declarations that texts may use.

use crate::generate::constraints::description::{Constraint, ConstraintRef, MetBy, Setting};
use crate::generate::constraints::settings::Declarations;

pub const CONSTRAINTS: &[ConstraintRef] = &[GIVEN];

pub const GIVEN: ConstraintRef = &Constraint {
    flag: "given",
    help: "A declaration in the grammar's language, such as 'x = 3'",
    key: "given",
    http_field: "given",
    setting: Setting::Declarations(Declarations {
        read: |constraints| &constraints.given,
        write: |constraints, declarations| constraints.given = declarations,
    }),
    met_by: MetBy::Meaning,
};
