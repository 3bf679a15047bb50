//! Each alternative as a small automaton, with a state for each place where a dot can stand.
//!
//! A dot stands before a symbol or at the end. Where brackets or a loop offer several ways on,
//! there is a *fork*, which is never shown: an item there stands for an item on each branch. So
//! `a b* c` becomes:
//!
//! ```text
//! • a ──▶ fork ──▶ • c ──▶ end
//!         ▲  │
//!         │  ▼
//!         • b
//! ```
//!
//! An alternative is built from right to left, so that each dot knows the next when it is made.

use std::sync::Arc;
use std::{ptr, slice};

use rustc_hash::FxHashMap;

use crate::grammar::{Alternative, Case, Expr, ExprKind, Grammar, Level, Repeat, RuleId, Terminal};
use crate::recognize::Recognizer;
use crate::source::{Budget, Limit, Stop, id_type};

id_type! {
    /// A rule of the [`Network`].
    ChartRuleId
}

id_type! {
    /// A state of the [`Network`].
    DotId
}

impl ChartRuleId {
    pub const START: Self = Self(0);
}

/// A rule of the grammar, or a side of an exception.
#[derive(Debug)]
pub struct ChartRule {
    name: String,
    alternatives: Arc<[Alternative]>,
    case: Case,
    /// The rule of the grammar that it is, or is a part of.
    pub owner: RuleId,
    /// The first dot of each alternative.
    pub entries: Vec<DotId>,
    /// For the left side of an exception, its right side.
    pub barred: Option<ChartRuleId>,
}

#[derive(Debug)]
pub struct Dot {
    pub rule: ChartRuleId,
    alternative: usize,
    pub before: AfterDot,
}

#[derive(Debug)]
pub enum AfterDot {
    Symbol {
        wanted: ChartSymbol,
        /// Which of the alternative's [`expressions`] this is.
        expression: usize,
        next: DotId,
    },
    Fork(Vec<DotId>),
    End,
}

#[derive(Debug)]
pub enum ChartSymbol {
    Terminal(Terminal),
    Rule(ChartRuleId),
}

#[derive(Debug)]
pub struct Network {
    grammar: Arc<Grammar>,
    level: Level,
    rules: Vec<ChartRule>,
    rule_ids: FxHashMap<RuleId, ChartRuleId>,
    dots: Vec<Dot>,
}

/// All expressions of an alternative, however deep, in one fixed order.
fn expressions(items: &[Expr]) -> Vec<&Expr> {
    let mut all = Vec::new();
    for item in items {
        item.walk(&mut |expr| all.push(expr));
    }
    all
}

impl ChartRule {
    fn new(name: String, alternatives: Arc<[Alternative]>, case: Case, owner: RuleId) -> Self {
        Self {
            name,
            alternatives,
            case,
            owner,
            entries: Vec::new(),
            barred: None,
        }
    }

    fn of_side(name: String, side: &Expr, owner: RuleId) -> Self {
        let alternatives = Arc::from([Alternative::of(side.clone())]);
        Self::new(name, alternatives, Case::Sensitive, owner)
    }
}

impl Network {
    /// The start rule and all that it leads to.
    pub fn new(recognizer: &Recognizer, budget: &Budget) -> Result<Self, Stop> {
        let mut network = Self {
            grammar: recognizer.grammar.clone(),
            level: recognizer.cfg.level,
            rules: Vec::new(),
            rule_ids: FxHashMap::default(),
            dots: Vec::new(),
        };
        network.id_of(recognizer.cfg.start);
        // Building a rule adds those that it refers to.
        let mut built = 0;
        while built < network.rules.len() {
            network.build(ChartRuleId::at(built), budget)?;
            built += 1;
        }
        Ok(network)
    }

    pub fn rule(&self, id: ChartRuleId) -> &ChartRule {
        &self.rules[id.index()]
    }

    pub fn dot(&self, id: DotId) -> &Dot {
        &self.dots[id.index()]
    }

    /// `expr → expr • '+' term`
    pub fn show(&self, id: DotId) -> String {
        let dot = self.dot(id);
        let rule = self.rule(dot.rule);
        let items = &rule.alternatives[dot.alternative].items;
        let body = match dot.before {
            AfterDot::Symbol { expression, .. } => {
                let dotted = expressions(items)[expression];
                self.grammar.show_dotted(items, Some(dotted))
            }
            _ if items.is_empty() => "•".to_owned(),
            _ => self.grammar.show_items(items) + " •",
        };
        format!("{} → {body}", rule.name)
    }

    fn add_rule(&mut self, rule: ChartRule) -> ChartRuleId {
        self.rules.push(rule);
        ChartRuleId::at(self.rules.len() - 1)
    }

    /// Adds a rule of the grammar when it is first met.
    fn id_of(&mut self, written: RuleId) -> ChartRuleId {
        if let Some(id) = self.rule_ids.get(&written) {
            return *id;
        }
        let rule = self.grammar.rule(written).clone();
        let id = self.add_rule(ChartRule::new(
            rule.name,
            rule.alternatives.into(),
            rule.case,
            written,
        ));
        self.rule_ids.insert(written, id);
        id
    }

    /// Adds both sides of the exception `whole` as rules, and returns the left one.
    fn add_exception(
        &mut self,
        whole: &Expr,
        item: &Expr,
        unless: &Expr,
        owner: RuleId,
    ) -> ChartRuleId {
        let barred = self.add_rule(ChartRule::of_side(String::new(), unless, owner));
        let name = self.grammar.show_items(slice::from_ref(whole));
        self.add_rule(ChartRule {
            barred: Some(barred),
            ..ChartRule::of_side(name, item, owner)
        })
    }

    fn build(&mut self, rule: ChartRuleId, budget: &Budget) -> Result<(), Stop> {
        let alternatives = self.rule(rule).alternatives.clone();
        for (alternative, Alternative { items, .. }) in alternatives.iter().enumerate() {
            let numbered = expressions(items).into_iter().enumerate();
            let mut builder = DotBuilder {
                network: self,
                rule,
                alternative,
                numbers: numbered
                    .map(|(at, expr)| (ptr::from_ref(expr), at))
                    .collect(),
                budget,
            };
            let end = builder.add(AfterDot::End)?;
            let entry = builder.sequence(items, end)?;
            self.rules[rule.index()].entries.push(entry);
        }
        Ok(())
    }
}

/// Makes the dots of one alternative. Each method is given the dot that comes `next`, and returns
/// the first dot of what it has added.
struct DotBuilder<'a> {
    network: &'a mut Network,
    rule: ChartRuleId,
    alternative: usize,
    /// The place of each expression among [`expressions`], by its address.
    numbers: FxHashMap<*const Expr, usize>,
    budget: &'a Budget,
}

impl DotBuilder<'_> {
    fn add(&mut self, before: AfterDot) -> Result<DotId, Stop> {
        let dots = &mut self.network.dots;
        self.budget.check(Limit::ShownChart, dots.len())?;
        dots.push(Dot {
            rule: self.rule,
            alternative: self.alternative,
            before,
        });
        Ok(DotId::at(dots.len() - 1))
    }

    fn sequence(&mut self, items: &[Expr], mut next: DotId) -> Result<DotId, Stop> {
        for item in items.iter().rev() {
            next = self.expr(item, next)?;
        }
        Ok(next)
    }

    fn expr(&mut self, expr: &Expr, next: DotId) -> Result<DotId, Stop> {
        let network = &mut *self.network;
        let case = network.rule(self.rule).case;
        if let Some(terminal) = Terminal::of(&network.grammar, expr, network.level, case) {
            return self.symbol(ChartSymbol::Terminal(terminal), expr, next);
        }
        match &expr.kind {
            ExprKind::Rule(rule) => {
                let wanted = network.id_of(*rule);
                self.symbol(ChartSymbol::Rule(wanted), expr, next)
            }
            ExprKind::Except(item, unless) => {
                let owner = network.rule(self.rule).owner;
                let wanted = network.add_exception(expr, item, unless, owner);
                self.symbol(ChartSymbol::Rule(wanted), expr, next)
            }
            ExprKind::Times(item, count) => {
                (0..*count).try_fold(next, |next, _| self.expr(item, next))
            }
            ExprKind::Repeat(item, repeat, _) => self.repeat(item, *repeat, next),
            ExprKind::Group(group) => self.choice(group, next),
            // A leaf that means nothing at this level matches nothing.
            _ => self.choice(&[], next),
        }
    }

    fn symbol(&mut self, wanted: ChartSymbol, expr: &Expr, next: DotId) -> Result<DotId, Stop> {
        self.add(AfterDot::Symbol {
            wanted,
            expression: self.numbers[&ptr::from_ref(expr)],
            next,
        })
    }

    fn choice(&mut self, group: &[Alternative], next: DotId) -> Result<DotId, Stop> {
        let mut branches = Vec::new();
        for alternative in group {
            branches.push(self.sequence(&alternative.items, next)?);
        }
        self.add(AfterDot::Fork(branches))
    }

    fn repeat(&mut self, item: &Expr, repeat: Repeat, next: DotId) -> Result<DotId, Stop> {
        // A round leads back to the fork, so the fork gets its id before its branches.
        let fork = self.add(AfterDot::Fork(Vec::new()))?;
        let after_round = match repeat {
            Repeat::Optional => next,
            Repeat::Star | Repeat::Plus => fork,
        };
        let round = self.expr(item, after_round)?;
        self.network.dots[fork.index()].before = AfterDot::Fork(vec![round, next]);
        Ok(match repeat {
            Repeat::Optional | Repeat::Star => fork,
            Repeat::Plus => round,
        })
    }
}
