//! Settles the constraints that outrank the number of tokens: the inclusions, the repetitions, the
//! minimum depth and the maximum depth, in this order.

use super::Resolver;
use super::bisect::least_depth;
use super::no_text::no_text;
use crate::generate::constraints::{INCLUDE, MAX_DEPTH, MAX_REPETITIONS, MIN_DEPTH, Refusal};
use crate::generate::feasible::UNBOUNDED;
use crate::generate::goals::{preference, subsets};
use crate::grammar::NonterminalId;
use crate::source::Stop;
use crate::source::words::counted;

/// The documented default of `--max-depth`.
const DEFAULT_DEPTH: u32 = 20;

/// The default grows to this at most for the sake of unused rules. A long chain of rules is no
/// reason to go ever deeper.
const MOST_DEFAULT_DEPTH: u32 = 4 * DEFAULT_DEPTH;

/// The default grows by this much at a time, as each try goes through all rules.
const DEFAULT_DEPTH_STEP: u32 = 2;

impl Resolver<'_> {
    pub(super) fn settle_depth(&mut self) -> Result<(), Refusal> {
        self.max_depth = match self.granted.bound(MAX_DEPTH) {
            Some(asked) => asked,
            None => self.default_depth()?.max(self.granted.least(MIN_DEPTH)),
        };
        if self.has_tree(self.granted.least(MIN_DEPTH), self.max_depth)? {
            return Ok(());
        }
        self.settle_includes()?;
        self.settle_repetitions()?;
        self.settle_min_depth()?;
        self.settle_max_depth()?;
        Ok(())
    }

    /// The default maximum. A grammar needs more if most of its rules could not be used in less.
    fn default_depth(&mut self) -> Result<u32, Stop> {
        let plan = &self.tables.plan;
        let distances = plan.distances(|id| !plan.is_barred(id) && plan.pool(id).is_none());
        let mut depth = DEFAULT_DEPTH;
        while depth < MOST_DEFAULT_DEPTH {
            self.cost(0, depth)?;
            if self.half_the_rules_fit(&distances, depth) || self.tables.is_settled() {
                break;
            }
            depth += DEFAULT_DEPTH_STEP;
        }
        Ok(depth)
    }

    /// Whether half the parser rules have room for a tree within `depth`, beneath the fewest rule
    /// nodes that can be above them. `distances` has those.
    fn half_the_rules_fit(&self, distances: &[Option<u32>], depth: u32) -> bool {
        let plan = &self.tables.plan;
        let mut fitting = 0;
        let mut all = 0;
        for (at, distance) in distances.iter().enumerate() {
            let id = NonterminalId::at(at);
            let is_parser_rule = !plan.lexical[at] && plan.rule(id).is_some();
            let Some(distance) = distance.filter(|_| is_parser_rule) else {
                continue;
            };
            all += 1;
            let levels = self.tables.fewest_levels(plan.node(id));
            if levels.is_some_and(|levels| distance + levels <= depth + 1) {
                fitting += 1;
            }
        }
        fitting * 2 >= all
    }

    /// Keeps as many of the included rules as one tree can have, the first given first.
    fn settle_includes(&mut self) -> Result<(), Refusal> {
        let mut possible = Vec::new();
        for set in subsets(self.includes) {
            let cost = self.tables.prepare(0, UNBOUNDED, set, self.budget)?;
            if cost.exists() {
                possible.push(set);
            }
        }
        let best = possible.into_iter().max_by_key(|set| preference(*set));
        self.includes = best.ok_or_else(|| no_text(&self.tables.plan))?;

        let mut dropped = Vec::new();
        let mut kept = Vec::new();
        for (bit, &rule) in self.tables.includes.iter().enumerate() {
            if self.includes & (1 << bit) != 0 {
                kept.push(rule);
            } else {
                dropped.push(self.tables.plan.quoted_name(rule));
            }
        }
        self.granted.set_rules(INCLUDE, kept);
        for name in dropped {
            let what = format!("has no tree with {name} in it; leave that rule out");
            self.add_conflict(INCLUDE, &what);
        }
        Ok(())
    }

    fn settle_repetitions(&mut self) -> Result<(), Stop> {
        let needed = self.fewest_repetitions(0, UNBOUNDED)?;
        if let Some(needed) = needed
            && let Some(asked) = self.granted.bound(MAX_REPETITIONS)
            && needed > asked
        {
            let repetitions = counted(needed as usize, "repetition");
            let what = format!("needs {repetitions} or more; the maximum is {asked}");
            self.add_conflict(MAX_REPETITIONS, &what);
            self.granted.set_bound(MAX_REPETITIONS, Some(needed));
        }
        Ok(())
    }

    fn settle_min_depth(&mut self) -> Result<(), Stop> {
        let asked = self.granted.least(MIN_DEPTH);
        if self.has_tree(asked, UNBOUNDED)? {
            return Ok(());
        }
        let is_deepest = |depth| Ok(depth >= asked || !self.has_tree(depth + 1, UNBOUNDED)?);
        let reached = least_depth(0, is_deepest)?;
        let what = format!("reaches depth {reached} at most; the minimum is {asked}");
        self.add_conflict(MIN_DEPTH, &what);
        self.granted.set_bound(MIN_DEPTH, Some(reached));
        Ok(())
    }

    fn settle_max_depth(&mut self) -> Result<(), Stop> {
        let min = self.granted.least(MIN_DEPTH);
        let needed = least_depth(self.max_depth, |max| self.has_tree(min, max))?;
        self.max_depth = needed;
        let Some(asked) = self
            .granted
            .bound(MAX_DEPTH)
            .filter(|asked| *asked < needed)
        else {
            return Ok(());
        };
        // There may be trees on both sides of the range of depths, and none within it.
        let what = if min > 0 && self.has_tree(0, asked)? {
            format!("has no tree shallower than {needed}; the maximum is {asked}")
        } else {
            format!("needs depth {needed} or more; the maximum is {asked}")
        };
        self.add_conflict(MAX_DEPTH, &what);
        self.granted.set_bound(MAX_DEPTH, Some(needed));
        Ok(())
    }
}
