//! Canonical LR(1) states, as far as some terminals go.
//!
//! LALR(1) has one state where LR(1) has several that differ only in their lookaheads, and so can
//! have conflicts that LR(1) has not. Under `s → 'a' x 'c' | 'a' y 'd' | 'b' x 'd' | 'b' y 'c'`
//! with `x → 'e'` and `y → 'e'`, the state after `e` reduces by both rules before `c`. LR(1) has
//! one such state after `a` and another after `b`, and each knows which rule it is.
//!
//! Here a state is an LALR(1) state, its *core*, with a lookahead for each item of the kernel. Only
//! the `tracked` terminals are put in those, so no states are parted for the sake of the others.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::rules::{DottedRule, LrGrammar};
use super::states::{State, StateId};
use crate::grammar::{NonterminalId, Symbol};
use crate::source::{Budget, Limit, Stop};

#[derive(Clone, PartialEq, Eq, Hash)]
struct SplitState {
    core: StateId,
    /// One for each item of the core's kernel.
    lookaheads: Vec<FixedBitSet>,
}

/// The lookaheads of all the items of one state.
struct Closure<'a> {
    grammar: &'a LrGrammar,
    tracked: &'a FixedBitSet,
    kernel: &'a [DottedRule],
    of_kernel: &'a [FixedBitSet],
    /// All rules of a predicted nonterminal have the same lookahead.
    of_predicted: FxHashMap<NonterminalId, FixedBitSet>,
    /// The nonterminals whose lookahead has grown, and is still to be passed on.
    grown: Vec<NonterminalId>,
    /// The number of times that a lookahead was passed on.
    steps: usize,
}

pub fn split_states(
    grammar: &LrGrammar,
    cores: &[State],
    tracked: &FixedBitSet,
    budget: &Budget,
) -> Result<Vec<State>, Stop> {
    let mut found = vec![SplitState {
        core: StateId::START,
        lookaheads: vec![grammar.no_terminals()],
    }];
    let mut known: FxHashMap<SplitState, StateId> = FxHashMap::default();
    let mut states = Vec::new();
    let mut size = 0;
    while let Some(split) = found.get(states.len()).cloned() {
        let core = &cores[split.core.index()];
        let closure = Closure::new(grammar, tracked, &core.kernel, &split.lookaheads);
        let mut state = core.clone();
        for transition in &mut state.transitions {
            let kernel = cores[transition.to.index()].kernel.iter();
            let before = kernel.map(|item| DottedRule::at(item.rule, item.dot as usize - 1));
            let next = SplitState {
                core: transition.to,
                lookaheads: before.map(|item| closure.lookahead(item).clone()).collect(),
            };
            transition.to = *known.entry(next).or_insert_with_key(|next| {
                found.push(next.clone());
                StateId::at(found.len() - 1)
            });
        }
        for reduction in &mut state.reductions {
            let complete = DottedRule::at(reduction.rule, grammar.rule(reduction.rule).body.len());
            reduction.lookahead.difference_with(tracked);
            reduction.lookahead.union_with(closure.lookahead(complete));
        }
        size += (closure.steps + 1) * grammar.words_per_set();
        budget.check(Limit::Automaton, size)?;
        states.push(state);
    }
    Ok(states)
}

impl<'a> Closure<'a> {
    fn new(
        grammar: &'a LrGrammar,
        tracked: &'a FixedBitSet,
        kernel: &'a [DottedRule],
        of_kernel: &'a [FixedBitSet],
    ) -> Self {
        let mut closure = Self {
            grammar,
            tracked,
            kernel,
            of_kernel,
            of_predicted: FxHashMap::default(),
            grown: Vec::new(),
            steps: 0,
        };
        for (item, lookahead) in kernel.iter().zip(of_kernel) {
            closure.pass_on(*item, lookahead);
        }
        while let Some(head) = closure.grown.pop() {
            let lookahead = closure.of_predicted[&head].clone();
            for rule in grammar.rules_of(head) {
                closure.pass_on(DottedRule::at(rule, 0), &lookahead);
            }
        }
        closure
    }

    /// Gives the nonterminal after the dot, if there is one, what can follow it in this item.
    fn pass_on(&mut self, item: DottedRule, lookahead: &FixedBitSet) {
        self.steps += 1;
        let [Symbol::Nonterminal(wanted), after @ ..] = self.grammar.rest(item) else {
            return;
        };
        let mut follows = self.grammar.no_terminals();
        let may_end_rule = self.grammar.add_first(after, &mut follows);
        follows.intersect_with(self.tracked);
        if may_end_rule {
            follows.union_with(lookahead);
        }
        if let Some(known) = self.of_predicted.get(wanted) {
            if follows.is_subset(known) {
                return;
            }
            follows.union_with(known);
        }
        self.of_predicted.insert(*wanted, follows);
        self.grown.push(*wanted);
    }

    fn lookahead(&self, item: DottedRule) -> &FixedBitSet {
        match self.kernel.binary_search(&item) {
            Ok(at) => &self.of_kernel[at],
            Err(_) => &self.of_predicted[&self.grammar.rule(item.rule).head],
        }
    }
}
