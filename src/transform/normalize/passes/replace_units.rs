//! A rule that is one symbol, such as `a: b`, goes, and its users get that symbol.
//!
//! If `a` has the better name, it is `b` that goes, and `a` takes its alternatives.

use std::mem;

use rustc_hash::FxHashMap;

use super::{Pass, seniority};
use crate::grammar::plain::{PlainAlternative, PlainGrammar, Standing};
use crate::grammar::{NonterminalId, Relation, Symbol};
use crate::source::Diagnostic;
use crate::transform::normalize::nesting;
use crate::transform::rewriting::Rewriting;

pub const PASS: Pass = Pass {
    title: "replace unit rules by their symbol",
    run,
};

fn run(rewriting: &mut Rewriting<'_>) -> Result<(), Diagnostic> {
    let symbol_of = ends_of_units(&mut rewriting.plain);
    if symbol_of.is_empty() {
        return Ok(());
    }
    let mut units: Vec<NonterminalId> = symbol_of
        .keys()
        .filter_map(|own| own.nonterminal())
        .collect();
    units.sort_by_key(|id| seniority(&rewriting.plain, *id));
    let mut renamed = FxHashMap::default();
    for unit in units {
        let symbol = symbol_of[&Symbol::Nonterminal(unit)];
        let worse_named = symbol.nonterminal().filter(|target| {
            !renamed.contains_key(&symbol) && has_better_name(rewriting, unit, *target)
        });
        let plain = &mut rewriting.plain;
        if let Some(target) = worse_named {
            *plain.alternatives_mut(unit) = mem::take(plain.alternatives_mut(target));
            plain.remove_rule(target);
            renamed.insert(symbol, Symbol::Nonterminal(unit));
        } else if unit == plain.start() {
            *plain.alternatives_mut(unit) = vec![PlainAlternative::new(vec![symbol])];
        } else {
            plain.remove_rule(unit);
        }
    }
    rewriting.plain.substitute(&symbol_of);
    rewriting.plain.substitute(&renamed);
    nesting::tidy_all(&mut rewriting.plain);
    Ok(())
}

/// For each unit rule, the symbol at the end of its chain. Here ε counts as a symbol.
fn ends_of_units(plain: &mut PlainGrammar<'_>) -> FxHashMap<Symbol, Symbol> {
    let mut next_of = FxHashMap::default();
    let mut empty = None;
    for id in plain.named_ids() {
        let [only] = &plain.rule(id).alternatives[..] else {
            continue;
        };
        let next = match only.symbols[..] {
            [] => *empty.get_or_insert_with(|| plain.empty_symbol()),
            [symbol] => symbol,
            _ => continue,
        };
        next_of.insert(id, next);
    }
    let links = next_of
        .iter()
        .filter_map(|(id, next)| Some((id.index(), next.nonterminal()?.index())));
    let ends_first = Relation::new(plain.rules().len(), links).targets_first();
    let mut symbol_of = FxHashMap::default();
    for id in ends_first.into_iter().map(NonterminalId::at) {
        if let Some(next) = next_of.get(&id) {
            let end = symbol_of.get(next).copied().unwrap_or(*next);
            symbol_of.insert(Symbol::Nonterminal(id), end);
        }
    }
    symbol_of
}

/// The start rule's name is the best, and the name of a user's rule is better than a helper's.
fn has_better_name(rewriting: &Rewriting<'_>, one: NonterminalId, other: NonterminalId) -> bool {
    let start = rewriting.plain.start();
    let has_name = rewriting.plain.rule(other).standing == Standing::Named;
    let is_better = rewriting.is_users(one) && !rewriting.is_users(other);
    has_name && (one == start || (other != start && is_better))
}
