//! The LR(0) automaton.
//!
//! A state is a set of dotted rules: all that the parser may be in the middle of. Its *kernel* has
//! those whose dot has just moved. Its *closure* adds the rules of each nonterminal that stands
//! after a dot. To follow a symbol is to move each dot that stands before it:
//!
//! ```text
//! e → e '+' • e       kernel          on e:   e → e '+' e •       on N:   e → N •
//! e → • e '+' e       closure                 e → e • '+' e
//! e → • N
//! ```

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::{DottedRule, LrGrammar, LrRuleId};
use crate::grammar::Symbol;
use crate::source::{Budget, Limit, Stop, id_type};

id_type! {
    /// A state of an LR automaton.
    StateId
}

impl StateId {
    pub const START: Self = Self(0);
}

#[derive(Clone, Debug)]
pub struct State {
    /// Sorted.
    pub kernel: Vec<DottedRule>,
    /// Sorted by symbol.
    pub transitions: Vec<Transition>,
    /// The complete rules of the closure, the earliest first. The top rule is never reduced.
    pub reductions: Vec<Reduction>,
}

#[derive(Clone, Copy, Debug)]
pub struct Transition {
    pub symbol: Symbol,
    pub to: StateId,
}

#[derive(Clone, Debug)]
pub struct Reduction {
    pub rule: LrRuleId,
    /// The terminals before which it is made.
    pub lookahead: FixedBitSet,
    /// Those of them that can follow, whichever way the parser has come to this state.
    pub certain: FixedBitSet,
}

impl State {
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        let at = self
            .transitions
            .binary_search_by_key(&symbol, |own| own.symbol);
        Some(self.transitions[at.ok()?].to)
    }

    /// Whether the top rule is complete here.
    pub fn accepts(&self, grammar: &LrGrammar) -> bool {
        let first = self.kernel[0];
        first.rule == LrRuleId::TOP && grammar.rest(first).is_empty()
    }

    pub fn shifted_terminals(&self, grammar: &LrGrammar) -> FixedBitSet {
        let mut set = grammar.no_terminals();
        let terminals = self
            .transitions
            .iter()
            .filter_map(|own| own.symbol.terminal());
        set.extend(terminals.map(|id| id.index()));
        set
    }
}

/// The states, whose reductions have no lookahead yet.
pub fn lr0_states(grammar: &LrGrammar, budget: &Budget) -> Result<Vec<State>, Stop> {
    let mut kernels = vec![vec![DottedRule::at(LrRuleId::TOP, 0)]];
    let mut known: FxHashMap<Vec<DottedRule>, StateId> = FxHashMap::default();
    let mut states = Vec::new();
    let mut size = 0;
    while let Some(kernel) = kernels.get(states.len()).cloned() {
        let items = closure(grammar, &kernel);
        let mut transitions = Vec::new();
        for moves in moves(grammar, &items).chunk_by(|a, b| a.0 == b.0) {
            let next: Vec<DottedRule> = moves.iter().map(|(_, item)| *item).collect();
            let to = *known.entry(next).or_insert_with_key(|next| {
                kernels.push(next.clone());
                StateId::at(kernels.len() - 1)
            });
            let (symbol, _) = moves[0];
            transitions.push(Transition { symbol, to });
        }
        let reductions = reductions(grammar, &items);
        size += items.len() + (reductions.len() + 1) * grammar.words_per_set();
        budget.check(Limit::Automaton, size)?;
        states.push(State {
            kernel,
            transitions,
            reductions,
        });
    }
    Ok(states)
}

fn closure(grammar: &LrGrammar, kernel: &[DottedRule]) -> Vec<DottedRule> {
    let mut items = kernel.to_vec();
    let mut predicted = FxHashSet::default();
    let mut next = 0;
    while let Some(&item) = items.get(next) {
        next += 1;
        let Some(&Symbol::Nonterminal(wanted)) = grammar.rest(item).first() else {
            continue;
        };
        let is_new = predicted.insert(wanted);
        if is_new {
            items.extend(grammar.rules_of(wanted).map(|rule| DottedRule::at(rule, 0)));
        }
    }
    items
}

/// Each item that can move, as the symbol that it moves over and what it then is. They are sorted.
fn moves(grammar: &LrGrammar, items: &[DottedRule]) -> Vec<(Symbol, DottedRule)> {
    let move_of = |item: &DottedRule| Some((*grammar.rest(*item).first()?, item.advanced()));
    let mut moves: Vec<_> = items.iter().filter_map(move_of).collect();
    moves.sort_unstable();
    moves
}

fn reductions(grammar: &LrGrammar, items: &[DottedRule]) -> Vec<Reduction> {
    let mut reductions = Vec::new();
    for &item in items {
        if item.rule != LrRuleId::TOP && grammar.rest(item).is_empty() {
            reductions.push(Reduction {
                rule: item.rule,
                lookahead: grammar.no_terminals(),
                certain: grammar.no_terminals(),
            });
        }
    }
    reductions.sort_by_key(|own| own.rule);
    reductions
}
