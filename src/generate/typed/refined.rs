//! A grammar refined by type: a copy of each rule for each sort that it is used with.
//!
//! `sum: sum '+' product | product` becomes, among others,
//!
//! ```text
//! sum·float: sum·int '+' product·float | sum·float '+' product·int | … | product·float
//! ```
//!
//! The copies are added to the recognizer's own productions, which keep their numbers. So a step of
//! the parser means the same here, and a copy has the role and the span of its *origin*. Only the
//! top nonterminal changes: it leads to the copies, by a production for each type of result.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::TypedRequest;
use super::reach::{Reach, Use, Way};
use crate::generate::pool::{Pool, Pools};
use crate::grammar::{Cfg, NonterminalId, Production, ProductionId, Role, RuleId, Symbol};
use crate::meaning::{ANY_NAME, Appeal, DEFINITION, FaultKind, Sort, State, USUAL};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

/// The share of a production that is the only copy of its origin. It is large enough to be divided.
const WHOLE_SHARE: u64 = 1024;

/// In a program a variable is so many times less likely, except where a signature asks for a name.
const RARITY_IN_PROGRAM: u64 = 8;

#[derive(Debug)]
pub struct Refined {
    pub cfg: Cfg,
    /// The origin of each nonterminal and production. That of an original is itself.
    origins: Vec<NonterminalId>,
    production_origins: Vec<ProductionId>,
    /// For each production, its part of the odds that its origin would have.
    shares: Vec<u64>,
    may_fail: Vec<bool>,
    /// The part of a pool that each pooled copy has.
    pools: FxHashMap<NonterminalId, Pool>,
    /// Whether a text can hold definitions, and so must define all that it uses.
    pub is_program: bool,
    /// Whether a text may have a variable whose value has to be drawn.
    pub draws_values: bool,
}

/// Makes the copies that the start rule leads to.
struct Copier<'a> {
    original: &'a Cfg,
    request: &'a TypedRequest,
    pools: &'a Pools,
    reach: Reach<'a>,
    refined: Refined,
    copies: FxHashMap<(Symbol, Use), Symbol>,
    /// The copies that have no productions yet.
    pending: Vec<(NonterminalId, Use)>,
    ways: FxHashMap<(ProductionId, State), Vec<Way>>,
    /// The pooled copies that stand for a value, and hold only variables that are not given.
    variables: Vec<NonterminalId>,
}

impl Refined {
    pub fn new(
        recognizer: &Recognizer,
        request: &TypedRequest,
        pools: &Pools,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let original = &recognizer.cfg;
        let productions = original.productions.len();
        let mut copier = Copier {
            original,
            request,
            pools,
            reach: Reach::new(recognizer, request, pools, budget)?,
            refined: Self {
                cfg: original.clone(),
                origins: (0..original.nonterminals.len())
                    .map(NonterminalId::at)
                    .collect(),
                production_origins: (0..productions).map(ProductionId::at).collect(),
                shares: vec![WHOLE_SHARE; productions],
                may_fail: vec![false; productions],
                pools: FxHashMap::default(),
                is_program: false,
                draws_values: false,
            },
            copies: FxHashMap::default(),
            pending: Vec::new(),
            ways: FxHashMap::default(),
            variables: Vec::new(),
        };
        copier.fill_top()?;
        while let Some((copy, used)) = copier.pending.pop() {
            copier.fill(copy, used)?;
        }
        if copier.refined.is_program {
            copier.mark_variables_as_risks();
        }
        Ok(copier.refined)
    }

    /// Whether the start rule has any text of a type that will do.
    pub fn has_text(&self) -> bool {
        self.cfg.productions_of(NonterminalId::TOP).len() > 0
    }

    pub fn origin(&self, id: NonterminalId) -> NonterminalId {
        self.origins[id.index()]
    }

    pub fn production_origin(&self, id: ProductionId) -> ProductionId {
        self.production_origins[id.index()]
    }

    /// A set of the recognizer's nonterminals, with their copies.
    pub fn with_copies(&self, originals: &FixedBitSet) -> FixedBitSet {
        let mut all = FixedBitSet::with_capacity(self.origins.len());
        all.extend(
            self.origins
                .iter()
                .positions(|origin| originals[origin.index()]),
        );
        all
    }

    pub fn share(&self, id: ProductionId) -> u64 {
        self.shares[id.index()]
    }

    pub fn may_fail(&self, id: ProductionId) -> bool {
        self.may_fail[id.index()]
    }

    pub fn has_risks(&self) -> bool {
        self.may_fail.contains(&true)
    }

    /// Whether some copy of the pooled `rule` has this value.
    pub fn has_value(&self, rule: RuleId, value: &str) -> bool {
        let mut parts = self.pools.iter();
        parts.any(|(id, part)| {
            self.cfg.nonterminal(*id).owner == rule && part.tokens_of(value).is_some()
        })
    }

    pub fn pool(&self, id: NonterminalId) -> Option<&Pool> {
        self.pools.get(&id)
    }
}

impl Copier<'_> {
    /// The ways through `id` from `from` that `keep` keeps, with the appeal that it gives them.
    fn ways(
        &mut self,
        id: ProductionId,
        from: State,
        keep: impl Fn(&Way) -> Option<Appeal>,
    ) -> Result<Vec<(ProductionId, Way)>, Stop> {
        if !self.ways.contains_key(&(id, from)) {
            let ways = self.reach.ways(id, from)?;
            self.ways.insert((id, from), ways);
        }
        let kept = |way: &Way| {
            let appeal = keep(way)?;
            Some((
                id,
                Way {
                    appeal,
                    ..way.clone()
                },
            ))
        };
        Ok(self.ways[&(id, from)].iter().filter_map(kept).collect())
    }

    /// The odds of each sort that a whole text may have.
    fn results(&self) -> Vec<(Sort, u64)> {
        let lesson = &self.request.lesson;
        let aim = &self.request.aim;
        let is_faulty = aim.fault == Some(FaultKind::Type);
        let sorts = self.reach.sorts[NonterminalId::TOP.index()].iter();
        let named =
            sorts.filter_map(|sort| Some((*sort, lesson.typing.type_of_letter(sort.letter)?)));
        let possible =
            named.filter(|(sort, name)| sort.is_faulty == is_faulty && *name != ANY_NAME);
        let among = |names: &[String]| -> Vec<(Sort, u64)> {
            let own = possible
                .clone()
                .filter(|(_, name)| names.iter().any(|own| own == name));
            own.map(|(sort, name)| (sort, lesson.meaning.odds_of(name)))
                .collect()
        };
        if !aim.types.is_empty() {
            return among(&aim.types);
        }
        let usual = lesson.meaning.usual_types(self.original.start);
        let all: Vec<String> = lesson.meaning.types().map(str::to_owned).collect();
        let names = possible.clone().map(|(_, name)| name.to_owned());
        let definitions: Vec<String> = names.filter(|name| name.starts_with(DEFINITION)).collect();
        let choices = [among(usual), among(&all), among(&definitions)];
        choices
            .into_iter()
            .find(|own| !own.is_empty())
            .unwrap_or_default()
    }

    fn fill_top(&mut self) -> Result<(), Stop> {
        let typing = &self.request.lesson.typing;
        let results = self.results();
        let odds = |way: &Way| {
            let (sort, _) = typing.finish(way.end)?;
            let (_, odds) = results.iter().find(|(own, _)| *own == sort)?;
            Some(Appeal {
                odds: *odds,
                may_fail: false,
            })
        };
        let mut ways = Vec::new();
        for id in self.original.productions_of(NonterminalId::TOP) {
            ways.extend(self.ways(id, State::default(), odds)?);
        }
        self.set_productions(NonterminalId::TOP, ways);
        Ok(())
    }

    fn fill(&mut self, copy: NonterminalId, used: Use) -> Result<(), Stop> {
        let origin = self.refined.origin(copy);
        let ways = match used {
            Use::Closed(sort) => self.closed_ways(origin, sort)?,
            Use::Open(from, to) => self.open_ways(origin, from, to)?,
            Use::Pooled(sort) => {
                self.set_pool(copy, sort);
                self.unchanged_ways(origin)
            }
            Use::Unchanged => self.unchanged_ways(origin),
        };
        self.set_productions(copy, ways);
        Ok(())
    }

    /// A copy with a pool is never expanded, but its productions tell the odds what it is like.
    fn unchanged_ways(&self, origin: NonterminalId) -> Vec<(ProductionId, Way)> {
        let unchanged = |id: ProductionId| Way {
            uses: vec![Use::Unchanged; self.original.production(id).body.len()],
            end: State::default(),
            appeal: Appeal::PLAIN,
        };
        let all = self.original.productions_of(origin);
        all.map(|id| (id, unchanged(id))).collect()
    }

    fn closed_ways(
        &mut self,
        origin: NonterminalId,
        sort: Sort,
    ) -> Result<Vec<(ProductionId, Way)>, Stop> {
        let typing = &self.request.lesson.typing;
        let name = typing.type_of_letter(sort.letter);
        self.refined.is_program |= name.is_some_and(|own| own.starts_with(DEFINITION));
        let concludes = |way: &Way| {
            let (_, appeal) = typing.finish(way.end).filter(|(own, _)| *own == sort)?;
            Some(way.appeal.and(appeal))
        };
        let mut ways = Vec::new();
        for id in self.original.productions_of(origin) {
            ways.extend(self.ways(id, State::default(), concludes)?);
        }
        Ok(ways)
    }

    fn open_ways(
        &mut self,
        origin: NonterminalId,
        from: State,
        to: State,
    ) -> Result<Vec<(ProductionId, Way)>, Stop> {
        // The plan has no cycles but through rules and of a loop to itself. So the rounds of a loop
        // go through the states only in the order in which those were found.
        let found = self.reach.ends(origin, from)?.to_vec();
        let place = |state: State| found.iter().position(|own| *own == state);
        let mut ways = Vec::new();
        for id in self.reach.open_productions(origin) {
            let is_round = self.original.repeats(id);
            let goes_on = |way: &Way| match way.uses.first() {
                Some(Use::Open(_, before)) if is_round => place(*before) <= place(to),
                _ => true,
            };
            let arrives = |way: &Way| (way.end == to && goes_on(way)).then_some(way.appeal);
            ways.extend(self.ways(id, from, arrives)?);
        }
        Ok(ways)
    }

    fn set_pool(&mut self, copy: NonterminalId, sort: Sort) {
        let origin = self.refined.origin(copy);
        let values = self.reach.kinds.pooled[&origin].iter();
        let own = values.filter(|(_, sorts)| sorts.contains(&sort));
        let own: Vec<&str> = own.map(|(text, _)| *text).collect();
        let lesson = &self.request.lesson;
        let is_drawn = |text: &&str| {
            lesson.type_of_variable(text).is_some() && lesson.given.get(text).is_none()
        };
        self.refined.draws_values |= own.iter().any(is_drawn);
        let type_name = lesson.typing.type_of_letter(sort.letter);
        if type_name.is_some_and(|name| name != ANY_NAME) && own.iter().all(is_drawn) {
            self.variables.push(copy);
        }
        let whole = &self.pools[&self.original.nonterminal(origin).owner];
        self.refined.pools.insert(copy, whole.part(own));
    }

    /// A program may define no variable of the type, and a long one would nearly always fail so.
    fn mark_variables_as_risks(&mut self) {
        let cfg = &self.refined.cfg;
        let spelling = |symbol: &Symbol| match *symbol {
            Symbol::Nonterminal(id) => Some(id),
            Symbol::Terminal(token) => *cfg.spellings.get(token.index())?,
        };
        for (at, production) in cfg.productions.iter().enumerate() {
            let mut used = production.body.iter().filter_map(spelling);
            if used.any(|id| self.variables.contains(&id)) {
                self.refined.may_fail[at] = true;
                self.refined.shares[at] = self.refined.shares[at].div_ceil(RARITY_IN_PROGRAM);
            }
        }
    }

    /// Gives `head` a production for each way. The copies of one origin share its odds.
    fn set_productions(&mut self, head: NonterminalId, ways: Vec<(ProductionId, Way)>) {
        let mut productions = Vec::new();
        for alike in ways.chunk_by(|a, b| a.0 == b.0) {
            let odds = || alike.iter().map(|(_, way)| way.appeal.odds);
            let best = odds().max().unwrap_or(USUAL);
            let all: u64 = odds().sum();
            for (id, way) in alike {
                let share = WHOLE_SHARE * way.appeal.odds * best / (all * USUAL).max(1);
                self.refined.shares.push(share.max(1));
                self.refined.may_fail.push(way.appeal.may_fail);
                self.refined.production_origins.push(*id);
                productions.push(self.production(head, *id, way));
            }
        }
        self.refined.cfg.replace_productions(head, productions);
    }

    fn production(&mut self, head: NonterminalId, id: ProductionId, way: &Way) -> Production {
        let origin = self.original.production(id);
        let uses = origin.body.iter().zip_eq(&way.uses);
        Production {
            head,
            body: uses.map(|(own, used)| self.copy(*own, *used)).collect(),
            ..origin.clone()
        }
    }

    /// The copy of `symbol` for this use, which is made if there is none.
    fn copy(&mut self, symbol: Symbol, used: Use) -> Symbol {
        if used == Use::Unchanged {
            return symbol;
        }
        if let Some(copy) = self.copies.get(&(symbol, used)) {
            return *copy;
        }
        let copy = match symbol {
            Symbol::Nonterminal(origin) => Symbol::Nonterminal(self.add_copy(origin, used)),
            Symbol::Terminal(token) => {
                let spelling = self.add_copy(self.reach.kinds.spelling(token), used);
                Symbol::Terminal(self.refined.cfg.add_respelled(token, spelling))
            }
        };
        self.copies.insert((symbol, used), copy);
        copy
    }

    fn add_copy(&mut self, origin: NonterminalId, used: Use) -> NonterminalId {
        debug_assert!(self.original.nonterminal(origin).role != Role::Pattern);
        let copy = self.refined.cfg.add_copy(origin);
        self.refined.origins.push(origin);
        self.pending.push((copy, used));
        copy
    }
}
