//! Every constraint there is: a file for each, or for a measure and its bounds.
//!
//! The flags and their help, a workbook's keys, the fields of an HTTP request, the rows of the form
//! and the generator's checks, fallbacks and warnings are all made from [`REGISTRY`].

mod depth;
mod exclude;
mod fails;
mod given;
mod include;
mod pools;
mod repetitions;
mod result_type;
mod syntax_only;
mod tokens;
mod tricky;
mod value;

use std::sync::LazyLock;

pub use depth::{MAX_DEPTH, MIN_DEPTH};
pub use exclude::EXCLUDE;
pub use fails::FAILS;
pub use given::GIVEN;
pub use include::INCLUDE;
pub use pools::POOLS;
pub use repetitions::MAX_REPETITIONS;
pub use result_type::TYPE;
pub use syntax_only::SYNTAX_ONLY;
pub use tokens::{MAX_TOKENS, MIN_TOKENS};
pub use tricky::TRICKY;
pub use value::VALUE;

use super::description::{Constraint, ConstraintRef, Measure};

/// The constraints of each file, from the most protected to the least: the last gives way first.
const REGISTRY: &[&[ConstraintRef]] = &[
    pools::CONSTRAINTS,
    exclude::CONSTRAINTS,
    syntax_only::CONSTRAINTS,
    given::CONSTRAINTS,
    result_type::CONSTRAINTS,
    fails::CONSTRAINTS,
    include::CONSTRAINTS,
    repetitions::CONSTRAINTS,
    depth::CONSTRAINTS,
    tokens::CONSTRAINTS,
    #[cfg(test)]
    super::tests::characters::CONSTRAINTS,
    value::CONSTRAINTS,
    tricky::CONSTRAINTS,
];

/// The constraints of version 1 workbooks, in the order that they were released with.
const OF_VERSION_1: &[ConstraintRef] = &[
    INCLUDE,
    EXCLUDE,
    MIN_DEPTH,
    MAX_DEPTH,
    MAX_REPETITIONS,
    MIN_TOKENS,
    MAX_TOKENS,
    POOLS,
];

/// The order of `--help` and of saved workbooks. Any others follow these.
const CONSTRAINTS_LISTED_FIRST: &[&[ConstraintRef]] = &[
    OF_VERSION_1,
    &[TYPE, VALUE, GIVEN, TRICKY, FAILS, SYNTAX_ONLY],
];

/// The same for the measures, in the form and in a text's JSON.
const MEASURES_LISTED_FIRST: &[&Measure] = &[depth::DEPTH, tokens::TOKENS];

impl Constraint {
    /// All constraints, in the order in which the front ends list them.
    pub fn listed() -> impl Iterator<Item = ConstraintRef> {
        static LISTED: LazyLock<Vec<ConstraintRef>> =
            LazyLock::new(|| starting_with(&CONSTRAINTS_LISTED_FIRST.concat(), REGISTRY.concat()));
        LISTED.iter().copied()
    }

    /// Whether a version 1 workbook has a key for it.
    pub fn is_of_version_1(&self) -> bool {
        OF_VERSION_1.contains(&self)
    }

    /// All constraints, from the most protected to the least.
    pub(in crate::generate) fn by_protection() -> impl DoubleEndedIterator<Item = ConstraintRef> {
        REGISTRY.iter().copied().flatten().copied()
    }
}

impl Measure {
    /// What is measured of a generated text, in the order of the form and of the text's JSON.
    pub fn listed() -> impl Iterator<Item = &'static Self> {
        static LISTED: LazyLock<Vec<&Measure>> = LazyLock::new(|| {
            let bounds = Constraint::listed().filter_map(Constraint::bound);
            let measures = bounds.map(|bound| bound.measure);
            // The tests' own is left out, so that they see the form and the JSON as users do.
            #[cfg(test)]
            let measures = measures.filter(|own| *own != super::tests::characters::CHARACTERS);
            starting_with(MEASURES_LISTED_FIRST, measures)
        });
        LISTED.iter().copied()
    }
}

/// `first`, and then the rest of `all`, each once.
fn starting_with<T: Copy + PartialEq>(first: &[T], all: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut ordered = first.to_vec();
    for item in all {
        if !ordered.contains(&item) {
            ordered.push(item);
        }
    }
    ordered
}
