//! Strings and values as terminals.
//!
//! In ABNF each string says whether its case matters, but in the model that is said for a whole
//! rule. So a rule takes the case that suits its strings, and one of the other kind is spelled in sets.

use super::syntax::{Concatenation, Definition, ElementKind};
use crate::grammar::{Case, CharSet, Expr, ExprKind};
use crate::source::Span;

/// The case in which the literals of the rule with these definitions match.
pub fn rule_case(definitions: &[&Definition<'_>]) -> Case {
    let mut longest_in_either_case = 0;
    let mut has_exact_case = false;
    for definition in definitions {
        definition.walk(&mut |element| match &element.kind {
            ElementKind::Text(text, _) if !has_letters(text) => {}
            ElementKind::Text(_, Case::Sensitive) => has_exact_case = true,
            ElementKind::Text(text, Case::Insensitive) => {
                longest_in_either_case = longest_in_either_case.max(text.chars().count());
            }
            _ => {}
        });
    }
    match longest_in_either_case {
        0 => Case::Sensitive,
        // One letter is just one set, so no string has to be taken apart.
        1 if has_exact_case => Case::Sensitive,
        _ => Case::Insensitive,
    }
}

fn has_letters(text: &str) -> bool {
    text.contains(char::is_alphabetic)
}

/// What matches `literal` in the case `wanted`, within a rule whose literals match in `of_rule`.
pub fn in_case(literal: Expr, wanted: Case, of_rule: Case) -> Expr {
    let ExprKind::Literal(text) = &literal.kind else {
        return literal;
    };
    if wanted == of_rule || !has_letters(text) {
        return literal;
    }
    let set_of = match wanted {
        Case::Sensitive => CharSet::single,
        Case::Insensitive => CharSet::either_case,
    };
    let character = |c| Expr::new(ExprKind::Set(set_of(c)), literal.span);
    Expr::sequence(text.chars().map(character).collect(), literal.span)
}

/// One character of `set`. An everyday character by itself is a literal, which reads better. Any
/// other stays a set, which the generator avoids if it can.
pub fn one_of(set: &CharSet, of_rule: Case, span: Span) -> Expr {
    match set.ranges() {
        [(only, last)] if only == last && matches!(only, ' '..='~' | '\t' | '\n' | '\r') => {
            in_case(Expr::literal(*only, span), Case::Sensitive, of_rule)
        }
        _ => Expr::new(ExprKind::Set(set.clone()), span),
    }
}

/// The one set that a choice such as `%x41-5A / %x61-7A` is. Values that overlap stay apart, as they
/// give a character two trees.
pub fn joined_values(choice: &[Concatenation<'_>]) -> Option<CharSet> {
    let mut ranges = Vec::new();
    let mut members = 0;
    for alternative in choice {
        let [element] = &alternative.elements[..] else {
            return None;
        };
        let ElementKind::Values(set) = &element.kind else {
            return None;
        };
        ranges.extend_from_slice(set.ranges());
        members += set.len();
    }
    Some(CharSet::new(ranges)).filter(|joined| joined.len() == members)
}
