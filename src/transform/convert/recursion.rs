//! Warns of indirect left recursion in a result, if the target's own tool refuses that.

use crate::grammar::{Grammar, Relation, Semantics};
use crate::notation::Notation;
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;

pub fn note_if_refused(draft: &mut DraftGrammar<'_>, target: Notation) {
    if target.forms.indirect_left_recursion {
        return;
    }
    let edges = Grammar::new(draft.rules.clone(), Semantics::PLAIN).left_edges();
    let between_rules = edges.edges().filter(|(from, to)| from != to);
    let recursive = Relation::new(edges.size(), between_rules).cyclic();
    if recursive.is_clear() {
        return;
    }
    if let Some(rule) = draft.order().into_iter().find(|id| recursive[id.index()]) {
        draft.lose(LossKind::RefusedRecursion(target, rule), None);
    }
}
