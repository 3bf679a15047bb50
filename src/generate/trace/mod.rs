//! The run that made a text, step by step: what was possible, what was not and why, and what was
//! chosen.
//!
//! A run only records its derivation and what each step had to meet. All else is worked out when it
//! is asked for, by putting the same questions to the tables again.
//!
//! The trace shows only some of the derivation's steps. Here `index` counts those that are shown,
//! and `at` counts all of them.

mod candidates;
mod step;

use std::sync::Arc;

pub use self::candidates::{CandidateStatus, Reason};
pub use self::step::{ChoiceKind, TraceStep};
use super::goals::{DEEP, Goals};
use super::measure::{Contribution, contributions};
use super::plan::Plan;
use super::resolve::SearchSpace;
use super::split::Need;
use super::verify::{CutBack, Verified};
use crate::grammar::{NonterminalId, RuleId, Step, Terminal};
use crate::recognize::Recognizer;
use crate::tree::{Shape, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Include(RuleId),
    Depth(u32),
}

#[derive(Debug)]
pub struct Trace {
    space: Arc<SearchSpace>,
    pub tree: Arc<Tree>,
    steps: Vec<Step>,
    /// What each step had to meet.
    needs: Vec<Need>,
    /// For each step, the first one after its subtree.
    subtree_ends: Vec<u32>,
    positions: Vec<StepPosition>,
    /// The steps of the derivation that are steps of the trace.
    shown: Vec<usize>,
    goals: Vec<TracedGoal>,
    /// Whether the text is ambiguous and was derived again, along the tree that `parse` gives.
    pub is_retraced: bool,
}

/// Where a step of the derivation stands in the tree.
#[derive(Clone, Copy, Debug)]
struct StepPosition {
    nodes_before: usize,
    /// The rule node that it is, or else the nearest one above it.
    node: usize,
    /// That node's rule.
    rule: RuleId,
    depth: u32,
    repetitions_before: u32,
}

#[derive(Clone, Copy, Debug)]
struct TracedGoal {
    goal: Goal,
    bit: Goals,
    /// The first step that meets it. A text may miss a goal.
    met_at: Option<usize>,
}

impl Trace {
    /// In its tree, the leaves of `restored` give way to what the parser has found there.
    pub(super) fn new(space: Arc<SearchSpace>, verified: &Verified, restored: &[CutBack]) -> Self {
        let plan = space.plan();
        let steps = verified.steps.clone();
        let (tree, nodes_before) = tree_of(plan, verified, restored);
        let added: Vec<Contribution> = contributions(plan, &steps, &verified.text).collect();
        let mut trace = Self {
            tree: Arc::new(tree),
            needs: Vec::new(),
            subtree_ends: plan.cfg().subtree_ends(&steps),
            positions: positions(plan.cfg().start, &added, &nodes_before),
            shown: Vec::new(),
            goals: traced_goals(&space, &added),
            is_retraced: verified.needs.is_none(),
            steps,
            space,
        };
        trace.shown = (0..added.len()).filter(|at| trace.is_shown(*at)).collect();
        trace.needs = match &verified.needs {
            Some(needs) => needs.clone(),
            None => trace.needs_along_tree(&added),
        };
        trace
    }

    pub fn recognizer(&self) -> &Recognizer {
        &self.plan().recognizer
    }

    pub fn len(&self) -> usize {
        self.shown.len()
    }

    /// The steps that make a named node of the tree: the choice of its alternative, and then those
    /// in that alternative's groups, loops and sets.
    pub fn steps_of_node(&self, node: usize) -> impl Iterator<Item = usize> {
        let position = |at: &usize| self.positions[*at];
        let first = self
            .shown
            .partition_point(|at| position(at).nodes_before < node);
        let end = self.tree.after(node);
        (first..self.shown.len())
            .take_while(move |index| position(&self.shown[*index]).nodes_before <= end)
            .filter(move |index| position(&self.shown[*index]).node == node)
    }

    fn plan(&self) -> &Plan {
        self.space.plan()
    }

    fn subtree_end(&self, at: usize) -> usize {
        self.subtree_ends[at] as usize
    }

    /// The nonterminal that a step expands, unless it is a leaf.
    fn head(&self, at: usize) -> Option<NonterminalId> {
        match self.steps[at] {
            Step::Expand(id) => Some(self.plan().cfg().production(id).head),
            _ => None,
        }
    }

    /// Every rule node is shown, and so is every choice. The rounds of one loop are one step.
    fn is_shown(&self, at: usize) -> bool {
        let cfg = self.plan().cfg();
        match self.steps[at] {
            Step::Match { terminal, .. } => match cfg.terminal(terminal) {
                Terminal::Set(set) => set.chars().nth(1).is_some(),
                _ => false,
            },
            Step::Token { .. } | Step::Pooled { .. } => true,
            Step::Expand(id) => {
                let head = cfg.production(id).head;
                let before = self.steps[..at].last();
                let is_next_round = matches!(before, Some(Step::Expand(id)) if cfg.repeats(*id));
                let written = self
                    .recognizer()
                    .cfg
                    .productions_of(self.plan().origin(head));
                let is_choice = written.len() > 1 && !is_next_round;
                is_choice || self.plan().rule(head).is_some()
            }
        }
    }

    /// What each step has to meet if each goal and token is given to the subtree that has it.
    fn needs_along_tree(&self, added: &[Contribution]) -> Vec<Need> {
        let space = &self.space;
        let mut tokens_before = vec![0];
        for (at, step) in added.iter().enumerate() {
            tokens_before.push(tokens_before[at] + step.tokens);
        }
        let need = |at: usize| {
            let position = self.positions[at];
            let end = self.subtree_end(at);
            let is_met_beneath =
                |goal: &&TracedGoal| goal.met_at.is_some_and(|met| at < met && met < end);
            let tokens = match self.head(at) {
                Some(head) if self.plan().counts_as_token(head) => 0,
                _ => tokens_before[end] - tokens_before[at],
            };
            // The first step stands above the start rule's node.
            let is_above_root = at == 0;
            Need {
                levels: space.max_depth.saturating_sub(position.depth) + u32::from(is_above_root),
                goals: self
                    .goals
                    .iter()
                    .filter(is_met_beneath)
                    .map(|goal| goal.bit)
                    .sum(),
                tokens: (!space.token_counts.is_empty()).then_some(tokens),
                repetitions: space
                    .repetitions
                    .saturating_sub(position.repetitions_before),
            }
        };
        (0..self.steps.len()).map(need).collect()
    }
}

/// The tree, and for each of the run's steps the number of nodes before it.
fn tree_of(plan: &Plan, verified: &Verified, restored: &[CutBack]) -> (Tree, Vec<usize>) {
    let (steps, places) = verified.steps_with(restored);
    let mut nodes_before = Vec::with_capacity(steps.len());
    let tree = Tree::traced(
        plan.recognizer.grammar.clone(),
        plan.cfg(),
        &steps,
        verified.text.clone(),
        |nodes| nodes_before.push(nodes),
    );
    (tree, places.iter().map(|at| nodes_before[*at]).collect())
}

/// The position of each step, from what it adds and the number of tree nodes before it.
fn positions(start: RuleId, added: &[Contribution], nodes_before: &[usize]) -> Vec<StepPosition> {
    let mut positions = Vec::with_capacity(added.len());
    // The rule nodes from the root down to the current step.
    let mut path: Vec<(usize, RuleId)> = Vec::new();
    let mut repetitions_before = 0;
    for (step, &nodes_before) in added.iter().zip(nodes_before) {
        path.truncate(step.rules_above as usize);
        if let Some(rule) = step.rule {
            path.push((nodes_before, rule));
        }
        let (node, rule) = path.last().copied().unwrap_or((0, start));
        positions.push(StepPosition {
            nodes_before,
            node,
            rule,
            depth: path.len().saturating_sub(1) as u32,
            repetitions_before,
        });
        repetitions_before += u32::from(step.repeats);
    }
    positions
}

fn traced_goals(space: &SearchSpace, added: &[Contribution]) -> Vec<TracedGoal> {
    let mut goals = Vec::new();
    for (at, &rule) in space.tables.includes.iter().enumerate() {
        goals.push(TracedGoal {
            goal: Goal::Include(rule),
            bit: 1 << at,
            met_at: added.iter().position(|step| step.rule == Some(rule)),
        });
    }
    let is_deep = |step: &Contribution| step.rule.is_some() && step.rules_above >= space.min_depth;
    goals.push(TracedGoal {
        goal: Goal::Depth(space.min_depth),
        bit: DEEP,
        met_at: added.iter().position(is_deep),
    });
    goals.retain(|goal| space.goals() & goal.bit != 0);
    goals
}
