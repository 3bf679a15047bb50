//! Whether a grammar leaves the spaces between its tokens unsaid.

use super::{alphanumerics, any_expr, has_words, is_named, references};
use crate::grammar::{Expr, ExprKind, Layer, Rule, RuleId};

/// Whether a grammar has words or `tokens` for terminals, and never mentions a space outside its
/// lexemes.
pub fn is_about_tokens(rules: &[Rule], tokens: &[RuleId]) -> bool {
    let mut is_used = vec![false; rules.len()];
    for (from, to) in references(rules).edges() {
        is_used[to] |= from != to;
    }
    let is_blank: Vec<bool> = rules.iter().map(is_blank).collect();
    let mut phrases = (0..rules.len()).filter(|at| rules[*at].layer == Layer::Phrase);
    let uses_token = |rule: &Rule| {
        rule.references()
            .iter()
            .any(|other| tokens.binary_search(other).is_ok())
    };
    let has_tokens = phrases
        .clone()
        .any(|at| has_words(&rules[at]) || uses_token(&rules[at]));
    let is_mention =
        |expr: &Expr| is_space(expr) || expr.as_rule().is_some_and(|other| is_blank[other.index()]);
    // A rule for spaces that no other uses only says what a lexer would skip.
    let counts = |at: usize| is_used[at] || !is_blank[at];
    has_tokens && !phrases.any(|at| counts(at) && any_expr(&rules[at], is_mention))
}

/// Whether a terminal is a space, or starts or ends with one.
fn is_space(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(text) => text.starts_with(' ') || text.ends_with(' '),
        ExprKind::Set(set) => set.contains(' ') && alphanumerics(set) == 0,
        ExprKind::Pattern(pattern) => first_terminal(pattern.shape()).is_some_and(is_space),
        _ => false,
    }
}

fn first_terminal(expr: &Expr) -> Option<&Expr> {
    let mut first = None;
    expr.walk(&mut |inner| {
        if first.is_none() && matches!(inner.kind, ExprKind::Literal(_) | ExprKind::Set(_)) {
            first = Some(inner);
        }
    });
    first
}

/// Whether a rule is one for spaces: it has one, and either nothing visible or a name that says so.
fn is_blank(rule: &Rule) -> bool {
    let is_visible = |expr: &Expr| match &expr.kind {
        ExprKind::Literal(text) => !text.trim().is_empty(),
        ExprKind::Set(set) => alphanumerics(set) > 0,
        _ => false,
    };
    any_expr(rule, is_space)
        && (!any_expr(rule, is_visible) || is_named(rule, "space whitespace ws"))
}
