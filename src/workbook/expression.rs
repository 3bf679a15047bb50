//! A text that the user has kept, with what it takes to generate it again.

use serde::{Deserialize, Serialize};

use super::constraints::{ConstraintsSection, PoolsSection};
use super::values::{Number, is_default};
use crate::generate::Constraints;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Expression {
    pub text: String,
    /// The declarations that it was kept with. Where there are none, the workbook's own hold.
    #[serde(default, skip_serializing_if = "is_default")]
    pub given: Vec<String>,
    /// `None` for a text that was typed.
    pub seed: Option<Number>,
    /// With the pools, what was in force when the seed gave the text.
    #[serde(default, skip_serializing_if = "is_default")]
    constraints: ConstraintsSection,
    #[serde(default, skip_serializing_if = "is_default")]
    pools: PoolsSection,
}

/// What gives a generated text again, with the same grammar.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub seed: u64,
    pub constraints: Constraints,
}

impl Expression {
    pub fn new(text: String, recipe: Option<Recipe>) -> Self {
        let seed = recipe.as_ref().map(|recipe| Number(recipe.seed));
        let constraints = recipe.map(|recipe| recipe.constraints).unwrap_or_default();
        Self {
            text,
            given: Vec::new(),
            seed,
            constraints: ConstraintsSection::new(&constraints, None),
            pools: constraints.pools,
        }
    }

    pub(super) fn fits_version_1(&self) -> bool {
        self.given.is_empty() && is_default(&self.constraints) && is_default(&self.pools)
    }

    pub fn recipe(&self) -> Option<Recipe> {
        Some(Recipe {
            seed: self.seed?.0,
            constraints: self.constraints.with_pools(&self.pools),
        })
    }
}
