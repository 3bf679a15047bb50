//! The feasibility tables: which trees exist, so that the sampler never takes a dead end.
//!
//! Before each choice the sampler asks: "has this part of the grammar a tree that fits in so many
//! levels, holds these rules and has so many tokens, and how few repetitions can it do with?" This
//! file works out all the answers beforehand, by dynamic programming over the levels.
//!
//! - A *node* is a part of the grammar, in the graph that is its [`Plan`]: a leaf, a sequence of
//!   two nodes, a choice, a loop, a call of a rule, a *round* that counts its operand as one
//!   repetition, or a *token* that counts all of its operand's spelling as one. See [`Op`].
//! - A *rule node* is in a tree instead: each call of a rule makes one.
//! - A tree has as many *levels* as its longest path has rule nodes, which is its depth plus one.
//! - A *repetition* is a round of `*`, or a round of `+` after the first.
//! - A *goal* is a rule that the tree must include, or the minimum depth. A set of them is a bit
//!   mask.
//! - A [`Cost`] sums up a set of trees: the numbers of tokens that they have, and the fewest
//!   repetitions for each. The `union` of two costs is that of a tree from either set, and their
//!   `sum` is that of a tree from each, side by side.
//! - A *table* has a cost for each set of included rules: that of the trees with at least those.
//!
//! # Plain tables
//!
//! Each node has a table for each number of levels, made from those of its operands. A choice is
//! their union and a sequence is their sum. A call takes the table of the rule's body at one level
//! less, and meets the goal of including that rule. Here are the numbers of tokens that the trees
//! of two rules can have, within so many levels:
//!
//! ```text
//! s : 'x' | '(' s ')' | p ;      levels | p | s         | s with p
//! p : 'a' 'b' ;                       1 | 2 | 1         | no tree
//!                                     2 | 2 | 1 2 3     | 2
//!                                     3 | 2 | 1 2 3 4 5 | 2 4
//! ```
//!
//! The last cell comes from the row above it: `p` has 2 tokens, and `'(' s ')'` adds 2 to the 2 of
//! "`s` with `p`". So a request for `p` in 3 tokens is known to fail, and 2 or 4 to work.
//!
//! A node's operands are numbered before it. The one exception is the body of a call, and that is
//! read one level down, where it is finished. So one pass over the nodes in order fills a level.
//! Most tables soon stop changing, as that of `p` does, so a table is worked out again only if an
//! operand's has changed, and is stored only if it differs.
//!
//! # Deep tables
//!
//! A minimum depth needs a second family of tables. With `slack` as the maximum depth less the
//! minimum, the deep table at level `n` has the trees of `n` to `n + slack` levels. They are made
//! in the same way, except that only one side of a sequence has to be deep. The other side is any
//! tree that fits, which the plain table at `n + slack` has. Above, with no slack, the deep table
//! of `s` at level 3 has 4 and 5 tokens: `(ab)` and `((x))`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::costs::{Cost, Profiles};
use super::goals::{DEEP, Goals, members, subsets};
use super::history::History;
use super::plan::{NodeId, Op, Plan};
use crate::grammar::RuleId;
use crate::source::{Budget, Limit, Stop};

/// A depth that bounds nothing. Any real depth can be added to it without overflow.
pub const UNBOUNDED: u32 = u32::MAX / 2;

/// What the upkeep of one node counts for against [`Limit::TableSteps`], beside its costs.
const STEPS_PER_NODE: usize = 8;

/// What the memory of one cost counts for against [`Limit::Tables`].
const ENTRIES_PER_COST: usize = 2;

/// The tables of one plan and one list of included rules.
#[derive(Debug)]
pub struct Feasibility {
    pub plan: Arc<Plan>,
    /// The included rules, in the order of their bits.
    pub includes: Vec<RuleId>,
    /// Does the arithmetic on costs.
    pub profiles: Profiles,
    /// The costs of all tables, one table after another. The first table has no tree.
    costs: Vec<Cost>,
    plain: History<CostTable>,
    /// `None` while no minimum depth is asked for.
    deep: Option<History<CostTable>>,
    /// The maximum depth less the minimum. The deep tables hold for this one value.
    slack: u32,
    /// Where the deep tables start in `costs`, as long as no plain table comes after them.
    deep_start: Option<usize>,
}

/// One table. The default is the table with no tree.
#[derive(Clone, Copy, Debug, Default)]
struct CostTable {
    /// The cost for the set of rules `set` is `costs[start + set]`.
    start: u32,
    /// The included rules that some tree has.
    possible: Goals,
    /// The included rules that can be asked for without changing any cost.
    free: Goals,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Plain,
    Deep,
}

/// The tables that are being filled: one for each node.
#[derive(Clone, Copy)]
struct Layer {
    family: Family,
    level: u32,
}

// Asking the tables.
impl Feasibility {
    /// The cost of the trees of `node` that fit in `levels` and meet `goals`.
    ///
    /// `levels` is what is left beneath the maximum depth, so it also tells how far off the minimum
    /// is: `levels - slack` more are needed to reach it.
    #[inline]
    pub fn cost(&self, node: NodeId, levels: u32, goals: Goals) -> Cost {
        let must_go_deeper = goals & DEEP != 0 && levels > self.slack;
        let table = match &self.deep {
            Some(deep) if must_go_deeper => deep.at(node, levels - self.slack),
            _ => self.plain.at(node, levels),
        };
        self.entry(table, goals & !DEEP)
    }

    /// The goals that a node of `rule` meets, where it has `levels` for itself and all beneath it.
    pub fn met_by(&self, rule: RuleId, levels: u32) -> Goals {
        let is_at_min_depth = levels <= self.slack + 1;
        self.goal_of(rule) | if is_at_min_depth { DEEP } else { 0 }
    }

    pub fn all_includes(&self) -> Goals {
        (1 << self.includes.len()) - 1
    }

    /// The fewest levels in which `node` has a tree, as far as the tables are filled.
    pub fn fewest_levels(&self, node: NodeId) -> Option<u32> {
        self.plain.first_change(node)
    }

    /// Whether more levels would change no plain table.
    pub fn is_settled(&self) -> bool {
        self.plain.is_settled()
    }

    /// The goal of including `rule`, or the empty set if that is no goal.
    fn goal_of(&self, rule: RuleId) -> Goals {
        let bit = self.includes.iter().position(|included| *included == rule);
        bit.map_or(0, |bit| 1 << bit)
    }

    #[inline]
    fn entry(&self, table: CostTable, set: Goals) -> Cost {
        self.costs[table.start as usize + usize::from(set)]
    }

    fn entries(&self, table: CostTable) -> &[Cost] {
        &self.costs[table.start as usize..][..1 << self.includes.len()]
    }
}

// Filling the tables, level by level.
impl Feasibility {
    /// Empty tables. They will tell apart `window` numbers of tokens, from a node's fewest up.
    pub fn new(plan: Arc<Plan>, includes: Vec<RuleId>, window: u32) -> Self {
        Self {
            profiles: Profiles::new(window),
            costs: vec![Cost::NONE; 1 << includes.len()],
            plain: History::new(plan.ops.len()),
            deep: None,
            slack: 0,
            deep_start: None,
            plan,
            includes,
        }
    }

    /// Fills the tables for the trees whose depth is within `min..=max`, and gives the cost of the
    /// start rule's trees that have `includes`. What an earlier call has filled is used again.
    pub fn prepare(
        &mut self,
        min: u32,
        max: u32,
        includes: Goals,
        budget: &Budget,
    ) -> Result<Cost, Stop> {
        debug_assert!(min <= max);
        let slack = if max >= UNBOUNDED {
            UNBOUNDED
        } else {
            max - min
        };
        if slack != self.slack || self.deep.is_none() {
            self.drop_deep_tables();
            self.slack = slack;
        }
        // The greatest depth is `min + slack`, and a tree has one level more than its depth.
        let levels = min + slack + 1;
        while self.plain.next_level() <= levels && !self.plain.is_settled() {
            self.fill_next_level(Family::Plain, budget)?;
        }
        if min == 0 {
            return Ok(self.cost(self.plan.root(), levels, includes));
        }
        while self.history_mut(Family::Deep).next_level() <= min + 1 {
            self.fill_next_level(Family::Deep, budget)?;
        }
        Ok(self.cost(self.plan.root(), levels, includes | DEEP))
    }

    /// Forgets the deep tables, and takes back their memory unless plain ones lie behind it.
    fn drop_deep_tables(&mut self) {
        self.deep = None;
        if let Some(start) = self.deep_start.take() {
            self.costs.truncate(start);
        }
    }

    /// The tables of a family. The deep ones are begun when they are first needed.
    fn history_mut(&mut self, family: Family) -> &mut History<CostTable> {
        match family {
            Family::Plain => &mut self.plain,
            Family::Deep => self.deep.get_or_insert_with(|| {
                self.deep_start = Some(self.costs.len());
                let mut deep = History::new(self.plan.ops.len());
                // Every tree has at least 0 levels, so the deep tables start at level 1.
                deep.end_level(Vec::new());
                deep
            }),
        }
    }

    /// Works out each table that may differ from the level before, operands first.
    fn fill_next_level(&mut self, family: Family, budget: &Budget) -> Result<(), Stop> {
        let plan = self.plan.clone();
        let level = self.history_mut(family).next_level();
        let layer = Layer { family, level };
        // The lowest node comes out first, and operands are numbered before their users.
        let mut queue: BinaryHeap<_> = self.outdated(layer).into_iter().map(Reverse).collect();
        let mut done = FixedBitSet::with_capacity(plan.ops.len());
        let mut changed = Vec::new();
        let mut result = vec![Cost::NONE; 1 << self.includes.len()];
        while let Some(Reverse(node)) = queue.pop() {
            if done.contains(node.index()) {
                continue;
            }
            done.insert(node.index());
            self.evaluate(node, plan.op(node), layer, &mut result);
            if result != self.entries(self.table(node, layer)) {
                self.record(node, layer, &result);
                changed.push(node);
                // A call sees this change one level later.
                let users = plan.users(node).filter(|user| !plan.is_call(*user));
                queue.extend(users.map(Reverse));
            }
            let memory = self.costs.len() * ENTRIES_PER_COST + self.profiles.size();
            budget.check(Limit::Tables, memory)?;
            budget.check(Limit::TableSteps, self.profiles.steps)?;
        }
        self.history_mut(family).end_level(changed);
        Ok(())
    }

    /// The nodes that read a table from outside `layer` which has changed since the level before.
    fn outdated(&self, Layer { family, level }: Layer) -> Vec<NodeId> {
        let plan = &self.plan;
        let history = match (family, &self.deep) {
            (Family::Plain, _) if level > 0 => &self.plain,
            (Family::Deep, Some(deep)) if level > 2 => deep,
            // A family's first level has none before it. And at the second deep level, every call
            // turns from its body's plain table to the deep one.
            _ => return plan.nodes().collect(),
        };
        let mut nodes = Vec::new();
        for &body in history.changed_at(level - 1) {
            nodes.extend(plan.users(body).filter(|user| plan.is_call(*user)));
        }
        if family == Family::Deep {
            // A deep sequence reads the plain tables of its operands, and a deep loop its own.
            for &node in self.plain.changed_at(level + self.slack) {
                nodes.extend(plan.users(node));
                nodes.push(node);
            }
        }
        nodes
    }

    /// Makes `costs` the table of `node` from this level on.
    fn record(&mut self, node: NodeId, layer: Layer, costs: &[Cost]) {
        let table = self.store(costs);
        self.history_mut(layer.family).set(node, table);
        if layer.family == Family::Plain {
            self.deep_start = None;
        }
    }

    fn store(&mut self, costs: &[Cost]) -> CostTable {
        let mut table = CostTable {
            start: self.costs.len() as u32,
            ..CostTable::default()
        };
        self.costs.extend_from_slice(costs);
        for rule in members(self.all_includes()) {
            let bit = usize::from(rule);
            if costs[bit].exists() {
                table.possible |= rule;
                if (0..costs.len()).all(|set| costs[set] == costs[set | bit]) {
                    table.free |= rule;
                }
            }
        }
        table
    }
}

// Making one table from those of the operands. `result[set]` is the cost for a set of rules.
impl Feasibility {
    fn evaluate(&mut self, node: NodeId, op: &Op, layer: Layer, result: &mut [Cost]) {
        result.fill(Cost::NONE);
        self.profiles.steps += STEPS_PER_NODE + result.len();
        match (op, layer.family) {
            // A leaf has no rule node, so it meets no goal and is never deep.
            (&Op::Leaf { tokens, size }, Family::Plain) => result[0] = Cost::leaf(tokens, size),
            (Op::Leaf { .. }, Family::Deep) => {}
            (Op::Choice(options), _) => {
                for &option in options {
                    self.add_trees(self.table(option, layer), result);
                }
            }
            (&Op::Sequence(first, rest), Family::Plain) => {
                self.add_pairs(self.table(first, layer), self.table(rest, layer), result);
            }
            // Either side may be the deep one.
            (&Op::Sequence(first, rest), Family::Deep) => {
                self.add_pairs(self.table(first, layer), self.fitting(rest, layer), result);
                self.add_pairs(self.fitting(first, layer), self.table(rest, layer), result);
            }
            (&Op::Star(round), Family::Plain) => self.repeat(self.table(round, layer), result),
            // One round is deep, and beside it stands any number of rounds that fit.
            (&Op::Star(round), Family::Deep) => {
                self.add_pairs(self.table(round, layer), self.fitting(node, layer), result);
            }
            (&Op::Round(item), _) => {
                result.copy_from_slice(self.entries(self.table(item, layer)));
                for cost in result {
                    *cost = self.profiles.round(*cost);
                }
            }
            (&Op::Token(spelling), _) => {
                result.copy_from_slice(self.entries(self.table(spelling, layer)));
                for cost in result {
                    *cost = cost.as_one_token();
                }
            }
            (&Op::Call(rule, body), _) => self.call(rule, body, layer, result),
        }
    }

    /// The table of `node` in `layer`. Until it is recorded there, that is the one of a level less.
    fn table(&self, node: NodeId, layer: Layer) -> CostTable {
        match (layer.family, &self.deep) {
            (Family::Deep, Some(deep)) => deep.at(node, layer.level),
            _ => self.plain.at(node, layer.level),
        }
    }

    /// All trees of `node` that fit beside those of a deep layer, however shallow they are.
    fn fitting(&self, node: NodeId, deep_layer: Layer) -> CostTable {
        self.plain.at(node, deep_layer.level + self.slack)
    }

    /// A node of `rule` takes one level, and meets the goal of including that rule.
    fn call(&self, rule: RuleId, body: NodeId, layer: Layer, result: &mut [Cost]) {
        let Some(level) = layer.level.checked_sub(1) else {
            return;
        };
        let below = Layer { level, ..layer };
        let body_table = if layer.family == Family::Deep && level == 0 {
            // The rule node itself is deep enough, so its body only has to fit.
            self.fitting(body, below)
        } else {
            self.table(body, below)
        };
        let met = self.goal_of(rule);
        for (set, cost) in result.iter_mut().enumerate() {
            let left_to_body = set as Goals & !met;
            *cost = self.entry(body_table, left_to_body).under_rule_node();
        }
    }

    /// Any number of rounds: none or one, then up to 2, 4, 8 and so on, until nothing is new.
    fn repeat(&mut self, round: CostTable, result: &mut [Cost]) {
        result.copy_from_slice(self.entries(round));
        result[0] = self.profiles.union(result[0], Cost::leaf(0, 0));
        let scratch_start = self.costs.len();
        loop {
            let so_far = self.store(result);
            self.add_pairs(so_far, so_far, result);
            if result == self.entries(so_far) {
                break;
            }
        }
        self.costs.truncate(scratch_start);
    }

    /// Adds the trees of `table` to `result`.
    fn add_trees(&mut self, table: CostTable, result: &mut [Cost]) {
        self.profiles.steps += result.len();
        for (set, cost) in result.iter_mut().enumerate() {
            let added = self.entry(table, set as Goals);
            *cost = self.profiles.union(*cost, added);
        }
    }

    /// Adds to `result` each tree of `left` beside each tree of `right`.
    fn add_pairs(&mut self, left: CostTable, right: CostTable, result: &mut [Cost]) {
        if !self.entry(left, 0).exists() || !self.entry(right, 0).exists() {
            return;
        }
        // A rule that one side has for free makes no difference to the pair either. So one cost is
        // worked out without such rules, and serves for every set that adds some of them.
        let free = left.free | right.free;
        for set in subsets((left.possible | right.possible) & !free) {
            let pairs = self.cost_of_pairs(left, right, set);
            for extra in subsets(free) {
                let cost = &mut result[usize::from(set | extra)];
                *cost = self.profiles.union(*cost, pairs);
            }
        }
    }

    /// The cost of the pairs that have the rules `set`, whichever side has which.
    fn cost_of_pairs(&mut self, left: CostTable, right: CostTable, set: Goals) -> Cost {
        let only_left_can = set & !right.possible;
        let either_can = set & left.possible & right.possible;
        let mut cost = Cost::NONE;
        for taken in subsets(either_can) {
            let on_left = only_left_can | taken;
            let left_cost = self.entry(left, on_left);
            let right_cost = self.entry(right, set & !on_left);
            let sum = self.profiles.sum(left_cost, right_cost);
            cost = self.profiles.union(cost, sum);
            self.profiles.steps += 1;
        }
        cost
    }
}
