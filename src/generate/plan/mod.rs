//! The plan: a grammar's productions as a graph of a few simple operations, with the pools and the
//! exclusions worked in. The feasibility tables are computed over it.
//!
//! The rule `list : '[' item* ']' ;` becomes
//!
//! ```text
//! Call(list, Sequence(Leaf, Sequence(Star(Round(Call(item, …))), Leaf)))
//! ```
//!
//! A rule with a pool has a choice of leaves for its body, and an excluded rule is a choice of
//! nothing.

mod build;

use std::collections::VecDeque;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::lexicon::Lexicon;
use super::pool::{Pool, Pools};
use super::style::Style;
use super::typed::{Refined, TypedRequest};
use crate::grammar::{Cfg, NonterminalId, ProductionId, Relation, Role, RuleId, Symbol};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop, id_type};

id_type! {
    /// An operation of a [`Plan`]. The default has no tree.
    NodeId
}

/// An operation. Its operands have lower numbers than it has, except for the body of a call.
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

impl Op {
    fn operands(&self) -> Vec<NodeId> {
        match self {
            Self::Leaf { .. } => Vec::new(),
            Self::Sequence(first, rest) => vec![*first, *rest],
            Self::Choice(options) => options.clone(),
            Self::Call(_, node) | Self::Round(node) | Self::Star(node) | Self::Token(node) => {
                vec![*node]
            }
        }
    }
}

/// The nodes for one symbol in the body of a production.
#[derive(Clone, Copy, Debug)]
pub struct BodySymbol {
    /// The symbol alone.
    pub node: NodeId,
    /// The symbol and all that follow it.
    pub suffix: NodeId,
}

#[derive(Debug)]
pub struct Plan {
    pub recognizer: Arc<Recognizer>,
    pub lexicon: Arc<Lexicon>,
    pub pools: Pools,
    pub excluded: Vec<RuleId>,
    pub typed: Option<Arc<TypedRequest>>,
    /// The productions to draw from, if texts are to be well typed.
    refined: Option<Refined>,
    pub style: Style,
    /// The nonterminals that spell tokens.
    pub lexical: FixedBitSet,
    pub ops: Vec<Op>,
    /// From each node to those that have it as an operand.
    users: Relation,
    index: NodeIndex,
}

/// The node of each part of the grammar.
#[derive(Debug, Default)]
struct NodeIndex {
    nonterminals: Vec<NodeId>,
    productions: Vec<NodeId>,
    bodies: Vec<Vec<BodySymbol>>,
}

impl Plan {
    pub fn new(
        recognizer: Arc<Recognizer>,
        lexicon: Arc<Lexicon>,
        pools: Pools,
        excluded: Vec<RuleId>,
        typed: Option<Arc<TypedRequest>>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut lexical = lexical_nonterminals(&recognizer.cfg);
        if recognizer.lexemes.are_tokens() {
            let is_lexeme = |at: &usize| recognizer.lexemes.contains(NonterminalId::at(*at));
            lexical.extend((0..lexical.len()).filter(is_lexeme));
        }
        let refine = |typed| Refined::new(&recognizer, typed, &pools, budget);
        let refined = typed.as_deref().map(refine).transpose()?;
        let cfg = refined.as_ref().map_or(&recognizer.cfg, |own| &own.cfg);
        if let Some(refined) = &refined {
            lexical = refined.with_copies(&lexical);
        }
        let mut style = Style::new(cfg, &lexicon, &lexical, &pools);
        if let Some((typed, refined)) = typed.as_ref().zip(refined.as_ref()) {
            style.spread = typed.lesson.meaning.spread() * if refined.is_program { 2 } else { 1 };
        }
        let mut plan = Self {
            style,
            typed,
            refined,
            recognizer,
            lexicon,
            pools,
            excluded,
            lexical,
            ops: Vec::new(),
            users: Relation::new(0, []),
            index: NodeIndex::default(),
        };
        let graph = build::graph(&plan);
        budget.poll()?;
        plan.users = users(&graph.ops);
        plan.ops = graph.ops;
        plan.index = graph.index;
        Ok(plan)
    }

    /// The recognizer's productions, and after them any copies that are refined by type.
    pub fn cfg(&self) -> &Cfg {
        self.refined().map_or(&self.recognizer.cfg, |own| &own.cfg)
    }

    pub fn refined(&self) -> Option<&Refined> {
        self.refined.as_ref()
    }

    /// The recognizer's own nonterminal that `id` is, or is a copy of.
    #[inline]
    pub fn origin(&self, id: NonterminalId) -> NonterminalId {
        self.refined().map_or(id, |own| own.origin(id))
    }

    pub fn production_origin(&self, id: ProductionId) -> ProductionId {
        self.refined().map_or(id, |own| own.production_origin(id))
    }

    /// The start rule, as messages have it: `` `sum` of type int ``.
    pub fn subject(&self) -> String {
        let kind = self.typed.as_ref().map(|typed| typed.in_words());
        self.quoted_name(self.cfg().start) + &kind.unwrap_or_default()
    }

    pub fn op(&self, node: NodeId) -> &Op {
        &self.ops[node.index()]
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.ops.len()).map(NodeId::at)
    }

    /// The nodes that have `node` as an operand.
    pub fn users(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.users.successors(node.index()).map(NodeId::at)
    }

    pub fn is_call(&self, node: NodeId) -> bool {
        matches!(self.op(node), Op::Call(..))
    }

    /// The node of a whole text.
    pub fn root(&self) -> NodeId {
        self.node(NonterminalId::default())
    }

    pub fn node(&self, id: NonterminalId) -> NodeId {
        self.index.nonterminals[id.index()]
    }

    pub fn production(&self, id: ProductionId) -> NodeId {
        self.index.productions[id.index()]
    }

    pub fn body(&self, id: ProductionId) -> &[BodySymbol] {
        &self.index.bodies[id.index()]
    }

    /// The rule that a nonterminal is a node of.
    pub fn rule(&self, id: NonterminalId) -> Option<RuleId> {
        match self.cfg().nonterminal(id).role {
            Role::Rule(rule) => Some(rule),
            Role::Token(token) => self.recognizer.grammar.vocabulary().rule_of(token),
            _ => None,
        }
    }

    /// A rule's name as messages have it, in backquotes.
    pub fn quoted_name(&self, rule: RuleId) -> String {
        format!("`{}`", self.recognizer.grammar.rule(rule).name)
    }

    pub fn pool(&self, id: NonterminalId) -> Option<&Pool> {
        let whole = self.pools.get(&self.rule(id)?)?;
        Some(self.refined().and_then(|own| own.pool(id)).unwrap_or(whole))
    }

    /// Whether a nonterminal stands for one whole token or regex terminal.
    pub fn is_token(&self, id: NonterminalId) -> bool {
        let role = self.cfg().nonterminal(id).role;
        matches!(role, Role::Token(_) | Role::Pattern)
    }

    /// Whether a nonterminal is a lexeme or a part of one, where a lexeme counts as one token.
    #[inline]
    pub fn is_lexeme(&self, id: NonterminalId) -> bool {
        let lexemes = &self.recognizer.lexemes;
        lexemes.are_tokens() && lexemes.contains(self.origin(id))
    }

    /// Whether a node of this nonterminal is one token, unless it is within another.
    #[inline]
    pub fn counts_as_token(&self, id: NonterminalId) -> bool {
        self.is_token(id) || self.is_lexeme(id)
    }

    pub fn is_excluded(&self, id: NonterminalId) -> bool {
        let rule = self.rule(id);
        rule.is_some_and(|rule| self.excluded.contains(&rule))
    }

    /// Whether a nonterminal is excluded, or is a token that the lexer never gives.
    pub fn is_barred(&self, id: NonterminalId) -> bool {
        let role = self.cfg().nonterminal(id).role;
        matches!(role, Role::Token(token) if self.lexicon.is_dead(token)) || self.is_excluded(id)
    }

    /// The nonterminals of a production's body, and those that spell its terminals.
    pub fn beneath(&self, id: ProductionId) -> impl Iterator<Item = NonterminalId> + '_ {
        let cfg = self.cfg();
        let body = &cfg.production(id).body;
        body.iter().filter_map(|symbol| match symbol {
            Symbol::Nonterminal(id) => Some(*id),
            Symbol::Terminal(id) => cfg.spellings[id.index()],
        })
    }

    /// For each nonterminal that can be in a tree, the fewest rule nodes above it. Only the
    /// nonterminals that `enters` allows are looked into.
    pub fn distances(&self, enters: impl Fn(NonterminalId) -> bool) -> Vec<Option<u32>> {
        let mut distances = vec![None; self.cfg().nonterminals.len()];
        // A breadth-first search in which a step out of a group is free, and so jumps the queue.
        let mut queue = VecDeque::from([(NonterminalId::default(), 0)]);
        while let Some((id, distance)) = queue.pop_front() {
            if distances[id.index()].is_some() {
                continue;
            }
            distances[id.index()] = Some(distance);
            if !enters(id) {
                continue;
            }
            let productions = self.cfg().productions_of(id);
            for child in productions.flat_map(|production| self.beneath(production)) {
                if self.rule(id).is_some() {
                    queue.push_back((child, distance + 1));
                } else {
                    queue.push_front((child, distance));
                }
            }
        }
        distances
    }
}

/// The nonterminals that no production leads to from the start or from an exception. They are only
/// reached by spelling a terminal.
fn lexical_nonterminals(cfg: &Cfg) -> FixedBitSet {
    let is_exception = |at: &usize| matches!(cfg.nonterminals[*at].role, Role::Except(_));
    let exceptions = (0..cfg.nonterminals.len()).filter(is_exception);
    let start = NonterminalId::default().index();
    let mut nonterminals = cfg.children().reachable(exceptions.chain([start]));
    nonterminals.toggle_range(..);
    nonterminals
}

fn users(ops: &[Op]) -> Relation {
    let mut edges = Vec::new();
    for (user, op) in ops.iter().enumerate() {
        for operand in op.operands() {
            edges.push((operand.index(), user));
        }
    }
    Relation::new(ops.len(), edges)
}
