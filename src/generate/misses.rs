//! By how much a finished text misses the constraints. The tables do not know every constraint, and
//! the lexer or an earlier reading of the text can take away the tree that they promised.

use std::cmp::Reverse;

use super::constraints::{
    Asked, Bound, Conflict, ConstraintRef, FAILS, Request, RuleCheck, TRICKY, TYPE, VALUE,
};
use super::plan::Plan;
use super::verify::Verified;
use crate::grammar::RuleId;
use crate::source::words::listed;

/// The derived order puts the better text first. The default misses nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Misses {
    /// From the most protected constraint down.
    each: Vec<Miss>,
    /// The rules for which a list is not met. They only decide between texts that miss alike.
    unmet_rules: Vec<(ConstraintRef, RuleId)>,
}

/// In the derived order, it is better to miss a less protected constraint, and then by less.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Miss {
    /// The constraint itself, or the one that it ranks with.
    rank: Reverse<ConstraintRef>,
    distance: u32,
    constraint: ConstraintRef,
}

impl Misses {
    pub fn of(plan: &Plan, verified: &Verified, request: &Request) -> Self {
        let mut misses = Self::default();
        for (constraint, asked) in request.iter() {
            match asked {
                Asked::Bound(bound, value) => {
                    let rank = bound.ranks_with.unwrap_or(constraint);
                    misses.add(constraint, rank, bound.distance(value, verified));
                }
                Asked::Rules(list, rules) => {
                    let Some(check) = &list.check else { continue };
                    let unmet = (check.unmet)(plan, verified, rules);
                    misses.add(constraint, constraint, unmet.len() as u32);
                    let unmet = unmet.into_iter().map(|rule| (constraint, rule));
                    misses.unmet_rules.extend(unmet);
                }
            }
        }
        if let Some(evaluated) = &verified.evaluated {
            let distance = evaluated.assessment.distance;
            misses.add(FAILS, FAILS, distance.lacks_fault.into());
            misses.add(TYPE, TYPE, distance.lacks_type.into());
            misses.add(VALUE, VALUE, distance.value);
            misses.add(TRICKY, TRICKY, distance.lacks_trick.into());
            misses.each.sort_by_key(|miss| miss.constraint);
        }
        misses
    }

    fn add(&mut self, constraint: ConstraintRef, rank: ConstraintRef, distance: u32) {
        if distance > 0 {
            self.each.push(Miss {
                rank: Reverse(rank),
                distance,
                constraint,
            });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.each.is_empty()
    }

    /// The most protected constraint that is missed, or the one that it ranks with.
    pub fn worst(&self) -> Option<ConstraintRef> {
        self.each.first().map(|miss| miss.rank.0)
    }

    /// A warning for each miss. The text and the request are those that the misses are of.
    pub fn conflicts(&self, plan: &Plan, verified: &Verified, request: &Request) -> Vec<Conflict> {
        let is_missed =
            |constraint: ConstraintRef| self.each.iter().any(|miss| miss.constraint == constraint);
        let missed = request
            .iter()
            .filter(|(constraint, _)| is_missed(constraint));
        let conflicts = missed.filter_map(|(constraint, asked)| {
            let message = match asked {
                Asked::Bound(bound, value) => bound_warning(constraint, bound, value, verified),
                Asked::Rules(list, _) => self.rules_warning(constraint, list.check.as_ref()?, plan),
            };
            Some(Conflict {
                constraint,
                message,
            })
        });
        let on_value = self.each.iter().filter_map(|miss| {
            let typed = plan.typed.as_ref()?;
            typed.conflict(miss.constraint, verified.evaluated.as_ref()?)
        });
        conflicts.chain(on_value).collect()
    }

    fn rules_warning(&self, constraint: ConstraintRef, check: &RuleCheck, plan: &Plan) -> String {
        let own = self
            .unmet_rules
            .iter()
            .filter(|(list, _)| *list == constraint);
        let names = own.map(|(_, rule)| plan.quoted_name(*rule));
        (check.warning)(&listed(names, "and"))
    }
}

fn bound_warning(
    constraint: ConstraintRef,
    bound: &Bound,
    asked: u32,
    verified: &Verified,
) -> String {
    not_found(
        &constraint.in_words(asked),
        &bound.measure.value_in_words(verified),
    )
}

/// A search proves nothing, so this is all that a warning may say of a miss.
pub fn not_found(asked: &str, got: &str) -> String {
    format!("a text that parses to a tree with {asked} was not found; the nearest has {got}")
}
