//! Rules that must all be in the tree.

use crate::generate::constraints::description::{
    Constraint, ConstraintRef, MetBy, RuleCheck, RuleList, Setting,
};
use crate::generate::fallback::Loosening;
use crate::generate::measure::contributions;
use crate::generate::misses::not_found;
use crate::generate::plan::Plan;
use crate::generate::verify::Verified;
use crate::grammar::RuleId;
use crate::source::Limit;

pub const CONSTRAINTS: &[ConstraintRef] = &[INCLUDE];

pub const INCLUDE: ConstraintRef = &Constraint {
    flag: "include",
    help: "A rule that must be in the tree; up to 8",
    key: "include",
    http_field: "includeRules",
    setting: Setting::Rules(RuleList {
        picker_title: "Include, or stop including",
        maximum: Some(Limit::Includes.maximum()),
        read: |constraints| &constraints.include,
        write: |constraints, rules| constraints.include = rules,
        check: Some(RuleCheck {
            unmet: missing,
            warning: |names| not_found(names, "none"),
        }),
    }),
    met_by: MetBy::Tables {
        give_way: Some(drop_rules),
    },
};

fn missing(plan: &Plan, text: &Verified, included: &[RuleId]) -> Vec<RuleId> {
    let mut missing = included.to_vec();
    for step in contributions(plan, &text.steps, &text.text) {
        missing.retain(|rule| step.rule != Some(*rule));
    }
    missing
}

/// The rule that was given last goes first.
fn drop_rules(loosening: &mut Loosening<'_>) {
    let granted = &loosening.first.granted;
    let included = granted.rules(INCLUDE);
    for count in (0..included.len()).rev() {
        let kept = &included[..count];
        // With a rule less, the bounds may hold as they were.
        let mut within_bounds = granted.clone();
        within_bounds.set_rules(INCLUDE, kept.to_vec());
        loosening.offer_other(INCLUDE, within_bounds);
        loosening.request.set_rules(INCLUDE, kept.to_vec());
        loosening.offer(INCLUDE);
    }
}
