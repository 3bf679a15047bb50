//! The LR parser that takes every action of a cell at once, and so finds all the trees.
//!
//! Stacks that have the same state on top at the same position go on alike, so they share a
//! [`Node`]. In place of what lies beneath it, a node keeps its *entries*: each item of its kernel,
//! with the node at which that item's rule began. A reduction then knows at once where to go back
//! to. So this is Earley's method with a state beside each position, and its entries and the ways
//! to them make a [`Forest`] as Earley's items do.
//!
//! After `if a if b c` and before `else`, the cell has a shift and a reduction. The shift goes on
//! from the node of the inner `if`. The reduction goes back to where that began, and leads to a
//! node of the outer `if`, which shifts too.

use std::mem;

use rustc_hash::FxHashMap;

use super::{LrParser, Next};
use crate::grammar::lr::{Action, Choices, DottedRule, LrRuleId, ParseTable, StateId};
use crate::grammar::{Symbol, TerminalId};
use crate::recognize::forest::{Forest, Item, Link};
use crate::recognize::ids::{ItemId, Maybe, SlotId};
use crate::source::{Budget, Limit, Stop, id_type};

id_type! {
    /// A node of the graph of stacks.
    NodeId
}

struct Node {
    state: StateId,
    position: u32,
    entries: Vec<NodeEntry>,
    /// The moves from here that take no token. An entry that comes later has to make them too.
    empty_moves: Vec<NodeMove>,
}

#[derive(Clone, Copy)]
struct NodeEntry {
    item: DottedRule,
    origin: NodeId,
    /// Its item in the forest. There is none while only hidden symbols have been read.
    read: Maybe<ItemId>,
}

/// A move over a symbol, to a node at the current position.
#[derive(Clone, Copy)]
struct NodeMove {
    symbol: Symbol,
    to: NodeId,
    /// The complete item of the symbol, unless it is a terminal or hidden.
    child: Maybe<ItemId>,
}

enum GraphJob {
    /// Take the actions of a new node that need no entry.
    Start(NodeId),
    /// Give a node an entry, or one more way to an entry that it has.
    Add {
        node: NodeId,
        item: DottedRule,
        origin: NodeId,
        link: Link,
    },
}

pub struct Graph<'a> {
    parser: &'a LrParser,
    table: &'a ParseTable,
    choices: Choices,
    budget: &'a Budget,
    nodes: Vec<Node>,
    forest: Forest,
    /// The number of jobs done.
    pub work: usize,
    /// The number of tokens read.
    position: u32,
    /// The last of them, with the nodes that shift it.
    last_shift: Option<(TerminalId, Vec<NodeId>)>,

    // The rest holds for one position, and one terminal that comes next.
    next: TerminalId,
    jobs: Vec<GraphJob>,
    nodes_here: FxHashMap<StateId, NodeId>,
    entries_here: FxHashMap<(DottedRule, NodeId), Maybe<ItemId>>,
    shifting: Vec<NodeId>,
    root: Option<ItemId>,
}

impl<'a> Graph<'a> {
    pub fn new(parser: &'a LrParser, choices: Choices, budget: &'a Budget) -> Self {
        Self {
            parser,
            table: &parser.table,
            choices,
            budget,
            nodes: Vec::new(),
            forest: Forest::default(),
            work: 0,
            position: 0,
            last_shift: None,
            next: TerminalId::default(),
            jobs: Vec::new(),
            nodes_here: FxHashMap::default(),
            entries_here: FxHashMap::default(),
            shifting: Vec::new(),
            root: None,
        }
    }

    /// Reads as much of `input` as it can, and says how much that is.
    pub fn read_all(&mut self, input: &[Next]) -> Result<usize, Stop> {
        for (position, next) in input.iter().enumerate() {
            let is_read = self.read(*next)?;
            if !is_read {
                return Ok(position);
            }
        }
        Ok(input.len())
    }

    /// Goes past `next`, if some stack can.
    pub fn read(&mut self, next: Next) -> Result<bool, Stop> {
        let is_taken = self.would_take(next)?;
        if is_taken {
            self.last_shift = Some((self.next, mem::take(&mut self.shifting)));
            self.position += 1;
        }
        Ok(is_taken)
    }

    /// Makes the nodes of the current position afresh, and says whether any shifts `next`, or
    /// accepts if that is the end mark.
    pub fn would_take(&mut self, next: Next) -> Result<bool, Stop> {
        let Some(next) = next else {
            return Ok(false);
        };
        self.next = next;
        self.nodes_here.clear();
        self.entries_here = FxHashMap::default();
        self.shifting.clear();
        self.root = None;
        if let Some((terminal, nodes)) = self.last_shift.clone() {
            for node in nodes {
                self.follow(node, Symbol::Terminal(terminal), Maybe::NONE);
            }
        } else {
            self.node_here(StateId::START);
        }
        while let Some(job) = self.jobs.pop() {
            match job {
                GraphJob::Start(node) => self.start(node),
                GraphJob::Add {
                    node,
                    item,
                    origin,
                    link,
                } => self.add(node, item, origin, link),
            }
            self.work += 1;
            self.budget
                .check(Limit::Chart, self.work + self.jobs.len())?;
        }
        Ok(self.root.is_some() || !self.shifting.is_empty())
    }

    /// The trees of a text that has been read to its end.
    pub fn into_forest(self) -> Forest {
        debug_assert!(self.root.is_some());
        self.forest.rooted(self.root.unwrap_or_default())
    }

    fn node_here(&mut self, state: StateId) -> NodeId {
        *self.nodes_here.entry(state).or_insert_with(|| {
            let id = NodeId::at(self.nodes.len());
            self.nodes.push(Node {
                state,
                position: self.position,
                entries: Vec::new(),
                empty_moves: Vec::new(),
            });
            self.jobs.push(GraphJob::Start(id));
            id
        })
    }

    fn start(&mut self, node: NodeId) {
        let grammar = &self.table.grammar;
        let cell = self.table.cell(self.nodes[node.index()].state, self.next);
        for action in cell.actions(self.choices) {
            match *action {
                Action::Shift(_) if self.next == grammar.end => {
                    self.follow(node, Symbol::Terminal(self.next), Maybe::NONE);
                }
                Action::Shift(_) => self.shifting.push(node),
                Action::Reduce(rule) if grammar.rule(rule).body.is_empty() => {
                    self.reduce(rule, node, Maybe::NONE);
                }
                Action::Reduce(_) => {}
            }
        }
    }

    /// Moves over a symbol that reaches from the node `from` to the current position.
    fn follow(&mut self, from: NodeId, symbol: Symbol, child: Maybe<ItemId>) {
        let state = self.table.goto(self.nodes[from.index()].state, symbol);
        let to = self.node_here(state);
        let step = NodeMove { symbol, to, child };
        for &item in &self.table.state(state).kernel {
            if item.dot == 1 {
                let predicted = NodeEntry {
                    item: DottedRule::at(item.rule, 0),
                    origin: from,
                    read: Maybe::NONE,
                };
                self.advance(predicted, step);
            }
        }
        for at in 0..self.nodes[from.index()].entries.len() {
            self.advance(self.nodes[from.index()].entries[at], step);
        }
        let node = &mut self.nodes[from.index()];
        if node.position == self.position {
            node.empty_moves.push(step);
        }
    }

    /// Queues what becomes of `entry` by a move, if it waits for that symbol and can go on.
    fn advance(&mut self, entry: NodeEntry, step: NodeMove) {
        let grammar = &self.table.grammar;
        if grammar.rest(entry.item).first() != Some(&step.symbol) {
            return;
        }
        let item = entry.item.advanced();
        if let [Symbol::Terminal(wanted), ..] = grammar.rest(item)
            && *wanted != self.next
        {
            return;
        }
        self.jobs.push(GraphJob::Add {
            node: step.to,
            item,
            origin: entry.origin,
            link: Link::new(entry.read, step.child),
        });
    }

    fn add(&mut self, node: NodeId, item: DottedRule, origin: NodeId, link: Link) {
        // The origin and the item imply the node. Over a hidden symbol there is only one way.
        if let Some(known) = self.entries_here.get(&(item, origin)) {
            self.forest.add_link(known.known(), link);
            return;
        }
        let grammar = &self.table.grammar;
        let last_read = item.dot as usize - 1;
        let read = match grammar.rule(item.rule).shown.binary_search(&last_read) {
            Ok(at) => self.forest_item(item.rule, at + 1, origin, link),
            Err(_) => link.previous,
        };
        self.entries_here.insert((item, origin), read);
        let entry = NodeEntry { item, origin, read };
        if grammar.rest(item).is_empty() {
            self.complete(node, entry);
            return;
        }
        self.nodes[node.index()].entries.push(entry);
        for at in 0..self.nodes[node.index()].empty_moves.len() {
            self.advance(entry, self.nodes[node.index()].empty_moves[at]);
        }
    }

    fn complete(&mut self, node: NodeId, entry: NodeEntry) {
        let rule = entry.item.rule;
        if rule == LrRuleId::TOP {
            self.root = entry.read.get();
            return;
        }
        let cell = self.table.cell(self.nodes[node.index()].state, self.next);
        if cell.actions(self.choices).contains(&Action::Reduce(rule)) {
            self.reduce(rule, entry.origin, entry.read);
        }
    }

    fn reduce(&mut self, rule: LrRuleId, origin: NodeId, mut read: Maybe<ItemId>) {
        if read == Maybe::NONE {
            read = self.forest_item(rule, 0, origin, Link::new(Maybe::NONE, Maybe::NONE));
        }
        let head = self.table.grammar.rule(rule).head;
        self.follow(origin, Symbol::Nonterminal(head), read);
    }

    /// A new item with so many shown symbols before its dot. The rule of an action has none.
    fn forest_item(
        &mut self,
        rule: LrRuleId,
        dot: usize,
        origin: NodeId,
        link: Link,
    ) -> Maybe<ItemId> {
        let Some(production) = self.table.grammar.rule(rule).production else {
            return Maybe::NONE;
        };
        let first_slot = self.parser.first_slots[production.index()];
        self.forest.items.push(Item {
            slot: SlotId::at(first_slot.index() + dot),
            origin: self.nodes[origin.index()].position,
            end: self.position,
            link,
        });
        Maybe::some(ItemId::at(self.forest.items.len() - 1))
    }
}
