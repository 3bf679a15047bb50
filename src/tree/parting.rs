//! Where two trees of one text part: the first node, from the root down and from the left, that
//! they build in different ways. All that comes before it is alike in both.

use super::{AbstractTree, Shape, Tree};

impl Tree {
    /// The node here and the one in `other`. There is none if the trees differ only in which group
    /// or loop gives a symbol, as those make no nodes.
    pub(crate) fn parting(&self, other: &Self) -> Option<[usize; 2]> {
        let mut own = 0;
        let mut theirs = 0;
        while own < self.size() && theirs < other.size() {
            match (self.alternative(own), other.alternative(theirs)) {
                (Some(first), Some(second)) => {
                    if first != second || !self.has_children_like(own, other, theirs) {
                        return Some([own, theirs]);
                    }
                    own += 1;
                    theirs += 1;
                }
                // The inside of a token or of a pooled rule depends on how the tree was made.
                _ => {
                    own = self.after(own);
                    theirs = other.after(theirs);
                }
            }
        }
        None
    }

    /// Whether the children of two nodes have the same names and take the same text.
    pub(crate) fn has_children_like(&self, own: usize, other: &Self, theirs: usize) -> bool {
        let facts = |tree: &Self, child| (tree.rule(child), tree.bytes(child));
        let first = self.children(own).map(|child| facts(self, child));
        first.eq(other.children(theirs).map(|child| facts(other, child)))
    }
}

impl AbstractTree {
    /// The node has the same number in both. There is none if they are drawn alike.
    pub(crate) fn parting(&self, other: &Self) -> Option<usize> {
        if self.pieces().eq(other.pieces()) {
            return None;
        }
        let bytes = |tree: &Self, child: usize| tree.nodes[child].bytes.clone();
        (0..self.size().min(other.size())).find(|&node| {
            let own = self.children(node).map(|child| bytes(self, child));
            let theirs = other.children(node).map(|child| bytes(other, child));
            self.nodes[node].pieces != other.nodes[node].pieces || !own.eq(theirs)
        })
    }
}
