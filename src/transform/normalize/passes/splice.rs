//! With `t: b c`, the rule `s: a t` becomes `s: a b c`. Sets of alternatives join in the same way.
//!
//! Only the rules that stay reachable are spliced into, or a long chain would take quadratic space.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::Pass;
use crate::grammar::plain::{PlainAlternative, PlainGrammar, Standing};
use crate::grammar::{NonterminalId, Symbol};
use crate::source::{Diagnostic, Limit, Stop};
use crate::transform::normalize::nesting;
use crate::transform::rewriting::Rewriting;

pub const PASS: Pass = Pass {
    title: "splice rules into users of the same form",
    run,
};

/// The rules that are opened count along with the symbols that stay, and may be as many as those.
const VISITS_PER_SYMBOL: usize = 2;

fn run(rewriting: &mut Rewriting<'_>) -> Result<(), Diagnostic> {
    let plain = &rewriting.plain;
    let mut splicer = Splicer { plain, visits: 0 };
    let mut results = Vec::new();
    let mut done = FixedBitSet::with_capacity(plain.rules().len());
    let mut open = vec![plain.start()];
    while let Some(id) = open.pop() {
        let was_done = done.put(id.index());
        if !was_done {
            let spliced = nesting::tidied(plain, splicer.spliced(id)?);
            plain.visit_symbols(&spliced, &mut |symbol| open.extend(symbol.nonterminal()));
            results.push((id, spliced));
        }
    }
    for (id, spliced) in results {
        *rewriting.plain.alternatives_mut(id) = spliced;
    }
    Ok(())
}

struct Splicer<'a> {
    /// As it was before the pass.
    plain: &'a PlainGrammar<'a>,
    visits: usize,
}

impl<'a> Splicer<'a> {
    fn spliced(&mut self, id: NonterminalId) -> Result<Vec<PlainAlternative>, Stop> {
        match &self.plain.rule(id).alternatives[..] {
            [unit] if unit.symbols.len() == 1 => Ok(vec![unit.clone()]),
            [only] => Ok(vec![PlainAlternative::new(self.concatenation(only)?)]),
            several => self.choice(id, several),
        }
    }

    fn concatenation(&mut self, only: &PlainAlternative) -> Result<Vec<Symbol>, Stop> {
        let mut symbols = Vec::new();
        let mut pending: Vec<Symbol> = only.symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            self.count_visit()?;
            match self.named_alternatives(symbol) {
                [inner] if inner.symbols.len() != 1 => pending.extend(inner.symbols.iter().rev()),
                _ => symbols.push(symbol),
            }
        }
        Ok(symbols)
    }

    fn choice(
        &mut self,
        id: NonterminalId,
        several: &'a [PlainAlternative],
    ) -> Result<Vec<PlainAlternative>, Stop> {
        let mut alternatives = Vec::new();
        // Choices can lead back to each other, and a second visit would add nothing.
        let mut opened = FxHashSet::from_iter([Symbol::Nonterminal(id)]);
        let mut pending: Vec<&PlainAlternative> = several.iter().rev().collect();
        while let Some(alternative) = pending.pop() {
            self.count_visit()?;
            match alternative.symbols[..] {
                [symbol] if self.named_alternatives(symbol).len() > 1 => {
                    let is_new = opened.insert(symbol);
                    if is_new {
                        pending.extend(self.named_alternatives(symbol).iter().rev());
                    }
                }
                _ => alternatives.push(alternative.clone()),
            }
        }
        Ok(alternatives)
    }

    /// There are none unless `symbol` is a named rule.
    fn named_alternatives(&self, symbol: Symbol) -> &'a [PlainAlternative] {
        match symbol.nonterminal().map(|id| self.plain.rule(id)) {
            Some(rule) if rule.standing == Standing::Named => &rule.alternatives,
            _ => &[],
        }
    }

    fn count_visit(&mut self) -> Result<(), Stop> {
        self.visits += 1;
        Limit::NormalSymbols.check(self.visits / VISITS_PER_SYMBOL)
    }
}
