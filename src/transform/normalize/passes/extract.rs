//! `s: a (b | c)` becomes `s: a b_or_c`, with `b_or_c: b | c`.

use std::{mem, slice};

use super::Pass;
use crate::grammar::plain::names::{Helper, stem};
use crate::grammar::plain::{PlainAlternative, Standing};
use crate::grammar::{NonterminalId, Symbol};
use crate::source::Diagnostic;
use crate::transform::normalize::nesting::{self, first_word};
use crate::transform::rewriting::Rewriting;

pub const PASS: Pass = Pass {
    title: "move nested operators into rules of their own",
    run,
};

fn run(rewriting: &mut Rewriting<'_>) -> Result<(), Diagnostic> {
    // New rules are added at the end, so they are reached too.
    let mut at = NonterminalId::TOP.index() + 1;
    while at < rewriting.plain.rules().len() {
        let id = NonterminalId::at(at);
        if rewriting.plain.rule(id).standing == Standing::Named {
            extract_from(rewriting, id);
        }
        at += 1;
    }
    Ok(())
}

fn extract_from(rewriting: &mut Rewriting<'_>, owner: NonterminalId) {
    let mut alternatives = mem::take(rewriting.plain.alternatives_mut(owner));
    let is_choice = alternatives.len() > 1;
    for alternative in &mut alternatives {
        if is_choice && alternative.symbols.len() > 1 {
            let name = alternative_name(rewriting, alternative, owner);
            let nested = vec![alternative.clone()];
            let rule = rewriting.plain.add_rule(name, owner, nested);
            alternative.symbols = vec![Symbol::Nonterminal(rule)];
        }
        for symbol in &mut alternative.symbols {
            *symbol = named(rewriting, *symbol, owner);
        }
    }
    *rewriting.plain.alternatives_mut(owner) = alternatives;
}

/// A new rule for what `symbol` has in brackets, or else the symbol itself.
fn named(rewriting: &mut Rewriting<'_>, symbol: Symbol, owner: NonterminalId) -> Symbol {
    let nested = match rewriting.plain.within(symbol) {
        Some(nested) if !nesting::is_empty(&rewriting.plain, symbol) => nested.to_vec(),
        _ => return symbol,
    };
    let name = match &nested[..] {
        [only] => sequence_name(rewriting, only, owner),
        options => choice_name(rewriting, options),
    };
    Symbol::Nonterminal(rewriting.plain.add_rule(name, owner, nested))
}

fn choice_name(rewriting: &Rewriting<'_>, options: &[PlainAlternative]) -> String {
    let first = first_word(rewriting, options);
    match options {
        [.., last] if last.symbols.is_empty() => Helper::Optional(&first).to_string(),
        [_, _] => Helper::Either(&first, &first_word(rewriting, &options[1..])).to_string(),
        _ => Helper::Either(&first, "other").to_string(),
    }
}

fn alternative_name(
    rewriting: &Rewriting<'_>,
    alternative: &PlainAlternative,
    owner: NonterminalId,
) -> String {
    if alternative.symbols.last() == Some(&Symbol::Nonterminal(owner)) {
        Helper::More(&stem(&rewriting.plain.rule(owner).name)).to_string()
    } else {
        sequence_name(rewriting, alternative, owner)
    }
}

/// A sequence is named after its owner, and a symbol that tells it from that.
fn sequence_name(
    rewriting: &Rewriting<'_>,
    sequence: &PlainAlternative,
    owner: NonterminalId,
) -> String {
    let owner_name = stem(&rewriting.plain.rule(owner).name);
    let first = first_word(rewriting, slice::from_ref(sequence));
    match sequence.symbols[..] {
        _ if !owner_name.starts_with(&first) => Helper::Within(&owner_name, &first).to_string(),
        [_, second, ..] => {
            let word = first_word(rewriting, &[PlainAlternative::new(vec![second])]);
            Helper::Within(&owner_name, &word).to_string()
        }
        _ => Helper::Part(&owner_name).to_string(),
    }
}
