//! What a user asks of a generated text, and what is answered when that cannot be had.
//!
//! [`Constraints`] holds the values. `registry` has a `description` of each constraint, and
//! `request` checks the values against a grammar.

mod description;
mod form;
mod registry;
mod request;
mod settings;
mod store;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub use description::{Bound, Constraint, ConstraintRef, Measure, RuleList, Setting};
pub(super) use description::{MetBy, RuleCheck, WhenUnset};
pub use form::form_rows;
pub use registry::{
    EXCLUDE, FAILS, GIVEN, INCLUDE, MAX_DEPTH, MAX_REPETITIONS, MAX_TOKENS, MIN_DEPTH, MIN_TOKENS,
    POOLS, SYNTAX_ONLY, TRICKY, TYPE, VALUE,
};
pub use request::{Asked, Request};
pub use settings::{Choice, Declarations, Phrase, PhraseKind};
use store::Store;
#[cfg(test)]
pub use tests::within_characters;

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
    /// The values of rules, which are then leaves. A value may be a range, such as `1..20` or
    /// `a..e`. An empty list turns off a pool that the grammar brings.
    pub pools: BTreeMap<String, Vec<String>>,
    /// The type of the result, by the language's own name for it, such as `int`. This field and
    /// those below it are for a grammar that has a meaning.
    pub result_type: Option<String>,
    /// The value of the result as the language writes it, or a range of numbers such as `0..20`.
    pub value: Option<String>,
    /// Declarations in the language, such as `x = 3`, for the names that a text uses.
    pub given: Vec<String>,
    /// Asks for a text whose value changes under a common misreading, such as ignored precedence.
    pub tricky: bool,
    /// Asks for a text with exactly one error of this kind, in place of one that runs.
    pub fails: Option<Fails>,
    /// Ignores the meaning, so that a text only has to parse.
    pub syntax_only: bool,
    /// The values of all other constraints.
    pub(crate) store: Store,
}

impl Constraints {
    /// Replaces each constraint that `given` sets. Of the pools, it replaces those of the rules
    /// that `given` names.
    pub(crate) fn override_with(&mut self, given: &Self) {
        for constraint in Constraint::listed().filter(|own| own.is_set(given)) {
            match &constraint.setting {
                Setting::Rules(list) => list.set(self, list.get(given).to_vec()),
                Setting::Bound(bound) => bound.set(self, bound.get(given)),
                Setting::Pools => self.pools.extend(given.pools.clone()),
                Setting::Phrase(phrase) => phrase.set(self, phrase.get(given).map(str::to_owned)),
                Setting::Declarations(list) => list.set(self, list.get(given).to_vec()),
                Setting::Toggle(toggle) => toggle.set(self, toggle.get(given)),
                Setting::Choice(choice) => choice.set(self, choice.get(given)),
            }
        }
    }

    /// Whether a version 1 workbook has a key for all that is set.
    pub(crate) fn fit_version_1(&self) -> bool {
        Constraint::listed().all(|own| own.is_of_version_1() || !own.is_set(self))
    }
}

/// The kind of error that a generated text is to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fails {
    /// An operation gets a value of the wrong type.
    Type,
    /// The text is well typed, and fails as it runs, as a division by zero does.
    Run,
}

impl Fails {
    /// What flags, workbooks and requests call it.
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Type => "type",
            Self::Run => "run",
        }
    }

    fn named(name: &str) -> Option<Self> {
        [Self::Type, Self::Run]
            .into_iter()
            .find(|own| own.name() == name)
    }
}

/// Why nothing can be generated.
#[derive(Clone, Debug)]
pub enum Refusal {
    /// With the constraint that is to blame, if one is.
    Fault(Option<ConstraintRef>, Box<Diagnostic>),
    Stop(Stop),
}

impl Refusal {
    pub(in crate::generate) fn of(constraint: ConstraintRef, diagnostic: Diagnostic) -> Self {
        Self::Fault(Some(constraint), Box::new(diagnostic))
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
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conflict {
    pub constraint: ConstraintRef,
    pub message: String,
}
