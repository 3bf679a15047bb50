//! Writes `a - b` without the exception. `b` is regular, so its automaton can be multiplied into `a`.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::draft::{Draft, any_of, hint, reference, sequence};
use crate::grammar::{Alternative, CharSet, Expr, ExprKind, Repeat, Rule, RuleId};
use crate::source::{Budget, Span, Stop};

/// Past these sizes, an exception is dropped with a warning.
const MOST_REGEXES: usize = 2_000;
const MOST_SYMBOLS: usize = 200_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Regex {
    Empty,
    Set(CharSet),
    Then(usize, usize),
    Either(BTreeSet<usize>),
    Star(usize),
    Minus(usize, usize),
}

/// A deterministic automaton whose states are Brzozowski's derivatives. A regex comes after its parts.
struct Automaton {
    regexes: Vec<(Regex, bool)>,
    known: FxHashMap<Regex, usize>,
    derivatives: FxHashMap<(usize, char), usize>,
    of_rule: FxHashMap<RuleId, usize>,
}

/// The state in which the exception can no longer match.
const FREE: usize = 0;
const EMPTY: usize = 1;

impl Automaton {
    fn new() -> Self {
        let regexes = vec![
            (Regex::Either(BTreeSet::new()), false),
            (Regex::Empty, true),
        ];
        Self {
            known: regexes
                .iter()
                .map(|(regex, _)| regex.clone())
                .zip(0..)
                .collect(),
            regexes,
            derivatives: FxHashMap::default(),
            of_rule: FxHashMap::default(),
        }
    }

    fn matches_empty(&self, at: usize) -> bool {
        self.regexes[at].1
    }

    fn add(&mut self, regex: Regex) -> Option<usize> {
        let matches_empty = match &regex {
            Regex::Then(FREE, _) | Regex::Then(_, FREE) | Regex::Minus(FREE, _) => {
                return Some(FREE);
            }
            Regex::Then(EMPTY, other) | Regex::Then(other, EMPTY) | Regex::Minus(other, FREE) => {
                return Some(*other);
            }
            Regex::Empty | Regex::Star(_) => true,
            Regex::Set(_) => false,
            Regex::Then(first, rest) => self.matches_empty(*first) && self.matches_empty(*rest),
            Regex::Either(parts) => parts.iter().any(|part| self.matches_empty(*part)),
            Regex::Minus(item, unless) => self.matches_empty(*item) && !self.matches_empty(*unless),
        };
        (self.regexes.len() < MOST_REGEXES).then_some(())?;
        Some(*self.known.entry(regex.clone()).or_insert_with(|| {
            self.regexes.push((regex, matches_empty));
            self.regexes.len() - 1
        }))
    }

    fn either(&mut self, parts: impl IntoIterator<Item = usize>) -> Option<usize> {
        let flat = |part: usize| {
            if let Regex::Either(inner) = &self.regexes[part].0 {
                inner.clone()
            } else {
                BTreeSet::from([part])
            }
        };
        let parts: BTreeSet<usize> = parts.into_iter().flat_map(flat).collect();
        if parts.len() == 1 {
            parts.first().copied()
        } else {
            self.add(Regex::Either(parts))
        }
    }

    fn of_choice(&mut self, rules: &[Rule], choice: &[Alternative], depth: usize) -> Option<usize> {
        let mut of_sequence = |a: &Alternative| {
            a.items.iter().try_rfold(EMPTY, |rest, item| {
                self.of(rules, item, depth + 1)
                    .and_then(|first| self.add(Regex::Then(first, rest)))
            })
        };
        let parts: Vec<usize> = choice.iter().map(&mut of_sequence).collect::<Option<_>>()?;
        self.either(parts)
    }

    fn of(&mut self, rules: &[Rule], expr: &Expr, depth: usize) -> Option<usize> {
        (depth < 200).then_some(())?;
        match &expr.kind {
            ExprKind::Literal(text) => text.chars().try_rfold(EMPTY, |rest, c| {
                self.add(Regex::Set(CharSet::single(c)))
                    .and_then(|first| self.add(Regex::Then(first, rest)))
            }),
            ExprKind::Set(set) => self.add(Regex::Set(set.clone())),
            ExprKind::Rule(rule) if self.of_rule.contains_key(rule) => {
                self.of_rule.get(rule).copied()
            }
            ExprKind::Rule(rule) => self
                .of_choice(rules, &rules[rule.index()].alternatives, depth)
                .map(|at| *self.of_rule.entry(*rule).or_insert(at)),
            ExprKind::Group(group) => self.of_choice(rules, group, depth),
            ExprKind::Repeat(item, repeat, _) => {
                let item = self.of(rules, item, depth + 1)?;
                let star = self.add(Regex::Star(item))?;
                match repeat {
                    Repeat::Optional => self.either([item, EMPTY]),
                    Repeat::Star => Some(star),
                    Repeat::Plus => self.add(Regex::Then(item, star)),
                }
            }
            ExprKind::Except(item, unless) => {
                let regex = Regex::Minus(
                    self.of(rules, item, depth + 1)?,
                    self.of(rules, unless, depth + 1)?,
                );
                self.add(regex)
            }
            _ => None,
        }
    }

    /// The state after `c`. The recursion is no deeper than there are regexes.
    fn step(&mut self, at: usize, c: char) -> Option<usize> {
        if let Some(next) = self.derivatives.get(&(at, c)) {
            return Some(*next);
        }
        let next = match self.regexes[at].0.clone() {
            Regex::Empty => FREE,
            Regex::Set(set) => {
                if set.contains(c) {
                    EMPTY
                } else {
                    FREE
                }
            }
            Regex::Then(first, rest) => {
                let within = self
                    .step(first, c)
                    .and_then(|first| self.add(Regex::Then(first, rest)))?;
                let past = if self.matches_empty(first) {
                    self.step(rest, c)?
                } else {
                    FREE
                };
                self.either([within, past])?
            }
            Regex::Either(parts) => {
                let parts: Vec<usize> = parts
                    .into_iter()
                    .map(|part| self.step(part, c))
                    .collect::<Option<_>>()?;
                self.either(parts)?
            }
            Regex::Star(item) => self
                .step(item, c)
                .and_then(|first| self.add(Regex::Then(first, at)))?,
            Regex::Minus(item, unless) => {
                let regex = Regex::Minus(self.step(item, c)?, self.step(unless, c)?);
                self.add(regex)?
            }
        };
        self.derivatives.insert((at, c), next);
        Some(next)
    }
}

/// A way through a sequence: the state that it ends in, and its symbols.
type Path = (usize, Vec<Part>);

#[derive(Clone)]
enum Part {
    Terminal(Expr),
    /// The texts of a rule that lead from one state to another.
    Rule(RuleId, usize, usize),
}

fn terminal(set: CharSet, span: Span) -> Expr {
    match set.ranges() {
        [(low, high)] if low == high => Expr::literal(*low, span),
        _ => Expr::new(ExprKind::Set(set), span),
    }
}

/// The construction of Bar-Hillel, Perles and Shamir, on rules without groups or loops.
struct Product {
    automaton: Automaton,
    atoms: Vec<CharSet>,
    /// The states that a rule's texts lead to from a state.
    ends: BTreeMap<(RuleId, usize), BTreeSet<usize>>,
    work: usize,
}

impl Product {
    fn paths(&mut self, items: &[Expr], from: usize) -> Option<Vec<Path>> {
        let mut paths = vec![(from, Vec::new())];
        for item in items {
            let mut longer = Vec::new();
            for (state, parts) in paths {
                let moves: Vec<(usize, Part)> = match &item.kind {
                    ExprKind::Rule(rule) if state == FREE => {
                        vec![(FREE, Part::Rule(*rule, FREE, FREE))]
                    }
                    ExprKind::Rule(rule) => self
                        .ends
                        .entry((*rule, state))
                        .or_default()
                        .iter()
                        .map(|end| (*end, Part::Rule(*rule, state, *end)))
                        .collect(),
                    ExprKind::Literal(text) => vec![(
                        text.chars()
                            .try_fold(state, |state, c| self.automaton.step(state, c))?,
                        Part::Terminal(item.clone()),
                    )],
                    ExprKind::Set(set) => {
                        let mut by_end: BTreeMap<usize, CharSet> = BTreeMap::new();
                        for members in self
                            .atoms
                            .iter()
                            .map(|atom| atom.intersection(set))
                            .filter(|members| !members.is_empty())
                        {
                            let all = by_end
                                .entry(self.automaton.step(state, members.ranges()[0].0)?)
                                .or_default();
                            *all = all.union(&members);
                        }
                        by_end
                            .into_iter()
                            .map(|(end, set)| (end, Part::Terminal(terminal(set, item.span))))
                            .collect()
                    }
                    _ => return None,
                };
                self.work += moves.len() * (parts.len() + 1);
                (self.work < MOST_SYMBOLS * 50).then_some(())?;
                longer.extend(
                    moves
                        .into_iter()
                        .map(|(end, part)| (end, parts.iter().cloned().chain([part]).collect())),
                );
            }
            paths = longer;
        }
        Some(paths)
    }

    fn settle(&mut self, rules: &[Rule], root: RuleId, start: usize) -> Option<()> {
        self.ends.insert((root, start), BTreeSet::new());
        loop {
            let before = self.ends.clone();
            for &(rule, state) in before.keys().rev() {
                for alternative in &rules[rule.index()].alternatives {
                    let ends: Vec<usize> = self
                        .paths(&alternative.items, state)?
                        .into_iter()
                        .map(|(end, _)| end)
                        .collect();
                    self.ends.entry((rule, state)).or_default().extend(ends);
                }
            }
            self.work += before.len();
            if self.ends == before {
                return Some(());
            }
        }
    }
}

impl Draft<'_> {
    pub(super) fn expand_exceptions(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut pending = Vec::new();
        self.rewrite(|draft, _, expr| {
            if let ExprKind::Except(item, unless) = expr.kind.clone() {
                let name = format!(
                    "{}_but_{}",
                    hint(&draft.rules, &item),
                    hint(&draft.rules, &unless)
                );
                pending.push(draft.add(&name, vec![Alternative::of(expr.clone())]));
                *expr = Expr::new(ExprKind::Rule(pending[pending.len() - 1]), expr.span);
            }
        });
        // The right sides are read as they were written, and the left sides from the innermost out.
        let written = self.rules.clone();
        for rule in self
            .references()
            .components()
            .into_iter()
            .flatten()
            .map(RuleId::at)
            .filter(|rule| pending.contains(rule))
        {
            budget.poll()?;
            let Some(Expr {
                kind: ExprKind::Except(item, unless),
                span,
            }) = written[rule.index()].alternatives[0].items.first()
            else {
                continue;
            };
            let count = self.rules.len();
            let without = self.subtract(rule, item, unless, &written).unwrap_or_else(|| {
                self.rules.truncate(count);
                self.lose("this exception is lost, as it is too large or too entangled to write out: its texts are accepted too", Some(*span));
                (**item).clone()
            });
            self.rules[rule.index()].alternatives = vec![Alternative::of(without)];
        }
        Ok(())
    }

    fn subtract(
        &mut self,
        own: RuleId,
        item: &Expr,
        unless: &Expr,
        written: &[Rule],
    ) -> Option<Expr> {
        let mut automaton = Automaton::new();
        let start = automaton.of(written, unless, 0)?;
        let sets = automaton.regexes.iter().filter_map(|(regex, _)| {
            if let Regex::Set(set) = regex {
                Some(set)
            } else {
                None
            }
        });
        let atoms = CharSet::atoms(sets.chain([&CharSet::any()]));
        // Copies of the rules beneath the left side, without groups or loops.
        let (first, name) = (self.rules.len(), self.rules[own.index()].name.clone());
        let root = self.add(&name, vec![Alternative::of(item.clone())]);
        let beneath: Vec<RuleId> = self
            .references()
            .reachable([root.index()])
            .ones()
            .map(RuleId::at)
            .filter(|id| *id != root)
            .collect();
        let copies: FxHashMap<RuleId, RuleId> = beneath
            .iter()
            .map(|id| {
                (
                    *id,
                    self.add(
                        &self.rules[id.index()].name.clone(),
                        self.rules[id.index()].alternatives.clone(),
                    ),
                )
            })
            .collect();
        self.rewrite_in(first..self.rules.len(), |_, _, expr| {
            expr.as_rule()
                .into_iter()
                .for_each(|rule| expr.kind = ExprKind::Rule(copies[&rule]))
        });
        self.flatten((first..self.rules.len()).collect());
        let mut product = Product {
            automaton,
            atoms,
            ends: BTreeMap::new(),
            work: 0,
        };
        product.settle(&self.rules, root, start)?;

        let mut made: FxHashMap<(RuleId, usize, usize), RuleId> = copies
            .iter()
            .map(|(original, copy)| ((*copy, FREE, FREE), *original))
            .collect();
        let (mut open, mut symbols) = (Vec::new(), 0);
        let mut refer = |draft: &mut Self, open: &mut Vec<_>, key: (RuleId, usize, usize)| {
            reference(*made.entry(key).or_insert_with(|| {
                let id = draft.add(&name, Vec::new());
                open.push((id, key));
                id
            }))
        };
        let ends: Vec<usize> = product.ends[&(root, start)]
            .iter()
            .copied()
            .filter(|end| !product.automaton.matches_empty(*end))
            .collect();
        let whole = any_of(
            ends.into_iter()
                .map(|end| refer(self, &mut open, (root, start, end)))
                .collect::<Vec<_>>(),
        );
        while let Some((id, (rule, from, to))) = open.pop() {
            for alternative in self.rules[rule.index()].alternatives.clone() {
                for (_, parts) in product
                    .paths(&alternative.items, from)?
                    .into_iter()
                    .filter(|(end, _)| *end == to)
                {
                    symbols += parts.len() + 1;
                    (symbols < MOST_SYMBOLS).then_some(())?;
                    let items: Vec<Expr> = (parts.into_iter())
                        .map(|part| match part {
                            Part::Terminal(expr) => expr,
                            Part::Rule(rule, from, to) => refer(self, &mut open, (rule, from, to)),
                        })
                        .collect();
                    self.rules[id.index()].alternatives.push(sequence(items));
                }
            }
        }
        Some(whole)
    }
}
