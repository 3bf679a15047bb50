//! Rules that have no text, because every derivation from them goes on for ever.

use super::Linted;
use crate::grammar::{ExprKind, NonterminalId, Rule};
use crate::source::{Diagnostic, DiagnosticKind, Stop};

pub fn check(linted: &Linted<'_>) -> Result<Vec<Diagnostic>, Stop> {
    let productive = linted.plain.cfg().deriving(|_| true);
    let mut found = Vec::new();
    for id in productive.zeroes().map(NonterminalId::at) {
        let Some(written) = linted.plain.rule(id).origin.rule() else {
            continue;
        };
        let rule = linted.grammar.rule(written);
        if !has_empty_choice(rule) {
            found.push(never_ends(rule));
        }
    }
    Ok(found)
}

/// A choice of no alternatives has no text either, but not for want of an end.
fn has_empty_choice(rule: &Rule) -> bool {
    let mut found = rule.alternatives.is_empty();
    rule.walk(|expr| found |= matches!(&expr.kind, ExprKind::Group(group) if group.is_empty()));
    found
}

fn never_ends(rule: &Rule) -> Diagnostic {
    Diagnostic::warning(format!("`{}` never ends, so it has no text", rule.name))
        .of_kind(DiagnosticKind::Endless)
        .at(rule.name_span)
        .help("give it, or a rule that it needs, an alternative without recursion")
}
