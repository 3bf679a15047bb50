//! Rules times an automaton: the construction of Bar-Hillel, Perles and Shamir.
//!
//! For a rule and a state it finds the states that the rule's texts lead to. `A → B 'x'` leads from
//! `p` to `r` if `B` leads from `p` to some `q`, and `x` from `q` to `r`. That is repeated until
//! nothing new is found. The rules have no groups or loops.

use std::collections::{BTreeMap, BTreeSet};

use super::automaton::{ExceptionAutomaton, FREE, RegexId};
use crate::grammar::{CharSet, Expr, ExprKind, Rule, RuleId};
use crate::source::Span;
use crate::transform::draft::set_of;

/// The symbols that may be copied in all: enough for fifty rounds over the largest result.
const MOST_WORK: usize = 50 * super::MOST_SYMBOLS;

/// The texts of a rule that lead from one state to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Passage {
    pub rule: RuleId,
    pub from: RegexId,
    pub to: RegexId,
}

#[derive(Clone)]
pub enum PathSymbol {
    Terminal(Expr),
    Rule(Passage),
}

/// One way through a sequence.
pub struct SequencePath {
    pub symbols: Vec<PathSymbol>,
    pub end: RegexId,
}

/// One way over a symbol.
struct Transition {
    symbol: PathSymbol,
    to: RegexId,
}

pub struct Product<'r> {
    automaton: ExceptionAutomaton<'r>,
    classes: Vec<CharSet>,
    /// The states that a rule's texts are known to lead to from a state.
    ends: BTreeMap<(RuleId, RegexId), BTreeSet<RegexId>>,
    work: usize,
}

impl<'r> Product<'r> {
    /// Follows the texts of `root` from the state `start`. `None` if that is too much work.
    pub fn new(
        automaton: ExceptionAutomaton<'r>,
        rules: &[Rule],
        root: RuleId,
        start: RegexId,
    ) -> Option<Self> {
        let mut product = Self {
            classes: automaton.character_classes(),
            automaton,
            ends: BTreeMap::from([((root, start), BTreeSet::new())]),
            work: 0,
        };
        loop {
            let before = product.ends.clone();
            for &(rule, from) in before.keys().rev() {
                for alternative in &rules[rule.index()].alternatives {
                    let paths = product.paths(&alternative.items, from)?;
                    let ends = product.ends.entry((rule, from)).or_default();
                    ends.extend(paths.iter().map(|path| path.end));
                }
            }
            product.work += before.len();
            if product.ends == before {
                return Some(product);
            }
        }
    }

    /// The passages of `rule` after which the exception has not matched.
    pub fn unmatched_passages(&self, rule: RuleId, from: RegexId) -> Vec<Passage> {
        let ends = self.ends[&(rule, from)].iter().copied();
        let unmatched = ends.filter(|end| !self.automaton.accepts(*end));
        unmatched.map(|to| Passage { rule, from, to }).collect()
    }

    pub fn paths(&mut self, items: &[Expr], from: RegexId) -> Option<Vec<SequencePath>> {
        let mut paths = vec![SequencePath {
            symbols: Vec::new(),
            end: from,
        }];
        for item in items {
            let mut longer = Vec::new();
            for path in paths {
                let transitions = self.transitions(item, path.end)?;
                self.work += transitions.len() * (path.symbols.len() + 1);
                if self.work >= MOST_WORK {
                    return None;
                }
                for Transition { symbol, to } in transitions {
                    let symbols = path.symbols.iter().cloned().chain([symbol]).collect();
                    longer.push(SequencePath { symbols, end: to });
                }
            }
            paths = longer;
        }
        Some(paths)
    }

    fn transitions(&mut self, item: &Expr, from: RegexId) -> Option<Vec<Transition>> {
        match &item.kind {
            ExprKind::Rule(rule) => Some(self.over_rule(*rule, from)),
            ExprKind::Set(set) => self.over_set(set, item.span, from),
            ExprKind::Literal(text) => {
                let mut to = from;
                for c in text.chars() {
                    to = self.automaton.step(to, c)?;
                }
                let symbol = PathSymbol::Terminal(item.clone());
                Some(vec![Transition { symbol, to }])
            }
            _ => None,
        }
    }

    /// A rule that is new from this state gets an empty entry, which the next round fills.
    fn over_rule(&mut self, rule: RuleId, from: RegexId) -> Vec<Transition> {
        let transition = |to: RegexId| Transition {
            symbol: PathSymbol::Rule(Passage { rule, from, to }),
            to,
        };
        if from == FREE {
            return vec![transition(FREE)];
        }
        let ends = self.ends.entry((rule, from)).or_default();
        ends.iter().copied().map(transition).collect()
    }

    /// A set is cut by the states that its members lead to.
    fn over_set(&mut self, set: &CharSet, span: Span, from: RegexId) -> Option<Vec<Transition>> {
        let mut by_end: BTreeMap<RegexId, CharSet> = BTreeMap::new();
        for class in &self.classes {
            let members = class.intersection(set);
            if let Some((first, _)) = members.ranges().first() {
                let to = self.automaton.step(from, *first)?;
                let all = by_end.entry(to).or_default();
                *all = all.union(&members);
            }
        }
        let transitions = by_end.into_iter().map(|(to, members)| Transition {
            symbol: PathSymbol::Terminal(set_or_literal(members, span)),
            to,
        });
        Some(transitions.collect())
    }
}

fn set_or_literal(set: CharSet, span: Span) -> Expr {
    match set.ranges() {
        [(low, high)] if low == high => Expr::literal(*low, span),
        _ => set_of(set, span),
    }
}
