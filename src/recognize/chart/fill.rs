//! Earley's algorithm as a textbook gives it, over the dots of a [`Network`].
//!
//! Each position has a set of items, and each item in turn predicts, scans or completes, as
//! `recognize::earley` describes. Here the origin of an item is still a position, not a row.

use rustc_hash::{FxHashMap, FxHashSet};

use super::network::{AfterDot, ChartRuleId, ChartSymbol, DotId, Network};
use super::{ChartItem, EarleyOperation};
use crate::recognize::input::Input;
use crate::source::{Budget, Limit, Stop};

/// Work is counted in attempts to move a waiting item on, most of which find that it is there
/// already. An item or a set takes memory too, and counts as this many.
const WORK_PER_ITEM: usize = 16;

/// An item without the operation that made it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct DotFrom {
    dot: DotId,
    origin: usize,
}

#[derive(Default)]
pub struct ChartSet {
    pub items: Vec<ChartItem>,
    /// The items, and the forks that led to them.
    seen: FxHashSet<DotFrom>,
    /// For each rule that is wanted here, how the items that want it go on after it.
    waiting: FxHashMap<ChartRuleId, Vec<DotFrom>>,
    /// The rules that end here, each with its origin.
    completed: FxHashSet<(ChartRuleId, usize)>,
}

/// The set at each position of `input`.
pub fn fill(network: &Network, input: Input<'_>, budget: &Budget) -> Result<Vec<ChartSet>, Stop> {
    let mut filling = Filling::new(network, input, budget);
    filling.run(ChartRuleId::START)?;
    Ok(filling.sets)
}

struct Filling<'a> {
    network: &'a Network,
    input: Input<'a>,
    budget: &'a Budget,
    sets: Vec<ChartSet>,
    /// The number of exceptions that this is inside of.
    nesting: usize,
    work: usize,
}

impl<'a> Filling<'a> {
    fn new(network: &'a Network, input: Input<'a>, budget: &'a Budget) -> Self {
        Self {
            network,
            input,
            budget,
            sets: (0..=input.end()).map(|_| ChartSet::default()).collect(),
            nesting: 0,
            work: 0,
        }
    }

    fn run(&mut self, root: ChartRuleId) -> Result<(), Stop> {
        self.predict(root, 0);
        self.work += self.sets.len() * WORK_PER_ITEM;
        for position in 0..self.sets.len() {
            // The set grows while it is worked through.
            let mut done = 0;
            while let Some(&item) = self.sets[position].items.get(done) {
                self.work += WORK_PER_ITEM;
                let items = self.work / WORK_PER_ITEM;
                self.budget.check(Limit::ShownChart, items)?;
                self.process(item, position)?;
                done += 1;
            }
        }
        Ok(())
    }

    fn process(&mut self, item: ChartItem, position: usize) -> Result<(), Stop> {
        let dot = self.network.dot(item.dot);
        let AfterDot::Symbol { wanted, next, .. } = &dot.before else {
            return self.complete(dot.rule, item.origin, position);
        };
        let moved = DotFrom {
            dot: *next,
            origin: item.origin,
        };
        match wanted {
            ChartSymbol::Terminal(terminal) => {
                let input = self.input;
                input.matches(terminal, position, &mut |end| {
                    self.add(end, moved, EarleyOperation::Scan);
                });
            }
            ChartSymbol::Rule(rule) => self.wait_for(*rule, moved, position),
        }
        Ok(())
    }

    fn wait_for(&mut self, rule: ChartRuleId, moved: DotFrom, position: usize) {
        let waiting = self.sets[position].waiting.entry(rule).or_default();
        waiting.push(moved);
        self.predict(rule, position);
        // The rule may have been completed here already, with an empty text.
        if self.sets[position].completed.contains(&(rule, position)) {
            self.add(position, moved, EarleyOperation::Complete);
        }
    }

    fn predict(&mut self, rule: ChartRuleId, origin: usize) {
        for &dot in &self.network.rule(rule).entries {
            self.add(origin, DotFrom { dot, origin }, EarleyOperation::Predict);
        }
    }

    fn complete(&mut self, rule: ChartRuleId, origin: usize, position: usize) -> Result<(), Stop> {
        if let Some(barred) = self.network.rule(rule).barred {
            let is_barred = self.run_right_side(barred, origin, position)?;
            if is_barred {
                return Ok(());
            }
        }
        self.sets[position].completed.insert((rule, origin));
        let waiting = self.sets[origin].waiting.get(&rule).cloned();
        for moved in waiting.unwrap_or_default() {
            self.work += 1;
            self.add(position, moved, EarleyOperation::Complete);
        }
        Ok(())
    }

    /// Whether the right side of an exception matches the text from `start` to `end`. It gets a
    /// chart of its own, which is not shown.
    fn run_right_side(
        &mut self,
        barred: ChartRuleId,
        start: usize,
        end: usize,
    ) -> Result<bool, Stop> {
        let Input::Characters(text, whitespace) = self.input else {
            return Ok(false);
        };
        Limit::Nesting.check(self.nesting + 1)?;
        let input = Input::Characters(&text[start..end], whitespace);
        let mut inner = Filling::new(self.network, input, self.budget);
        inner.nesting = self.nesting + 1;
        inner.work = self.work;
        inner.run(barred)?;
        self.work = inner.work;
        Ok(inner.sets[input.end()].completed.contains(&(barred, 0)))
    }

    /// Adds an item, or at a fork one for each branch, unless the set has it.
    fn add(&mut self, position: usize, item: DotFrom, operation: EarleyOperation) {
        let set = &mut self.sets[position];
        let origin = item.origin;
        let mut open = vec![item.dot];
        while let Some(dot) = open.pop() {
            let is_new = set.seen.insert(DotFrom { dot, origin });
            if !is_new {
                continue;
            }
            match &self.network.dot(dot).before {
                AfterDot::Fork(branches) => open.extend(branches.iter().rev()),
                AfterDot::Symbol { .. } | AfterDot::End => set.items.push(ChartItem {
                    dot,
                    origin,
                    operation,
                }),
            }
        }
    }
}
