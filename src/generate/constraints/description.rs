//! What the front ends and the generator need to know about a constraint. The descriptions
//! themselves are in `registry`.

use std::cmp::Ordering;
use std::fmt;

use super::Constraints;
use super::settings::{Choice, Declarations, Phrase, Toggle};
use crate::generate::fallback::Loosening;
use crate::generate::plan::Plan;
use crate::generate::resolve::SearchSpace;
use crate::generate::verify::Verified;
use crate::generate::{Generated, Range, Ranges};
use crate::grammar::RuleId;
use crate::source::Maximum;

/// A constraint of the registry, as requests, refusals and conflicts name it. The more protected
/// of two is the lesser.
pub type ConstraintRef = &'static Constraint;

/// One constraint: what each front end calls it, what kind of value it takes, and how it is met.
pub struct Constraint {
    /// Its flag on the command line, without the dashes.
    pub flag: &'static str,
    /// The flag's line in `--help`.
    pub help: &'static str,
    /// Its key in a workbook. No two constraints have the same.
    pub key: &'static str,
    /// Its field in an HTTP request.
    #[cfg_attr(not(feature = "server"), allow(dead_code))]
    pub http_field: &'static str,
    pub setting: Setting,
    pub(in crate::generate) met_by: MetBy,
}

impl Constraint {
    pub fn bound(&self) -> Option<&Bound> {
        match &self.setting {
            Setting::Bound(bound) => Some(bound),
            _ => None,
        }
    }

    /// Whether it asks something of a text's type or value, which only a meaning can tell.
    pub fn is_on_meaning(&self) -> bool {
        matches!(self.met_by, MetBy::Meaning)
    }

    pub fn is_set(&self, constraints: &Constraints) -> bool {
        match &self.setting {
            Setting::Rules(list) => !list.get(constraints).is_empty(),
            Setting::Bound(bound) => bound.get(constraints).is_some(),
            Setting::Pools => !constraints.pools.is_empty(),
            Setting::Phrase(phrase) => phrase.get(constraints).is_some(),
            Setting::Declarations(list) => !list.get(constraints).is_empty(),
            Setting::Toggle(toggle) => toggle.get(constraints),
            Setting::Choice(choice) => choice.get(constraints).is_some(),
        }
    }

    pub(super) fn takes_rules(&self) -> bool {
        matches!(self.setting, Setting::Rules(_))
    }

    /// This bound at `value`, as warnings word it.
    pub(in crate::generate) fn in_words(&self, value: u32) -> String {
        let bound = self.bound();
        debug_assert!(bound.is_some(), "{self:?} is no bound");
        bound.map_or_else(String::new, |bound| (bound.in_words)(value as usize))
    }

    pub(in crate::generate) fn is_known_to_tables(&self) -> bool {
        matches!(self.met_by, MetBy::Tables { .. })
    }

    /// How many constraints are more protected.
    fn place(&self) -> usize {
        let before = Self::by_protection().take_while(|other| *other != self);
        before.count()
    }
}

impl fmt::Debug for Constraint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.key)
    }
}

impl PartialEq for Constraint {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Eq for Constraint {}

impl Ord for Constraint {
    fn cmp(&self, other: &Self) -> Ordering {
        self.place().cmp(&other.place())
    }
}

impl PartialOrd for Constraint {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// How the generator comes to a text that meets a constraint.
pub(in crate::generate) enum MetBy {
    /// The feasibility tables know it. So only trees that meet it are drawn, and `resolve` proves
    /// it if there are none.
    Tables {
        /// Offers looser requests, for when the parser takes all those trees away.
        give_way: Option<fn(&mut Loosening<'_>)>,
    },
    /// Texts are drawn without regard to it until one meets it, or the search's work is spent. The
    /// nearest text then has a warning that none was found.
    #[allow(dead_code, reason = "the tables know each registered constraint")]
    Search,
    /// The generator reads its field of [`Constraints`] and meets it through the grammar's meaning.
    /// `Request` and `Misses` know nothing of it.
    Meaning,
}

/// The kind of value that a constraint takes. The front ends, `Request` and `Misses` know these
/// kinds, and no constraint.
pub enum Setting {
    Rules(RuleList),
    Bound(Bound),
    /// [`Constraints::pools`], which a workbook keeps in a table of their own.
    Pools,
    Phrase(Phrase),
    Declarations(Declarations),
    Toggle(Toggle),
    Choice(Choice),
}

/// A constraint whose value is a list of rules' names.
pub struct RuleList {
    /// The title of the list from which the form lets the user choose rules.
    pub picker_title: &'static str,
    /// The most rules that a user may give.
    pub(super) maximum: Option<Maximum>,
    pub(super) read: fn(&Constraints) -> &[String],
    pub(super) write: fn(&mut Constraints, Vec<String>),
    /// `None` if no verified text can miss it.
    pub(in crate::generate) check: Option<RuleCheck>,
}

impl RuleList {
    pub fn get<'a>(&self, constraints: &'a Constraints) -> &'a [String] {
        (self.read)(constraints)
    }

    pub fn set(&self, constraints: &mut Constraints, rules: Vec<String>) {
        (self.write)(constraints, rules);
    }
}

/// How a text is judged against a list of rules.
pub(in crate::generate) struct RuleCheck {
    /// Those of the rules for which the text does not meet the constraint.
    pub unmet: fn(&Plan, &Verified, &[RuleId]) -> Vec<RuleId>,
    /// The warning for such rules, given their names as a phrase.
    pub warning: fn(&str) -> String,
}

/// A constraint whose value is the least or the greatest that a [`Measure`] may be.
pub struct Bound {
    pub measure: &'static Measure,
    pub(super) end: End,
    /// The greatest value that a user may give. It fits in 32 bits.
    pub(super) maximum: Maximum,
    pub(super) read: fn(&Constraints) -> Option<u64>,
    pub(super) write: fn(&mut Constraints, Option<u64>),
    pub(in crate::generate) when_unset: WhenUnset,
    /// How a warning words the bound at some value, such as `depth 3 or more`.
    pub(super) in_words: fn(usize) -> String,
    /// The measure's other bound, if to miss this one is just as bad as to miss that.
    pub(in crate::generate) ranks_with: Option<ConstraintRef>,
}

/// The end of a measure's range that a bound sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Least,
    Most,
}

/// What holds for a bound that the user has not set.
pub(in crate::generate) enum WhenUnset {
    Unbounded,
    /// A value that every text meets.
    Fixed(u32),
    /// A default that stretches as far as is needed, so that only a search space can tell it.
    Stretching(fn(&SearchSpace) -> u32),
}

impl Bound {
    pub fn is_maximum(&self) -> bool {
        self.end == End::Most
    }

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
            (WhenUnset::Stretching(in_force), Some(latest)) => in_force(&latest.space).to_string(),
            (WhenUnset::Stretching(_), None) => "auto".to_owned(),
        }
    }

    /// Whether setting the bound to `value` is the same as not setting it.
    pub(in crate::generate) fn is_default(&self, value: u32) -> bool {
        matches!(self.when_unset, WhenUnset::Fixed(default) if default == value)
    }

    /// How far `text` is on the wrong side of `asked`, which is 0 if it meets the bound.
    pub(in crate::generate) fn distance(&self, asked: u32, text: &Verified) -> u32 {
        let value = (self.measure.read)(text);
        match self.end {
            End::Least => asked.saturating_sub(value),
            End::Most => value.saturating_sub(asked),
        }
    }
}

/// A number that each generated text has, such as its depth.
pub struct Measure {
    /// Its field in the JSON of every generated text, so a new measure adds to that output.
    pub key: &'static str,
    /// The label of its row in the form.
    pub label: &'static str,
    /// What a message calls it, as in "the minimum number of tokens".
    pub(super) noun: &'static str,
    pub(super) read: fn(&Verified) -> u32,
    /// How a warning words a text's value, as in "the nearest has depth 3".
    pub(super) in_words: fn(u32) -> String,
    pub(super) range: fn(&Ranges) -> Option<Range>,
}

impl Measure {
    pub fn of(&self, text: &Generated) -> u64 {
        (self.read)(&text.verified).into()
    }

    /// The values that fit the other constraints, if the tables know them.
    pub fn range_in(&self, ranges: &Ranges) -> Option<Range> {
        (self.range)(ranges)
    }

    pub(in crate::generate) fn value_in_words(&self, text: &Verified) -> String {
        (self.in_words)((self.read)(text))
    }

    /// The constraints that bound this measure.
    pub(super) fn constraints(&self) -> impl Iterator<Item = ConstraintRef> {
        let is_own = move |bound: &Bound| bound.measure == self;
        Constraint::listed().filter(move |constraint| constraint.bound().is_some_and(is_own))
    }
}

impl PartialEq for Measure {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}
