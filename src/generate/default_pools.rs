//! Which of a grammar's own pools to use. They are for looks, so they give way before any
//! constraint does, but no more of them than must.
//!
//! A pool makes its rule a leaf. That can stand in the way of a minimum or an inclusion, and it can
//! be just what lets a tree stay under a maximum. So neither all pools nor none need be best, and
//! the sets of pools to leave out are tried one by one, the smallest first.

use std::cmp::Reverse;
use std::sync::Arc;

use super::constraints::{
    EXCLUDE, MAX_DEPTH, MAX_REPETITIONS, MIN_DEPTH, MIN_TOKENS, Refusal, Request,
};
use super::goals::{Goals, preference};
use super::lexicon::{Lexicon, TokenScope};
use super::plan::Plan;
use super::pool::{self, Pool, Pools};
use super::resolve::{Ranges, SearchSpace, check_reachable};
use super::typed::{Refined, TypedRequest};
use crate::grammar::{Role, RuleId};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

/// Every set is tried for up to this many pools. Each set costs its own tables.
const MOST_COMBINED: usize = 6;

/// The pools that may be used, and all else that it takes to make a plan with some of them.
#[derive(Debug)]
pub struct PoolChoices {
    recognizer: Arc<Recognizer>,
    lexicon: Arc<Lexicon>,
    request: Request,
    pub typed: Option<Arc<TypedRequest>>,
    pools: Pools,
    /// The default pools among them that a constraint could gain from leaving out.
    optional: Vec<RuleId>,
    /// Why each of the default pools that are not among them is not.
    notes: Vec<String>,
}

/// A search space, and the default pools that it does without.
struct Trial {
    left_out: Vec<RuleId>,
    space: SearchSpace,
}

/// How far the constraints above the token bounds gave way. The fields go from the most protected
/// down, so the derived order puts the nearer trial first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Shortfall {
    includes: Reverse<(u32, Goals)>,
    repetitions: Option<u32>,
    min_depth: Reverse<u32>,
    max_depth: Option<u32>,
}

impl PoolChoices {
    pub fn new(
        recognizer: &Arc<Recognizer>,
        request: Request,
        mut typed: Option<TypedRequest>,
        mut given: Pools,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let lexicon = Lexicon::new(recognizer, request.rules(EXCLUDE), TokenScope::Used, budget)?;
        let (mut defaults, _) = pool::defaults(recognizer, budget);
        if let Some(typed) = &mut typed {
            typed.settle_pools(recognizer, &given, &mut defaults, budget)?;
        }
        defaults
            .retain(|rule, _| !given.contains_key(rule) && !request.rules(EXCLUDE).contains(rule));
        // An empty pool is how the user turns a default one off.
        given.retain(|_, pool| !pool.groups.is_empty());
        let mut choices = Self {
            recognizer: recognizer.clone(),
            lexicon: Arc::new(lexicon),
            request,
            typed: typed.map(Arc::new),
            pools: given,
            optional: Vec::new(),
            notes: Vec::new(),
        };
        for (rule, pool) in defaults {
            choices.add_default(rule, pool);
        }
        Ok(choices)
    }

    /// Takes in a default pool, unless it could hide an excluded rule.
    fn add_default(&mut self, rule: RuleId, pool: Pool) {
        if is_used(&self.recognizer, rule) {
            if let Some(hidden) = pool.hides(&self.recognizer, self.request.rules(EXCLUDE)) {
                let why = format!(
                    "a value may hold `{}`, which is excluded",
                    self.name(hidden)
                );
                self.notes.push(self.note(rule, &why));
                return;
            }
            if !is_plain_token(&self.recognizer, rule) {
                self.optional.push(rule);
            }
        }
        self.pools.insert(rule, pool);
    }

    /// The search space that comes nearest to the request, and a note on each default pool that it
    /// does without.
    pub fn settle(&self, budget: &Budget) -> Result<(SearchSpace, Vec<String>), Refusal> {
        let mut best: Option<Trial> = None;
        let mut refusal = None;
        let mut is_proven = self.optional.len() <= MOST_COMBINED;
        for left_out in self.sets() {
            let is_first = left_out.is_empty();
            match self.trial(left_out, budget) {
                Ok(trial) => best = Some(nearer(best, trial)),
                Err(fault @ Refusal::Fault(..)) => refusal = Some(fault),
                Err(Refusal::Stop(Stop::Past(..))) if !is_first => is_proven = false,
                Err(stop) => return Err(stop),
            }
            if best.as_ref().is_some_and(Trial::is_met) {
                break;
            }
        }
        let mut best = match (best, refusal) {
            (Some(best), _) => best,
            (None, Some(refusal)) => return Err(refusal),
            (None, None) => self.trial(Vec::new(), budget)?,
        };
        if !is_proven {
            best = self.restore(best, budget)?;
            for conflict in &mut best.space.conflicts {
                conflict.message += " (a better choice among the default pools was not found)";
            }
        }
        let note = |rule: &RuleId| self.note(*rule, "it stands in the way of the constraints");
        let notes = self.notes.iter().cloned();
        let notes = notes.chain(best.left_out.iter().map(note)).collect();
        Ok((best.space, notes))
    }

    /// The values that each bound can take, with whichever default pools that needs.
    pub fn ranges(&self, space: &SearchSpace, budget: &Budget) -> Result<Ranges, Stop> {
        let mut ranges = Ranges::of(space, budget)?;
        for left_out in self.sets() {
            let plan = self.plan(&left_out, budget)?;
            if !plan.pools.keys().eq(space.plan().pools.keys()) {
                ranges.widen(space, plan, budget)?;
            }
        }
        Ok(ranges)
    }

    /// The sets of pools to try to do without, the smallest first. The first is empty.
    fn sets(&self) -> Vec<Vec<RuleId>> {
        let mut sets = vec![Vec::new()];
        if self.optional.len() > MOST_COMBINED {
            sets.extend(self.optional.iter().map(|rule| vec![*rule]));
            sets.push(self.optional.clone());
            return sets;
        }
        for rule in &self.optional {
            for at in 0..sets.len() {
                sets.push([&sets[at][..], &[*rule]].concat());
            }
        }
        sets.sort_by_key(Vec::len);
        sets
    }

    /// Puts back, one at a time, each pool that makes `best` no worse.
    fn restore(&self, mut best: Trial, budget: &Budget) -> Result<Trial, Stop> {
        for rule in best.left_out.clone() {
            let mut left_out = best.left_out.clone();
            left_out.retain(|other| *other != rule);
            if let Ok(trial) = self.trial(left_out, budget) {
                best = nearer(Some(trial), best);
            }
            budget.poll()?;
        }
        Ok(best)
    }

    /// Whether the start rule has a text of a type that will do, whatever else is asked.
    pub fn has_typed_text(&self, budget: &Budget) -> Result<bool, Stop> {
        let plan = self.plan(&[], budget)?;
        Ok(plan.refined().is_none_or(Refined::has_text))
    }

    fn plan(&self, left_out: &[RuleId], budget: &Budget) -> Result<Arc<Plan>, Stop> {
        let mut pools = self.pools.clone();
        pools.retain(|rule, _| !left_out.contains(rule));
        let plan = Plan::new(
            self.recognizer.clone(),
            self.lexicon.clone(),
            pools,
            self.request.rules(EXCLUDE).to_vec(),
            self.typed.clone(),
            budget,
        );
        plan.map(Arc::new)
    }

    fn trial(&self, left_out: Vec<RuleId>, budget: &Budget) -> Result<Trial, Refusal> {
        let plan = self.plan(&left_out, budget)?;
        check_reachable(&plan, &self.request)?;
        let space = SearchSpace::new(&plan, &self.request, budget)?;
        Ok(Trial { left_out, space })
    }

    fn name(&self, rule: RuleId) -> &str {
        &self.recognizer.grammar.rule(rule).name
    }

    fn note(&self, rule: RuleId, why: &str) -> String {
        format!(
            "the default pool of `{}` is not used: {why}",
            self.name(rule)
        )
    }
}

impl Trial {
    fn is_met(&self) -> bool {
        self.space.conflicts.is_empty()
    }

    fn shortfall(&self) -> Shortfall {
        let granted = &self.space.granted;
        Shortfall {
            includes: Reverse(preference(self.space.includes)),
            repetitions: granted.bound(MAX_REPETITIONS),
            min_depth: Reverse(granted.least(MIN_DEPTH)),
            max_depth: granted.bound(MAX_DEPTH),
        }
    }

    /// How far the token bounds gave way.
    fn token_shortfall(&self) -> u32 {
        match (&self.space.token_gap, self.space.granted.bound(MIN_TOKENS)) {
            (Some(gap), Some(granted)) => gap.distance_to(granted),
            _ => 0,
        }
    }

    /// Makes the warning on tokens hold for the trees of `other` too.
    fn merge_token_gap(&mut self, other: &Self) {
        let (Some(gap), Some(other)) = (&mut self.space.token_gap, &other.space.token_gap) else {
            return;
        };
        gap.merge(other);
        let mut conflicts = self.space.conflicts.iter_mut();
        let own = conflicts.find(|conflict| conflict.constraint >= MIN_TOKENS);
        if let Some((own, merged)) = own.zip(gap.conflict()) {
            own.message = merged.message;
        }
    }
}

/// The trial in which the constraints give way less, or the first if they give way alike.
fn nearer(first: Option<Trial>, mut second: Trial) -> Trial {
    let Some(mut first) = first else {
        return second;
    };
    if first.shortfall() == second.shortfall() {
        first.merge_token_gap(&second);
        second.merge_token_gap(&first);
    }
    let rank = |trial: &Trial| (trial.shortfall(), trial.token_shortfall());
    if rank(&second) < rank(&first) {
        second
    } else {
        first
    }
}

/// Whether the start rule leads to `rule`.
fn is_used(recognizer: &Recognizer, rule: RuleId) -> bool {
    let vocabulary = recognizer.grammar.vocabulary();
    let mut nonterminals = recognizer.cfg.nonterminals.iter();
    nonterminals.any(|nonterminal| match nonterminal.role {
        Role::Rule(own) => own == rule,
        Role::Token(token) => vocabulary.rule_of(token) == Some(rule),
        _ => false,
    })
}

/// Whether `rule` is a token with no rule beneath it, so that its pool can hinder no constraint.
fn is_plain_token(recognizer: &Recognizer, rule: RuleId) -> bool {
    let grammar = &recognizer.grammar;
    let is_token = recognizer.lexer.is_some() && grammar.vocabulary().named(rule).is_some();
    let is_lexeme = recognizer.lexemes.are_tokens() && grammar.is_lexeme(rule);
    (is_token || is_lexeme) && grammar.references().successors(rule.index()).len() == 0
}
