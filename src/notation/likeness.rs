//! Whether two readings of a text have come to the same rules.

use super::habit::{Switch, Switches};
use super::reading::{Options, Readers, read};
use super::registry::Notation;
use crate::grammar::{Grammar, Rule};
use crate::source::SourceFile;

/// Whether `text`, which gramlab has written for today's readers with no switch, is read as it is
/// meant under `options`.
pub fn keeps_meaning(text: &str, options: &Options) -> bool {
    let plain = Options {
        switches: Switches::new(),
        readers: Readers::Current,
        ..options.clone()
    };
    if plain == *options {
        return true;
    }
    let grammar = |options| read(SourceFile::grammar("", text), options, &Vec::new()).grammar;
    match (grammar(&plain), grammar(options)) {
        (Some(meant), Some(read)) => means_same(&meant, &read),
        (meant, _) => meant.is_none(),
    }
}

/// The assumptions that `grammar` was read by under `options`, as far as switches can say them.
///
/// A switch holds for a whole file, while the reader may take a sign for an operator in one place
/// and for a terminal in another. Such a habit is left out, as its switch would change the grammar.
pub fn faithful_switches(grammar: &Grammar, options: &Options) -> Vec<Switch> {
    let files = grammar.sources.files().to_vec();
    let Some(main) = files.first() else {
        return Vec::new();
    };
    let read_with = |switches: &[Switch]| {
        let mut options = options.clone();
        options.notation = Some(Notation::of(grammar));
        for switch in switches {
            options.switches.insert(switch.habit, switch.is_on);
        }
        read(main.clone(), &options, &files)
    };
    let are_faithful = |switches: &[Switch]| {
        let read = read_with(switches).grammar;
        read.is_some_and(|read| means_same(&read, grammar))
    };
    let assumed = read_with(&[]).assumed;
    if assumed.is_empty() || are_faithful(&assumed) {
        return assumed;
    }
    let mut faithful = Vec::new();
    for switch in assumed {
        faithful.push(switch);
        if !are_faithful(&faithful) {
            faithful.pop();
        }
    }
    faithful
}

/// Whether they have the same rules, and skip spaces in the same places.
fn means_same(one: &Grammar, other: &Grammar) -> bool {
    let mut pairs = one.rules().zip(other.rules());
    has_same_rules(one, other)
        && one.semantics.whitespace == other.semantics.whitespace
        && pairs.all(|((_, own), (_, others))| own.layer == others.layer)
}

pub fn has_same_rules(one: &Grammar, other: &Grammar) -> bool {
    let mut pairs = one.rules().zip(other.rules());
    one.rules().len() == other.rules().len()
        && pairs.all(|((_, own), (_, others))| is_same_rule((one, own), (other, others)))
}

fn is_same_rule(
    (grammar, one): (&Grammar, &Rule),
    (its_grammar, other): (&Grammar, &Rule),
) -> bool {
    let mut alternatives = one.alternatives.iter().zip(&other.alternatives);
    (&one.name, one.kind, one.case) == (&other.name, other.kind, other.case)
        && one.alternatives.len() == other.alternatives.len()
        && alternatives.all(|(one, other)| {
            (one.assoc, &one.commands) == (other.assoc, &other.commands)
                && grammar.show_items(&one.items) == its_grammar.show_items(&other.items)
        })
}
