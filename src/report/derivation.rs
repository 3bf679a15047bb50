//! A derivation's steps in words, and why a text has no end of derivations.

use super::trace::written;
use crate::grammar::{Grammar, RuleId};
use crate::recognize::Cycle;
use crate::source::words::{clipped, listed, quoted, visible};
use crate::tree::{FormSymbol, NodeKind, Tree, TreeDerivation};

/// A loop may go round without end, but this many symbols fill a few lines.
const MOST_SYMBOLS: usize = 60;

/// A terminal is cut to this many characters, which is about a line.
const LONGEST_TERMINAL: usize = 100;

/// So many of the other rules on a cycle are named.
const MOST_RULES_ON_THE_WAY: usize = 3;

/// What a step does, with its groups and loops as they were taken: `expr → expr '+' term`.
pub fn production(tree: &Tree, derivation: &TreeDerivation, step: usize) -> String {
    let head = FormSymbol {
        node: derivation.node(step),
        is_nonterminal: true,
    };
    let mut rest = derivation.replacement(tree, step);
    let shown = rest.by_ref().take(MOST_SYMBOLS);
    let mut body: Vec<String> = shown.map(|symbol| in_production(tree, symbol)).collect();
    let first_left_out = rest.next();
    if first_left_out.is_some() {
        body.push("…".to_owned());
    }
    if body.is_empty() {
        body.push("ε".to_owned());
    }
    visible(&format!("{} → {}", head.written(tree), body.join(" ")))
}

fn in_production(tree: &Tree, symbol: FormSymbol) -> String {
    match tree.text_of(symbol.node) {
        _ if symbol.is_nonterminal => symbol.written(tree),
        _ if tree.kind(symbol.node) == NodeKind::Eof => "EOF".to_owned(),
        "" => "ε".to_owned(),
        text => quoted(&clipped(text, LONGEST_TERMINAL), '\''),
    }
}

/// Why a text has infinitely many trees, such as `S can derive itself`.
pub fn cycle(grammar: &Grammar, cycle: &Cycle) -> String {
    let name = |rule: &RuleId| visible(&grammar.rule(*rule).name);
    match cycle {
        Cycle::Rule { rule, through } if through.is_empty() => {
            format!("{} can derive itself", name(rule))
        }
        Cycle::Rule { rule, through } => {
            let others = listed(through.iter().take(MOST_RULES_ON_THE_WAY).map(name), "and");
            format!("{} can derive itself, through {others}", name(rule))
        }
        Cycle::Loop { owner, span } => {
            let shown = written(grammar, *owner, *span);
            format!("a round of {shown} in {} can be empty", name(owner))
        }
    }
}
