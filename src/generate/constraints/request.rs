//! Checks a user's constraints against a grammar and the limits, and looks up their rules.

use super::description::{End, Measure};
use super::table::{CONSTRAINTS, MEASURES};
use super::{Constraints, Field, Refusal};
use crate::grammar::{Grammar, RuleId};
use crate::source::words::grouped;
use crate::source::{Diagnostic, Limit, Stop};

/// The constraints with their names looked up and their numbers checked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Request {
    pub include: Vec<RuleId>,
    pub exclude: Vec<RuleId>,
    pub min_depth: u32,
    pub max_depth: Option<u32>,
    pub repetitions: Option<u32>,
    pub min_tokens: Option<u32>,
    pub max_tokens: Option<u32>,
}

impl Request {
    pub fn new(grammar: &Grammar, constraints: &Constraints) -> Result<Self, Refusal> {
        let include = find_rules(grammar, Field::Include, &constraints.include)?;
        let exclude = find_rules(grammar, Field::Exclude, &constraints.exclude)?;
        for constraint in CONSTRAINTS {
            if let Some(bound) = constraint.bound()
                && let Some(value) = bound.get(constraints)
            {
                check_limit(constraint.field, bound.limit, value)?;
            }
        }
        check_limit(Field::Include, Limit::Includes, include.len() as u64)?;
        for measure in MEASURES {
            check_order(measure, constraints)?;
        }
        Ok(Self {
            include,
            exclude,
            min_depth: constraints.min_depth.map_or(0, narrow),
            max_depth: constraints.max_depth.map(narrow),
            repetitions: constraints.max_repetitions.map(narrow),
            min_tokens: constraints.min_tokens.map(narrow),
            max_tokens: constraints.max_tokens.map(narrow),
        })
    }

    pub fn bounds_tokens(&self) -> bool {
        self.min_tokens.is_some() || self.max_tokens.is_some()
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
            Some((constraint.field, bound.get(constraints)?))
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
