//! Which productions declared precedence keeps from standing where.
//!
//! The *left edge* of a tree is its root, that node's first child, and so on down. The *right edge*
//! goes through the last children. Take `e → e '+' e | e '*' e | N`, with the usual precedence.
//!
//! - Every node on the right edge of a child is reduced before the token that follows that child.
//!   The parser never reduces a sum before `*`, so no sum is on the right edge of a left factor.
//! - Every node on the left edge of a child starts in the same state. After `e '*' e` the parser
//!   never shifts `+`, so no sum is on the left edge of a right factor.
//!
//! A ban is made only if it holds in every state that the parser can be in at that place. So no
//! tree is banned that precedence allows, though some that it forbids may be left.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::rules::{DottedRule, LrRuleId};
use super::states::StateId;
use super::table::{Action, Choices, ParseTable};
use crate::grammar::{Cfg, ProductionId, Role, Symbol, TerminalId};

/// Which of the contested productions may stand on each edge of a tree, by their numbers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Edges {
    pub left: FixedBitSet,
    pub right: FixedBitSet,
}

pub struct Bans<'t> {
    table: &'t ParseTable,
    /// A number for each production that may be banned somewhere, which we call *contested*.
    pub numbers: FxHashMap<ProductionId, usize>,
    /// For an item of a kernel, the rules that cannot be on the left edge of its next symbol.
    on_left: FxHashMap<DottedRule, BTreeSet<LrRuleId>>,
    /// For a rule whose reduction loses a conflict, the terminals before which it is still made.
    reduced_before: BTreeMap<LrRuleId, FixedBitSet>,
    /// The rule of each production that has one.
    rules: FxHashMap<ProductionId, LrRuleId>,
}

impl<'t> Bans<'t> {
    pub fn new(table: &'t ParseTable, cfg: &Cfg) -> Self {
        let on_left = left_bans(table);
        let reduced_before = remaining_lookaheads(table);
        let contested: BTreeSet<&LrRuleId> = on_left
            .values()
            .flatten()
            .chain(reduced_before.keys())
            .collect();
        // A loop needs all its productions, so only those of a written rule are ever left out.
        let numbers = contested
            .into_iter()
            .filter_map(|rule| table.grammar.rule(*rule).production)
            .filter(|id| matches!(cfg.role(*id), Role::Rule(_)))
            .zip(0..)
            .collect();
        let numbered = table.grammar.rules.iter().enumerate();
        let rules = numbered
            .filter_map(|(at, rule)| Some((rule.production?, LrRuleId::at(at))))
            .collect();
        Self {
            table,
            numbers,
            on_left,
            reduced_before,
            rules,
        }
    }

    /// The edges of a place that bans nothing.
    pub fn free(&self) -> Edges {
        let mut all = FixedBitSet::with_capacity(self.numbers.len());
        all.insert_range(..);
        Edges {
            left: all.clone(),
            right: all,
        }
    }

    /// What a production allows of its child number `at`, whatever is around the two.
    pub fn of_child(&self, production: ProductionId, at: usize) -> Edges {
        let mut edges = self.free();
        let Some(&rule) = self.rules.get(&production) else {
            return edges;
        };
        let grammar = &self.table.grammar;
        let before = DottedRule::at(rule, grammar.rule(rule).shown[at]);
        for banned in self.on_left.get(&before).into_iter().flatten() {
            self.remove(*banned, &mut edges.left);
        }
        let mut next = grammar.no_terminals();
        let may_end_rule = grammar.add_first(grammar.rest(before.advanced()), &mut next);
        for (other, lookahead) in &self.reduced_before {
            if !may_end_rule && lookahead.is_disjoint(&next) {
                self.remove(*other, &mut edges.right);
            }
        }
        edges
    }

    /// Whether a production's first child starts in the same state as the production itself, which
    /// it does not after an action.
    pub fn shares_left_edge(&self, production: ProductionId) -> bool {
        let rule = self.rules.get(&production);
        rule.is_some_and(|rule| self.table.grammar.rule(*rule).shown.first() == Some(&0))
    }

    fn remove(&self, rule: LrRuleId, allowed: &mut FixedBitSet) {
        let production = self.table.grammar.rule(rule).production;
        if let Some(number) = production.and_then(|id| self.numbers.get(&id)) {
            allowed.remove(*number);
        }
    }
}

fn left_bans(table: &ParseTable) -> FxHashMap<DottedRule, BTreeSet<LrRuleId>> {
    let mut stuck: FxHashMap<StateId, Vec<LrRuleId>> = FxHashMap::default();
    for &(state, _) in table.conflicts.keys() {
        stuck
            .entry(state)
            .or_insert_with(|| stuck_rules(table, state));
    }
    let mut bans: FxHashMap<DottedRule, BTreeSet<LrRuleId>> = FxHashMap::default();
    for state in &table.states {
        let gotos = state
            .transitions
            .iter()
            .filter(|own| own.symbol.terminal().is_none());
        let of_gotos = gotos.filter_map(|own| stuck.get(&own.to));
        let here: BTreeSet<LrRuleId> = of_gotos.flatten().copied().collect();
        for &item in &state.kernel {
            if let [Symbol::Nonterminal(_), ..] = table.grammar.rest(item) {
                let everywhere = bans.entry(item).or_insert_with(|| here.clone());
                everywhere.retain(|rule| here.contains(rule));
            }
        }
    }
    bans
}

/// The rules whose first symbol leads to `state`, and that precedence lets go no further.
fn stuck_rules(table: &ParseTable, state: StateId) -> Vec<LrRuleId> {
    let grammar = &table.grammar;
    // Any other reduction takes the first symbol off the stack.
    let goes_on = |action: &Action| match action {
        Action::Shift(_) => true,
        Action::Reduce(rule) => grammar.rule(*rule).body.is_empty(),
    };
    let can_start = |next: usize| {
        let cell = table.cell(state, TerminalId::at(next));
        cell.actions(Choices::Open).iter().any(goes_on)
    };
    let mut stuck = Vec::new();
    for &item in table.state(state).kernel.iter().filter(|own| own.dot == 1) {
        let mut next = grammar.no_terminals();
        let may_end_rule = grammar.add_first(grammar.rest(item), &mut next);
        if !may_end_rule && !next.ones().any(can_start) {
            stuck.push(item.rule);
        }
    }
    stuck
}

/// See [`Bans::reduced_before`].
fn remaining_lookaheads(table: &ParseTable) -> BTreeMap<LrRuleId, FixedBitSet> {
    let mut remaining = BTreeMap::new();
    for conflict in table.conflicts.values() {
        for action in &conflict.all {
            if let Action::Reduce(rule) = action
                && !conflict.open.contains(action)
            {
                remaining.insert(*rule, table.grammar.no_terminals());
            }
        }
    }
    for (at, state) in table.states.iter().enumerate() {
        for reduction in &state.reductions {
            let Some(terminals) = remaining.get_mut(&reduction.rule) else {
                continue;
            };
            let is_made = |next: &usize| {
                let cell = table.cell(StateId::at(at), TerminalId::at(*next));
                cell.actions(Choices::Open)
                    .contains(&Action::Reduce(reduction.rule))
            };
            terminals.extend(reduction.lookahead.ones().filter(is_made));
        }
    }
    remaining
}
