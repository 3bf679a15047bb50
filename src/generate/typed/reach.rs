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
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::TypedRequest;
use crate::generate::pool::{Pool, Pools};
use crate::grammar::{
    Cfg, NonterminalId, ProductionId, Relation, Repeat, Role, Spelling, Symbol, Terminal,
    TerminalId,
};
use crate::meaning::{Appeal, Sort, State, Typing};
use crate::recognize::Recognizer;
use crate::source::{Budget, Limit, Stop};
use crate::tree::Treatment;

/// The members of a set of characters that are looked at, which is all of ASCII.
const MOST_SET_MEMBERS: usize = 128;

/// How a symbol takes part in its parent's items.
#[derive(Clone, Debug)]
enum Kind {
    /// It leaves no trace in the abstract tree.
    Hidden,
    /// It is spelled freely, and may turn out to be any of these.
    Leaf(Vec<Sort>),
    /// Its text comes from a pool, which has a part for each of these.
    Pooled(Vec<Sort>),
    Closed,
    Open,
}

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

/// Where an open nonterminal can take the automaton from one state.
#[derive(Default)]
struct Ends {
    /// In the order in which they were found.
    states: Vec<State>,
    /// The pass in which they were last worked out.
    pass: u32,
}

pub struct Reach<'a> {
    cfg: &'a Cfg,
    typing: &'a Typing,
    budget: &'a Budget,
    /// The kind of each nonterminal, and of each terminal that has no spelling to go by.
    kinds: Vec<Kind>,
    terminal_kinds: Vec<Option<Kind>>,
    /// For each value of each pooled nonterminal, its sorts.
    pub pooled: FxHashMap<NonterminalId, Vec<(&'a str, Vec<Sort>)>>,
    /// The closed rules, each after those that it uses as far as recursion allows.
    closed: Vec<NonterminalId>,
    pub sorts: Vec<Vec<Sort>>,
    parts: FixedBitSet,
    has_parts: FixedBitSet,
    with_signature: FixedBitSet,
    ends: FxHashMap<(NonterminalId, State), Ends>,
    /// The open uses of rules. Those may recurse, so they are worked out one by one.
    open_rules: Vec<(NonterminalId, State)>,
    pass: u32,
    has_grown: bool,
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
            kinds: Vec::new(),
            terminal_kinds: cfg
                .terminals
                .iter()
                .map(|own| terminal_kind(request, own))
                .collect(),
            pooled: FxHashMap::default(),
            closed: Vec::new(),
            sorts: vec![Vec::new(); cfg.nonterminals.len()],
            parts: FixedBitSet::with_capacity(cfg.productions.len()),
            has_parts: FixedBitSet::with_capacity(cfg.nonterminals.len()),
            with_signature: FixedBitSet::with_capacity(cfg.productions.len()),
            ends: FxHashMap::default(),
            open_rules: Vec::new(),
            pass: 0,
            has_grown: false,
            work: 0,
        };
        reach.classify(recognizer, request, pools);
        reach.settle()?;
        reach.settle_parts()?;
        Ok(reach)
    }

    fn classify(&mut self, recognizer: &Recognizer, request: &TypedRequest, pools: &'a Pools) {
        for id in (0..self.cfg.nonterminals.len()).map(NonterminalId::at) {
            let kind = self.kind(recognizer, request, pools, id);
            self.kinds.push(kind);
        }
        let children = self.cfg.children();
        let is_inner = |at: usize| matches!(self.kinds[at], Kind::Closed | Kind::Open);
        let edges = children.edges().filter(|(from, _)| is_inner(*from));
        let children = Relation::new(children.size(), edges);
        let used = children.reachable([NonterminalId::TOP.index()]);
        let is_closed = |at: &usize| used[*at] && matches!(self.kinds[*at], Kind::Closed);
        let closed = children.targets_first().into_iter().filter(is_closed);
        self.closed = closed.map(NonterminalId::at).collect();
    }

    fn kind(
        &mut self,
        recognizer: &Recognizer,
        request: &TypedRequest,
        pools: &'a Pools,
        id: NonterminalId,
    ) -> Kind {
        let lesson = &request.lesson;
        let role = self.cfg.nonterminal(id).role;
        let rule = match role {
            _ if id == NonterminalId::TOP => return Kind::Closed,
            Role::Rule(rule) => rule,
            Role::Token(token) => match recognizer.grammar.vocabulary().spelling(token) {
                Spelling::Named(rule) => *rule,
                Spelling::Literal(text, ..) => return leaf(request, [text]),
                Spelling::Set(set, _) => return leaf_of_set(request, set.chars()),
            },
            Role::Pattern | Role::Group | Role::Repeat(..) | Role::Except(_) => return Kind::Open,
        };
        let treatment = lesson.meaning.treatment(rule);
        match (pools.get(&rule), request.matched.get(&rule)) {
            _ if treatment == Treatment::Hidden => Kind::Hidden,
            (Some(pool), _) => self.split(request, id, pool),
            (None, Some(texts)) => leaf(request, texts),
            (None, None) if treatment == Treatment::Piece => Kind::Open,
            (None, None) => Kind::Closed,
        }
    }

    fn split(&mut self, request: &TypedRequest, id: NonterminalId, pool: &'a Pool) -> Kind {
        let with_sorts = |text| (text, request.lesson.sorts_of_phrase(text));
        let values: Vec<_> = pool.values().map(with_sorts).collect();
        let sorts = values.iter().flat_map(|(_, sorts)| sorts).copied();
        let kind = Kind::Pooled(sorts.unique().collect());
        self.pooled.insert(id, values);
        kind
    }

    /// Goes through all rules until nothing new is found.
    fn settle(&mut self) -> Result<(), Stop> {
        loop {
            self.pass += 1;
            self.has_grown = false;
            for at in 0..self.closed.len() {
                self.extend_sorts(self.closed[at])?;
            }
            let mut at = 0;
            while let Some(&(id, from)) = self.open_rules.get(at) {
                self.extend_ends(id, from)?;
                at += 1;
            }
            if !self.has_grown {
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
        self.settle()?;
        let before = self.parts.clone();
        self.mark_parts();
        if self.parts != before {
            self.ends.clear();
            self.open_rules.clear();
            self.settle()?;
        }
        Ok(())
    }

    fn mark_parts(&mut self) {
        let nullable = self.cfg.deriving(Terminal::may_be_empty);
        self.parts.clear();
        self.has_parts.clear();
        for head in self.closed.iter().filter(|id| **id != NonterminalId::TOP) {
            for id in self.cfg.productions_of(*head) {
                let passes_on = match self.cfg.production(id).body[..] {
                    [Symbol::Nonterminal(only)] => !matches!(self.kinds[only.index()], Kind::Open),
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
            for end in self.ends_of_production(id, State::default())? {
                let Some((sort, _)) = self.typing.finish(end) else {
                    continue;
                };
                if self.typing.has_signature(end) {
                    self.with_signature.insert(id.index());
                }
                if !self.sorts[head.index()].contains(&sort) {
                    self.sorts[head.index()].push(sort);
                    self.has_grown = true;
                }
            }
        }
        Ok(())
    }

    /// The productions by which `head` can be open.
    pub fn open_productions(&self, head: NonterminalId) -> Vec<ProductionId> {
        let is_open = matches!(self.kinds[head.index()], Kind::Open);
        let all = self.cfg.productions_of(head);
        all.filter(|id| is_open || self.parts[id.index()]).collect()
    }

    fn extend_ends(&mut self, head: NonterminalId, from: State) -> Result<(), Stop> {
        let role = self.cfg.nonterminal(head).role;
        let is_loop = matches!(role, Role::Repeat(Repeat::Star | Repeat::Plus, _));
        loop {
            let mut found = Vec::new();
            for id in self.open_productions(head) {
                found.extend(self.ends_of_production(id, from)?);
            }
            let known = &mut self.ends.entry((head, from)).or_default().states;
            let before = known.len();
            for end in found {
                if !known.contains(&end) {
                    known.push(end);
                }
            }
            let has_grown = known.len() > before;
            self.has_grown |= has_grown;
            if !(has_grown && is_loop) {
                return Ok(());
            }
        }
    }

    /// Where the open `id` leads from `from`, as far as is known, in the order of finding.
    pub fn ends(&mut self, id: NonterminalId, from: State) -> Result<&[State], Stop> {
        let is_rule = matches!(self.cfg.nonterminal(id).role, Role::Rule(_));
        let ends = self.ends.entry((id, from)).or_default();
        let last_pass = std::mem::replace(&mut ends.pass, self.pass);
        if is_rule && last_pass == 0 {
            self.open_rules.push((id, from));
            self.has_grown = true;
        } else if !is_rule && last_pass != self.pass {
            self.extend_ends(id, from)?;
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
        let (kind, id) = self.kind_of(symbol);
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

    /// The kind of `symbol`, and the nonterminal that it is or that spells it.
    fn kind_of(&self, symbol: Symbol) -> (&Kind, NonterminalId) {
        let id = match symbol {
            Symbol::Nonterminal(id) => id,
            Symbol::Terminal(id) => match &self.terminal_kinds[id.index()] {
                Some(kind) => return (kind, NonterminalId::TOP),
                None => self.spelling(id),
            },
        };
        (&self.kinds[id.index()], id)
    }

    pub fn spelling(&self, token: TerminalId) -> NonterminalId {
        let spelling = self.cfg.spellings[token.index()];
        debug_assert!(spelling.is_some(), "every token has a spelling");
        spelling.unwrap_or_default()
    }
}

/// `None` for a token, which is what its spelling is.
fn terminal_kind(request: &TypedRequest, terminal: &Terminal) -> Option<Kind> {
    Some(match terminal {
        Terminal::Tokens(_) => return None,
        Terminal::Eof => Kind::Hidden,
        Terminal::Literal(text, _) => leaf(request, [text]),
        Terminal::Set(set) => leaf_of_set(request, set.chars()),
        Terminal::Pattern(pattern) => {
            let texts = request
                .lesson
                .usual_texts()
                .into_iter()
                .chain([" ".to_owned()]);
            leaf(request, texts.filter(|text| pattern.matches_all_of(text)))
        }
    })
}

fn leaf_of_set(request: &TypedRequest, members: impl Iterator<Item = char>) -> Kind {
    leaf(request, members.take(MOST_SET_MEMBERS).map(String::from))
}

/// The kind of a symbol that has these texts among others.
fn leaf(request: &TypedRequest, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Kind {
    let texts: Vec<_> = texts.into_iter().collect();
    let words = texts.iter().map(|text| text.as_ref().trim());
    if !texts.is_empty() && words.clone().all(str::is_empty) {
        return Kind::Hidden;
    }
    let sorts = words.flat_map(|word| request.lesson.sorts_of(word));
    Kind::Leaf(sorts.unique().collect())
}
