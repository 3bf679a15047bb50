//! The checks that all notations share, once the names are resolved.

use crate::grammar::{Expr, ExprKind, Grammar, RuleId};
use crate::source::Diagnostic;

/// In `x - y`, ISO/IEC 14977 keeps `y` regular, or the language would not be context-free. So no
/// rule that `y` uses, directly or not, may refer to itself.
pub fn recursive_exceptions(grammar: &Grammar) -> Vec<Diagnostic> {
    let right_sides = right_sides_of_exceptions(grammar);
    if right_sides.is_empty() {
        return Vec::new();
    }
    let reached = recursive_rule_reached(grammar);
    let mut errors = Vec::new();
    for right_side in right_sides {
        let mut used = Vec::new();
        right_side.walk(&mut |expr| used.extend(expr.as_rule()));
        let Some(recursive) = used.iter().find_map(|id| reached[id.index()]) else {
            continue;
        };
        let rule = grammar.rule(recursive);
        let message = format!(
            "the right side of this exception is recursive, through `{}`",
            rule.name
        );
        let error = Diagnostic::error(message)
            .at(right_side.span)
            .related(rule.name_span, "refers to itself")
            .help("write it with `{ }` instead of recursion");
        errors.push(error);
    }
    errors
}

fn right_sides_of_exceptions(grammar: &Grammar) -> Vec<&Expr> {
    let mut right_sides = Vec::new();
    for (_, rule) in grammar.rules() {
        rule.walk(|expr| {
            if let ExprKind::Except(_, right_side) = &expr.kind {
                right_sides.push(&**right_side);
            }
        });
    }
    right_sides
}

/// For each rule, a recursive rule that it is or leads to, if there is one.
fn recursive_rule_reached(grammar: &Grammar) -> Vec<Option<RuleId>> {
    let references = grammar.references();
    let is_recursive = references.cyclic();
    let mut reached = vec![None; references.size()];
    // A component comes after those that it leads to, so their answers are known.
    for rule in references.targets_first() {
        reached[rule] = if is_recursive[rule] {
            Some(RuleId::at(rule))
        } else {
            references.successors(rule).find_map(|used| reached[used])
        };
    }
    reached
}
