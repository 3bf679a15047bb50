//! Menhir's rules as trees and derivations have them: with no parameters, and nothing to inline.

use super::expand::{Instance, Meaning, PlainProduction};
use super::tokens::TokenTable;

/// A first `|` only lines up, so an empty production has to be seen.
const EMPTY: &str = "{}";

/// The text of all rules, unless they are just those of the file.
pub fn rules_text(instances: &[Instance<'_>], tokens: &TokenTable) -> Option<String> {
    if !instances.iter().any(Instance::is_written_out) {
        return None;
    }
    let mut rules = Vec::new();
    for instance in instances.iter().filter(|own| !own.is_inline) {
        let productions = instance.productions.iter();
        let bodies: Vec<String> = productions
            .filter(|own| own.recovery().is_none())
            .map(|own| body(own, instances, tokens))
            .collect();
        rules.push(format!("{}: {}", instance.name, bodies.join("\n  | ")));
    }
    Some(rules.join("\n"))
}

fn body(
    production: &PlainProduction<'_>,
    instances: &[Instance<'_>],
    tokens: &TokenTable,
) -> String {
    let mut words = Vec::new();
    for (meaning, _) in &production.symbols {
        match meaning {
            Meaning::Token(id) => words.push(tokens.get(*id).shown()),
            Meaning::Rule(at) => words.push(instances[*at].name.clone()),
            // No grammar that can be used has these.
            Meaning::Template(_) | Meaning::Undefined(_) | Meaning::Recovery => {}
        }
    }
    if let Some(id) = production.prec.and_then(|own| tokens.find(&own.written)) {
        words.push(format!("%prec {}", tokens.get(id).shown()));
    }
    if production.symbols.is_empty() {
        words.push(EMPTY.to_owned());
    }
    words.join(" ")
}
