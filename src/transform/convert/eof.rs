//! Removes `EOF`. At the end of a rule that nothing uses it is implied. Anywhere else it is lost.

use rustc_hash::FxHashSet;

use crate::grammar::{Expr, ExprKind};
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;

fn is_eof(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Eof)
}

pub fn remove(draft: &mut DraftGrammar<'_>) {
    let used: FxHashSet<usize> = draft.references().edges().map(|(_, to)| to).collect();
    for (at, rule) in draft.rules.iter_mut().enumerate() {
        let could_start = rule.is_syntax() || at == draft.start.index();
        if could_start && !used.contains(&at) {
            for alternative in &mut rule.alternatives {
                alternative.items.pop_if(|last| is_eof(last));
            }
        }
    }
    if let Some(span) = draft.find(is_eof) {
        draft.lose(LossKind::Eof, Some(span));
    }
    draft.rewrite(|_, _, expr| {
        if is_eof(expr) {
            *expr = Expr::literal("", expr.span);
        }
    });
}
