//! Turns productions into the operations of a plan.
//!
//! A node is made after its operands. Recursion would not allow that, so a rule first gets a call
//! with no body, and the body is made later.

use rustc_hash::FxHashMap;

use super::{BodySymbol, NodeId, NodeIndex, Op, Plan};
use crate::generate::costs::LEAF;
use crate::grammar::{NonterminalId, ProductionId, Repeat, Role, Symbol, Terminal};

// Every plan starts with these four nodes.

/// No tree at all.
const NOTHING: NodeId = NodeId(0);
/// The empty text.
const EMPTY: NodeId = NodeId(1);
/// A character or a literal inside a token.
const INSIDE_TOKEN: NodeId = NodeId(2);
/// A token with no structure.
const TOKEN: NodeId = NodeId(3);

/// The empty text weighs a little, so that a tree with many empty parts does not count as small.
const EMPTY_SIZE: u32 = LEAF / 8;

pub(super) struct Graph {
    pub ops: Vec<Op>,
    pub index: NodeIndex,
}

/// The graph for `plan`, which has all else.
pub(super) fn graph(plan: &Plan) -> Graph {
    let mut builder = GraphBuilder::new(plan);
    // A group comes after the groups within it, and the start comes first, so this order keeps the
    // recursion shallow.
    for at in (1..plan.cfg().nonterminals.len()).chain([0]) {
        builder.nonterminal(NonterminalId::at(at));
    }
    while let Some((call, id)) = builder.calls_without_body.pop() {
        let node = builder.alternatives(id);
        if let Op::Call(_, body) = &mut builder.ops[call.index()] {
            *body = node;
        }
    }
    debug_assert!(builder.nonterminals.iter().all(Option::is_some));
    let nonterminals = builder.nonterminals.into_iter();
    Graph {
        ops: builder.ops,
        index: NodeIndex {
            nonterminals: nonterminals.map(Option::unwrap_or_default).collect(),
            productions: builder.productions,
            bodies: builder.bodies,
        },
    }
}

struct GraphBuilder<'a> {
    plan: &'a Plan,
    ops: Vec<Op>,
    nonterminals: Vec<Option<NodeId>>,
    productions: Vec<NodeId>,
    bodies: Vec<Vec<BodySymbol>>,
    calls_without_body: Vec<(NodeId, NonterminalId)>,
    /// The token of each lexeme that a phrase uses.
    lexemes: FxHashMap<NonterminalId, NodeId>,
}

impl<'a> GraphBuilder<'a> {
    fn new(plan: &'a Plan) -> Self {
        let cfg = plan.cfg();
        let leaf = |tokens, size| Op::Leaf { tokens, size };
        let mut ops = vec![Op::Choice(Vec::new()); TOKEN.index() + 1];
        ops[EMPTY.index()] = leaf(0, EMPTY_SIZE);
        ops[INSIDE_TOKEN.index()] = leaf(0, LEAF);
        ops[TOKEN.index()] = leaf(1, LEAF);
        Self {
            plan,
            ops,
            nonterminals: vec![None; cfg.nonterminals.len()],
            productions: vec![NOTHING; cfg.productions.len()],
            bodies: vec![Vec::new(); cfg.productions.len()],
            calls_without_body: Vec::new(),
            lexemes: FxHashMap::default(),
        }
    }

    fn add(&mut self, op: Op) -> NodeId {
        self.ops.push(op);
        NodeId::at(self.ops.len() - 1)
    }

    fn nonterminal(&mut self, id: NonterminalId) -> NodeId {
        if let Some(node) = self.nonterminals[id.index()] {
            return node;
        }
        let role = self.plan.cfg().nonterminal(id).role;
        let mut node = if self.plan.is_barred(id) {
            NOTHING
        } else if let Some(rule) = self.plan.rule(id) {
            let call = self.add(Op::Call(rule, NOTHING));
            self.calls_without_body.push((call, id));
            call
        } else if let Role::Repeat(repeat @ (Repeat::Star | Repeat::Plus), _) = role {
            match self.plan.origin(id) == id {
                true => self.repetition(id, repeat),
                false => self.typed_repetition(id),
            }
        } else {
            self.alternatives(id)
        };
        if self.plan.is_token(id) {
            node = self.add(Op::Token(node));
        }
        self.nonterminals[id.index()] = Some(node);
        node
    }

    /// A loop `L`, whose first production is `L item`.
    fn repetition(&mut self, id: NonterminalId, repeat: Repeat) -> NodeId {
        let cfg = self.plan.cfg();
        let item = match cfg.productions_of(id).next() {
            Some(more) => self.symbol(cfg.production(more).body[1], id),
            None => NOTHING,
        };
        let round = self.add(Op::Round(item));
        let mut node = self.add(Op::Star(round));
        if repeat == Repeat::Plus {
            node = self.add(Op::Sequence(item, node));
        }
        // The sampler still chooses between the loop's productions, and those refer to the loop.
        self.nonterminals[id.index()] = Some(node);
        for production in cfg.productions_of(id) {
            self.production(production);
        }
        node
    }

    /// A copy of a loop. Some of its productions are rounds after which the same copy could end, and
    /// the others lead into it.
    fn typed_repetition(&mut self, id: NonterminalId) -> NodeId {
        let cfg = self.plan.cfg();
        let itself = Symbol::Nonterminal(id);
        let is_round = |own: &ProductionId| cfg.production(*own).body.first() == Some(&itself);
        let (rounds, entries): (Vec<_>, Vec<_>) = cfg.productions_of(id).partition(is_round);
        let entries = entries
            .into_iter()
            .map(|own| self.production(own))
            .collect();
        let mut node = self.add(Op::Choice(entries));
        if !rounds.is_empty() {
            let item = |own: &ProductionId| self.symbol(cfg.production(*own).body[1], id);
            let items = rounds.iter().map(item).collect();
            let item = self.add(Op::Choice(items));
            let round = self.add(Op::Round(item));
            let star = self.add(Op::Star(round));
            node = self.add(Op::Sequence(node, star));
        }
        self.nonterminals[id.index()] = Some(node);
        for round in rounds {
            self.production(round);
        }
        node
    }

    /// The choice among a nonterminal's productions, or among the lengths of its pool's values.
    fn alternatives(&mut self, id: NonterminalId) -> NodeId {
        let mut options = Vec::new();
        match self.plan.pool(id) {
            Some(_) if self.plan.lexical[id.index()] => options.push(INSIDE_TOKEN),
            Some(pool) => {
                for group in &pool.groups {
                    options.push(self.add(Op::Leaf {
                        tokens: group.tokens,
                        size: group.tokens * LEAF,
                    }));
                }
            }
            None => {
                for production in self.plan.cfg().productions_of(id) {
                    options.push(self.production(production));
                }
            }
        }
        match options[..] {
            [only] => only,
            _ => self.add(Op::Choice(options)),
        }
    }

    fn production(&mut self, id: ProductionId) -> NodeId {
        let cfg = self.plan.cfg();
        let production = cfg.production(id);
        let mut body: Vec<BodySymbol> = Vec::with_capacity(production.body.len());
        for symbol in production.body.iter().rev() {
            let node = self.symbol(*symbol, production.head);
            let suffix = match body.last() {
                Some(next) => self.add(Op::Sequence(node, next.suffix)),
                None => node,
            };
            body.push(BodySymbol { node, suffix });
        }
        body.reverse();
        let mut node = body.first().map_or(EMPTY, |first| first.suffix);
        if cfg.repeats(id) {
            node = self.add(Op::Round(node));
        }
        self.productions[id.index()] = node;
        self.bodies[id.index()] = body;
        node
    }

    /// A lexeme is a token only where a phrase uses it, so that is a node of its own.
    fn lexeme_in_phrase(&mut self, id: NonterminalId) -> NodeId {
        if let Some(node) = self.lexemes.get(&id) {
            return *node;
        }
        let spelling = self.nonterminal(id);
        let node = self.add(Op::Token(spelling));
        self.lexemes.insert(id, node);
        node
    }

    fn symbol(&mut self, symbol: Symbol, head: NonterminalId) -> NodeId {
        let cfg = self.plan.cfg();
        let terminal = match symbol {
            Symbol::Nonterminal(id) if self.plan.is_lexeme(id) && !self.plan.is_lexeme(head) => {
                return self.lexeme_in_phrase(id);
            }
            Symbol::Nonterminal(id) => return self.nonterminal(id),
            Symbol::Terminal(id) => id,
        };
        if let Some(spelling) = cfg.spellings[terminal.index()] {
            let token = self.nonterminal(spelling);
            // A regex within a lexeme is no token of its own.
            return match self.ops[token.index()] {
                Op::Token(characters) if self.plan.is_lexeme(head) => characters,
                _ => token,
            };
        }
        match cfg.terminal(terminal) {
            Terminal::Eof => EMPTY,
            Terminal::Set(set) if set.is_empty() => NOTHING,
            _ if self.plan.lexical[head.index()] => INSIDE_TOKEN,
            _ => TOKEN,
        }
    }
}
