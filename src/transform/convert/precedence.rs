//! Drops the precedence that the order of alternatives gives, or that a yacc file declares. The
//! texts gain trees, and those that only a yacc parser rejects join the language.

use super::Conversion;
use crate::grammar::{Assoc, DeclaredPrecedence, Grammar, OperatorOrder, Operators, RuleId};
use crate::recognize::Recognizer;
use crate::source::Stop;
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;

/// Precedence survives only if the rules keep their shape, in a notation that reads them alike.
pub fn drop_if_unshared(
    draft: &mut DraftGrammar<'_>,
    conversion: &Conversion<'_>,
) -> Result<(), Stop> {
    let is_shared = conversion.target.semantics.operators == draft.origin.semantics.operators;
    if !is_shared || !conversion.is_writing() {
        remove(draft, conversion.recognizer);
    }
    Ok(())
}

pub fn remove(draft: &mut DraftGrammar<'_>, recognizer: &Recognizer) {
    let settled = recognizer.settled_rules();
    if let Some(first) = settled.first() {
        let span = draft.origin.rule(*first).name_span;
        draft.lose(LossKind::SettledConflicts(settled), Some(span));
    }
    let rules = rules_with_precedence(draft.origin);
    if let Some(first) = rules.first() {
        let span = draft.origin.rule(*first).name_span;
        draft.lose(LossKind::Precedence(rules), Some(span));
    }
    draft.precedence = DeclaredPrecedence::default();
    for rule in &mut draft.rules {
        for alternative in &mut rule.alternatives {
            alternative.assoc = Assoc::default();
            alternative.marks = None;
        }
    }
}

fn rules_with_precedence(grammar: &Grammar) -> Vec<RuleId> {
    if grammar.semantics.operators != OperatorOrder::ByAlternative {
        return Vec::new();
    }
    let deciding = grammar.rules().filter(|(id, rule)| {
        rule.is_syntax() && Operators::of(*id, rule).is_some_and(|own| own.decide_trees())
    });
    deciding.map(|(id, _)| id).collect()
}
