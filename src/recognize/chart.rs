//! The Earley chart as a textbook lists it: every item, in the user's own rules, with no shortcut.
//!
//! The dot stands within an alternative as it is written, so brackets and loops need no made-up
//! rules. ANTLR's precedence chooses among trees and plays no part here.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Recognizer;
use super::input::Input;
use crate::grammar::{Alternative, Case, Expr, ExprKind, Grammar, Level, Repeat, RuleId, Terminal};
use crate::source::{Budget, Limit, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Predict,
    Scan,
    Complete,
}

impl fmt::Display for Operation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Predict => "predict",
            Self::Scan => "scan",
            Self::Complete => "complete",
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ChartItem {
    node: usize,
    /// The row in which the item's rule began.
    pub origin: usize,
    pub operation: Operation,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// The token or character that comes next.
    pub bytes: Range<usize>,
    pub items: Vec<ChartItem>,
}

/// A row before each token or character, and one after the last.
#[derive(Debug)]
pub struct Chart {
    pub rows: Vec<Row>,
    network: Network,
}

impl Chart {
    pub fn new(recognizer: &Recognizer, text: &str, budget: &Budget) -> Result<Self, Stop> {
        let tokens = recognizer.tokenize(text, budget)?;
        let input = recognizer.input(text, tokens.as_ref());
        budget.check(Limit::ShownChart, input.end())?;
        let network = Network::new(recognizer, budget)?;
        let mut sets = network.fill(0, input, 0, &mut 0, budget)?;
        let positions: Vec<usize> = (0..=input.end())
            .filter(|at| tokens.is_some() || text.is_char_boundary(*at))
            .collect();
        let row = |&position: &usize| {
            let mut items = std::mem::take(&mut sets[position].items);
            items
                .iter_mut()
                .for_each(|item| item.origin = positions.partition_point(|at| *at < item.origin));
            let bytes = if tokens.is_some() {
                input.bytes_at(position)
            } else {
                position..text.ceil_char_boundary(position + 1)
            };
            Row { bytes, items }
        };
        Ok(Self {
            rows: positions.iter().map(row).collect(),
            network,
        })
    }

    pub fn last_live_row(&self) -> usize {
        self.rows
            .iter()
            .rposition(|row| !row.items.is_empty())
            .unwrap_or(0)
    }

    /// `expr → expr • '+' term`
    pub fn dotted_rule(&self, item: ChartItem) -> String {
        let Node {
            unit,
            alternative,
            kind,
        } = &self.network.nodes[item.node];
        let unit = &self.network.units[*unit];
        let items = &unit.alternatives[*alternative].items;
        let body = match kind {
            Kind::Symbol { place, .. } => self
                .network
                .grammar
                .show_dotted(items, written(items).get(*place).copied()),
            _ if items.is_empty() => "•".to_owned(),
            _ => self.network.grammar.show_items(items) + " •",
        };
        format!("{} → {body}", unit.name)
    }
}

/// All expressions of an alternative, in one fixed order.
fn written(items: &[Expr]) -> Vec<&Expr> {
    let mut all = Vec::new();
    items
        .iter()
        .for_each(|item| item.walk(&mut |expr| all.push(expr)));
    all
}

/// A rule, or a side of an exception.
#[derive(Debug)]
struct Unit {
    name: String,
    alternatives: Arc<[Alternative]>,
    case: Case,
    entries: Vec<usize>,
    barred: Option<usize>,
}

#[derive(Debug)]
enum Wanted {
    Terminal(Terminal),
    Unit(usize),
}

#[derive(Debug)]
enum Kind {
    Symbol {
        wanted: Wanted,
        place: usize,
        next: usize,
    },
    Split(Vec<usize>),
    End,
}

#[derive(Debug)]
struct Node {
    unit: usize,
    alternative: usize,
    kind: Kind,
}

/// Each alternative as a small automaton, with a node for each place where a dot can stand.
#[derive(Debug)]
struct Network {
    grammar: Arc<Grammar>,
    level: Level,
    units: Vec<Unit>,
    of_rule: FxHashMap<RuleId, usize>,
    nodes: Vec<Node>,
}

#[derive(Default)]
struct Set {
    items: Vec<ChartItem>,
    seen: FxHashSet<(usize, usize)>,
    /// For each unit, the nodes to go on at and their origins.
    waiting: FxHashMap<usize, Vec<(usize, usize)>>,
    completed: FxHashSet<(usize, usize)>,
}

impl Network {
    fn new(recognizer: &Recognizer, budget: &Budget) -> Result<Self, Stop> {
        let (grammar, level) = (recognizer.grammar.clone(), recognizer.cfg.level);
        let mut network = Self {
            grammar,
            level,
            units: Vec::new(),
            of_rule: FxHashMap::default(),
            nodes: Vec::new(),
        };
        network.rule(recognizer.cfg.start);
        let mut unit = 0;
        while let Some(alternatives) = network
            .units
            .get(unit)
            .map(|unit| unit.alternatives.clone())
        {
            for (alternative, Alternative { items, .. }) in alternatives.iter().enumerate() {
                let places = written(items)
                    .into_iter()
                    .enumerate()
                    .map(|(at, expr)| (expr as *const Expr, at))
                    .collect();
                let mut builder = NodeBuilder {
                    network: &mut network,
                    unit,
                    alternative,
                    places,
                    budget,
                };
                let end = builder.add(Kind::End)?;
                let entry = builder.sequence(items, end)?;
                network.units[unit].entries.push(entry);
            }
            unit += 1;
        }
        Ok(network)
    }

    fn unit(
        &mut self,
        name: String,
        alternatives: Arc<[Alternative]>,
        case: Case,
        barred: Option<usize>,
    ) -> usize {
        self.units.push(Unit {
            name,
            alternatives,
            case,
            entries: Vec::new(),
            barred,
        });
        self.units.len() - 1
    }

    fn rule(&mut self, id: RuleId) -> usize {
        if let Some(unit) = self.of_rule.get(&id) {
            return *unit;
        }
        let rule = self.grammar.rule(id).clone();
        let unit = self.unit(rule.name, rule.alternatives.into(), rule.case, None);
        self.of_rule.insert(id, unit);
        unit
    }

    fn add(&self, set: &mut Set, node: usize, origin: usize, operation: Operation) {
        let mut open = vec![node];
        while let Some(node) = open.pop() {
            match &self.nodes[node].kind {
                _ if !set.seen.insert((node, origin)) => {}
                Kind::Split(branches) => open.extend(branches.iter().rev()),
                _ => set.items.push(ChartItem {
                    node,
                    origin,
                    operation,
                }),
            }
        }
    }

    /// The sets for `root` on `input`, one for each position.
    fn fill(
        &self,
        root: usize,
        input: Input<'_>,
        nesting: usize,
        work: &mut usize,
        budget: &Budget,
    ) -> Result<Vec<Set>, Stop> {
        Limit::Nesting.check(nesting)?;
        let mut sets: Vec<Set> = (0..=input.end()).map(|_| Set::default()).collect();
        self.units[root]
            .entries
            .iter()
            .for_each(|entry| self.add(&mut sets[0], *entry, 0, Operation::Predict));
        *work += sets.len() * 16;
        for position in 0..sets.len() {
            let mut at = 0;
            while let Some(&ChartItem { node, origin, .. }) = sets[position].items.get(at) {
                (at, *work) = (at + 1, *work + 16);
                budget.check(Limit::ShownChart, *work / 16)?;
                let unit = self.nodes[node].unit;
                match &self.nodes[node].kind {
                    Kind::Symbol {
                        wanted: Wanted::Terminal(terminal),
                        next,
                        ..
                    } => {
                        input.matches(terminal, position, &mut |end| {
                            self.add(&mut sets[end], *next, origin, Operation::Scan)
                        });
                    }
                    Kind::Symbol {
                        wanted: Wanted::Unit(wanted),
                        next,
                        ..
                    } => {
                        let set = &mut sets[position];
                        set.waiting
                            .entry(*wanted)
                            .or_default()
                            .push((*next, origin));
                        self.units[*wanted]
                            .entries
                            .iter()
                            .for_each(|entry| self.add(set, *entry, position, Operation::Predict));
                        if set.completed.contains(&(*wanted, position)) {
                            self.add(set, *next, origin, Operation::Complete);
                        }
                    }
                    _ => {
                        if let (Some(barred), Input::Characters(text, whitespace)) =
                            (self.units[unit].barred, input)
                        {
                            let part = Input::Characters(&text[origin..position], whitespace);
                            if self.fill(barred, part, nesting + 1, work, budget)?[part.end()]
                                .completed
                                .contains(&(barred, 0))
                            {
                                continue;
                            }
                        }
                        sets[position].completed.insert((unit, origin));
                        for (next, origin) in
                            sets[origin].waiting.get(&unit).cloned().unwrap_or_default()
                        {
                            *work += 1;
                            self.add(&mut sets[position], next, origin, Operation::Complete);
                        }
                    }
                }
            }
        }
        Ok(sets)
    }
}

struct NodeBuilder<'a> {
    network: &'a mut Network,
    unit: usize,
    alternative: usize,
    places: FxHashMap<*const Expr, usize>,
    budget: &'a Budget,
}

impl NodeBuilder<'_> {
    fn add(&mut self, kind: Kind) -> Result<usize, Stop> {
        self.budget
            .check(Limit::ShownChart, self.network.nodes.len())?;
        self.network.nodes.push(Node {
            unit: self.unit,
            alternative: self.alternative,
            kind,
        });
        Ok(self.network.nodes.len() - 1)
    }

    fn sequence(&mut self, items: &[Expr], next: usize) -> Result<usize, Stop> {
        items
            .iter()
            .try_rfold(next, |next, item| self.expr(item, next))
    }

    fn expr(&mut self, expr: &Expr, next: usize) -> Result<usize, Stop> {
        let (network, case) = (&mut *self.network, Case::default());
        let terminal = Terminal::of(
            &network.grammar,
            expr,
            network.level,
            network.units[self.unit].case,
        );
        let wanted = match (terminal, &expr.kind) {
            (Some(terminal), _) => Wanted::Terminal(terminal),
            (_, ExprKind::Rule(rule)) => Wanted::Unit(network.rule(*rule)),
            (_, ExprKind::Except(item, unless)) => {
                let [item, unless] =
                    [item, unless].map(|side| Arc::from([Alternative::of((**side).clone())]));
                let barred = network.unit(String::new(), unless, case, None);
                let name = network.grammar.show_items(std::slice::from_ref(expr));
                Wanted::Unit(network.unit(name, item, case, Some(barred)))
            }
            (_, ExprKind::Times(item, count)) => {
                return (0..*count).try_fold(next, |next, _| self.expr(item, next));
            }
            (_, ExprKind::Repeat(item, repeat, _)) => {
                let split = self.add(Kind::End)?;
                let round = self.expr(
                    item,
                    if *repeat == Repeat::Optional {
                        next
                    } else {
                        split
                    },
                )?;
                self.network.nodes[split].kind = Kind::Split(vec![round, next]);
                return Ok(if *repeat == Repeat::Plus {
                    round
                } else {
                    split
                });
            }
            (_, kind) => {
                let group = if let ExprKind::Group(group) = kind {
                    &group[..]
                } else {
                    &[]
                };
                let branches = group
                    .iter()
                    .map(|a| self.sequence(&a.items, next))
                    .collect::<Result<_, _>>()?;
                return self.add(Kind::Split(branches));
            }
        };
        let place = self
            .places
            .get(&(expr as *const Expr))
            .copied()
            .unwrap_or(0);
        self.add(Kind::Symbol {
            wanted,
            place,
            next,
        })
    }
}
