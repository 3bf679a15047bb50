//! Copies of a concrete tree that are made for people to look at.

use std::borrow::Cow;

use super::concrete::StoredNode;
use super::{NodeKind, Shape, Tree};

/// To leave out one name alone would hide more than it saves.
const LEAST_CUT_LINKS: usize = 3;

impl Tree {
    /// The tree with a leaf `ε` beneath each rule that has no children, as textbooks draw it.
    pub(crate) fn for_people(&self) -> Cow<'_, Self> {
        match self.with_empty_leaves() {
            Some((tree, _)) => Cow::Owned(tree),
            None => Cow::Borrowed(self),
        }
    }

    /// That tree, and for each of its nodes the one here, unless there is no leaf to add. An `ε`
    /// comes from its rule.
    pub(crate) fn with_empty_leaves(&self) -> Option<(Self, Vec<u32>)> {
        let is_bare = |node: usize| self.is_name(node) && self.after(node) == node + 1;
        if !(0..self.size()).any(is_bare) {
            return None;
        }
        let mut draft = Draft::default();
        for (node, stored) in self.nodes.iter().enumerate() {
            draft.push(node, *stored);
            if is_bare(node) {
                let leaf = StoredNode {
                    kind: NodeKind::Literal,
                    alternative: None,
                    ..*stored
                };
                draft.push(node, leaf);
            }
        }
        Some(draft.finish(self))
    }

    /// The tree with each token in one piece and with `ε` leaves, and for each of its nodes the one here.
    pub(crate) fn as_in_a_textbook(&self) -> (Self, Vec<u32>) {
        with_empty_leaves(self.with_plain_tokens())
    }

    /// The tree with only the first and the last name of each long chain, and for each of its nodes
    /// the one here, unless it has no such chain.
    pub(crate) fn with_cut_chains(&self) -> Option<(Self, Vec<u32>)> {
        let mut draft = Draft::default();
        let mut node = 0;
        while let Some(stored) = self.nodes.get(node) {
            draft.push(node, *stored);
            let chain = (node..).take_while(|link| self.has_only_a_name_beneath(*link));
            let links = chain.count();
            node += if links >= LEAST_CUT_LINKS { links } else { 1 };
        }
        (draft.nodes.len() < self.size()).then(|| draft.finish(self))
    }
}

/// A copy and its origins, with the `ε` leaves added.
pub fn with_empty_leaves((plain, origins): (Tree, Vec<u32>)) -> (Tree, Vec<u32>) {
    match plain.with_empty_leaves() {
        Some((shown, nodes)) => (shown, looked_up(&nodes, &origins)),
        None => (plain, origins),
    }
}

/// The origins in the concrete tree of a copy of a copy.
pub fn looked_up(nodes: &[u32], origins: &[u32]) -> Vec<u32> {
    nodes.iter().map(|node| origins[*node as usize]).collect()
}

/// The nodes of a copy so far. Each still has the `after` of the original.
#[derive(Default)]
struct Draft {
    nodes: Vec<StoredNode>,
    origins: Vec<u32>,
}

impl Draft {
    fn push(&mut self, origin: usize, node: StoredNode) {
        self.nodes.push(node);
        self.origins.push(origin as u32);
    }

    fn finish(mut self, original: &Tree) -> (Tree, Vec<u32>) {
        for node in &mut self.nodes {
            node.after = self.origins.partition_point(|origin| *origin < node.after) as u32;
        }
        let tree = Tree {
            grammar: original.grammar.clone(),
            text: original.text.clone(),
            nodes: self.nodes,
        };
        (tree, self.origins)
    }
}
