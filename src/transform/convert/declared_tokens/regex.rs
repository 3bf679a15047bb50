//! The texts of a token as one terminal.

use std::sync::Arc;

use crate::grammar::{Alternative, Case, Expr, ExprKind, Matching, Pattern, Rule};
use crate::notation::token_regex;
use crate::source::Span;

pub fn has_one_spelling(text: &str, case: Case) -> bool {
    case == Case::Sensitive || text.to_lowercase() == text.to_uppercase()
}

/// A literal or a regex with the texts of `alternatives`, if there is one.
pub fn flat_terminal(alternatives: &[Alternative], case: Case, rules: &[Rule]) -> Option<Expr> {
    if let [only] = alternatives
        && let [item] = &only.items[..]
        && let ExprKind::Literal(text) = &item.kind
        && has_one_spelling(text, case)
    {
        return Some(item.clone());
    }
    let kind = ExprKind::Pattern(Arc::new(pattern(alternatives, case, rules)?));
    Some(Expr::new(kind, Span::default()))
}

pub fn pattern(alternatives: &[Alternative], case: Case, rules: &[Rule]) -> Option<Pattern> {
    let regex = token_regex(alternatives, case, rules).filter(|regex| !regex.is_empty())?;
    Pattern::new(&regex, Matching::EveryLength, Span::default()).ok()
}
