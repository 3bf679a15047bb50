//! The concrete syntax tree: an arena in which each node stands before its children.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::content::Content;
use super::{Node, Shape};
use crate::grammar::{Cfg, Grammar, NonterminalId, Role, RuleId, Spelling, Step, Terminal};
use crate::source::words::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Rule(RuleId),
    /// A named token.
    Token(RuleId),
    /// Text that the grammar spells out.
    Literal,
    /// Text from a set, a regex, a token or a pool.
    Value(Content),
    Eof,
}

/// The text of a token or of a pooled rule.
const DATA: NodeKind = NodeKind::Value(Content::Data);

/// The content of the regex that `spelling` spells.
fn content_of_spelling(cfg: &Cfg, spelling: NonterminalId) -> Content {
    let regex = cfg.spellings.iter().position(|own| *own == Some(spelling));
    regex.map_or(Content::Data, |at| Content::of_terminal(&cfg.terminals[at]))
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    kind: NodeKind,
    start: u32,
    end: u32,
    after: u32,
}

/// The concrete syntax tree of a text.
///
/// Its `Display` form is the one of ANTLR's `toStringTree`, such as `(expr (term 1) + (term 2))`.
#[derive(Clone)]
pub struct Tree {
    grammar: Arc<Grammar>,
    text: Arc<str>,
    nodes: Vec<Entry>,
}

impl Tree {
    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        Node::new(self, 0)
    }

    /// The whole text, with all that the lexer skipped.
    pub fn text(&self) -> &str {
        &self.text
    }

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
        let mut builder = Builder {
            nodes: Vec::with_capacity(steps.len()),
            unplaced: 0,
            cursor: 0,
        };
        // For each open production, its node if it has one, and how many children are still to come.
        let mut open: Vec<(Option<usize>, usize)> = Vec::new();
        // The height of `open` at the start of a regex's spelling, all of which makes one leaf.
        let mut in_pattern: Option<usize> = None;
        let vocabulary = grammar.vocabulary();
        for step in steps {
            made(builder.nodes.len());
            match *step {
                Step::Expand(id) => {
                    let kind = match cfg.role(id) {
                        Role::Rule(rule) => Some(NodeKind::Rule(rule)),
                        Role::Token(token) => vocabulary.rule_of(token).map(NodeKind::Token),
                        Role::Pattern => {
                            in_pattern = Some(open.len());
                            Some(NodeKind::Value(content_of_spelling(
                                cfg,
                                cfg.production(id).head,
                            )))
                        }
                        _ => None,
                    };
                    open.push((
                        kind.map(|kind| builder.open(kind)),
                        cfg.production(id).body.len() + 1,
                    ));
                }
                Step::Match { start, end, .. } if in_pattern.is_some() => builder.place(start, end),
                Step::Match {
                    terminal,
                    start,
                    end,
                } => match cfg.terminal(terminal) {
                    Terminal::Eof => builder.leaf(None, NodeKind::Eof, None),
                    Terminal::Literal(..) => {
                        builder.leaf(None, NodeKind::Literal, Some((start, end)))
                    }
                    other => {
                        let kind = NodeKind::Value(Content::of_terminal(other));
                        builder.leaf(None, kind, Some((start, end)))
                    }
                },
                Step::Token { token, start, end } => match vocabulary.spelling(token) {
                    Spelling::Named(rule) => {
                        builder.leaf(Some(NodeKind::Token(*rule)), DATA, Some((start, end)))
                    }
                    Spelling::Literal(..) => {
                        builder.leaf(None, NodeKind::Literal, Some((start, end)))
                    }
                    Spelling::Set(set, _) => {
                        let kind = NodeKind::Value(Content::of_set(set));
                        builder.leaf(None, kind, Some((start, end)))
                    }
                },
                Step::Pooled { rule, start, end } => {
                    builder.leaf(Some(NodeKind::Rule(rule)), DATA, Some((start, end)))
                }
            }
            while let Some((node, missing)) = open.last_mut() {
                *missing -= 1;
                if *missing > 0 {
                    break;
                }
                node.inspect(|node| builder.close(*node));
                open.pop();
                in_pattern = in_pattern.filter(|height| *height < open.len());
            }
        }
        Self {
            grammar,
            text,
            nodes: builder.nodes,
        }
    }

    /// The tree with one leaf in each token, as `parse` gives it, and for each of its nodes the one here.
    pub(crate) fn with_plain_tokens(&self) -> (Self, Vec<u32>) {
        let (mut nodes, mut origins, mut places, mut node) =
            (Vec::new(), Vec::new(), vec![0; self.nodes.len() + 1], 0);
        while let Some(&entry) = self.nodes.get(node) {
            let is_token = matches!(entry.kind, NodeKind::Token(_));
            places[node] = nodes.len() as u32;
            nodes.extend([entry].into_iter().chain(is_token.then_some(Entry {
                kind: DATA,
                ..entry
            })));
            origins.resize(nodes.len(), node as u32);
            node = if is_token {
                entry.after as usize
            } else {
                node + 1
            };
        }
        places[node] = nodes.len() as u32;
        nodes
            .iter_mut()
            .for_each(|entry| entry.after = places[entry.after as usize]);
        (
            Self {
                grammar: self.grammar.clone(),
                text: self.text.clone(),
                nodes,
            },
            origins,
        )
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub(crate) fn kind(&self, node: usize) -> NodeKind {
        self.nodes[node].kind
    }

    pub(crate) fn rule(&self, node: usize) -> Option<RuleId> {
        if let NodeKind::Rule(rule) | NodeKind::Token(rule) = self.kind(node) {
            Some(rule)
        } else {
            None
        }
    }

    pub(crate) fn bytes(&self, node: usize) -> Range<usize> {
        self.nodes[node].start as usize..self.nodes[node].end as usize
    }

    pub(crate) fn text_of(&self, node: usize) -> &str {
        self.text.get(self.bytes(node)).unwrap_or("")
    }

    /// The bytes of each leaf that has any, in order.
    pub(crate) fn leaves(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        (0..self.nodes.len())
            .filter(|node| self.rule(*node).is_none())
            .map(|node| self.bytes(node))
            .filter(|bytes| !bytes.is_empty())
    }

    pub(crate) fn name_of(&self, node: usize) -> Option<&str> {
        self.rule(node)
            .map(|rule| self.grammar.rule(rule).name.as_str())
    }

    /// ANTLR's `toStringTree`.
    pub(crate) fn lisp(&self) -> String {
        let mut out = String::with_capacity(self.nodes.len() * 6);
        let (mut node, mut open) = (0, Vec::new());
        while node < self.nodes.len() {
            out.push_str(if node > 0 { " " } else { "" });
            let mut next = self.after(node);
            match self.kind(node) {
                NodeKind::Rule(rule) => {
                    if next > node + 1 {
                        out.push('(');
                        open.push(std::mem::replace(&mut next, node + 1));
                    }
                    out.push_str(&self.grammar.rule(rule).name);
                }
                NodeKind::Eof => out.push_str("<EOF>"),
                _ => self.text_of(node).chars().for_each(|c| match c {
                    '\n' | '\r' | '\t' => out.extend(c.escape_default()),
                    _ => out.push(c),
                }),
            }
            node = next;
            while open.pop_if(|end| *end == node).is_some() {
                out.push(')');
            }
        }
        out
    }
}

impl Shape for Tree {
    fn size(&self) -> usize {
        self.nodes.len()
    }

    fn after(&self, node: usize) -> usize {
        self.nodes[node].after as usize
    }

    fn label(&self, node: usize) -> Cow<'_, str> {
        match self.name_of(node) {
            Some(name) if name.chars().all(|c| !c.is_control()) => name.into(),
            Some(name) => crate::source::words::visible(name).into(),
            None if self.kind(node) == NodeKind::Eof => "<EOF>".into(),
            None => quoted(self.text_of(node), '\'').into(),
        }
    }

    fn is_name(&self, node: usize) -> bool {
        self.rule(node).is_some()
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.lisp())
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Tree").field(&self.lisp()).finish()
    }
}

/// A node spans its leaves. One without any stands at the next leaf of its parent, or else at the last.
struct Builder {
    nodes: Vec<Entry>,
    /// The first node of those that have seen no text yet.
    unplaced: usize,
    cursor: u32,
}

impl Builder {
    fn open(&mut self, kind: NodeKind) -> usize {
        self.nodes.push(Entry {
            kind,
            start: self.cursor,
            end: self.cursor,
            after: 0,
        });
        self.nodes.len() - 1
    }

    fn close(&mut self, node: usize) {
        (self.nodes[node].end, self.nodes[node].after) = (self.cursor, self.nodes.len() as u32);
        if node <= self.unplaced {
            self.unplaced = self.nodes.len();
        }
    }

    fn place(&mut self, start: u32, end: u32) {
        self.nodes[self.unplaced..]
            .iter_mut()
            .for_each(|node| (node.start, node.end) = (start, start));
        (self.unplaced, self.cursor) = (self.nodes.len(), end);
    }

    fn leaf(&mut self, parent: Option<NodeKind>, kind: NodeKind, bytes: Option<(u32, u32)>) {
        let (parent, leaf) = (parent.map(|kind| self.open(kind)), self.open(kind));
        bytes.inspect(|(start, end)| self.place(*start, *end));
        self.close(leaf);
        parent.inspect(|parent| self.close(*parent));
    }
}
