//! Whether a grammar leaves the spaces between its tokens unsaid.

use super::{alphanumerics, any_expr, has_words, is_named, is_word, literal, references};
use crate::grammar::{Expr, ExprKind, Layer, Relation, Repeat, Rule, RuleId};
use crate::source::Span;

/// The signs that people write with a space on either side.
const SPACED_SIGNS: [&str; 4] = ["+", "*", "=", ":="];

/// Whether a grammar has words or `tokens` for terminals, and never mentions a space outside its
/// lexemes. Spaces within the terminals of a few rules are no mention, if more rules lack the spaces
/// that their keywords need.
pub fn is_about_tokens(rules: &[Rule], tokens: &[RuleId]) -> bool {
    let references = references(rules);
    let mut is_used = vec![false; rules.len()];
    for (from, to) in references.edges() {
        is_used[to] |= from != to;
    }
    let is_blank: Vec<bool> = blank_rules(rules, &references);
    let phrases = (0..rules.len()).filter(|at| rules[*at].layer == Layer::Phrase);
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
    let mentions = phrases
        .clone()
        .filter(|at| counts(*at) && any_expr(&rules[*at], is_mention));
    let mentions: Vec<&Rule> = mentions.map(|at| &rules[at]).collect();
    let is_meant =
        |expr: &Expr| is_mention(expr) && literal(expr).is_none_or(|text| text.trim().is_empty());
    let unspaced = phrases
        .filter(|at| runs_words_together(&rules[*at]))
        .count();
    let is_by_chance = mentions.is_empty()
        || unspaced > mentions.len() && !mentions.iter().any(|rule| any_expr(rule, is_meant));
    has_tokens && is_by_chance
}

/// The first operator of a grammar that spells numbers or names, nests or repeats its phrases and has
/// no space anywhere. Such a grammar has no word to show that it is about tokens, but may well be.
pub fn sign_between_tokens(rules: &[Rule]) -> Option<Span> {
    let is_phrase = |rule: &Rule| rule.layer == Layer::Phrase;
    let cyclic = references(rules).cyclic();
    let is_loop = |expr: &Expr| {
        matches!(
            expr.kind,
            ExprKind::Repeat(_, Repeat::Star | Repeat::Plus, _)
        )
    };
    let is_open_ended = cyclic.ones().any(|at| is_phrase(&rules[at]))
        || rules
            .iter()
            .any(|rule| is_phrase(rule) && any_expr(rule, is_loop));
    let has_spaces = |rule: &Rule| is_phrase(rule) && any_expr(rule, is_space);
    if !is_open_ended || rules.iter().all(is_phrase) || rules.iter().any(has_spaces) {
        return None;
    }
    let mut first = None;
    for phrase in rules.iter().filter(|rule| is_phrase(rule)) {
        phrase.walk(|expr| {
            let is_spaced = literal(expr).is_some_and(|text| SPACED_SIGNS.contains(&text));
            first = first.or(is_spaced.then_some(expr.span));
        });
    }
    first
}

/// Whether a keyword stands right before a rule, with no space written between them.
fn runs_words_together(rule: &Rule) -> bool {
    let ends_word = |text: &str| is_word(text) && text.ends_with(char::is_alphabetic);
    let mut pairs = rule
        .alternatives
        .iter()
        .flat_map(|own| own.items.windows(2));
    pairs.any(|pair| literal(&pair[0]).is_some_and(ends_word) && pair[1].as_rule().is_some())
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

/// For each rule, whether it is one for spaces: it has one, and either a name that says so, or
/// nothing visible in it or in the rules that it uses.
fn blank_rules(rules: &[Rule], references: &Relation) -> Vec<bool> {
    let is_visible = |expr: &Expr| match &expr.kind {
        ExprKind::Literal(text) => !text.trim().is_empty(),
        ExprKind::Set(set) => alphanumerics(set) > 0,
        _ => false,
    };
    let users = Relation::new(rules.len(), references.edges().map(|(from, to)| (to, from)));
    let visible = users.reachable((0..rules.len()).filter(|at| any_expr(&rules[*at], is_visible)));
    let is_blank = |(at, rule): (usize, &Rule)| {
        any_expr(rule, is_space) && (!visible[at] || is_named(rule, "space whitespace ws"))
    };
    rules.iter().enumerate().map(is_blank).collect()
}
