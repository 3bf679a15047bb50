//! Whether a grammar that says nothing of spaces is about tokens, and which of its rules spell one.
//!
//! In `decl = "new" name "=" count ";"` the author means spaces between the symbols, and in
//! `name = letter { letter | digit }` none. The first rule has a word for a terminal, which shows
//! that the grammar is about tokens. The second puts characters side by side, which shows that it
//! spells one. Such a rule is a lexeme.

mod alphabets;
mod identifiers;
mod lexemes;
mod mentions;
mod spellings;
#[cfg(test)]
mod tests;

pub use identifiers::{Identifiers, has_reserved_words};
pub use lexemes::{characters_in_a_phrase, is_named_as_token, mark_lexemes, quote_within_a_string};
pub use mentions::{is_about_tokens, sign_between_tokens};

use super::tokens::words;
use crate::grammar::{CharSet, Expr, ExprKind, Relation, Rule};

/// So many of a set's characters are enough to tell what it is for.
const MOST_SAMPLED: usize = 1_024;

fn references(rules: &[Rule]) -> Relation {
    let mut edges = Vec::new();
    for (from, rule) in rules.iter().enumerate() {
        edges.extend(rule.references().into_iter().map(|to| (from, to.index())));
    }
    Relation::new(rules.len(), edges)
}

fn any_expr(rule: &Rule, mut is_wanted: impl FnMut(&Expr) -> bool) -> bool {
    let mut is_found = false;
    rule.walk(|expr| is_found = is_found || is_wanted(expr));
    is_found
}

fn literal(expr: &Expr) -> Option<&str> {
    match &expr.kind {
        ExprKind::Literal(text) => Some(text),
        _ => None,
    }
}

/// Whether the last word of a rule's name is one of `kinds`, or the plural of one.
fn is_named(rule: &Rule, kinds: &str) -> bool {
    let Some(word) = words(&rule.name).pop() else {
        return false;
    };
    let singular = word.strip_suffix('s').unwrap_or(&word);
    kinds
        .split(' ')
        .any(|kind| kind == word || kind == singular)
}

fn is_word(text: &str) -> bool {
    text.chars().filter(|c| c.is_alphabetic()).count() > 1
}

fn has_words(rule: &Rule) -> bool {
    any_expr(rule, |expr| literal(expr).is_some_and(is_word))
}

fn alphanumerics(set: &CharSet) -> usize {
    set.chars()
        .take(MOST_SAMPLED)
        .filter(|c| c.is_alphanumeric())
        .count()
}
