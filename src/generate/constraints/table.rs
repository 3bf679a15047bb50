//! Each constraint, described once.
//!
//! The flags and their help, a workbook's keys, the fields of an HTTP request and the rows of the
//! form are all made from this table, so a constraint that is added here appears in each of them.

use super::description::{Bound, Constraint, End, Measure, RuleList, Setting, WhenUnset};
use super::{Constraints, Field};
use crate::generate::Generated;
use crate::source::Limit;
use crate::source::words::counted;

const DEPTH: Measure = Measure {
    key: "depth",
    label: "depth",
    noun: "depth",
    read: Generated::depth,
    range: |ranges| ranges.depth,
};

const TOKENS: Measure = Measure {
    key: "tokens",
    label: "tokens",
    noun: "number of tokens",
    read: Generated::tokens,
    range: |ranges| ranges.tokens,
};

const REPETITIONS: Measure = Measure {
    key: "repetitions",
    label: "repeats",
    noun: "number of repetitions",
    read: Generated::repetitions,
    range: |ranges| ranges.repetitions,
};

/// What is measured of a generated text, in the order of the form and of the text's JSON.
pub const MEASURES: &[Measure] = &[DEPTH, TOKENS, REPETITIONS];

/// The constraints, in the order of `--help` and of a saved workbook.
pub static CONSTRAINTS: &[Constraint] = &[
    Constraint {
        field: Field::Include,
        flag: "include",
        help: "A rule that must be in the tree; up to 8",
        key: "include",
        http_field: "includeRules",
        setting: Setting::Rules(RuleList {
            picker_title: "Include, or stop including",
            read: |constraints| &constraints.include,
            write: |constraints, rules| constraints.include = rules,
        }),
    },
    Constraint {
        field: Field::Exclude,
        flag: "exclude",
        help: "A rule that must not be in the tree",
        key: "exclude",
        http_field: "excludeRules",
        setting: Setting::Rules(RuleList {
            picker_title: "Exclude, or stop excluding",
            read: |constraints| &constraints.exclude,
            write: |constraints, rules| constraints.exclude = rules,
        }),
    },
    Constraint {
        field: Field::MinDepth,
        flag: "min-depth",
        help: "The least depth of the tree [default: 0]",
        key: "min_depth",
        http_field: "minDepth",
        setting: Setting::Bound(Bound {
            measure: &DEPTH,
            end: End::Least,
            limit: Limit::Depth,
            read: |constraints| constraints.min_depth,
            write: |constraints, value| constraints.min_depth = value,
            when_unset: WhenUnset::Fixed(0),
            in_words: |value| format!("depth {value} or more"),
        }),
    },
    Constraint {
        field: Field::MaxDepth,
        flag: "max-depth",
        help: "The greatest depth of the tree [default: 20, or what is needed]",
        key: "max_depth",
        http_field: "maxDepth",
        setting: Setting::Bound(Bound {
            measure: &DEPTH,
            end: End::Most,
            limit: Limit::Depth,
            read: |constraints| constraints.max_depth,
            write: |constraints, value| constraints.max_depth = value,
            when_unset: WhenUnset::Stretching(Generated::max_depth),
            in_words: |value| format!("depth {value} or less"),
        }),
    },
    Constraint {
        field: Field::Repetitions,
        flag: "max-repetitions",
        help: "The rounds of `*` and `+` in the whole tree [default: 20, or what is needed]",
        key: "max_repetitions",
        http_field: "maxRepetitions",
        setting: Setting::Bound(Bound {
            measure: &REPETITIONS,
            end: End::Most,
            limit: Limit::Repetitions,
            read: |constraints| constraints.max_repetitions,
            write: |constraints, value| constraints.max_repetitions = value,
            when_unset: WhenUnset::Stretching(Generated::max_repetitions),
            in_words: |value| format!("at most {}", counted(value, "repetition")),
        }),
    },
    Constraint {
        field: Field::MinTokens,
        flag: "min-tokens",
        help: "The least number of tokens",
        key: "min_tokens",
        http_field: "minTokens",
        setting: Setting::Bound(Bound {
            measure: &TOKENS,
            end: End::Least,
            limit: Limit::MinTokens,
            read: |constraints| constraints.min_tokens,
            write: |constraints, value| constraints.min_tokens = value,
            when_unset: WhenUnset::Unbounded,
            in_words: |value| format!("{} or more", counted(value, "token")),
        }),
    },
    Constraint {
        field: Field::MaxTokens,
        flag: "max-tokens",
        help: "The greatest number of tokens",
        key: "max_tokens",
        http_field: "maxTokens",
        setting: Setting::Bound(Bound {
            measure: &TOKENS,
            end: End::Most,
            limit: Limit::MaxTokens,
            read: |constraints| constraints.max_tokens,
            write: |constraints, value| constraints.max_tokens = value,
            when_unset: WhenUnset::Unbounded,
            in_words: |value| format!("at most {}", counted(value, "token")),
        }),
    },
    Constraint {
        field: Field::Pools,
        flag: "pool",
        help: "The values of a rule, such as ID=x,y,total or NUMBER=1..20",
        key: "pools",
        http_field: "pools",
        setting: Setting::Pools,
    },
];

impl Constraint {
    /// The constraint that a refusal or a conflict names.
    pub fn of(field: Field) -> Option<&'static Self> {
        CONSTRAINTS
            .iter()
            .find(|constraint| constraint.field == field)
    }
}

impl Field {
    /// This bound at `value`, as warnings word it.
    pub(in crate::generate) fn in_words(self, value: u32) -> String {
        let bound = Constraint::of(self).and_then(Constraint::bound);
        debug_assert!(bound.is_some(), "{self:?} is no bound");
        bound.map_or_else(String::new, |bound| (bound.in_words)(value as usize))
    }
}

impl Measure {
    /// The constraints that bound this measure.
    pub(super) fn constraints(&self) -> impl Iterator<Item = &'static Constraint> {
        let is_own = move |bound: &Bound| bound.measure == self;
        CONSTRAINTS
            .iter()
            .filter(move |constraint| constraint.bound().is_some_and(is_own))
    }
}

impl Constraints {
    /// Replaces each constraint that `given` sets. Of the pools, it replaces those of the rules
    /// that `given` names.
    pub(crate) fn override_with(&mut self, given: &Self) {
        for constraint in CONSTRAINTS {
            match &constraint.setting {
                Setting::Rules(list) if list.get(given).is_empty() => {}
                Setting::Rules(list) => list.set(self, list.get(given).to_vec()),
                Setting::Bound(bound) => bound.set(self, bound.get(given).or(bound.get(self))),
                Setting::Pools => self.pools.extend(given.pools.clone()),
            }
        }
    }
}

/// A row of the form. The bounds of one measure share a row, as in `depth 3 … 8`.
#[derive(Debug)]
pub struct FormRow {
    pub label: &'static str,
    pub constraints: Vec<&'static Constraint>,
}

/// The rows of the form, from the top: the lists of rules, the measures, and then all else.
pub fn form_rows() -> Vec<FormRow> {
    let mut rows = Vec::new();
    let mut last_rows = Vec::new();
    for constraint in CONSTRAINTS {
        let row = FormRow {
            label: constraint.key,
            constraints: vec![constraint],
        };
        match constraint.setting {
            Setting::Rules(_) => rows.push(row),
            Setting::Bound(_) => {}
            Setting::Pools => last_rows.push(row),
        }
    }
    for measure in MEASURES {
        rows.push(FormRow {
            label: measure.label,
            constraints: measure.constraints().collect(),
        });
    }
    rows.append(&mut last_rows);
    rows
}
