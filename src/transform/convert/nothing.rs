//! No notation has a way to write what matches nothing, but a rule that never ends does that:
//! `nothing: 'x' nothing`.

use super::Conversion;
use crate::grammar::{Alternative, Expr, ExprKind, RuleKind};
use crate::source::Stop;
use crate::transform::draft::{DraftGrammar, any_of, reference, sequence};

pub fn give_a_rule(draft: &mut DraftGrammar<'_>, _: &Conversion<'_>) -> Result<(), Stop> {
    for rule in &mut draft.rules {
        if rule.alternatives.is_empty() && rule.kind != RuleKind::Declared {
            rule.alternatives.push(Alternative::of(any_of([])));
        }
    }
    let mut nothing = None;
    draft.rewrite(|draft, _, expr| {
        if !matches_nothing(expr) {
            return;
        }
        let rule = nothing.get_or_insert_with(|| {
            let endless = sequence([Expr::literal("x", expr.span), reference(draft.next_id())]);
            draft.add("nothing", vec![endless])
        });
        *expr = reference(*rule);
    });
    Ok(())
}

fn matches_nothing(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Set(set) => set.is_empty(),
        ExprKind::Group(group) => group.is_empty(),
        _ => false,
    }
}
