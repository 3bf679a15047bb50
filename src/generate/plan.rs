//! The productions as a graph of a few operations, which the feasibility tables are computed over.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::pool::{Pool, Pools};
use super::style::Style;
use super::writer::Lexicon;
use crate::grammar::{
    Cfg, NonterminalId, ProductionId, Relation, Repeat, Role, RuleId, Symbol, Terminal,
};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop, id_type};

id_type! {
    /// An operation of a [`Plan`]. The default has no tree.
    NodeId
}

/// Sizes are in 32nds of a leaf, so that rule nodes and empty productions can weigh a little too.
pub const LEAF: u32 = 32;

/// Each operand comes before its operation, except the body of a call.
#[derive(Clone, Debug)]
pub enum Op {
    Leaf {
        tokens: u32,
        size: u32,
    },
    Sequence(NodeId, NodeId),
    Choice(Vec<NodeId>),
    /// A rule node: its body is one level further down.
    Call(RuleId, NodeId),
    /// One repetition more than the operand.
    Round(NodeId),
    /// Any number of the operand.
    Star(NodeId),
    /// One token, spelled by the operand.
    Token(NodeId),
}

#[derive(Debug)]
pub struct Plan {
    pub recognizer: Arc<Recognizer>,
    pub lexicon: Arc<Lexicon>,
    pub pools: Pools,
    pub excluded: Vec<RuleId>,
    pub ops: Vec<Op>,
    pub users: Relation,
    pub style: Style,
    /// The nonterminals that spell tokens.
    pub lexical: FixedBitSet,
    nodes: Nodes,
}

#[derive(Debug, Default)]
struct Nodes {
    nonterminals: Vec<NodeId>,
    productions: Vec<NodeId>,
    /// For each production and each of its symbols: the symbol, and the symbols from there on.
    parts: Vec<Vec<(NodeId, NodeId)>>,
}

impl Plan {
    pub fn new(
        recognizer: Arc<Recognizer>,
        lexicon: Arc<Lexicon>,
        pools: Pools,
        excluded: Vec<RuleId>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let cfg = &recognizer.cfg;
        let barred = (0..cfg.nonterminals.len())
            .filter(|at| matches!(cfg.nonterminals[*at].role, Role::Except(_)));
        let mut lexical = cfg.children().reachable(barred.chain([0]));
        lexical.toggle_range(..);
        let style = Style::new(&recognizer, &lexicon, &lexical, &pools);
        let (ops, users, nodes) = (Vec::new(), Relation::new(0, []), Nodes::default());
        let mut plan = Self {
            recognizer,
            lexicon,
            pools,
            excluded,
            ops,
            users,
            style,
            lexical,
            nodes,
        };
        (plan.ops, plan.nodes) = Builder::build(&plan);
        budget.poll()?;
        let operands = |op: &Op| match op {
            Op::Leaf { .. } => Vec::new(),
            Op::Sequence(first, rest) => vec![*first, *rest],
            Op::Choice(nodes) => nodes.clone(),
            Op::Call(_, node) | Op::Round(node) | Op::Star(node) | Op::Token(node) => vec![*node],
        };
        let edges = plan
            .ops
            .iter()
            .enumerate()
            .flat_map(|(at, op)| operands(op).into_iter().map(move |node| (node.index(), at)));
        plan.users = Relation::new(plan.ops.len(), edges);
        Ok(plan)
    }

    pub fn cfg(&self) -> &Cfg {
        &self.recognizer.cfg
    }

    pub fn root(&self) -> NodeId {
        self.nodes.nonterminals[0]
    }

    pub fn production(&self, id: ProductionId) -> NodeId {
        self.nodes.productions[id.index()]
    }

    pub fn parts(&self, id: ProductionId) -> &[(NodeId, NodeId)] {
        &self.nodes.parts[id.index()]
    }

    /// The rule that a nonterminal is a node of.
    pub fn rule(&self, id: NonterminalId) -> Option<RuleId> {
        match self.cfg().nonterminal(id).role {
            Role::Rule(rule) => Some(rule),
            Role::Token(token) => self.recognizer.grammar.vocabulary().rule_of(token),
            _ => None,
        }
    }

    pub fn pool(&self, id: NonterminalId) -> Option<&Pool> {
        self.pools.get(&self.rule(id)?)
    }

    /// Whether a nonterminal is excluded, or is a token that the lexer never gives.
    pub fn is_barred(&self, id: NonterminalId) -> bool {
        let is_dead = matches!(self.cfg().nonterminal(id).role, Role::Token(token) if self.lexicon.is_dead(token));
        is_dead
            || self
                .rule(id)
                .is_some_and(|rule| self.excluded.contains(&rule))
    }

    /// The nonterminals that a production's text is derived through, the spellings of its terminals included.
    pub fn beneath(&self, id: ProductionId) -> impl Iterator<Item = NonterminalId> + '_ {
        let cfg = self.cfg();
        cfg.production(id)
            .body
            .iter()
            .filter_map(|symbol| match symbol {
                Symbol::Nonterminal(id) => Some(*id),
                Symbol::Terminal(id) => cfg.spellings[id.index()],
            })
    }

    /// For each nonterminal that can be in a tree, the fewest rule nodes above it.
    pub fn distances(&self, enters: impl Fn(NonterminalId) -> bool) -> Vec<Option<u32>> {
        let mut distances = vec![None; self.cfg().nonterminals.len()];
        let mut open = std::collections::VecDeque::from([(NonterminalId::default(), 0)]);
        while let Some((id, distance)) = open.pop_front() {
            if distances[id.index()].is_some() {
                continue;
            }
            distances[id.index()] = Some(distance);
            for child in self
                .cfg()
                .productions_of(id)
                .filter(|_| enters(id))
                .flat_map(|id| self.beneath(id))
            {
                if self.rule(id).is_some() {
                    open.push_back((child, distance + 1))
                } else {
                    open.push_front((child, distance))
                }
            }
        }
        distances
    }

    pub fn node(&self, id: NonterminalId) -> NodeId {
        self.nodes.nonterminals[id.index()]
    }
}

struct Builder<'a> {
    plan: &'a Plan,
    ops: Vec<Op>,
    nonterminals: Vec<Option<NodeId>>,
    nodes: Nodes,
    /// The calls whose bodies are still to be made.
    calls: Vec<(NodeId, NonterminalId)>,
}

const NOTHING: NodeId = NodeId(0);
const EMPTY: NodeId = NodeId(1);
/// A character inside a token.
const PIECE: NodeId = NodeId(2);
const TOKEN: NodeId = NodeId(3);

impl<'a> Builder<'a> {
    fn build(plan: &'a Plan) -> (Vec<Op>, Nodes) {
        let cfg = plan.cfg();
        let leaves =
            [(0, LEAF / 8), (0, LEAF), (1, LEAF)].map(|(tokens, size)| Op::Leaf { tokens, size });
        let ops = [Op::Choice(Vec::new())].into_iter().chain(leaves).collect();
        let count = cfg.productions.len();
        let nodes = Nodes {
            productions: vec![NOTHING; count],
            parts: vec![Vec::new(); count],
            ..Nodes::default()
        };
        let mut builder = Self {
            plan,
            ops,
            nonterminals: vec![None; cfg.nonterminals.len()],
            nodes,
            calls: Vec::new(),
        };
        // A group comes after the groups within it, so this order keeps the recursion shallow.
        for at in (1..cfg.nonterminals.len()).chain([0]) {
            builder.nonterminal(NonterminalId::at(at));
        }
        while let Some((call, id)) = builder.calls.pop() {
            let body = builder.body(id);
            if let Op::Call(_, place) = &mut builder.ops[call.index()] {
                *place = body;
            }
        }
        builder.nodes.nonterminals = builder
            .nonterminals
            .into_iter()
            .map(Option::unwrap_or_default)
            .collect();
        (builder.ops, builder.nodes)
    }

    fn add(&mut self, op: Op) -> NodeId {
        self.ops.push(op);
        NodeId::at(self.ops.len() - 1)
    }

    fn choice(&mut self, nodes: Vec<NodeId>) -> NodeId {
        if let [only] = nodes[..] {
            only
        } else {
            self.add(Op::Choice(nodes))
        }
    }

    fn nonterminal(&mut self, id: NonterminalId) -> NodeId {
        if let Some(node) = self.nonterminals[id.index()] {
            return node;
        }
        let (cfg, role) = (self.plan.cfg(), self.plan.cfg().nonterminal(id).role);
        let mut node = match (self.plan.rule(id), role) {
            _ if self.plan.is_barred(id) => NOTHING,
            (Some(rule), _) => {
                self.calls.push((NodeId::at(self.ops.len()), id));
                self.add(Op::Call(rule, NOTHING))
            }
            (_, Role::Repeat(repeat @ (Repeat::Star | Repeat::Plus), _)) => {
                let item = cfg.productions_of(id).next().map_or(NOTHING, |more| {
                    self.symbol(cfg.production(more).body[1], id)
                });
                let round = self.add(Op::Round(item));
                let star = self.add(Op::Star(round));
                let node = if repeat == Repeat::Plus {
                    self.add(Op::Sequence(item, star))
                } else {
                    star
                };
                self.nonterminals[id.index()] = Some(node);
                for production in cfg.productions_of(id) {
                    self.production(production);
                }
                node
            }
            _ => self.body(id),
        };
        if matches!(role, Role::Token(_) | Role::Pattern) {
            node = self.add(Op::Token(node));
        }
        self.nonterminals[id.index()] = Some(node);
        node
    }

    fn body(&mut self, id: NonterminalId) -> NodeId {
        let nodes = match self.plan.pool(id) {
            Some(_) if self.plan.lexical[id.index()] => vec![PIECE],
            Some(pool) => pool
                .groups
                .iter()
                .map(|&(tokens, _)| {
                    self.add(Op::Leaf {
                        tokens,
                        size: tokens * LEAF,
                    })
                })
                .collect(),
            None => self
                .plan
                .cfg()
                .productions_of(id)
                .map(|production| self.production(production))
                .collect(),
        };
        self.choice(nodes)
    }

    fn symbol(&mut self, symbol: Symbol, head: NonterminalId) -> NodeId {
        let cfg = self.plan.cfg();
        match symbol {
            Symbol::Nonterminal(id) => self.nonterminal(id),
            Symbol::Terminal(id) => match (cfg.spellings[id.index()], cfg.terminal(id)) {
                (Some(spelling), _) => self.nonterminal(spelling),
                (_, Terminal::Eof) => EMPTY,
                (_, Terminal::Set(set)) if set.is_empty() => NOTHING,
                _ if self.plan.lexical[head.index()] => PIECE,
                _ => TOKEN,
            },
        }
    }

    fn production(&mut self, id: ProductionId) -> NodeId {
        let production = self.plan.cfg().production(id);
        let mut parts: Vec<(NodeId, NodeId)> = Vec::with_capacity(production.body.len());
        for symbol in production.body.iter().rev() {
            let node = self.symbol(*symbol, production.head);
            let onward = parts
                .last()
                .map_or(node, |&(_, rest)| self.add(Op::Sequence(node, rest)));
            parts.push((node, onward));
        }
        parts.reverse();
        let whole = parts.first().map_or(EMPTY, |(_, whole)| *whole);
        let node = if self.plan.cfg().repeats(id) {
            self.add(Op::Round(whole))
        } else {
            whole
        };
        (
            self.nodes.productions[id.index()],
            self.nodes.parts[id.index()],
        ) = (node, parts);
        node
    }
}
