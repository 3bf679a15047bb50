//! LALR(1) lookaheads, by the method of DeRemer and Pennello (1982).
//!
//! A *goto* is a transition over a nonterminal. After a reduction by `A → ω` the parser is back in
//! the state where `ω` began, and takes the goto over `A`. So the reduction *looks back* to each
//! goto from which `ω` leads here, and its lookahead is all that can follow those gotos:
//!
//! - The terminals that the goto's target shifts.
//! - If that target has a goto over a nonterminal that can be empty, what that one *reads*.
//! - If `B → β A γ` and `γ` can be empty, what follows the goto over `B` from where `β` began. The
//!   goto over `A` *includes* that one.
//!
//! Under `s → '(' e ')'`, `e → t` and `t → N`, the goto over `e` after `(` is followed by `)`. The
//! goto over `t` includes it, and the reduction `t → N` looks back to that, so it gets `)`.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::rules::{LrGrammar, LrRuleId};
use super::states::{State, StateId};
use crate::grammar::{NonterminalId, Relation, Symbol};
use crate::source::{Budget, Limit, Stop};

#[derive(Clone, Copy)]
struct Goto {
    from: StateId,
    over: NonterminalId,
    to: StateId,
}

/// A reduction, and a goto that may come after it.
struct Lookback {
    state: StateId,
    rule: LrRuleId,
    goto: usize,
}

/// The gotos of an automaton, and the relations between them by their numbers.
struct Gotos<'a> {
    grammar: &'a LrGrammar,
    states: &'a [State],
    list: Vec<Goto>,
    numbers: FxHashMap<(StateId, NonterminalId), usize>,
    reads: Vec<(usize, usize)>,
    includes: Vec<(usize, usize)>,
    /// Those of `includes` whose `β` has no symbol, so that they hold whatever is on the stack.
    always_includes: Vec<(usize, usize)>,
    lookbacks: Vec<Lookback>,
}

pub fn add_lookaheads(
    grammar: &LrGrammar,
    states: &mut [State],
    budget: &Budget,
) -> Result<(), Stop> {
    let mut gotos = Gotos::new(grammar, states);
    gotos.relate(budget)?;
    let count = gotos.list.len();
    let shifted = |goto: &Goto| states[goto.to.index()].shifted_terminals(grammar);
    let mut follows: Vec<FixedBitSet> = gotos.list.iter().map(shifted).collect();
    Relation::new(count, gotos.reads).gather(&mut follows);
    let mut always_follows = follows.clone();
    Relation::new(count, gotos.always_includes).gather(&mut always_follows);
    Relation::new(count, gotos.includes).gather(&mut follows);
    let lookbacks = gotos.lookbacks;

    for reduction in states.iter_mut().flat_map(|own| &mut own.reductions) {
        reduction.certain.insert_range(..);
    }
    for Lookback { state, rule, goto } in lookbacks {
        let reductions = &mut states[state.index()].reductions;
        let at = reductions.partition_point(|own| own.rule < rule);
        reductions[at].lookahead.union_with(&follows[goto]);
        reductions[at].certain.intersect_with(&always_follows[goto]);
    }
    Ok(())
}

impl<'a> Gotos<'a> {
    fn new(grammar: &'a LrGrammar, states: &'a [State]) -> Self {
        let mut list = Vec::new();
        let mut numbers = FxHashMap::default();
        for (at, state) in states.iter().enumerate() {
            let from = StateId::at(at);
            for transition in &state.transitions {
                if let Symbol::Nonterminal(over) = transition.symbol {
                    let to = transition.to;
                    numbers.insert((from, over), list.len());
                    list.push(Goto { from, over, to });
                }
            }
        }
        Self {
            grammar,
            states,
            list,
            numbers,
            reads: Vec::new(),
            includes: Vec::new(),
            always_includes: Vec::new(),
            lookbacks: Vec::new(),
        }
    }

    fn relate(&mut self, budget: &Budget) -> Result<(), Stop> {
        let grammar = self.grammar;
        let mut size = 0;
        for goto in 0..self.list.len() {
            size += self.add_reads(goto) + grammar.words_per_set();
            for rule in grammar.rules_of(self.list[goto].over) {
                self.walk_rule(goto, rule);
                size += grammar.rule(rule).body.len() + 1;
            }
            budget.check(Limit::Automaton, size)?;
        }
        Ok(())
    }

    /// Returns the number of edges that it adds.
    fn add_reads(&mut self, goto: usize) -> usize {
        let before = self.reads.len();
        let target = self.list[goto].to;
        // Nonterminals are sorted after terminals.
        let transitions = self.states[target.index()].transitions.iter().rev();
        for over in transitions.map_while(|own| own.symbol.nonterminal()) {
            if self.grammar.is_nullable(Symbol::Nonterminal(over)) {
                self.reads.push((goto, self.numbers[&(target, over)]));
            }
        }
        self.reads.len() - before
    }

    /// Follows a rule of the goto's nonterminal from where the goto starts.
    fn walk_rule(&mut self, goto: usize, rule: LrRuleId) {
        let body = &self.grammar.rule(rule).body;
        let last_with_text = body.iter().rposition(|own| !self.grammar.is_nullable(*own));
        let mut state = self.list[goto].from;
        for (at, &symbol) in body.iter().enumerate() {
            let may_end_rule = last_with_text.is_none_or(|last| at >= last);
            if may_end_rule && let Symbol::Nonterminal(over) = symbol {
                let edge = (self.numbers[&(state, over)], goto);
                self.includes.push(edge);
                if at == 0 {
                    self.always_includes.push(edge);
                }
            }
            let next = self.states[state.index()].target(symbol);
            debug_assert!(next.is_some(), "a predicted rule has its transitions");
            state = next.unwrap_or(state);
        }
        self.lookbacks.push(Lookback { state, rule, goto });
    }
}
