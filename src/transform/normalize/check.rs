//! Whether a grammar, as it is written, is in normal form.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Scope;
use crate::grammar::{Alternative, Grammar, Rule, RuleId, RuleKind, Terminal};
use crate::source::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Concatenation,
    Alternatives,
    Single,
}

/// An error for each way in which a rule departs from the normal form.
pub fn departures(grammar: &Grammar, start: RuleId, scope: Scope) -> Vec<Diagnostic> {
    let is_checked = |id: RuleId, rule: &Rule| {
        rule.kind != RuleKind::Declared
            && (scope == Scope::AllRules || grammar.level(id) == grammar.level(start))
    };
    let terminal =
        |id: RuleId, expr| Terminal::of(grammar, expr, grammar.level(id), grammar.rule(id).case);
    let form = |rule: &Rule| match &rule.alternatives[..] {
        [only] if only.items.len() > 1 => Some(Form::Concatenation),
        [_] => Some(Form::Single),
        all => all
            .iter()
            .all(|alternative| alternative.items.len() <= 1)
            .then_some(Form::Alternatives),
    };
    let (mut found, mut terminals, mut right_sides) =
        (Vec::new(), FxHashMap::default(), FxHashMap::default());
    for (id, rule) in grammar.rules().filter(|(id, rule)| is_checked(*id, rule)) {
        let error =
            |what: &str| Diagnostic::error(format!("`{}` {what}", rule.name)).at(rule.name_span);
        let items = || {
            rule.alternatives
                .iter()
                .flat_map(|alternative| &alternative.items)
        };
        let used = || items().filter(|item| terminal(id, item).is_none());
        if let Some(nested) = used().find(|item| item.as_rule().is_none()) {
            found.push(error("has a nested operator").at(nested.span));
            continue;
        }
        let mut symbols = |alternative: &Alternative| -> Vec<Result<usize, Option<RuleId>>> {
            let mut number = |terminal| {
                let next = terminals.len();
                *terminals.entry(terminal).or_insert(next)
            };
            alternative
                .items
                .iter()
                .map(|item| {
                    Terminal::of(grammar, item, grammar.level(id), rule.case)
                        .map(super::canonical)
                        .map(&mut number)
                        .ok_or(item.as_rule())
                })
                .collect()
        };
        let right_side: BTreeSet<_> = rule.alternatives.iter().map(&mut symbols).collect();
        let own = form(rule);
        let alike = used().find(|item| {
            item.as_rule()
                .is_some_and(|other| form(grammar.rule(other)) == own)
        });
        found.extend(match (own, alike) {
            (None, _) => Some(error(
                "is neither a concatenation of symbols nor a set of single symbols",
            )),
            (Some(Form::Single), _) => {
                (id != start || used().next().is_some()).then(|| error("is a single symbol"))
            }
            (_, Some(alike)) => Some(error("refers to a rule of its own form").at(alike.span)),
            _ => (right_side.len() < rule.alternatives.len())
                .then(|| error("has an alternative twice")),
        });
        if let Some(first) = right_sides.insert(right_side, rule) {
            found.push(
                error(&format!("has the same right side as `{}`", first.name))
                    .related(first.name_span, "the other rule"),
            );
        }
    }
    found
}
