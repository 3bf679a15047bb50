//! Which trees exist: for each operation, depth and set of goals, what they cost.
//!
//! The tables are filled one level of depth after another, and only where an operand has changed.
//! `plain` has the trees of at most so many levels. `deep` has those of at least so many, and at most
//! `slack` more; in a sequence, one side is deep and the other plain.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::costs::{Cost, Profiles};
use super::plan::{LEAF, NodeId, Op, Plan};
use crate::grammar::RuleId;
use crate::source::{Budget, Limit, Stop};

/// A bit for each included rule, and [`DEEP`].
pub type Goals = u16;

/// The goal of reaching the minimum depth.
pub const DEEP: Goals = 1 << 8;

/// A number of levels that bounds nothing.
pub const UNBOUNDED: u32 = u32::MAX / 2;

/// Each subset of `mask`, from the whole down to the empty one.
pub fn subsets(mask: Goals) -> impl Iterator<Item = Goals> {
    std::iter::successors(Some(mask), move |subset| {
        subset.checked_sub(1).map(|lower| lower & mask)
    })
}

/// One cost for each set of included rules: that of the trees which have at least those.
#[derive(Clone, Copy, Debug, Default)]
struct Table {
    start: u32,
    /// The rules that some tree has.
    some: Goals,
    /// The rules that make no difference to any cost.
    free: Goals,
}

/// For each operation, its table from each level on at which it changed.
#[derive(Debug)]
struct Layers {
    changes: Vec<Vec<(u32, Table)>>,
    /// The operations that changed at each level so far.
    changed: Vec<Vec<NodeId>>,
}

#[derive(Debug)]
pub struct Feasibility {
    pub plan: Arc<Plan>,
    pub includes: Vec<RuleId>,
    pub profiles: Profiles,
    /// All tables in a row. The first has no tree.
    costs: Vec<Cost>,
    plain: Layers,
    deep: Layers,
    slack: u32,
    /// The length of `costs` before and after the deep tables.
    deep_costs: (usize, usize),
}

impl Layers {
    fn new(size: usize) -> Self {
        Self {
            changes: vec![Vec::new(); size],
            changed: Vec::new(),
        }
    }

    #[inline]
    fn at(&self, node: NodeId, level: u32) -> Table {
        match &self.changes[node.index()][..] {
            [.., (from, table)] if *from <= level => *table,
            changes => changes[..changes.partition_point(|(from, _)| *from <= level)]
                .last()
                .map_or(Table::default(), |change| change.1),
        }
    }

    fn is_settled(&self) -> bool {
        self.changed.last().is_some_and(Vec::is_empty)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Plain,
    Deep,
}

impl Feasibility {
    /// `window` is how many numbers of tokens are told apart, from the fewest up.
    pub fn new(plan: Arc<Plan>, includes: Vec<RuleId>, window: u32) -> Self {
        let (size, costs) = (plan.ops.len(), vec![Cost::NONE; 1 << includes.len()]);
        let (plain, deep) = (Layers::new(size), Layers::new(0));
        Self {
            plan,
            includes,
            profiles: Profiles::new(window),
            costs,
            plain,
            deep,
            slack: 0,
            deep_costs: (0, 0),
        }
    }

    pub fn all_includes(&self) -> Goals {
        (1 << self.includes.len()) - 1
    }

    /// The goals that a node of `rule` meets where it has `room` levels for itself and all beneath it.
    pub fn met_by(&self, rule: RuleId, room: u32) -> Goals {
        let included = self
            .includes
            .iter()
            .position(|included| *included == rule)
            .map_or(0, |bit| 1 << bit);
        included | if room <= self.slack + 1 { DEEP } else { 0 }
    }

    /// The cost of the trees of `node` that fit in `room` levels and meet `goals`.
    #[inline]
    pub fn cost(&self, node: NodeId, room: u32, goals: Goals) -> Cost {
        let is_deep = goals & DEEP != 0 && room > self.slack && !self.deep.changes.is_empty();
        let table = if is_deep {
            self.deep.at(node, room - self.slack)
        } else {
            self.plain.at(node, room)
        };
        self.costs[table.start as usize + usize::from(goals & !DEEP)]
    }

    /// Fills the tables for trees whose depth is within `min..=max`, and gives the cost of those that have `goals`.
    pub fn prepare(
        &mut self,
        min: u32,
        max: u32,
        goals: Goals,
        budget: &Budget,
    ) -> Result<Cost, Stop> {
        let (room, slack) = if max >= UNBOUNDED {
            (UNBOUNDED + min + 1, UNBOUNDED)
        } else {
            (max + 1, max - min)
        };
        let is_stale = slack != self.slack || self.deep.changes.is_empty();
        if is_stale && self.deep_costs.1 == self.costs.len() {
            self.costs.truncate(self.deep_costs.0);
        }
        while self.plain.changed.len() as u32 <= room && !self.plain.is_settled() {
            self.fill_level(Kind::Plain, budget)?;
        }
        if is_stale {
            self.deep = Layers::new(if min > 0 { self.plan.ops.len() } else { 0 });
            self.deep.changed.push(Vec::new());
            (self.slack, self.deep_costs) = (slack, (self.costs.len(), self.costs.len()));
        }
        if min > 0 {
            let is_last = self.deep_costs.1 == self.costs.len();
            while self.deep.changed.len() as u32 <= min + 1 {
                self.fill_level(Kind::Deep, budget)?;
            }
            self.deep_costs = if is_last {
                (self.deep_costs.0, self.costs.len())
            } else {
                (0, 0)
            };
        }
        Ok(self.cost(
            self.plan.root(),
            room,
            goals | if min > 0 { DEEP } else { 0 },
        ))
    }

    /// The least number of levels in which `node` has a tree, as far as the tables go.
    pub fn least_room(&self, node: NodeId) -> Option<u32> {
        self.plain.changes[node.index()]
            .first()
            .map(|(level, _)| *level)
    }

    /// Whether more levels would change nothing.
    pub fn is_settled(&self) -> bool {
        self.plain.is_settled()
    }

    fn layers(&mut self, kind: Kind) -> &mut Layers {
        if kind == Kind::Plain {
            &mut self.plain
        } else {
            &mut self.deep
        }
    }

    fn fill_level(&mut self, kind: Kind, budget: &Budget) -> Result<(), Stop> {
        let plan = self.plan.clone();
        let level = self.layers(kind).changed.len() as u32;
        let is_call = |node: &usize| matches!(plan.ops[*node], Op::Call(..));
        let users = |node: &NodeId| plan.users.successors(node.index());
        let mut open: BinaryHeap<Reverse<usize>> = BinaryHeap::new();
        if level <= 2 * u32::from(kind == Kind::Deep) {
            open.extend((0..plan.ops.len()).map(Reverse));
        } else {
            open.extend(
                self.layers(kind).changed[level as usize - 1]
                    .iter()
                    .flat_map(users)
                    .filter(is_call)
                    .map(Reverse),
            );
            let beside = self
                .plain
                .changed
                .get((level + self.slack) as usize)
                .filter(|_| kind == Kind::Deep);
            // A plain loop is a part of its own deep table.
            open.extend(
                beside
                    .into_iter()
                    .flatten()
                    .flat_map(|node| users(node).chain([node.index()]))
                    .map(Reverse),
            );
        }
        let (mut changed, mut done) = (Vec::new(), FixedBitSet::new());
        let mut result = vec![Cost::NONE; 1 << self.includes.len()];
        while let Some(Reverse(node)) = open.pop() {
            done.grow(node + 1);
            if done.put(node) {
                continue;
            }
            let node = NodeId::at(node);
            result.fill(Cost::NONE);
            self.evaluate(&plan.ops[node.index()], node, kind, level, &mut result);
            self.profiles.steps += 8 + result.len();
            let before = self.layers(kind).at(node, level);
            if result != self.slice(before) {
                let table = self.store(&result);
                self.layers(kind).changes[node.index()].push((level, table));
                changed.push(node);
                open.extend(users(&node).filter(|user| !is_call(user)).map(Reverse));
            }
            budget.check(Limit::Tables, self.costs.len() * 2 + self.profiles.size())?;
            budget.check(Limit::TableSteps, self.profiles.steps)?;
        }
        self.layers(kind).changed.push(changed);
        Ok(())
    }

    fn slice(&self, table: Table) -> &[Cost] {
        &self.costs[table.start as usize..][..1 << self.includes.len()]
    }

    fn store(&mut self, costs: &[Cost]) -> Table {
        let bits = || (0..self.includes.len()).map(|bit| 1usize << bit);
        let some = bits().filter(|bit| costs[*bit].exists()).sum::<usize>();
        let free = bits()
            .filter(|bit| {
                some & bit != 0 && (0..costs.len()).all(|set| costs[set] == costs[set | bit])
            })
            .sum::<usize>();
        self.costs.extend_from_slice(costs);
        Table {
            start: (self.costs.len() - costs.len()) as u32,
            some: some as Goals,
            free: free as Goals,
        }
    }

    fn evaluate(&mut self, op: &Op, own: NodeId, kind: Kind, level: u32, result: &mut [Cost]) {
        let plain = |this: &Self, node: NodeId| {
            this.plain.at(
                node,
                if kind == Kind::Deep {
                    level + this.slack
                } else {
                    level
                },
            )
        };
        let same = |this: &Self, node: NodeId| {
            if kind == Kind::Deep {
                this.deep.at(node, level)
            } else {
                plain(this, node)
            }
        };
        match *op {
            Op::Leaf { tokens, size } if kind == Kind::Plain => {
                result[0] = Profiles::leaf(tokens, size)
            }
            Op::Leaf { .. } => {}
            Op::Choice(ref nodes) => {
                for node in nodes {
                    let start = same(self, *node).start as usize;
                    self.profiles.steps += result.len();
                    result.iter_mut().enumerate().for_each(|(set, cost)| {
                        *cost = self.profiles.union(*cost, self.costs[start + set])
                    });
                }
            }
            Op::Sequence(first, rest) => {
                self.add_sums(same(self, first), plain(self, rest), result);
                if kind == Kind::Deep {
                    self.add_sums(plain(self, first), same(self, rest), result);
                }
            }
            Op::Star(round) if kind == Kind::Deep => {
                self.add_sums(same(self, round), plain(self, own), result)
            }
            Op::Star(round) => {
                // None or one, then twice as many each time, until more rounds bring nothing new.
                let kept = self.costs.len();
                result.copy_from_slice(self.slice(same(self, round)));
                result[0] = self.profiles.union(result[0], Profiles::leaf(0, 0));
                loop {
                    let table = self.store(result);
                    self.add_sums(table, table, result);
                    if result == self.slice(table) {
                        break self.costs.truncate(kept);
                    }
                }
            }
            Op::Round(node) => {
                let start = same(self, node).start as usize;
                result
                    .iter_mut()
                    .enumerate()
                    .for_each(|(set, cost)| *cost = self.profiles.round(self.costs[start + set]));
            }
            Op::Token(node) => {
                for (cost, inner) in result
                    .iter_mut()
                    .zip(self.slice(same(self, node)))
                    .filter(|(_, inner)| inner.exists())
                {
                    (*cost, cost.tokens, cost.size) = (*inner, 1, LEAF + inner.size / 32);
                }
            }
            Op::Call(..) if level == 0 => {}
            Op::Call(rule, body) => {
                let table = match kind {
                    Kind::Deep if level > 1 => self.deep.at(body, level - 1),
                    Kind::Deep => self.plain.at(body, self.slack),
                    Kind::Plain => self.plain.at(body, level - 1),
                };
                let (met, body) = (
                    usize::from(self.met_by(rule, UNBOUNDED * 2) & !DEEP),
                    self.slice(table),
                );
                for (set, cost) in result.iter_mut().enumerate() {
                    *cost = body[set & !met];
                    cost.size = cost.size.saturating_add(1);
                }
            }
        }
    }

    /// Adds to `result` the trees that have one of `a` beside one of `b`, however they share out the goals.
    fn add_sums(&mut self, a: Table, b: Table, result: &mut [Cost]) {
        let (first, second) = (a.start as usize, b.start as usize);
        if !self.costs[first].exists() || !self.costs[second].exists() {
            return;
        }
        let free = a.free | b.free;
        for set in subsets((a.some | b.some) & !free) {
            let mut cost = Cost::NONE;
            for shared in subsets(set & a.some & b.some) {
                let own = shared | (set & !b.some);
                let sum = self.profiles.sum(
                    self.costs[first + usize::from(own)],
                    self.costs[second + usize::from(set & !own)],
                );
                cost = self.profiles.union(cost, sum);
                self.profiles.steps += 1;
            }
            for place in subsets(free).map(|more| usize::from(set | more)) {
                result[place] = self.profiles.union(result[place], cost);
            }
        }
    }
}
