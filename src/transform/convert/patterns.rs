//! Writes out the regexes that the target cannot keep, as groups, loops and sets.

use super::Conversion;
use crate::grammar::{Expr, ExprKind, Matching, Pattern, RegexDialect};
use crate::notation::Notation;
use crate::source::Stop;
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;

pub fn expand(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    // An exception can be written out only where there are no regexes.
    let is_exception = |expr: &Expr| matches!(expr.kind, ExprKind::Except(..));
    let may_stay = conversion.keeps_exceptions() || draft.find(is_exception).is_none();
    draft.rewrite(|draft, _, expr| {
        let ExprKind::Pattern(pattern) = &expr.kind else {
            return;
        };
        if may_stay && is_writable(pattern, conversion.target) {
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

/// A regex may use what the target's dialect lacks. And in Java's, one that takes its first match is
/// written in quotes, which not every source can stand in.
pub fn is_writable(pattern: &Pattern, target: Notation) -> bool {
    let matches_alike = target.forms.patterns == Some(pattern.matching());
    if !matches_alike || (pattern.may_be_empty() && !target.forms.empty_patterns) {
        return false;
    }
    match (target.forms.regex_dialect, pattern.matching()) {
        (RegexDialect::Java, Matching::LeftmostFirst) => pattern.quotable_source().is_some(),
        (dialect, _) => pattern.source_in(dialect).is_some(),
    }
}
