//! Writes each set as a choice of its members, for a notation without sets.

use rustc_hash::FxHashMap;

use super::Conversion;
use crate::grammar::{Alternative, CharSet, Expr, ExprKind, RuleId};
use crate::source::Stop;
use crate::source::words::is_invisible;
use crate::transform::draft::{DraftGrammar, any_of, reference};
use crate::transform::loss::LossKind;

/// A larger set, such as "all but a quote", would fill pages, so only its ASCII is kept.
const MOST_MEMBERS: usize = 256;

/// A set with more members than this gets a rule, which all its uses share.
const MOST_IN_PLACE: usize = 3;

pub fn expand(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    if conversion.target.forms.sets {
        return Ok(());
    }
    let mut rules: FxHashMap<CharSet, RuleId> = FxHashMap::default();
    draft.rewrite(|draft, _, expr| {
        let ExprKind::Set(set) = &expr.kind else {
            return;
        };
        let members = writable_members(set);
        if members.len() < set.len() {
            draft.lose(LossKind::SetMembers(conversion.target), Some(expr.span));
        }
        let literals = members.iter().map(|c| Expr::literal(*c, expr.span));
        if members.len() <= MOST_IN_PLACE {
            *expr = any_of(literals);
            return;
        }
        let rule = rules.entry(set.clone()).or_insert_with(|| {
            let name = draft.first_word(expr);
            draft.add(name, literals.map(Alternative::of).collect())
        });
        *expr = reference(*rule);
    });
    Ok(())
}

/// The members that a literal without escapes can hold.
fn writable_members(set: &CharSet) -> Vec<char> {
    let is_large = set.len() > MOST_MEMBERS;
    let is_writable = |c: &char| match c {
        '\n' | '\r' => false,
        '\t' => true,
        _ => !is_invisible(*c) && (c.is_ascii() || !is_large),
    };
    set.chars().take(MOST_MEMBERS).filter(is_writable).collect()
}
