//! The parse table: what the parser does in each state, before each terminal.
//!
//! A cell with several actions is a [`Conflict`]. Declared precedence takes some of them away, and
//! the rest stay *open*. Of those, Bison's parser takes the first: a shift, or else the reduction
//! by the earliest rule. That is its *default choice*.

use std::slice;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::lookaheads::add_lookaheads;
use super::rules::{LrGrammar, LrRuleId};
use super::settle::{Ranks, Ruling};
use super::split::split_states;
use super::states::{State, StateId, lr0_states};
use crate::grammar::{Cfg, Grammar, ParserKind, Symbol, TerminalId};
use crate::source::{Budget, Limit, Stop};

/// A conflict takes about as much memory as so many items, and counts so against the limit.
const ENTRIES_PER_CONFLICT: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(StateId),
    Reduce(LrRuleId),
}

#[derive(Debug)]
pub struct Conflict {
    /// The shift if there is one, and then the reductions, the earliest first.
    pub all: Vec<Action>,
    /// Those that precedence leaves, in the same order. `%nonassoc` leaves none.
    pub open: Vec<Action>,
}

#[derive(Clone, Copy, Debug)]
pub enum Cell<'t> {
    Empty,
    One(Action),
    Conflict(&'t Conflict),
}

/// Which actions of a conflict count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choices {
    /// Those that precedence leaves open.
    Open,
    /// All, as if nothing were declared.
    All,
}

type Conflicts = FxHashMap<(StateId, TerminalId), Conflict>;

#[derive(Debug)]
pub struct ParseTable {
    pub grammar: LrGrammar,
    pub states: Vec<State>,
    pub conflicts: Conflicts,
}

impl Cell<'_> {
    pub fn actions(&self, choices: Choices) -> &[Action] {
        match (self, choices) {
            (Self::Empty, _) => &[],
            (Self::One(action), _) => slice::from_ref(action),
            (Self::Conflict(conflict), Choices::Open) => &conflict.open,
            (Self::Conflict(conflict), Choices::All) => &conflict.all,
        }
    }
}

impl ParseTable {
    /// `cfg` has one nonterminal for each rule of `written`.
    pub fn new(written: &Grammar, cfg: &Cfg, budget: &Budget) -> Result<Self, Stop> {
        let grammar = LrGrammar::new(written, cfg, budget)?;
        let ranks = Ranks::new(written, cfg, &grammar);
        let mut states = lr0_states(&grammar, budget)?;
        add_lookaheads(&grammar, &mut states, budget)?;
        let mut conflicts = find_conflicts(&grammar, &states, &ranks, budget)?;
        if written.precedence.parser == ParserKind::Lr1 {
            let tracked = misjudged_terminals(&grammar, &states, &conflicts);
            if !tracked.is_clear() {
                states = split_states(&grammar, &states, &tracked, budget)?;
                conflicts = find_conflicts(&grammar, &states, &ranks, budget)?;
            }
        }
        Ok(Self {
            grammar,
            states,
            conflicts,
        })
    }

    pub fn state(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }

    pub fn cell(&self, state: StateId, next: TerminalId) -> Cell<'_> {
        if let Some(conflict) = self.conflicts.get(&(state, next)) {
            return Cell::Conflict(conflict);
        }
        let action = actions(self.state(state), next).next();
        action.map_or(Cell::Empty, Cell::One)
    }

    /// The state after `symbol`, where an item of `from` is known to wait for it.
    pub fn goto(&self, from: StateId, symbol: Symbol) -> StateId {
        let target = self.state(from).target(symbol);
        debug_assert!(target.is_some(), "no item waits for this symbol");
        target.unwrap_or(from)
    }
}

/// In the order of [`Conflict::all`].
fn actions(state: &State, next: TerminalId) -> impl Iterator<Item = Action> {
    let shift = state.target(Symbol::Terminal(next)).map(Action::Shift);
    let reductions = state.reductions.iter();
    let made = reductions.filter(move |own| own.lookahead[next.index()]);
    shift
        .into_iter()
        .chain(made.map(|own| Action::Reduce(own.rule)))
}

fn find_conflicts(
    grammar: &LrGrammar,
    states: &[State],
    ranks: &Ranks,
    budget: &Budget,
) -> Result<Conflicts, Stop> {
    let mut conflicts = Conflicts::default();
    let mut size = 0;
    for (at, state) in states.iter().enumerate() {
        let mut taken = state.shifted_terminals(grammar);
        let mut contested = grammar.no_terminals();
        for reduction in &state.reductions {
            contested.extend(reduction.lookahead.intersection(&taken));
            taken.union_with(&reduction.lookahead);
        }
        for next in contested.ones().map(TerminalId::at) {
            let all: Vec<Action> = actions(state, next).collect();
            let open = left_open(&all, next, ranks);
            size += ENTRIES_PER_CONFLICT + state.reductions.len();
            budget.check(Limit::Automaton, size)?;
            conflicts.insert((StateId::at(at), next), Conflict { all, open });
        }
    }
    Ok(conflicts)
}

/// As in Bison, each reduction in turn is held against the shift, for as long as that is left.
/// Reductions are never held against each other.
fn left_open(all: &[Action], next: TerminalId, ranks: &Ranks) -> Vec<Action> {
    let mut shift = None;
    let mut reductions = Vec::new();
    for &action in all {
        let Action::Reduce(rule) = action else {
            shift = Some(action);
            continue;
        };
        match shift.and_then(|_| ranks.ruling(rule, next)) {
            Some(Ruling::Shift) => {}
            Some(Ruling::Reject) => return Vec::new(),
            Some(Ruling::Reduce) => {
                shift = None;
                reductions.push(action);
            }
            None => reductions.push(action),
        }
    }
    shift.into_iter().chain(reductions).collect()
}

/// The terminals before which LALR(1) may act otherwise than LR(1). That takes a conflict in which
/// the shift does not win, and a reduction whose lookahead may come from another way to its state.
fn misjudged_terminals(
    grammar: &LrGrammar,
    states: &[State],
    conflicts: &Conflicts,
) -> FixedBitSet {
    let mut terminals = grammar.no_terminals();
    for (&(state, next), conflict) in conflicts {
        let does_shift = matches!(conflict.open.first(), Some(Action::Shift(_)));
        let mut reductions = states[state.index()].reductions.iter();
        let next = next.index();
        if !does_shift && reductions.any(|own| own.lookahead[next] && !own.certain[next]) {
            terminals.insert(next);
        }
    }
    terminals
}
