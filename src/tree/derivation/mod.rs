//! The leftmost or rightmost derivation of a tree, as a student writes it.
//!
//! A sentential form is a cut through the tree, and each step replaces one node of the cut with its
//! children. Groups and loops make no node, so a step has them as they were taken. For
//! `S -> A B`, `A -> a`, `B -> b`, the leftmost forms are `S`, `A B`, `a B` and `a b`, and the
//! rightmost ones `S`, `A B`, `A b` and `a b`.
//!
//! A token, or a lexeme of a grammar with no lexer, becomes its text in one step, unless it is
//! opened. A token with only one text takes no step, as it is that text.

#[cfg(test)]
mod tests;

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::{NodeKind, Shape, Tree};
use crate::notation::Notation;
use crate::source::Span;
use crate::source::words::visible;

/// Which nonterminal of a sentential form each step rewrites.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Leftmost,
    Rightmost,
}

impl Order {
    pub fn other(self) -> Self {
        match self {
            Self::Leftmost => Self::Rightmost,
            Self::Rightmost => Self::Leftmost,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Leftmost => "leftmost",
            Self::Rightmost => "rightmost",
        }
    }
}

/// A symbol of a sentential form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FormSymbol {
    pub node: usize,
    /// Whether it is still to be rewritten. If not, it stands for the node's text, which may be
    /// empty.
    pub is_nonterminal: bool,
}

impl FormSymbol {
    /// As it is written in a form whose symbols are parted by spaces. A space at the edge of a
    /// terminal has to be seen there.
    pub fn written(self, tree: &Tree) -> String {
        let text = tree.text_of(self.node);
        match tree.name_of(self.node).filter(|_| self.is_nonterminal) {
            Some(name) if name.contains(' ') => format!("<{name}>"),
            Some(name) => Notation::of(tree.grammar()).show_name(name),
            None if text.trim() == text => visible(text),
            None => visible(&text.replace(' ', "␣")),
        }
    }
}

/// The steps are numbered from 0. A method that takes a tree needs the one that this was made of.
#[derive(Clone, Debug)]
pub struct TreeDerivation {
    /// The node that each step rewrites.
    nodes: Vec<u32>,
    /// For each node, the step that rewrites it, or if none does, the step that writes it.
    steps: Vec<u32>,
    /// The tokens that become their text in one step.
    closed_tokens: FixedBitSet,
}

impl TreeDerivation {
    /// `is_opened` says of a token's node whether all that is inside it takes steps of its own.
    pub fn new(tree: &Tree, order: Order, is_opened: impl Fn(usize) -> bool) -> Self {
        let mut derivation = Self {
            nodes: Vec::new(),
            steps: vec![0; tree.size()],
            closed_tokens: closed_tokens(tree, is_opened),
        };
        // The nonterminals of the form. The one to rewrite next is the last.
        let mut ahead = vec![0];
        while let Some(node) = ahead.pop() {
            let step = derivation.nodes.len() as u32;
            derivation.nodes.push(node as u32);
            if derivation.is_closed_token(node) {
                derivation.steps[subtree(tree, node)].fill(step);
                continue;
            }
            derivation.steps[node] = step;
            let first_child = ahead.len();
            for child in tree.children(node) {
                if takes_a_step(tree, child) {
                    ahead.push(child);
                } else {
                    derivation.steps[subtree(tree, child)].fill(step);
                }
            }
            if order == Order::Leftmost {
                ahead[first_child..].reverse();
            }
        }
        derivation
    }

    /// The number of steps, which is one at least.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The node that a step rewrites.
    pub fn node(&self, step: usize) -> usize {
        self.nodes[step] as usize
    }

    /// The step that rewrites a node, or if none does, the step that writes it.
    pub fn step_of(&self, node: usize) -> usize {
        self.steps[node] as usize
    }

    pub fn is_closed_token(&self, node: usize) -> bool {
        self.closed_tokens.contains(node)
    }

    /// The first step after all that derive the text of this one.
    pub fn after_subtree(&self, tree: &Tree, step: usize) -> usize {
        let subtree = subtree(tree, self.node(step));
        step + self.nodes[step..].partition_point(|node| subtree.contains(&(*node as usize)))
    }

    /// The sentential form after the first `taken` steps.
    pub fn form<'a>(
        &'a self,
        tree: &'a Tree,
        taken: usize,
    ) -> impl Iterator<Item = FormSymbol> + 'a {
        self.cut(tree, 0, taken)
    }

    /// What a step puts in the place of its node.
    pub fn replacement<'a>(
        &'a self,
        tree: &'a Tree,
        step: usize,
    ) -> impl Iterator<Item = FormSymbol> + 'a {
        self.cut(tree, self.node(step), step + 1)
    }

    /// What has become of the node `root` after the first `taken` steps.
    fn cut<'a>(
        &'a self,
        tree: &'a Tree,
        root: usize,
        taken: usize,
    ) -> impl Iterator<Item = FormSymbol> + 'a {
        let mut rest = subtree(tree, root);
        std::iter::from_fn(move || {
            let node = rest.find(|node| !self.is_replaced_by_children(*node, taken))?;
            rest.start = tree.after(node);
            Some(FormSymbol {
                node,
                is_nonterminal: self.step_of(node) >= taken,
            })
        })
    }

    fn is_replaced_by_children(&self, node: usize, taken: usize) -> bool {
        let step = self.step_of(node);
        step < taken && self.node(step) == node && !self.is_closed_token(node)
    }
}

impl Tree {
    /// Where the grammar has the alternative that made a node, or else the node's whole rule.
    pub(crate) fn span_in_grammar(&self, node: usize) -> Option<Span> {
        let rule = self.grammar().rule(self.rule(node)?);
        let alternative = self.alternative(node);
        let alternative = alternative.and_then(|at| rule.alternatives.get(at));
        let span = alternative.map_or(rule.span, |alternative| alternative.span);
        rule.is_written().then_some(span)
    }
}

fn subtree(tree: &Tree, node: usize) -> Range<usize> {
    node..tree.after(node)
}

fn takes_a_step(tree: &Tree, node: usize) -> bool {
    match tree.kind(node) {
        NodeKind::Rule(_) => true,
        NodeKind::Token(rule) => tree.grammar().rule(rule).sole_literal().is_none(),
        _ => false,
    }
}

/// The tokens that are within no other and are not opened. If the root is one, there are none, as
/// the whole derivation would be one step.
fn closed_tokens(tree: &Tree, is_opened: impl Fn(usize) -> bool) -> FixedBitSet {
    let is_token = |node: usize| match tree.kind(node) {
        NodeKind::Token(_) => true,
        NodeKind::Rule(rule) => tree.grammar().is_lexeme(rule),
        _ => false,
    };
    let mut closed = FixedBitSet::with_capacity(tree.size());
    let mut rest = subtree(tree, 0);
    while let Some(token) = rest.find(|node| is_token(*node)) {
        closed.set(token, token > 0 && !is_opened(token));
        rest.start = tree.after(token);
    }
    closed
}
