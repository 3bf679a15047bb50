//! Puts expressions together in the ways that several readers need.

use crate::grammar::{Alternative, Expr, ExprKind, Repeat};
use crate::source::Span;

/// An alternative that reaches from its first item to its last. With no items, it is at `if_empty`.
pub fn alternative(items: Vec<Expr>, if_empty: Span) -> Alternative {
    let span = match (items.first(), items.last()) {
        (Some(first), Some(last)) => first.span.to(last.span),
        _ => if_empty,
    };
    Alternative::new(items, span)
}

/// What stands in brackets, as one expression. Brackets around a single item leave no trace.
pub fn bracketed(alternatives: Vec<Alternative>, span: Span) -> Expr {
    match <[Alternative; 1]>::try_from(alternatives) {
        Ok([only]) => Expr::sequence(only.items, span),
        Err(alternatives) => Expr::group(alternatives, span),
    }
}

/// `item - unless`
pub fn exception(item: Expr, unless: Expr) -> Expr {
    let span = item.span.to(unless.span);
    Expr::new(ExprKind::Except(Box::new(item), Box::new(unless)), span)
}

/// The meaning of a suffix that starts with `*`, `+` or `?`.
pub fn repeat_of(suffix: &str) -> Repeat {
    match suffix.chars().next() {
        Some('*') => Repeat::Star,
        Some('+') => Repeat::Plus,
        _ => Repeat::Optional,
    }
}
