//! What a user asks of a generated text.

use std::collections::BTreeMap;

use crate::grammar::{Grammar, RuleId};
use crate::source::words::grouped;
use crate::source::{Diagnostic, Limit, Stop};

/// What the tree of a generated text must be like. A bound that is `None` takes its default, and
/// stretches without a warning where the grammar or another constraint needs it to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraints {
    /// Up to 8 rules that must all be in the tree.
    pub include: Vec<String>,
    /// Rules that must not be in the tree.
    pub exclude: Vec<String>,
    /// The least depth, in edges between rule nodes. The default is 0.
    pub min_depth: Option<u64>,
    /// The greatest depth. The default is 20.
    pub max_depth: Option<u64>,
    /// The rounds of `*`, and of `+` after the first, in the whole tree. The default is 20.
    pub max_repetitions: Option<u64>,
    /// The least number of tokens.
    pub min_tokens: Option<u64>,
    /// The greatest number of tokens.
    pub max_tokens: Option<u64>,
    /// The values of rules, which are then leaves. A value may be a range, such as `1..20` or `a..e`.
    /// An empty list turns off a pool that the grammar brings.
    pub pools: BTreeMap<String, Vec<String>>,
}

/// One of the [`Constraints`], from the most protected to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Pools,
    Exclude,
    Include,
    Repetitions,
    MinDepth,
    MaxDepth,
    MinTokens,
    MaxTokens,
}

/// Why nothing can be generated.
#[derive(Clone, Debug)]
pub enum Refusal {
    /// With the constraint that is to blame, if one is.
    Fault(Option<Field>, Box<Diagnostic>),
    Stop(Stop),
}

impl Refusal {
    pub(super) fn of(field: Field, diagnostic: Diagnostic) -> Self {
        Self::Fault(Some(field), Box::new(diagnostic))
    }
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Fault(None, Box::new(diagnostic))
    }
}

impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Fault(_, diagnostic) => *diagnostic,
            Refusal::Stop(stop @ Stop::Past(Limit::Tables | Limit::TableSteps, _)) => {
                Diagnostic::error(format!("a tree was not found: the search went {stop}"))
                    .help("ask for less at once")
            }
            Refusal::Stop(stop) => stop.into(),
        }
    }
}

/// A constraint that a text does not meet, and what would work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub field: Field,
    pub message: String,
}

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
        let rules = |field: Field, names: &[String]| {
            let mut rules = Vec::new();
            for name in names {
                let rule = grammar
                    .find(name)
                    .map_err(|error| Refusal::of(field, error))?;
                rules.extend((!rules.contains(&rule)).then_some(rule));
            }
            Ok::<_, Refusal>(rules)
        };
        let number = |field: Field, limit: Limit, value: Option<u64>| match value {
            Some(value) if value > limit.value() => {
                let error = Diagnostic::error(format!(
                    "{} is {}",
                    grouped(value),
                    Stop::Past(limit, limit.value())
                ));
                Err(Refusal::of(field, error))
            }
            _ => Ok(value.map(|value| value as u32)),
        };
        let request = Self {
            include: rules(Field::Include, &constraints.include)?,
            exclude: rules(Field::Exclude, &constraints.exclude)?,
            min_depth: number(Field::MinDepth, Limit::Depth, constraints.min_depth)?.unwrap_or(0),
            max_depth: number(Field::MaxDepth, Limit::Depth, constraints.max_depth)?,
            repetitions: number(
                Field::Repetitions,
                Limit::Repetitions,
                constraints.max_repetitions,
            )?,
            min_tokens: number(Field::MinTokens, Limit::MinTokens, constraints.min_tokens)?,
            max_tokens: number(Field::MaxTokens, Limit::MaxTokens, constraints.max_tokens)?,
        };
        number(
            Field::Include,
            Limit::Includes,
            Some(request.include.len() as u64),
        )?;
        for (field, what, min, max) in [
            (
                Field::MinDepth,
                "depth",
                Some(request.min_depth),
                request.max_depth,
            ),
            (
                Field::MinTokens,
                "number of tokens",
                request.min_tokens,
                request.max_tokens,
            ),
        ] {
            if let Some((min, max)) = min.zip(max).filter(|(min, max)| min > max) {
                let error = Diagnostic::error(format!(
                    "the minimum {what}, {min}, is above the maximum, {max}"
                ));
                return Err(Refusal::of(field, error));
            }
        }
        Ok(request)
    }

    pub fn bounds_tokens(&self) -> bool {
        self.min_tokens.is_some() || self.max_tokens.is_some()
    }
}
