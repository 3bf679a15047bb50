//! From what was asked to bounds that some tree meets, giving way in order and by as little as
//! possible.
//!
//! The constraints are settled from the most protected down. Each is put to the feasibility tables
//! together with those before it, and if no tree is left, it moves to the nearest value that has
//! one. `depth` does so for the inclusions, the repetitions and the depth, and then `tokens` for
//! the number of tokens. A bound that the user set leaves a [`Conflict`] when it moves, and a
//! default moves silently. A constraint that the tables do not know is passed on as it is.

mod bisect;
mod depth;
mod gap;
mod no_text;
mod ranges;
mod tokens;

use std::sync::Arc;

use self::gap::TokenGap;
pub use self::no_text::check_reachable;
pub use self::ranges::{Range, Ranges};
use super::constraints::{
    Asked, Conflict, ConstraintRef, EXCLUDE, INCLUDE, MAX_REPETITIONS, MIN_DEPTH, MIN_TOKENS,
    Refusal, Request,
};
use super::costs::{Cost, LEAF};
use super::feasible::Feasibility;
use super::goals::{DEEP, Goals};
use super::plan::Plan;
use crate::grammar::RuleId;
use crate::source::words::listed;
use crate::source::{Budget, Limit, Stop};

/// The documented default of `--max-repetitions`.
const DEFAULT_REPETITIONS: u32 = 20;

/// Bounds that at least one tree meets, and the tables to find all such trees with.
#[derive(Debug)]
pub struct SearchSpace {
    pub tables: Feasibility,
    pub includes: Goals,
    pub min_depth: u32,
    pub max_depth: u32,
    pub repetitions: u32,
    /// The numbers of tokens to draw from, if they are bounded at all.
    pub token_counts: Vec<u32>,
    /// Whether trees with more tokens than any of those would do as well.
    pub has_longer: bool,
    pub conflicts: Vec<Conflict>,
    /// What the conflict on tokens was worded from, if there is one.
    pub token_gap: Option<TokenGap>,
    /// The request, with the bounds that gave way moved.
    pub granted: Request,
}

impl SearchSpace {
    pub fn new(plan: &Arc<Plan>, request: &Request, budget: &Budget) -> Result<Self, Refusal> {
        let mut resolver = Resolver::new(plan.clone(), request, budget);
        resolver.settle_depth()?;
        let lengths = resolver.settle_tokens()?;
        // This also leaves the tables filled for the final bounds, as the sampler needs them.
        let cost = resolver.cost_in_bounds()?;
        budget.check(Limit::OutputSteps, (cost.size / LEAF) as usize)?;
        Ok(Self {
            tables: resolver.tables,
            includes: resolver.includes,
            min_depth: resolver.granted.least(MIN_DEPTH),
            max_depth: resolver.max_depth,
            repetitions: lengths.repetitions,
            token_counts: lengths.token_counts,
            has_longer: lengths.has_longer,
            conflicts: resolver.conflicts,
            token_gap: resolver.token_gap,
            granted: resolver.granted,
        })
    }

    pub fn plan(&self) -> &Plan {
        &self.tables.plan
    }

    /// The goals of a whole tree.
    pub fn goals(&self) -> Goals {
        self.includes | if self.min_depth > 0 { DEEP } else { 0 }
    }
}

/// A request while it is being settled.
struct Resolver<'a> {
    tables: Feasibility,
    budget: &'a Budget,
    /// The included rules that are kept.
    includes: Goals,
    granted: Request,
    conflicts: Vec<Conflict>,
    token_gap: Option<TokenGap>,
    /// The maximum depth in force, whether the user set it or not.
    max_depth: u32,
}

impl<'a> Resolver<'a> {
    fn new(plan: Arc<Plan>, request: &Request, budget: &'a Budget) -> Self {
        // Tokens are not told apart until they have to be, which is much cheaper.
        let tables = Feasibility::new(plan, request.rules(INCLUDE).to_vec(), 0);
        Self {
            includes: tables.all_includes(),
            tables,
            budget,
            granted: request.clone(),
            conflicts: Vec::new(),
            token_gap: None,
            max_depth: 0,
        }
    }

    /// The cost of the trees with the included rules whose depth is within `min..=max`.
    fn cost(&mut self, min: u32, max: u32) -> Result<Cost, Stop> {
        self.tables.prepare(min, max, self.includes, self.budget)
    }

    /// The same for the depths that are in force.
    fn cost_in_bounds(&mut self) -> Result<Cost, Stop> {
        self.cost(self.granted.least(MIN_DEPTH), self.max_depth)
    }

    /// The fewest repetitions of such a tree, if there is one.
    fn fewest_repetitions(&mut self, min: u32, max: u32) -> Result<Option<u32>, Stop> {
        let cost = self.cost(min, max)?;
        Ok(self.tables.profiles.repetitions(cost, None))
    }

    /// Whether there is such a tree within the repetitions that the user allows.
    fn has_tree(&mut self, min: u32, max: u32) -> Result<bool, Stop> {
        let needed = self.fewest_repetitions(min, max)?;
        Ok(needed.is_some_and(|needed| self.allows(needed)))
    }

    fn allows(&self, repetitions: u32) -> bool {
        let most = self.granted.bound(MAX_REPETITIONS);
        most.is_none_or(|most| repetitions <= most)
    }

    /// The repetition budget where a tree takes at least `needed`. A default that has to stretch
    /// gets some to spare, or every tree would be an extreme one.
    fn repetition_budget(&self, needed: u32) -> u32 {
        match self.granted.bound(MAX_REPETITIONS) {
            Some(asked) => asked,
            None if needed <= DEFAULT_REPETITIONS => DEFAULT_REPETITIONS,
            None => needed + DEFAULT_REPETITIONS.max(self.granted.least(MIN_TOKENS)),
        }
    }

    /// Records that `constraint` gives way. `what` goes on from the subject: `needs depth 3`.
    fn add_conflict(&mut self, constraint: ConstraintRef, what: &str) {
        let message = format!("{} {what}", self.subject(constraint));
        self.conflicts.push(Conflict {
            constraint,
            message,
        });
    }

    /// The start rule with the constraints that outrank `constraint`, as in
    /// `` `s` with `t` and depth 2 or more and without `u` ``.
    fn subject(&self, constraint: ConstraintRef) -> String {
        let plan = &self.tables.plan;
        let granted = &self.granted;
        let name = |rule: &RuleId| plan.quoted_name(*rule);
        let mut with: Vec<String> = granted.rules(INCLUDE).iter().map(name).collect();
        for (other, asked) in granted.iter() {
            if let Asked::Bound(bound, value) = asked
                && other < constraint
                && other.is_known_to_tables()
                && !bound.is_default(value)
            {
                with.push(other.in_words(value));
            }
        }
        let mut clauses = Vec::new();
        if !with.is_empty() {
            clauses.push(format!(" with {}", listed(with, "and")));
        }
        if !granted.rules(EXCLUDE).is_empty() {
            let without = listed(granted.rules(EXCLUDE).iter().map(name), "and");
            clauses.push(format!(" without {without}"));
        }
        plan.subject() + &clauses.join(" and")
    }
}
