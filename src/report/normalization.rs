//! The passes of a normalization, and the departures from the normal form, in words.

use crate::grammar::{Grammar, Rule};
use crate::source::Diagnostic;
use crate::source::words::{counted, visible};
use crate::transform::{Change, ChangedRules, Departure, DepartureKind};

/// `round 1: merge rules with equal right sides (7 rules)`
pub fn heading(change: &Change) -> String {
    let when = match change.round {
        None => String::new(),
        Some(0) => "first: ".to_owned(),
        Some(round) => format!("round {round}: "),
    };
    let rules = counted(change.rules, "rule");
    format!("{when}{} ({rules})", change.title)
}

/// The rules that a pass took away and those that it made, as in a diff.
pub fn lines(change: &Change) -> impl Iterator<Item = String> + '_ {
    signed('-', &change.removed).chain(signed('+', &change.added))
}

fn signed(sign: char, side: &ChangedRules) -> impl Iterator<Item = String> + '_ {
    let line = move |own| format!("{sign} {}", rule(&side.names, own));
    side.rules.iter().map(line)
}

fn rule(names: &Grammar, rule: &Rule) -> String {
    let alternatives = rule.alternatives.iter();
    let shown: Vec<String> = alternatives
        .map(|own| names.show_items(&own.items))
        .collect();
    visible(&format!("{}: {}", rule.name, shown.join(" | ")))
}

/// An error for each departure.
pub fn errors(grammar: &Grammar, departures: &[Departure]) -> Vec<Diagnostic> {
    departures.iter().map(|own| error(grammar, own)).collect()
}

fn error(grammar: &Grammar, departure: &Departure) -> Diagnostic {
    let name = &grammar.rule(departure.rule).name;
    let error = |what: &str| Diagnostic::error(format!("`{name}` {what}")).at(departure.span);
    match departure.kind {
        DepartureKind::NestedOperator => error("has a nested operator"),
        DepartureKind::MixedForm => {
            error("is neither a concatenation of symbols nor a set of single symbols")
        }
        DepartureKind::SingleSymbol => error("is a single symbol"),
        DepartureKind::RefersToOwnForm => error("refers to a rule of its own form"),
        DepartureKind::RepeatedAlternative => error("has an alternative twice"),
        DepartureKind::SameRightSideAs(other) => {
            let other = grammar.rule(other);
            error(&format!("has the same right side as `{}`", other.name))
                .related(other.name_span, "the other rule")
        }
    }
}
