//! The weights that a grammar's author has stated, which come before all matters of taste.

use crate::grammar::{Cfg, NonterminalId, Weight};

/// For each production its weight, if any alternative of its choice has a positive one.
pub fn stated_weights(cfg: &Cfg) -> Vec<Option<u64>> {
    let mut weights = vec![None; cfg.productions.len()];
    for head in (0..cfg.nonterminals.len()).map(NonterminalId::at) {
        let stated = |id| cfg.production(id).weight.map(Weight::millionths);
        let choice = cfg.productions_of(head);
        let Some(unstated) = weight_of_the_unstated(choice.clone().map(stated)) else {
            continue;
        };
        for id in choice {
            weights[id.index()] = Some(stated(id).unwrap_or(unstated));
        }
    }
    weights
}

/// Alternatives with no weight share what the others leave of 1. If that is nothing, each gets the
/// average of the others. `None` if no weight is positive.
fn weight_of_the_unstated(choice: impl Iterator<Item = Option<u64>> + Clone) -> Option<u64> {
    let positive = choice.clone().flatten().filter(|weight| *weight > 0);
    let sum: u64 = positive.clone().sum();
    let average = sum.checked_div(positive.count() as u64)?;
    let unstated = choice.filter(Option::is_none).count() as u64;
    let left = Weight::CERTAIN.millionths().saturating_sub(sum);
    let share = left.checked_div(unstated).filter(|share| *share > 0);
    Some(share.unwrap_or(average))
}
