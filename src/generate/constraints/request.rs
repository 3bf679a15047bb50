//! Checks a user's constraints against a grammar and the limits, and looks up their rules.

use std::collections::BTreeMap;

use super::description::{Bound, Constraint, ConstraintRef, End, Measure, RuleList, Setting};
use super::{Constraints, Refusal};
use crate::grammar::{Grammar, RuleId};
use crate::source::words::grouped;
use crate::source::{Diagnostic, Maximum};

/// The constraints that are set, with their names looked up and their numbers checked. The pools
/// are not among them, as they belong to the plan, and nor are those on the meaning.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Request(BTreeMap<ConstraintRef, Value>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Value {
    Rules(Vec<RuleId>),
    Bound(u32),
}

/// What a request asks of one constraint, with the description of its kind.
pub enum Asked<'a> {
    Rules(&'static RuleList, &'a [RuleId]),
    Bound(&'static Bound, u32),
}

impl Request {
    /// Of several faults it tells an unknown rule or too great a number first, in the order of
    /// `--help`. Then come too many rules, and then bounds that cross.
    pub fn new(grammar: &Grammar, constraints: &Constraints) -> Result<Self, Refusal> {
        let mut request = Self::default();
        for constraint in Constraint::listed() {
            request.take(constraint, grammar, constraints)?;
        }
        for (constraint, asked) in request.iter() {
            if let Asked::Rules(list, rules) = asked
                && let Some(maximum) = list.maximum
            {
                check_maximum(constraint, maximum, rules.len() as u64)?;
            }
        }
        for measure in Measure::listed() {
            check_order(measure, constraints)?;
        }
        Ok(request)
    }

    /// Takes in the value that `given` has for `constraint`.
    fn take(
        &mut self,
        constraint: ConstraintRef,
        grammar: &Grammar,
        given: &Constraints,
    ) -> Result<(), Refusal> {
        match &constraint.setting {
            Setting::Rules(list) => {
                let rules = find_rules(grammar, constraint, list.get(given))?;
                self.set_rules(constraint, rules);
            }
            Setting::Bound(bound) => {
                if let Some(value) = bound.get(given) {
                    check_maximum(constraint, bound.maximum, value)?;
                    self.set_bound(constraint, Some(narrow(value)));
                }
            }
            Setting::Pools
            | Setting::Phrase(_)
            | Setting::Declarations(_)
            | Setting::Toggle(_)
            | Setting::Choice(_) => {}
        }
        Ok(())
    }

    /// What is asked, from the most protected constraint down.
    pub fn iter(&self) -> impl Iterator<Item = (ConstraintRef, Asked<'_>)> {
        self.0.iter().filter_map(|(&constraint, value)| {
            let asked = match (&constraint.setting, value) {
                (Setting::Rules(list), Value::Rules(rules)) => Some(Asked::Rules(list, rules)),
                (Setting::Bound(bound), Value::Bound(value)) => Some(Asked::Bound(bound, *value)),
                _ => None,
            };
            debug_assert!(asked.is_some(), "{constraint:?} cannot be {value:?}");
            Some((constraint, asked?))
        })
    }

    /// Looks by equality, as ordering two constraints walks the registry.
    fn value(&self, constraint: ConstraintRef) -> Option<&Value> {
        let entry = self.0.iter().find(|(own, _)| **own == constraint);
        entry.map(|(_, value)| value)
    }

    pub fn rules(&self, constraint: ConstraintRef) -> &[RuleId] {
        debug_assert!(constraint.takes_rules(), "{constraint:?}");
        match self.value(constraint) {
            Some(Value::Rules(rules)) => rules,
            _ => &[],
        }
    }

    pub fn set_rules(&mut self, constraint: ConstraintRef, rules: Vec<RuleId>) {
        debug_assert!(constraint.takes_rules(), "{constraint:?}");
        if rules.is_empty() {
            self.0.remove(constraint);
        } else {
            self.0.insert(constraint, Value::Rules(rules));
        }
    }

    pub fn bound(&self, constraint: ConstraintRef) -> Option<u32> {
        debug_assert!(constraint.bound().is_some(), "{constraint:?}");
        match self.value(constraint) {
            Some(Value::Bound(value)) => Some(*value),
            _ => None,
        }
    }

    /// A lower bound, which is 0 unless it is set.
    pub fn least(&self, constraint: ConstraintRef) -> u32 {
        self.bound(constraint).unwrap_or(0)
    }

    pub fn set_bound(&mut self, constraint: ConstraintRef, value: Option<u32>) {
        debug_assert!(constraint.bound().is_some(), "{constraint:?}");
        match value {
            Some(value) => self.0.insert(constraint, Value::Bound(value)),
            None => self.0.remove(constraint),
        };
    }

    /// Whether the feasibility tables know all that is asked.
    pub fn is_known_to_tables(&self) -> bool {
        self.0
            .keys()
            .all(|constraint| constraint.is_known_to_tables())
    }
}

/// The rules of these names, each once.
fn find_rules(
    grammar: &Grammar,
    constraint: ConstraintRef,
    names: &[String],
) -> Result<Vec<RuleId>, Refusal> {
    let mut rules = Vec::new();
    for name in names {
        let rule = grammar
            .find(name)
            .map_err(|error| Refusal::of(constraint, error))?;
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    Ok(rules)
}

fn check_maximum(constraint: ConstraintRef, maximum: Maximum, value: u64) -> Result<(), Refusal> {
    if value <= maximum.value {
        return Ok(());
    }
    let past = maximum.past();
    let error = Diagnostic::error(format!("{} is {past}", grouped(value)));
    Err(Refusal::of(constraint, error))
}

/// Refuses a minimum that is above its maximum, and blames the minimum.
fn check_order(measure: &Measure, constraints: &Constraints) -> Result<(), Refusal> {
    let given = |end: End| {
        measure.constraints().find_map(|constraint| {
            let bound = constraint.bound().filter(|bound| bound.end == end)?;
            Some((constraint, bound.get(constraints)?))
        })
    };
    match (given(End::Least), given(End::Most)) {
        (Some((constraint, least)), Some((_, most))) if least > most => {
            let noun = measure.noun;
            let message = format!("the minimum {noun}, {least}, is above the maximum, {most}");
            Err(Refusal::of(constraint, Diagnostic::error(message)))
        }
        _ => Ok(()),
    }
}

/// A bound that is within its maximum.
fn narrow(value: u64) -> u32 {
    debug_assert!(u32::try_from(value).is_ok(), "a maximum fits in 32 bits");
    value as u32
}
