//! Rules that must not be in the tree. This never gives way.

use crate::generate::constraints::description::{
    Constraint, ConstraintRef, MetBy, RuleList, Setting,
};

pub const CONSTRAINTS: &[ConstraintRef] = &[EXCLUDE];

pub const EXCLUDE: ConstraintRef = &Constraint {
    flag: "exclude",
    help: "A rule that must not be in the tree",
    key: "exclude",
    http_field: "excludeRules",
    setting: Setting::Rules(RuleList {
        picker_title: "Exclude, or stop excluding",
        maximum: None,
        read: |constraints| &constraints.exclude,
        write: |constraints, rules| constraints.exclude = rules,
        // `verify` lets no text through whose tree has such a rule.
        check: None,
    }),
    met_by: MetBy::Tables { give_way: None },
};
