//! Writes out the regexes that the target cannot keep, as groups, loops and sets.

use super::Conversion;
use crate::grammar::{Expr, ExprKind, Matching, Pattern};
use crate::source::Stop;
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;

pub fn expand(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    // An exception can be written out only where there are no regexes.
    let is_exception = |expr: &Expr| matches!(expr.kind, ExprKind::Except(..));
    let may_stay = conversion.keeps_exceptions() || draft.find(is_exception).is_none();
    let kept = conversion.target.forms.patterns.filter(|_| may_stay);
    draft.rewrite(|draft, _, expr| {
        let ExprKind::Pattern(pattern) = &expr.kind else {
            return;
        };
        if kept == Some(pattern.matching()) && is_writable(pattern) {
            return;
        }
        if pattern.has_anchors() {
            draft.lose(LossKind::RegexAnchors, Some(expr.span));
        } else if !pattern.is_its_shape() {
            draft.lose(LossKind::RegexMatching, Some(expr.span));
        }
        *expr = pattern.shape().clone();
    });
    Ok(())
}

/// A regex that takes its first match is written in quotes, which not every source can stand in.
fn is_writable(pattern: &Pattern) -> bool {
    pattern.matching() != Matching::LeftmostFirst || pattern.quotable_source().is_some()
}
