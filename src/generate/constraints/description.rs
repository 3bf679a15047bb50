//! What the front ends need to know about a constraint. The descriptions themselves are in `table`.

use super::{Constraints, Field};
use crate::generate::{Generated, Range, Ranges};
use crate::source::Limit;

/// One constraint: what each front end calls it, and what kind of value it takes.
#[derive(Debug)]
pub struct Constraint {
    /// How refusals and conflicts name it.
    pub field: Field,
    /// Its flag on the command line, without the dashes.
    pub flag: &'static str,
    /// The flag's line in `--help`.
    pub help: &'static str,
    /// Its key in a workbook.
    pub key: &'static str,
    /// Its field in an HTTP request.
    #[cfg_attr(not(feature = "server"), allow(dead_code))]
    pub http_field: &'static str,
    pub setting: Setting,
}

impl PartialEq for Constraint {
    fn eq(&self, other: &Self) -> bool {
        self.field == other.field
    }
}

impl Eq for Constraint {}

/// The kind of value that a constraint takes. A front end knows these kinds, and no constraint.
#[derive(Debug)]
pub enum Setting {
    Rules(RuleList),
    Bound(Bound),
    /// [`Constraints::pools`], which a workbook keeps in a table of their own.
    Pools,
}

/// A constraint whose value is a list of rules' names.
#[derive(Debug)]
pub struct RuleList {
    /// The title of the list from which the form lets the user choose rules.
    pub picker_title: &'static str,
    pub(super) read: fn(&Constraints) -> &[String],
    pub(super) write: fn(&mut Constraints, Vec<String>),
}

impl RuleList {
    pub fn get<'a>(&self, constraints: &'a Constraints) -> &'a [String] {
        (self.read)(constraints)
    }

    pub fn set(&self, constraints: &mut Constraints, rules: Vec<String>) {
        (self.write)(constraints, rules);
    }
}

/// A constraint whose value is the least or the greatest that a [`Measure`] may be.
#[derive(Debug)]
pub struct Bound {
    pub measure: &'static Measure,
    pub(super) end: End,
    /// The greatest value that a user may give.
    pub(super) limit: Limit,
    pub(super) read: fn(&Constraints) -> Option<u64>,
    pub(super) write: fn(&mut Constraints, Option<u64>),
    pub(super) when_unset: WhenUnset,
    /// How a warning words the bound at some value, such as `depth 3 or more`.
    pub(super) in_words: fn(usize) -> String,
}

/// The end of a measure's range that a bound sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Least,
    Most,
}

/// What holds for a bound that the user has not set.
#[derive(Debug)]
pub(super) enum WhenUnset {
    Unbounded,
    Fixed(u32),
    /// A default that stretches as far as is needed, so that only a generated text can tell it.
    Stretching(fn(&Generated) -> u32),
}

impl Bound {
    pub fn get(&self, constraints: &Constraints) -> Option<u64> {
        (self.read)(constraints)
    }

    pub fn set(&self, constraints: &mut Constraints, value: Option<u64>) {
        (self.write)(constraints, value);
    }

    /// What holds while the bound is not set, such as `20` or `any`. `latest` is the text that was
    /// last generated, if there is one.
    pub fn default_in_words(&self, latest: Option<&Generated>) -> String {
        match (&self.when_unset, latest) {
            (WhenUnset::Unbounded, _) => "any".to_owned(),
            (WhenUnset::Fixed(value), _) => value.to_string(),
            (WhenUnset::Stretching(in_force), Some(latest)) => in_force(latest).to_string(),
            (WhenUnset::Stretching(_), None) => "auto".to_owned(),
        }
    }
}

/// A number that each generated text has, such as its depth.
#[derive(Debug)]
pub struct Measure {
    /// Its field in the JSON of a generated text.
    pub key: &'static str,
    /// The label of its row in the form.
    pub label: &'static str,
    /// What a message calls it, as in "the minimum number of tokens".
    pub(super) noun: &'static str,
    pub(super) read: fn(&Generated) -> u64,
    pub(super) range: fn(&Ranges) -> Range,
}

impl Measure {
    pub fn of(&self, text: &Generated) -> u64 {
        (self.read)(text)
    }

    /// The values that fit the other constraints.
    pub fn range_in(&self, ranges: &Ranges) -> Range {
        (self.range)(ranges)
    }
}

impl PartialEq for Measure {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Constraint {
    pub fn bound(&self) -> Option<&Bound> {
        match &self.setting {
            Setting::Bound(bound) => Some(bound),
            _ => None,
        }
    }
}
