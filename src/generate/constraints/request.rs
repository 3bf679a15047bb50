//! Checks a user's constraints against a grammar and the limits, and looks up their rules.

use std::collections::BTreeMap;

use super::description::{Bound, Constraint, End, Field, Measure, RuleList, Setting};
use super::{Constraints, Refusal};
use crate::grammar::{Grammar, RuleId};
use crate::source::words::grouped;
use crate::source::{Diagnostic, Limit, Stop};

/// The constraints that are set, with their names looked up and their numbers checked. The pools
/// are not among them, as they belong to the plan.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Request(BTreeMap<Field, Value>);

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
        let mut all = Vec::from_iter(Constraint::by_protection());
        all.sort_by_key(|field| Constraint::listed().position(|listed| listed == *field));
        let mut request = Self::default();
        for field in all {
            request.take(field, grammar, constraints)?;
        }
        for (field, asked) in request.iter() {
            if let Asked::Rules(list, rules) = asked
                && let Some(limit) = list.limit
            {
                check_limit(field, limit, rules.len() as u64)?;
            }
        }
        for measure in Measure::listed() {
            check_order(measure, constraints)?;
        }
        Ok(request)
    }

    /// Takes in the value that `given` has for `field`.
    fn take(
        &mut self,
        field: Field,
        grammar: &Grammar,
        given: &Constraints,
    ) -> Result<(), Refusal> {
        match &field.setting {
            Setting::Rules(list) => {
                let rules = find_rules(grammar, field, list.get(given))?;
                self.set_rules(field, rules);
            }
            Setting::Bound(bound) => {
                if let Some(value) = bound.get(given) {
                    check_limit(field, bound.limit, value)?;
                    self.set_bound(field, Some(narrow(value)));
                }
            }
            Setting::Pools => {}
        }
        Ok(())
    }

    /// What is asked, from the most protected constraint down.
    pub fn iter(&self) -> impl Iterator<Item = (Field, Asked<'_>)> {
        self.0.iter().filter_map(|(&field, value)| {
            let asked = match (&field.setting, value) {
                (Setting::Rules(list), Value::Rules(rules)) => Asked::Rules(list, rules),
                (Setting::Bound(bound), Value::Bound(value)) => Asked::Bound(bound, *value),
                _ => return None,
            };
            Some((field, asked))
        })
    }

    pub fn rules(&self, field: Field) -> &[RuleId] {
        match self.0.get(field) {
            Some(Value::Rules(rules)) => rules,
            _ => &[],
        }
    }

    pub fn set_rules(&mut self, field: Field, rules: Vec<RuleId>) {
        debug_assert!(matches!(field.setting, Setting::Rules(_)), "{field:?}");
        if rules.is_empty() {
            self.0.remove(field);
        } else {
            self.0.insert(field, Value::Rules(rules));
        }
    }

    pub fn bound(&self, field: Field) -> Option<u32> {
        match self.0.get(field) {
            Some(Value::Bound(value)) => Some(*value),
            _ => None,
        }
    }

    /// A lower bound, which is 0 unless it is set.
    pub fn least(&self, field: Field) -> u32 {
        self.bound(field).unwrap_or(0)
    }

    pub fn set_bound(&mut self, field: Field, value: Option<u32>) {
        debug_assert!(matches!(field.setting, Setting::Bound(_)), "{field:?}");
        match value {
            Some(value) => self.0.insert(field, Value::Bound(value)),
            None => self.0.remove(field),
        };
    }

    /// Whether the feasibility tables know all that is asked.
    pub fn is_known_to_tables(&self) -> bool {
        self.0.keys().all(|field| field.is_known_to_tables())
    }
}

/// The rules of these names, each once.
fn find_rules(grammar: &Grammar, field: Field, names: &[String]) -> Result<Vec<RuleId>, Refusal> {
    let mut rules = Vec::new();
    for name in names {
        let rule = grammar
            .find(name)
            .map_err(|error| Refusal::of(field, error))?;
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    Ok(rules)
}

fn check_limit(field: Field, limit: Limit, value: u64) -> Result<(), Refusal> {
    if value <= limit.value() {
        return Ok(());
    }
    let past = Stop::Past(limit, limit.value());
    let error = Diagnostic::error(format!("{} is {past}", grouped(value)));
    Err(Refusal::of(field, error))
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
        (Some((field, least)), Some((_, most))) if least > most => {
            let noun = measure.noun;
            let message = format!("the minimum {noun}, {least}, is above the maximum, {most}");
            Err(Refusal::of(field, Diagnostic::error(message)))
        }
        _ => Ok(()),
    }
}

/// A bound that has passed its limit's check.
fn narrow(value: u64) -> u32 {
    debug_assert!(u32::try_from(value).is_ok(), "each limit fits in 32 bits");
    value as u32
}
