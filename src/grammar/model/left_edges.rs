//! Which rules a rule can start with, read off the rules as they are written.
//!
//! `s: a? b c;` starts with `a` or `b`, and with `c` too if `b` can be empty. So we first find the
//! rules that can be empty. A rule that leads back to itself by these edges is left-recursive.

use super::expr::{Alternative, Expr, ExprKind, Repeat};
use super::{Grammar, RuleId};
use crate::grammar::Relation;

impl Grammar {
    /// From each rule to those that its text can start with.
    pub fn left_edges(&self) -> Relation {
        let nullable = self.nullable_rules();
        self.relation(|rule| Opening::of(&rule.alternatives, &nullable).rules)
    }

    /// For each rule, whether it can be empty. Once one can, its users are looked at again.
    fn nullable_rules(&self) -> Vec<bool> {
        let count = self.rules.len();
        let references = self.references();
        let users = Relation::new(count, references.edges().map(|(from, to)| (to, from)));
        let mut nullable = vec![false; count];
        let mut open: Vec<usize> = (0..count).collect();
        while let Some(at) = open.pop() {
            if !nullable[at] && Opening::of(&self.rules[at].alternatives, &nullable).may_be_empty {
                nullable[at] = true;
                open.extend(users.successors(at));
            }
        }
        nullable
    }
}

/// How the texts of a rule can begin.
struct Opening {
    rules: Vec<RuleId>,
    may_be_empty: bool,
}

impl Opening {
    fn of(alternatives: &[Alternative], nullable: &[bool]) -> Self {
        let mut rules = Vec::new();
        let may_be_empty = add_choice(alternatives, nullable, &mut rules);
        Self {
            rules,
            may_be_empty,
        }
    }
}

/// Adds the rules that a choice can start with to `found`, and says whether it can be empty.
fn add_choice(choice: &[Alternative], nullable: &[bool], found: &mut Vec<RuleId>) -> bool {
    let mut may_be_empty = false;
    for alternative in choice {
        may_be_empty |= add_sequence(&alternative.items, nullable, found);
    }
    may_be_empty
}

/// The same for a sequence, which stops at its first item that cannot be empty.
fn add_sequence(items: &[Expr], nullable: &[bool], found: &mut Vec<RuleId>) -> bool {
    for item in items {
        let may_be_empty = add_expr(item, nullable, found);
        if !may_be_empty {
            return false;
        }
    }
    true
}

/// The same for one expression.
fn add_expr(expr: &Expr, nullable: &[bool], found: &mut Vec<RuleId>) -> bool {
    match &expr.kind {
        ExprKind::Rule(rule) => {
            found.push(*rule);
            nullable[rule.index()]
        }
        ExprKind::Group(group) => add_choice(group, nullable, found),
        ExprKind::Repeat(item, repeat, _) => {
            let item_may_be_empty = add_expr(item, nullable, found);
            item_may_be_empty || *repeat != Repeat::Plus
        }
        ExprKind::Times(_, 0) | ExprKind::Eof => true,
        ExprKind::Times(item, _) => add_expr(item, nullable, found),
        ExprKind::Except(item, unless) => {
            let item_may_be_empty = add_expr(item, nullable, found);
            item_may_be_empty && !unless.is_empty()
        }
        ExprKind::Pattern(pattern) => pattern.may_be_empty(),
        ExprKind::Literal(_) | ExprKind::Set(_) | ExprKind::AnyTokenBut(_) => false,
    }
}
