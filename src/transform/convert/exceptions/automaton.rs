//! A deterministic automaton for the right side of an exception, by Brzozowski's derivatives.
//!
//! A state is the regex for what may still come: after `a`, the state `ab*|c` is `b*`. Equal
//! regexes are stored once, and states are made only when a step leads to them. Each function here
//! gives `None` once the automaton is too large.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::grammar::{Alternative, CharSet, Expr, ExprKind, Repeat, Rule, RuleId};

/// The product grows with the square of this. It also bounds the recursion of a step.
const MOST_REGEXES: usize = 2_000;

/// Rules are followed to this depth, which keeps the stack safe and ends a recursion among them.
const MOST_DEPTH: usize = 200;

/// The number of a regex. A regex comes after its parts.
pub type RegexId = usize;

/// The regex with no text: the state in which the exception can no longer match.
pub const FREE: RegexId = 0;
const EMPTY: RegexId = 1;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Regex {
    Empty,
    Set(CharSet),
    Then(RegexId, RegexId),
    Either(BTreeSet<RegexId>),
    Star(RegexId),
    Minus(RegexId, RegexId),
}

pub struct ExceptionAutomaton<'r> {
    /// The rules that an expression refers to.
    rules: &'r [Rule],
    regexes: Vec<Regex>,
    /// For each regex, whether it has the empty text.
    accepting: Vec<bool>,
    known: FxHashMap<Regex, RegexId>,
    derivatives: FxHashMap<(RegexId, char), RegexId>,
    of_rule: FxHashMap<RuleId, RegexId>,
}

impl<'r> ExceptionAutomaton<'r> {
    pub fn new(rules: &'r [Rule]) -> Self {
        let regexes = vec![Regex::Either(BTreeSet::new()), Regex::Empty];
        Self {
            rules,
            known: regexes.iter().cloned().zip([FREE, EMPTY]).collect(),
            regexes,
            accepting: vec![false, true],
            derivatives: FxHashMap::default(),
            of_rule: FxHashMap::default(),
        }
    }

    /// The state from which the texts of `expr` are accepted.
    pub fn state_of(&mut self, expr: &Expr) -> Option<RegexId> {
        self.of_expr(expr, 0)
    }

    pub fn accepts(&self, state: RegexId) -> bool {
        self.accepting[state]
    }

    /// All characters, cut into sets whose members no state tells apart.
    pub fn character_classes(&self) -> Vec<CharSet> {
        let sets = self.regexes.iter().filter_map(|regex| match regex {
            Regex::Set(set) => Some(set),
            _ => None,
        });
        CharSet::atoms(sets.chain([&CharSet::any()]))
    }

    /// The number of `regex`, or of a simpler one with the same texts.
    fn add(&mut self, regex: Regex) -> Option<RegexId> {
        let accepts = match &regex {
            Regex::Then(FREE, _) | Regex::Then(_, FREE) | Regex::Minus(FREE, _) => {
                return Some(FREE);
            }
            Regex::Then(EMPTY, other) | Regex::Then(other, EMPTY) | Regex::Minus(other, FREE) => {
                return Some(*other);
            }
            Regex::Empty | Regex::Star(_) => true,
            Regex::Set(_) => false,
            Regex::Then(first, rest) => self.accepts(*first) && self.accepts(*rest),
            Regex::Either(parts) => parts.iter().any(|part| self.accepts(*part)),
            Regex::Minus(item, unless) => self.accepts(*item) && !self.accepts(*unless),
        };
        if self.regexes.len() >= MOST_REGEXES {
            return None;
        }
        if let Some(known) = self.known.get(&regex) {
            return Some(*known);
        }
        let id = self.regexes.len();
        self.known.insert(regex.clone(), id);
        self.regexes.push(regex);
        self.accepting.push(accepts);
        Some(id)
    }

    /// A choice is a flat set, which is what keeps the number of derivatives finite.
    fn either(&mut self, parts: &[RegexId]) -> Option<RegexId> {
        let mut flat = BTreeSet::new();
        for part in parts {
            if let Regex::Either(inner) = &self.regexes[*part] {
                flat.extend(inner);
            } else {
                flat.insert(*part);
            }
        }
        if flat.len() == 1 {
            return flat.pop_first();
        }
        self.add(Regex::Either(flat))
    }

    fn of_choice(&mut self, choice: &[Alternative], depth: usize) -> Option<RegexId> {
        let mut parts = Vec::new();
        for alternative in choice {
            let mut rest = EMPTY;
            for item in alternative.items.iter().rev() {
                let first = self.of_expr(item, depth + 1)?;
                rest = self.add(Regex::Then(first, rest))?;
            }
            parts.push(rest);
        }
        self.either(&parts)
    }

    fn of_expr(&mut self, expr: &Expr, depth: usize) -> Option<RegexId> {
        if depth >= MOST_DEPTH {
            return None;
        }
        match &expr.kind {
            ExprKind::Literal(text) => self.of_literal(text),
            ExprKind::Set(set) => self.add(Regex::Set(set.clone())),
            ExprKind::Rule(rule) => self.of_rule(*rule, depth),
            ExprKind::Group(group) => self.of_choice(group, depth),
            ExprKind::Repeat(item, repeat, _) => {
                let item = self.of_expr(item, depth + 1)?;
                let star = self.add(Regex::Star(item))?;
                match repeat {
                    Repeat::Optional => self.either(&[item, EMPTY]),
                    Repeat::Star => Some(star),
                    Repeat::Plus => self.add(Regex::Then(item, star)),
                }
            }
            ExprKind::Except(item, unless) => {
                let item = self.of_expr(item, depth + 1)?;
                let unless = self.of_expr(unless, depth + 1)?;
                self.add(Regex::Minus(item, unless))
            }
            _ => None,
        }
    }

    fn of_literal(&mut self, text: &str) -> Option<RegexId> {
        let mut rest = EMPTY;
        for c in text.chars().rev() {
            let first = self.add(Regex::Set(CharSet::single(c)))?;
            rest = self.add(Regex::Then(first, rest))?;
        }
        Some(rest)
    }

    fn of_rule(&mut self, rule: RuleId, depth: usize) -> Option<RegexId> {
        if let Some(known) = self.of_rule.get(&rule) {
            return Some(*known);
        }
        let regex = self.of_choice(&self.rules[rule.index()].alternatives, depth)?;
        self.of_rule.insert(rule, regex);
        Some(regex)
    }

    /// The state after `c`.
    pub fn step(&mut self, state: RegexId, c: char) -> Option<RegexId> {
        if let Some(next) = self.derivatives.get(&(state, c)) {
            return Some(*next);
        }
        let next = self.derivative(state, c)?;
        self.derivatives.insert((state, c), next);
        Some(next)
    }

    fn derivative(&mut self, state: RegexId, c: char) -> Option<RegexId> {
        match self.regexes[state].clone() {
            Regex::Set(set) if set.contains(c) => Some(EMPTY),
            Regex::Set(_) | Regex::Empty => Some(FREE),
            Regex::Then(first, rest) => {
                let rest_of_first = self.step(first, c)?;
                let within_first = self.add(Regex::Then(rest_of_first, rest))?;
                let past_first = if self.accepts(first) {
                    self.step(rest, c)?
                } else {
                    FREE
                };
                self.either(&[within_first, past_first])
            }
            Regex::Either(parts) => {
                let stepped = parts.into_iter().map(|part| self.step(part, c));
                let stepped: Vec<RegexId> = stepped.collect::<Option<_>>()?;
                self.either(&stepped)
            }
            Regex::Star(item) => {
                let rest_of_round = self.step(item, c)?;
                self.add(Regex::Then(rest_of_round, state))
            }
            Regex::Minus(item, unless) => {
                let item = self.step(item, c)?;
                let unless = self.step(unless, c)?;
                self.add(Regex::Minus(item, unless))
            }
        }
    }
}
