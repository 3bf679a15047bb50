//! A node as programs see it.

use std::fmt;
use std::ops::Range;

use super::{NodeKind, Shape, Tree};
use crate::source::Position;

/// A rule, a named token or a piece of text in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    index: usize,
}

impl Tree {
    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        Node::new(self, 0)
    }
}

impl<'t> Node<'t> {
    fn new(tree: &'t Tree, index: usize) -> Self {
        Self { tree, index }
    }

    /// The name of the rule or token; `None` for a leaf of text.
    pub fn name(self) -> Option<&'t str> {
        self.tree.name_of(self.index)
    }

    /// Which of its rule's alternatives made the node, counted from 0 in the order in which they
    /// are written. `None` for a token, a leaf of text, and a rule whose text came from a pool.
    pub fn alternative(self) -> Option<usize> {
        self.tree.alternative(self.index)
    }

    /// The children, in the order of the text. `EOF` is not among them.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        let tree = self.tree;
        tree.children(self.index)
            .filter(|child| tree.kind(*child) != NodeKind::Eof)
            .map(|child| Self::new(tree, child))
    }

    /// The first child of this name.
    pub fn child(self, name: &str) -> Option<Node<'t>> {
        self.nth_child(name, 0)
    }

    /// Among the children of this name, the one at `index`, counted from 0.
    pub fn nth_child(self, name: &str, index: usize) -> Option<Node<'t>> {
        self.children()
            .filter(|child| child.name() == Some(name))
            .nth(index)
    }

    /// The text from the node's first leaf to its last.
    pub fn text(self) -> &'t str {
        self.tree.text_of(self.index)
    }

    /// The bytes of [`Self::text`] in the whole text.
    pub fn span(self) -> Range<usize> {
        self.tree.bytes(self.index)
    }

    /// Where the node starts.
    pub fn position(self) -> Position {
        Position::of(self.tree.text(), self.span().start)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Node")
            .field("name", &self.name())
            .field("text", &self.text())
            .finish()
    }
}
