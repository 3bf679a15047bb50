//! The values that each bound can take, which the workbench shows beside its form.

use std::sync::Arc;

use super::bisect::least_depth;
use super::tokens::{is_widest, too_many_tokens};
use super::{Resolver, SearchSpace};
use crate::generate::feasible::UNBOUNDED;
use crate::generate::plan::Plan;
use crate::source::{Budget, Stop};

/// How far above the least value of a range its greatest is looked for. No exercise is larger.
const REACH: u32 = 200;

/// The values of each bound with which the more protected constraints can hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ranges {
    /// The depths of the trees that meet the inclusions, the exclusions and the repetition budget.
    pub depth: Range,
    /// The repetition budgets with which the inclusions and exclusions can hold.
    pub repetitions: Range,
    /// The numbers of tokens of the trees that meet all other constraints.
    pub tokens: Range,
}

/// The least and the greatest value that works. Not every value between them need work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Range {
    /// The least value.
    pub least: u64,
    /// The greatest value; `None` if there is none, or if it is more than about 200 above the
    /// least.
    pub most: Option<u64>,
}

/// Which ends of a range are to be found. The greatest value takes by far the most work.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ends {
    Both,
    Least,
}

impl Range {
    /// The ends that another plan could still move.
    fn open_ends(self) -> Ends {
        match self.most {
            Some(_) => Ends::Both,
            None => Ends::Least,
        }
    }

    fn new(least: u32, most: Option<u32>) -> Self {
        Self {
            least: least.into(),
            most: most.map(u64::from),
        }
    }

    /// Takes in the values of `other`.
    fn widen(&mut self, other: Option<Self>) {
        if let Some(other) = other {
            self.least = self.least.min(other.least);
            self.most = self.most.zip(other.most).map(|(own, other)| own.max(other));
        }
    }
}

impl Ranges {
    pub(in crate::generate) fn of(space: &SearchSpace, budget: &Budget) -> Result<Self, Stop> {
        let mut resolver = Resolver::new(space.tables.plan.clone(), &space.granted, budget);
        // A search space has a tree, so a range is only missing if that is too large to measure.
        Ok(Self {
            repetitions: resolver.repetition_range()?.ok_or_else(too_many_tokens)?,
            depth: resolver
                .depth_range(Ends::Both)?
                .ok_or_else(too_many_tokens)?,
            tokens: resolver
                .token_range(Ends::Both)?
                .ok_or_else(too_many_tokens)?,
        })
    }

    /// Takes in the values with which the constraints of `space` hold under another plan.
    pub(in crate::generate) fn widen(
        &mut self,
        space: &SearchSpace,
        plan: Arc<Plan>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut resolver = Resolver::new(plan, &space.granted, budget);
        self.repetitions.widen(resolver.repetition_range()?);
        self.depth
            .widen(resolver.depth_range(self.depth.open_ends())?);
        self.tokens
            .widen(resolver.token_range(self.tokens.open_ends())?);
        Ok(())
    }
}

impl Resolver<'_> {
    fn repetition_range(&mut self) -> Result<Option<Range>, Stop> {
        let least = self.fewest_repetitions(0, UNBOUNDED)?;
        Ok(least.map(|least| Range::new(least, None)))
    }

    fn depth_range(&mut self, ends: Ends) -> Result<Option<Range>, Stop> {
        if !self.has_tree(0, UNBOUNDED)? {
            return Ok(None);
        }
        let least = least_depth(0, |max| self.has_tree(0, max))?;
        if ends == Ends::Least || self.has_tree(least + REACH, UNBOUNDED)? {
            return Ok(Some(Range::new(least, None)));
        }
        let is_deepest = |depth| Ok(!self.has_tree(depth + 1, UNBOUNDED)?);
        let most = least_depth(least, is_deepest)?;
        Ok(Some(Range::new(least, Some(most))))
    }

    fn token_range(&mut self, ends: Ends) -> Result<Option<Range>, Stop> {
        let mut window = if ends == Ends::Both { REACH } else { 1 };
        loop {
            self.set_window(window);
            let counts = self.token_counts(self.deepest_allowed())?;
            if let Some(least) = counts.numbers().next() {
                let most = counts.numbers().next_back().filter(|_| !counts.has_longer);
                return Ok(Some(Range::new(least, most)));
            }
            // The shortest trees may all take more repetitions than are allowed.
            if !counts.has_longer || is_widest(window) {
                return Ok(None);
            }
            window *= 2;
        }
    }
}
