//! From a leftmost derivation to its concrete tree.
//!
//! The steps of a derivation are already in preorder, so each only adds nodes at the end. A stack
//! holds the productions whose symbols have not all been derived. Those of groups and loops make no
//! node, so their symbols become children of the rule around them: `s: 'a'+` gives `(s a a a)`.
//!
//! A node spans its leaves. One without any stands at the next leaf of its parent, or else at the
//! end of the last.

use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;

use super::concrete::{DATA, NodeKind, StoredNode, Tree};
use super::content::Content;
use crate::grammar::{
    Cfg, Grammar, NonterminalId, ProductionId, Role, Spelling, Step, Terminal, TerminalId,
    TokenType,
};

impl Tree {
    pub(crate) fn new(
        grammar: Arc<Grammar>,
        cfg: &Cfg,
        derivation: &[Step],
        text: Arc<str>,
    ) -> Self {
        Self::traced(grammar, cfg, derivation, text, |_| {})
    }

    /// Tells `made`, before each step, how many nodes there are.
    pub(crate) fn traced(
        grammar: Arc<Grammar>,
        cfg: &Cfg,
        steps: &[Step],
        text: Arc<str>,
        mut made: impl FnMut(usize),
    ) -> Self {
        let mut builder = TreeBuilder {
            grammar: &grammar,
            cfg,
            nodes: Vec::with_capacity(steps.len()),
            expansions: Vec::new(),
            pattern_height: None,
            first_unplaced: 0,
            cursor: 0,
        };
        for step in steps {
            made(builder.nodes.len());
            builder.take(*step);
        }
        let nodes = builder.nodes;
        Self {
            grammar,
            text,
            nodes,
        }
    }
}

/// A production whose symbols are being derived.
struct Expansion {
    node: Option<usize>,
    /// How many of its symbols have not been started.
    symbols_left: usize,
}

struct TreeBuilder<'a> {
    grammar: &'a Grammar,
    cfg: &'a Cfg,
    nodes: Vec<StoredNode>,
    expansions: Vec<Expansion>,
    /// Within the spelling of a regex, which all makes one leaf, the expansions around that.
    pattern_height: Option<usize>,
    /// The nodes from this one on have seen no text yet, so they do not know where they start.
    first_unplaced: usize,
    /// The end of the last leaf.
    cursor: u32,
}

impl TreeBuilder<'_> {
    #[inline]
    fn take(&mut self, step: Step) {
        if let Some(parent) = self.expansions.last_mut() {
            parent.symbols_left -= 1;
        }
        match step {
            Step::Expand(production) => self.expand(production),
            Step::Match {
                terminal,
                start,
                end,
            } => self.add_terminal(terminal, start..end),
            Step::Token { token, start, end } => self.add_token(token, start..end),
            Step::Pooled { rule, start, end } => {
                self.add_named_leaf(NodeKind::Rule(rule), start..end);
            }
        }
        self.close_finished();
    }

    fn expand(&mut self, id: ProductionId) {
        let production = self.cfg.production(id);
        let node = match self.cfg.role(id) {
            Role::Rule(rule) => {
                let node = self.open(NodeKind::Rule(rule));
                self.nodes[node].alternative = NonZeroU32::new(production.alternative + 1);
                Some(node)
            }
            Role::Token(token) => {
                let rule = self.grammar.vocabulary().rule_of(token);
                rule.map(|rule| self.open(NodeKind::Token(rule)))
            }
            Role::Pattern => {
                self.pattern_height = Some(self.expansions.len());
                let content = self.content_of_pattern(production.head);
                Some(self.open(NodeKind::Value(content)))
            }
            _ => None,
        };
        self.expansions.push(Expansion {
            node,
            symbols_left: production.body.len(),
        });
    }

    /// The content of the regex that `spelling` spells.
    fn content_of_pattern(&self, spelling: NonterminalId) -> Content {
        let mut spellings = self.cfg.spellings.iter();
        match spellings.position(|own| *own == Some(spelling)) {
            Some(terminal) => Content::of_terminal(&self.cfg.terminals[terminal]),
            None => Content::Data,
        }
    }

    fn add_terminal(&mut self, terminal: TerminalId, bytes: Range<u32>) {
        if self.pattern_height.is_some() {
            return self.place(bytes);
        }
        match self.cfg.terminal(terminal) {
            Terminal::Eof => {
                let node = self.open(NodeKind::Eof);
                self.close(node);
            }
            Terminal::Literal(..) => self.add_leaf(NodeKind::Literal, bytes),
            other => self.add_leaf(NodeKind::Value(Content::of_terminal(other)), bytes),
        }
    }

    fn add_token(&mut self, token: TokenType, bytes: Range<u32>) {
        match self.grammar.vocabulary().spelling(token) {
            Spelling::Named(rule) => self.add_named_leaf(NodeKind::Token(*rule), bytes),
            Spelling::Literal(..) => self.add_leaf(NodeKind::Literal, bytes),
            Spelling::Set(set, _) => self.add_leaf(NodeKind::Value(Content::of_set(set)), bytes),
        }
    }

    /// A node of `kind`, with one leaf for all its text.
    fn add_named_leaf(&mut self, kind: NodeKind, bytes: Range<u32>) {
        let parent = self.open(kind);
        self.add_leaf(DATA, bytes);
        self.close(parent);
    }

    fn add_leaf(&mut self, kind: NodeKind, bytes: Range<u32>) {
        let leaf = self.open(kind);
        self.place(bytes);
        self.close(leaf);
    }

    /// An expansion is finished when all its symbols have been started and it is on top again.
    fn close_finished(&mut self) {
        while let Some(finished) = self.expansions.pop_if(|top| top.symbols_left == 0) {
            if let Some(node) = finished.node {
                self.close(node);
            }
            if self.pattern_height == Some(self.expansions.len()) {
                self.pattern_height = None;
            }
        }
    }

    fn open(&mut self, kind: NodeKind) -> usize {
        self.nodes.push(StoredNode {
            kind,
            alternative: None,
            start: self.cursor,
            end: self.cursor,
            after: 0,
        });
        self.nodes.len() - 1
    }

    /// Takes in a piece of text. The nodes that were waiting for one start where it does.
    fn place(&mut self, bytes: Range<u32>) {
        for node in &mut self.nodes[self.first_unplaced..] {
            node.start = bytes.start;
            node.end = bytes.start;
        }
        self.first_unplaced = self.nodes.len();
        self.cursor = bytes.end;
    }

    fn close(&mut self, node: usize) {
        self.nodes[node].end = self.cursor;
        self.nodes[node].after = self.nodes.len() as u32;
        // Text that comes later is outside this node, so no node within it may move there.
        if node <= self.first_unplaced {
            self.first_unplaced = self.nodes.len();
        }
    }
}
