//! The one tree type, the abstract tree that is derived from it, and their renderings.
//!
//! Both trees are flat. Their nodes are numbered in preorder, and each knows the first node after
//! its subtree. So `(+ (* 1 2) 3)` is the list `+ * 1 2 3`, in which `3` comes after the subtree
//! of `*`. Nothing here recurses on a tree, which can be as deep as its text is long.

mod abstract_tree;
mod abstraction;
mod builder;
mod concrete;
mod content;
mod derivation;
mod json;
mod layout;
mod node;
mod parting;
mod picture;
mod shown;
#[cfg(test)]
mod tests;
mod tex;
mod text;
mod treatment;

use std::borrow::Cow;

pub use abstract_tree::{AbstractTree, Annotation, HOLE, Piece};
pub use abstraction::Abstraction;
pub use concrete::{NodeKind, Tree};
pub use derivation::{FormSymbol, Order, TreeDerivation};
pub use json::Json;
pub use layout::Layout;
pub use node::Node;
pub use picture::{dot, escape_xml, picture_layout, svg};
pub use shown::{looked_up, with_empty_leaves};
pub use tex::{escape_tex, forest, tex_caveat};
pub use text::{BoxDrawing, outline};
pub use treatment::{TREE_COMMENT, Treatment};

/// What the renderings need of either tree. Nodes are numbered from 0, each before its children.
pub trait Shape {
    fn size(&self) -> usize;

    /// The first node after the subtree of `node`.
    fn after(&self, node: usize) -> usize;

    /// On one line, and without control characters.
    fn label(&self, node: usize) -> Cow<'_, str>;

    /// Whether the label is a rule's name, and not a piece of the text.
    fn is_name(&self, node: usize) -> bool;

    /// What is written beside or beneath the label, such as a type and a value. It is on one line too.
    fn caption(&self, _node: usize) -> Option<String> {
        None
    }

    fn has_captions(&self) -> bool {
        (0..self.size()).any(|node| self.caption(node).is_some())
    }

    /// Whether `node` is a link in a chain: a name whose only child is a name too.
    fn has_only_a_name_beneath(&self, node: usize) -> bool {
        let child = node + 1;
        let after = self.after(node);
        child < after && self.after(child) == after && self.is_name(node) && self.is_name(child)
    }

    fn children(&self, node: usize) -> Children<'_, Self>
    where
        Self: Sized,
    {
        children(self, node)
    }
}

pub struct Children<'a, S: ?Sized> {
    shape: &'a S,
    next: usize,
    end: usize,
}

/// Like [`Shape::children`], but also for a `dyn Shape`.
pub fn children<S: Shape + ?Sized>(shape: &S, node: usize) -> Children<'_, S> {
    Children {
        shape,
        next: node + 1,
        end: shape.after(node),
    }
}

impl<S: Shape + ?Sized> Iterator for Children<'_, S> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        if self.next >= self.end {
            return None;
        }
        let child = self.next;
        self.next = self.shape.after(child);
        Some(child)
    }
}

pub enum Visit {
    Enter(usize),
    Leave(usize),
}

/// Each node when it is entered and when it is left.
pub fn walk<S: Shape + ?Sized>(shape: &S) -> impl Iterator<Item = Visit> + '_ {
    let mut next = 0;
    // The nodes that have been entered and not yet left.
    let mut path = Vec::new();
    std::iter::from_fn(move || {
        if let Some(node) = path.pop_if(|node| shape.after(*node) <= next) {
            return Some(Visit::Leave(node));
        }
        if next == shape.size() {
            return None;
        }
        let node = next;
        path.push(node);
        next += 1;
        Some(Visit::Enter(node))
    })
}
