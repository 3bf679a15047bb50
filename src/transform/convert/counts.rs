//! Writes out counted repetitions.
//!
//! `3 * x` becomes `x x x`. A large count is written in binary, with rules that double:
//! `10 * x` becomes `x_times_2 x_times_8`.

use super::Conversion;
use crate::grammar::plain::names::Helper;
use crate::grammar::{Alternative, Expr, ExprKind, RuleKind};
use crate::source::Stop;
use crate::transform::draft::{DraftGrammar, reference, sequence};

/// Up to this count, copies in a row are easier to read than rules that double.
const MOST_COPIES: u64 = 8;

pub fn expand(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    // An exception can only be written out once the counts in it are.
    let is_exception = |expr: &Expr| matches!(expr.kind, ExprKind::Except(..));
    if conversion.is_writing()
        && conversion.target.forms.counts
        && (conversion.keeps_exceptions() || draft.find(is_exception).is_none())
    {
        return Ok(());
    }
    draft.rewrite(|draft, owner, expr| {
        let first_helper = draft.next_id();
        if let ExprKind::Times(item, count) = &expr.kind {
            *expr = Expr::sequence(copies(draft, item, *count), expr.span);
        }
        if !draft.rule(owner).is_syntax() {
            for helper in draft.ids_from(first_helper) {
                draft.rule_mut(helper).kind = RuleKind::Fragment;
            }
        }
    });
    Ok(())
}

fn copies(draft: &mut DraftGrammar<'_>, item: &Expr, count: u64) -> Vec<Expr> {
    let word = draft.first_word(item);
    let is_compound = matches!(
        item.kind,
        ExprKind::Group(_) | ExprKind::Repeat(..) | ExprKind::Except(..)
    );
    let mut power = item.clone();
    if is_compound && count > 1 {
        power = reference(draft.add(Helper::Once(&word), vec![Alternative::of(power)]));
    }
    if count <= MOST_COPIES {
        return vec![power; count as usize];
    }
    let mut items = Vec::new();
    for bit in 0..=count.ilog2() {
        let times = 1 << bit;
        if times > 1 {
            let twice = sequence([power.clone(), power]);
            power = reference(draft.add(Helper::Times(&word, times), vec![twice]));
        }
        if count & times != 0 {
            items.push(power.clone());
        }
    }
    items
}
