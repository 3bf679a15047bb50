//! Notes that the weights of alternatives are lost, where the result cannot have them.

use super::Conversion;
use crate::grammar::{Alternative, ExprKind, Rule, Weight};
use crate::source::Stop;
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;

pub fn note_lost(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    if conversion.is_writing() && conversion.target.forms.weights {
        return Ok(());
    }
    let origin = draft.origin;
    // The texts of a rule with a pool do not come from its alternatives.
    let is_pooled = |id| origin.default_pools.iter().any(|pool| pool.rule == id);
    let rules = origin.rules().filter(|(id, _)| !is_pooled(*id));
    let weighted: Vec<&Alternative> = rules.flat_map(|(_, rule)| weighted_in(rule)).collect();
    let is_positive = |own: &&&Alternative| own.weight != Some(Weight::NEVER);
    if let Some(first) = weighted.iter().find(is_positive) {
        draft.lose(LossKind::Weights, Some(first.span));
    } else if let Some(first) = weighted.first() {
        draft.lose(LossKind::NeverGenerated, Some(first.span));
    }
    Ok(())
}

/// The alternatives that have a weight, also those in brackets.
fn weighted_in(rule: &Rule) -> Vec<&Alternative> {
    let mut alternatives: Vec<&Alternative> = rule.alternatives.iter().collect();
    rule.walk(|expr| {
        if let ExprKind::Group(group) = &expr.kind {
            alternatives.extend(group);
        }
    });
    alternatives.retain(|own| own.weight.is_some());
    alternatives
}
