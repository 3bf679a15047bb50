//! Which sorts each rule can have, and by which ways through the typing automaton.
//!
//! This is Bar-Hillel's product of a grammar and an automaton. A rule that is a node of the abstract
//! tree is *closed*: its items are read from the automaton's start, and it is one item of its parent.
//! A group or a loop is *open*: its items are its parent's, so it takes the automaton from one state
//! to another. For `sum: sum ('+' | '-') product`, one way is `sum` as an `int`, the group from
//! "after an int" to "after an int and a sign", and `product` as a `float`, which gives a `float`.
//!
//! A production that no signature fits may be a *part* of one, as `args ',' expr` is. It is then read
//! as open too, just as `meaning::reading` splices such a node into its parent.
//!
//! Rules refer to each other, so all of them are gone through until nothing new is found.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::TypedRequest;
use super::kinds::{Kind, Kinds};
use crate::generate::pool::Pools;
use crate::grammar::{Cfg, NonterminalId, ProductionId, Role, Symbol, Terminal};
use crate::meaning::{Appeal, Sort, State, Typing};
use crate::recognize::Recognizer;
use crate::source::{Budget, Limit, Stop};

/// What one symbol is on one way through its production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Use {
    Unchanged,
    Pooled(Sort),
    Closed(Sort),
    Open(State, State),
}

/// One way through a production.
#[derive(Clone, Debug)]
pub struct Way {
    pub uses: Vec<Use>,
    pub end: State,
    pub appeal: Appeal,
}

/// A moment of the search, which moves on whenever something new is found. 0 is before its start.
type Moment = u32;

/// Where an open nonterminal can take the automaton from one state.
#[derive(Default)]
struct Ends {
    /// In the order in which they were found.
    states: Vec<State>,
    worked_out_at: Moment,
}

pub struct Reach<'a> {
    cfg: &'a Cfg,
    typing: &'a Typing,
    budget: &'a Budget,
    pub kinds: Kinds<'a>,
    pub sorts: Vec<Vec<Sort>>,
    parts: FixedBitSet,
    has_parts: FixedBitSet,
    with_signature: FixedBitSet,
    ends: FxHashMap<(NonterminalId, State), Ends>,
    /// The open uses of rules. Those may recurse, so they are worked out one by one.
    open_rules: Vec<(NonterminalId, State)>,
    now: Moment,
    /// When each nonterminal last gained a sort or an end, or may have.
    changed_at: Vec<Moment>,
    /// When each production of a closed rule was last gone through.
    worked_out_at: Vec<Moment>,
    work: usize,
}

impl<'a> Reach<'a> {
    pub fn new(
        recognizer: &'a Recognizer,
        request: &'a TypedRequest,
        pools: &'a Pools,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let cfg = &recognizer.cfg;
        let mut reach = Self {
            cfg,
            typing: &request.lesson.typing,
            budget,
            kinds: Kinds::new(recognizer, request, pools),
            sorts: vec![Vec::new(); cfg.nonterminals.len()],
            parts: FixedBitSet::with_capacity(cfg.productions.len()),
            has_parts: FixedBitSet::with_capacity(cfg.nonterminals.len()),
            with_signature: FixedBitSet::with_capacity(cfg.productions.len()),
            ends: FxHashMap::default(),
            open_rules: Vec::new(),
            now: 1,
            changed_at: vec![0; cfg.nonterminals.len()],
            worked_out_at: vec![0; cfg.productions.len()],
            work: 0,
        };
        reach.settle()?;
        reach.settle_parts()?;
        Ok(reach)
    }

    /// Notes that `id` has changed, and with it the groups and loops around it.
    fn note_change(&mut self, id: NonterminalId) {
        self.now += 1;
        let mut pending = vec![id.index()];
        while let Some(at) = pending.pop() {
            if self.changed_at[at] != self.now {
                self.changed_at[at] = self.now;
                pending.extend(self.kinds.open_users.successors(at));
            }
        }
    }

    /// Whether a production may give more than it did at the moment `then`.
    fn is_stale(&self, id: ProductionId, then: Moment) -> bool {
        let mut used = self.cfg.production(id).nonterminals();
        then == 0 || used.any(|own| self.changed_at[own.index()] > then)
    }

    /// Goes through all rules until nothing new is found.
    fn settle(&mut self) -> Result<(), Stop> {
        loop {
            let before = self.now;
            for at in 0..self.kinds.closed.len() {
                self.extend_sorts(self.kinds.closed[at])?;
            }
            let mut at = 0;
            while let Some(&(id, from)) = self.open_rules.get(at) {
                let has_grown = self.extend_ends(id, from)?;
                if has_grown {
                    self.note_change(id);
                }
                at += 1;
            }
            if self.now == before {
                return Ok(());
            }
        }
    }

    /// Takes the productions that no signature fits for parts, and settles again. Those that have a
    /// signature once they may hold parts are no parts themselves.
    fn settle_parts(&mut self) -> Result<(), Stop> {
        self.mark_parts();
        if self.parts.is_clear() {
            return Ok(());
        }
        for at in self.has_parts.clone().ones() {
            self.note_change(NonterminalId::at(at));
        }
        self.settle()?;
        let before = self.parts.clone();
        self.mark_parts();
        if self.parts != before {
            self.ends.clear();
            self.open_rules.clear();
            self.worked_out_at.fill(0);
            self.settle()?;
        }
        Ok(())
    }

    fn mark_parts(&mut self) {
        let nullable = self.cfg.deriving(Terminal::may_be_empty);
        self.parts.clear();
        self.has_parts.clear();
        for head in self
            .kinds
            .closed
            .iter()
            .filter(|id| **id != NonterminalId::TOP)
        {
            for id in self.cfg.productions_of(*head) {
                let passes_on = match self.cfg.production(id).body[..] {
                    [Symbol::Nonterminal(only)] => !self.kinds.is_open(only),
                    [Symbol::Terminal(_)] => true,
                    _ => false,
                };
                if nullable[head.index()] || !(passes_on || self.with_signature[id.index()]) {
                    self.parts.insert(id.index());
                    self.has_parts.insert(head.index());
                }
            }
        }
    }

    fn extend_sorts(&mut self, head: NonterminalId) -> Result<(), Stop> {
        for id in self.cfg.productions_of(head) {
            let then = std::mem::replace(&mut self.worked_out_at[id.index()], self.now);
            if !self.is_stale(id, then) {
                continue;
            }
            for end in self.ends_of_production(id, State::default())? {
                let Some((sort, _)) = self.typing.finish(end) else {
                    continue;
                };
                if self.typing.has_signature(end) {
                    self.with_signature.insert(id.index());
                }
                if !self.sorts[head.index()].contains(&sort) {
                    self.sorts[head.index()].push(sort);
                    self.note_change(head);
                }
            }
        }
        Ok(())
    }

    /// The productions by which `head` can be open.
    pub fn open_productions(&self, head: NonterminalId) -> Vec<ProductionId> {
        let is_open = self.kinds.is_open(head);
        let all = self.cfg.productions_of(head);
        all.filter(|id| is_open || self.parts[id.index()]).collect()
    }

    /// Says whether there are more ends than there were.
    fn extend_ends(&mut self, head: NonterminalId, from: State) -> Result<bool, Stop> {
        let known = self.ends.entry((head, from)).or_default();
        let then = std::mem::replace(&mut known.worked_out_at, self.now);
        let before = known.states.len();
        let mut productions = self.open_productions(head);
        if !productions.iter().any(|id| self.is_stale(*id, then)) {
            return Ok(false);
        }
        let mut count = before;
        while !productions.is_empty() {
            let mut found = Vec::new();
            for id in &productions {
                found.extend(self.ends_of_production(*id, from)?);
            }
            let known = &mut self.ends.entry((head, from)).or_default().states;
            for end in found {
                if !known.contains(&end) {
                    known.push(end);
                }
            }
            // A loop goes on from its own ends, for as long as that finds more.
            let has_grown = known.len() > count;
            count = known.len();
            productions.retain(|id| has_grown && self.cfg.repeats(*id));
        }
        Ok(count > before)
    }

    /// Where the open `id` leads from `from`, as far as is known, in the order of finding.
    pub fn ends(&mut self, id: NonterminalId, from: State) -> Result<&[State], Stop> {
        let is_rule = matches!(self.cfg.nonterminal(id).role, Role::Rule(_));
        match self.ends.get(&(id, from)) {
            None if is_rule => {
                self.ends.insert((id, from), Ends::default());
                self.open_rules.push((id, from));
            }
            Some(known) if is_rule || known.worked_out_at >= self.changed_at[id.index()] => {}
            _ => {
                self.extend_ends(id, from)?;
            }
        }
        Ok(&self.ends[&(id, from)].states)
    }

    fn ends_of_production(&mut self, id: ProductionId, from: State) -> Result<Vec<State>, Stop> {
        let mut states = vec![from];
        let mut moves = Vec::new();
        for symbol in &self.cfg.production(id).body {
            for state in states.drain(..) {
                self.add_moves(*symbol, state, &mut moves)?;
            }
            for (_, state, _) in moves.drain(..) {
                if !states.contains(&state) {
                    states.push(state);
                }
            }
        }
        Ok(states)
    }

    /// Each way through the production `id` from the state `from`.
    pub fn ways(&mut self, id: ProductionId, from: State) -> Result<Vec<Way>, Stop> {
        let mut ways = vec![Way {
            uses: Vec::new(),
            end: from,
            appeal: Appeal::PLAIN,
        }];
        let mut moves = Vec::new();
        for symbol in &self.cfg.production(id).body {
            for way in std::mem::take(&mut ways) {
                self.add_moves(*symbol, way.end, &mut moves)?;
                ways.extend(moves.drain(..).map(|(used, end, appeal)| Way {
                    uses: [&way.uses[..], &[used]].concat(),
                    end,
                    appeal: way.appeal.and(appeal),
                }));
                self.work += way.uses.len();
            }
        }
        Ok(ways)
    }

    /// Adds each way in which `symbol` takes the automaton on from `from`.
    fn add_moves(
        &mut self,
        symbol: Symbol,
        from: State,
        moves: &mut Vec<(Use, State, Appeal)>,
    ) -> Result<(), Stop> {
        self.work += 1;
        self.budget.check(Limit::GrammarSymbols, self.work)?;
        let (kind, id) = self.kinds.of(symbol);
        let typing = self.typing;
        let mut read = |sorts: &[Sort], used: fn(Sort) -> Use| {
            let step = |sort: &Sort| Some((used(*sort), typing.step(from, *sort)?));
            let steps = sorts.iter().filter_map(step);
            moves.extend(steps.map(|(used, (end, appeal))| (used, end, appeal)));
        };
        match kind {
            Kind::Hidden => moves.push((Use::Unchanged, from, Appeal::PLAIN)),
            Kind::Leaf(sorts) => read(sorts, |_| Use::Unchanged),
            Kind::Pooled(sorts) => read(sorts, Use::Pooled),
            Kind::Closed => read(&self.sorts[id.index()], Use::Closed),
            Kind::Open => {}
        }
        let is_open = match kind {
            Kind::Open => true,
            Kind::Closed => self.has_parts[id.index()],
            Kind::Hidden | Kind::Leaf(_) | Kind::Pooled(_) => false,
        };
        if is_open {
            let ends = self.ends(id, from)?.iter();
            moves.extend(ends.map(|end| (Use::Open(from, *end), *end, Appeal::PLAIN)));
        }
        Ok(())
    }
}
