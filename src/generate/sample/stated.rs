//! Choosing by the weights that a grammar states.
//!
//! They are followed exactly, whatever the target size. But under `S -> S S [0.9] | a [0.1]` most
//! texts would never end, so a text may only grow by recursion so many times.

use super::{Demand, Sampler, Strategy, TOO_LARGE, WeightedProduction};
use crate::grammar::{ProductionId, Weight};

/// Texts that end by themselves hardly ever get this far, and one that does fits in a line or two.
const MOST_RECURSIONS: u32 = 20;

impl Sampler<'_> {
    pub(super) fn is_weightless(&self, id: ProductionId) -> bool {
        self.plan.cfg().production(id).weight == Some(Weight::NEVER)
    }

    /// Takes away the options that weigh nothing, if others are left. A varied run keeps them, as
    /// the others may be what has made the earlier runs fail.
    pub(super) fn drop_weightless_options(&mut self) {
        let cfg = self.plan.cfg();
        let weighs =
            |option: &WeightedProduction| cfg.production(option.id).weight != Some(Weight::NEVER);
        if !self.is_varied() && self.options.iter().any(weighs) {
            self.options.retain(weighs);
        }
    }

    /// `least` is the size of the smallest option.
    pub(super) fn weigh_as_stated(&mut self, least: u32, demand: Demand) {
        let is_long = self.now.weighted_recursions >= MOST_RECURSIONS;
        // A number of tokens that is fixed ends the recursion by itself.
        let must_end =
            (is_long || self.strategy == Strategy::Small) && demand.need.tokens.is_none();
        for at in 0..self.options.len() {
            let option = &self.options[at];
            let is_huge = option.size - least >= TOO_LARGE;
            if is_huge || (must_end && self.grows_by_recursion(option, least)) {
                continue;
            }
            let stated = self.plan.style.stated_weight(option.id);
            self.options[at].weight = stated.map_or(0, |weight| weight.max(1));
        }
    }

    pub(super) fn grows_by_recursion(&self, option: &WeightedProduction, least: u32) -> bool {
        option.size > least && self.plan.style.is_recursive(option.id)
    }
}
