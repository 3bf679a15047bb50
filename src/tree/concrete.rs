//! The concrete syntax tree: an arena in which each node stands before its children.

use std::borrow::Cow;
use std::fmt;
use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;

use super::Shape;
use super::content::Content;
use crate::grammar::{Grammar, RuleId};
use crate::source::words::{quoted, visible};

/// About what a node takes in the `Display` form, so that the string seldom has to grow.
const LISP_BYTES_FOR_A_NODE: usize = 6;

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
pub(super) const DATA: NodeKind = NodeKind::Value(Content::Data);

/// A node as it is stored. A long text has millions, so all numbers are of 32 bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct StoredNode {
    pub kind: NodeKind,
    /// The alternative that made it, counted from 1 so that `None` takes no room.
    pub alternative: Option<NonZeroU32>,
    /// Its bytes in the text.
    pub start: u32,
    pub end: u32,
    /// The first node after its subtree.
    pub after: u32,
}

/// The concrete syntax tree of a text.
///
/// Its `Display` form is the one of ANTLR's `toStringTree`, such as `(expr (term 1) + (term 2))`.
#[derive(Clone)]
pub struct Tree {
    pub(super) grammar: Arc<Grammar>,
    pub(super) text: Arc<str>,
    pub(super) nodes: Vec<StoredNode>,
}

impl Tree {
    /// The whole text, with all that the lexer skipped.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub(crate) fn kind(&self, node: usize) -> NodeKind {
        self.nodes[node].kind
    }

    /// The rule of a node that has a name.
    pub(crate) fn rule(&self, node: usize) -> Option<RuleId> {
        match self.kind(node) {
            NodeKind::Rule(rule) | NodeKind::Token(rule) => Some(rule),
            _ => None,
        }
    }

    /// The index, among its rule's alternatives as written, of the one that made `node`.
    pub(crate) fn alternative(&self, node: usize) -> Option<usize> {
        let number = self.nodes[node].alternative?;
        Some(number.get() as usize - 1)
    }

    pub(crate) fn name_of(&self, node: usize) -> Option<&str> {
        let rule = self.rule(node)?;
        Some(&self.grammar.rule(rule).name)
    }

    pub(crate) fn bytes(&self, node: usize) -> Range<usize> {
        self.nodes[node].start as usize..self.nodes[node].end as usize
    }

    pub(crate) fn text_of(&self, node: usize) -> &str {
        let text = self.text.get(self.bytes(node));
        debug_assert!(text.is_some(), "a node spans whole characters of its text");
        text.unwrap_or_default()
    }

    /// The bytes of each leaf that has any, in order.
    #[cfg(test)]
    pub(crate) fn leaves(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        (0..self.nodes.len())
            .filter(|node| self.rule(*node).is_none())
            .map(|node| self.bytes(node))
            .filter(|bytes| !bytes.is_empty())
    }

    /// The bytes of each leaf that has any, where a lexeme beneath the root counts as one leaf.
    pub(crate) fn tokens(&self) -> Vec<Range<usize>> {
        let is_lexeme = |node: usize| self.rule(node).is_some_and(|id| self.grammar.is_lexeme(id));
        let has_phrases = !is_lexeme(0);
        let mut tokens = Vec::new();
        let mut node = 0;
        while let Some(stored) = self.nodes.get(node) {
            if self.rule(node).is_none() || (has_phrases && is_lexeme(node)) {
                tokens.push(self.bytes(node));
                node = stored.after as usize;
            } else {
                node += 1;
            }
        }
        tokens.retain(|bytes| !bytes.is_empty());
        tokens
    }

    /// The tree with one leaf in each token, as `parse` gives it, and for each of its nodes the
    /// one here. A generated tree differs, as it also shows how each token was spelled.
    pub(crate) fn with_plain_tokens(&self) -> (Self, Vec<u32>) {
        self.with_one_leaf_in(|node| matches!(self.kind(node), NodeKind::Token(_)))
    }

    /// The same for any nodes, of which each gets one leaf for all its text.
    pub(crate) fn with_one_leaf_in(&self, is_closed: impl Fn(usize) -> bool) -> (Self, Vec<u32>) {
        let mut nodes = Vec::new();
        let mut origins = Vec::new();
        // The new number of each node that is kept, and of the end of the tree.
        let mut renumbered = vec![0; self.nodes.len() + 1];
        let mut node = 0;
        while let Some(&stored) = self.nodes.get(node) {
            renumbered[node] = nodes.len() as u32;
            nodes.push(stored);
            origins.push(node as u32);
            if is_closed(node) {
                nodes.push(StoredNode {
                    kind: DATA,
                    ..stored
                });
                origins.push(node as u32);
                node = stored.after as usize;
            } else {
                node += 1;
            }
        }
        renumbered[node] = nodes.len() as u32;
        for stored in &mut nodes {
            stored.after = renumbered[stored.after as usize];
        }
        let plain = Self {
            grammar: self.grammar.clone(),
            text: self.text.clone(),
            nodes,
        };
        (plain, origins)
    }

    /// ANTLR's `toStringTree`.
    pub(crate) fn lisp(&self) -> String {
        let mut out = String::with_capacity(self.nodes.len() * LISP_BYTES_FOR_A_NODE);
        // For each open bracket, the node before which it closes.
        let mut brackets = Vec::new();
        let mut node = 0;
        while node < self.nodes.len() {
            if node > 0 {
                out.push(' ');
            }
            let after = self.after(node);
            let is_opened = matches!(self.kind(node), NodeKind::Rule(_)) && after > node + 1;
            if is_opened {
                out.push('(');
                brackets.push(after);
            }
            self.push_lisp_atom(node, &mut out);
            node = if is_opened { node + 1 } else { after };
            while brackets.last() == Some(&node) {
                brackets.pop();
                out.push(')');
            }
        }
        out
    }

    /// A rule is given by its name, and a token by its text.
    fn push_lisp_atom(&self, node: usize, out: &mut String) {
        match self.kind(node) {
            NodeKind::Rule(rule) => out.push_str(&self.grammar.rule(rule).name),
            NodeKind::Eof => out.push_str("<EOF>"),
            _ => {
                for c in self.text_of(node).chars() {
                    match c {
                        '\n' | '\r' | '\t' => out.extend(c.escape_default()),
                        _ => out.push(c),
                    }
                }
            }
        }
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
            Some(name) if name.contains(char::is_control) => visible(name).into(),
            Some(name) => name.into(),
            None if self.kind(node) == NodeKind::Eof => "<EOF>".into(),
            None if self.bytes(node).is_empty() => "ε".into(),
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
