//! The values of rules. `generate::pool` checks them, and the plan makes their rules leaves.

use crate::generate::constraints::description::{Constraint, ConstraintRef, MetBy, Setting};

pub const CONSTRAINTS: &[ConstraintRef] = &[POOLS];

pub const POOLS: ConstraintRef = &Constraint {
    flag: "pool",
    help: "The values of a rule, such as ID=x,y,total or NUMBER=1..20",
    key: "pools",
    http_field: "pools",
    setting: Setting::Pools,
    met_by: MetBy::Tables { give_way: None },
};
