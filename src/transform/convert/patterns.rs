//! Writes out the regexes that the target cannot keep, as groups, loops and sets.

use super::Conversion;
use crate::grammar::plain::names::Helper;
use crate::grammar::{
    Alternative, Expr, ExprKind, Layer, Matching, Pattern, RegexDialect, RuleId, Whitespace,
};
use crate::notation::Notation;
use crate::source::Stop;
use crate::transform::draft::{DraftGrammar, reference};
use crate::transform::loss::LossKind;

pub fn expand(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    // An exception can be written out only where there are no regexes.
    let is_exception = |expr: &Expr| matches!(expr.kind, ExprKind::Except(..));
    let may_stay = conversion.keeps_exceptions() || draft.find(is_exception).is_none();
    draft.rewrite(|draft, rule, expr| {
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
        let skips_spaces = draft.origin.semantics.whitespace == Whitespace::Skipped;
        if skips_spaces && draft.rule(rule).layer == Layer::Phrase {
            keep_together(draft, rule, expr);
        }
    });
    Ok(())
}

/// No spaces were skipped within the regex, so what it is written out as becomes a lexeme.
fn keep_together(draft: &mut DraftGrammar<'_>, rule: RuleId, shape: &mut Expr) {
    if matches!(shape.kind, ExprKind::Literal(_) | ExprKind::Set(_)) {
        return;
    }
    let name = draft.rule(rule).name.clone();
    let lexeme = draft.add(Helper::Part(&name), vec![Alternative::of(shape.clone())]);
    draft.rule_mut(lexeme).layer = Layer::Lexeme;
    *shape = reference(lexeme);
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
