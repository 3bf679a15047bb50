//! The one tree type, its abstraction, and their renderings.

mod abstraction;
mod concrete;
mod content;
mod json;
mod layout;
mod node;
mod picture;
#[cfg(test)]
mod tests;
mod tex;
mod text;
mod treatment;

use std::borrow::Cow;

pub use abstraction::{AbstractTree, Abstraction, Piece};
pub use concrete::{NodeKind, Tree};
pub use json::Json;
pub use layout::Layout;
pub use node::Node;
pub use picture::{dot, escape_xml, svg};
pub use tex::{escape_tex, forest, tex_caveat};
pub use text::{BoxDrawing, outline};
pub use treatment::Treatment;

/// What the renderings need of either tree. Nodes are numbered from 0, each before its children.
pub trait Shape {
    fn size(&self) -> usize;

    /// The first node after the subtree of `node`.
    fn after(&self, node: usize) -> usize;

    /// On one line, and without control characters.
    fn label(&self, node: usize) -> Cow<'_, str>;

    /// Whether the label is a rule's name, and not a piece of the text.
    fn is_name(&self, node: usize) -> bool;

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
        let child = (self.next < self.end).then_some(self.next)?;
        self.next = self.shape.after(child);
        Some(child)
    }
}

pub enum Visit {
    Enter(usize),
    Leave(usize),
}

/// Each node when it is entered and when it is left, with no recursion.
pub fn walk<S: Shape + ?Sized>(shape: &S) -> impl Iterator<Item = Visit> + '_ {
    let (mut next, mut path) = (0, Vec::new());
    std::iter::from_fn(move || {
        if let Some(node) = path.pop_if(|node| shape.after(*node) <= next) {
            return Some(Visit::Leave(node));
        }
        (next < shape.size()).then(|| {
            path.push(next);
            next += 1;
            Visit::Enter(next - 1)
        })
    })
}
