//! The search for the choices of words that some rule uses as an operator.
//!
//! Such a choice is an operator if an operand can follow it, and one of these holds:
//!
//! - The same operand can stand before it, as in `e op e`.
//! - The operand is a recursive rule, as in `negation expr`.
//! - The two are all of their sequence, and the operand can be a number, as in `turn NUMBER`.
//!
//! So `true` in `ID '=' bool` is no operator, and nor is a noun before its verb.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::Treatment;
use super::spacing::{EdgeSide, Survey};
use crate::grammar::{Expr, ExprKind, RuleId};

/// The operators among the choices of words, which are the rules that are not `settled`.
pub fn find<'a>(
    survey: &'a Survey<'a>,
    settled: &'a [Option<Treatment>],
    recursive: FixedBitSet,
) -> FixedBitSet {
    let mut search = OperatorSearch {
        survey,
        settled,
        recursive,
        numeric: survey.rules_with_edge(EdgeSide::Start, can_start_a_number),
        found: FixedBitSet::with_capacity(settled.len()),
    };
    for (_, rule) in survey.grammar.rules().filter(|(_, rule)| rule.is_syntax()) {
        for alternative in &rule.alternatives {
            search.visit_sequence(&alternative.items, &Neighbours::default());
        }
    }
    search.found
}

fn can_start_a_number(leaf: &Expr) -> bool {
    match &leaf.kind {
        ExprKind::Literal(text) => text.starts_with(char::is_numeric),
        ExprKind::Set(set) => ('0'..='9').any(|digit| set.contains(digit)),
        _ => false,
    }
}

/// The operands that can stand next to an expression, within its rule.
#[derive(Default)]
struct Neighbours {
    before: BTreeSet<RuleId>,
    after: BTreeSet<RuleId>,
    /// Whether it is the first of just two items.
    leads_a_pair: bool,
}

struct OperatorSearch<'a> {
    survey: &'a Survey<'a>,
    settled: &'a [Option<Treatment>],
    recursive: FixedBitSet,
    /// The rules whose text can start with a digit.
    numeric: FixedBitSet,
    found: FixedBitSet,
}

impl<'a> OperatorSearch<'a> {
    /// `outer` are the neighbours of the brackets around `items`.
    fn visit_sequence(&mut self, items: &'a [Expr], outer: &Neighbours) {
        let shown: Vec<usize> = (0..items.len())
            .filter(|at| !self.survey.is_spacing(&items[*at]))
            .collect();
        for &at in &shown {
            if !self.has_choice_of_words(&items[at]) {
                continue;
            }
            let neighbours = Neighbours {
                before: self.operands(&items[..at], EdgeSide::End, &outer.before),
                after: self.operands(&items[at + 1..], EdgeSide::Start, &outer.after),
                leads_a_pair: match shown[..] {
                    [_] => outer.leads_a_pair,
                    [first, _] => at == first,
                    _ => false,
                },
            };
            self.visit_item(&items[at], &neighbours);
        }
    }

    fn visit_item(&mut self, expr: &'a Expr, neighbours: &Neighbours) {
        match &expr.kind {
            ExprKind::Rule(rule) if self.is_place_of_operator(neighbours) => {
                self.found.insert(rule.index());
            }
            ExprKind::Group(group) => {
                for alternative in group {
                    self.visit_sequence(&alternative.items, neighbours);
                }
            }
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) | ExprKind::Except(item, _) => {
                self.visit_item(item, neighbours);
            }
            _ => {}
        }
    }

    fn is_place_of_operator(&self, neighbours: &Neighbours) -> bool {
        neighbours.after.iter().any(|operand| {
            neighbours.before.contains(operand)
                || self.recursive[operand.index()]
                || (neighbours.leads_a_pair && self.numeric[operand.index()])
        })
    }

    fn has_choice_of_words(&self, expr: &Expr) -> bool {
        let mut has_one = false;
        expr.walk(&mut |part| {
            if let Some(rule) = part.as_rule() {
                has_one |= self.settled[rule.index()].is_none();
            }
        });
        has_one
    }

    /// The operands at one side of `items`, with those `beyond` if nothing need stand between.
    fn operands(
        &self,
        items: &'a [Expr],
        side: EdgeSide,
        beyond: &BTreeSet<RuleId>,
    ) -> BTreeSet<RuleId> {
        let is_operand = |rule: &RuleId| {
            let treatment = self.settled[rule.index()];
            matches!(treatment, Some(Treatment::Node | Treatment::Leaf))
        };
        let edge = self.survey.edge(items, side);
        let rules = edge.leaves.into_iter().filter_map(Expr::as_rule);
        let mut operands: BTreeSet<RuleId> = rules.filter(is_operand).collect();
        if edge.is_open {
            operands.extend(beyond);
        }
        operands
    }
}
