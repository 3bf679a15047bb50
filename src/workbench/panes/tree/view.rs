//! What the outline and the drawing both need to know of the tree that is shown. Nodes are
//! numbered in preorder, so a subtree is a range of numbers.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use crate::report::tree::TreeKind;
use crate::tree::Shape;
use crate::workbench::model::{Model, Progress};
use crate::workbench::results::{TreeMap, Trees};
use crate::workbench::surface::Pane;
use crate::workbench::theme::Role;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TreeStyle {
    #[default]
    Outline,
    Drawing,
}

impl TreeStyle {
    pub fn other(self) -> Self {
        match self {
            Self::Outline => Self::Drawing,
            Self::Drawing => Self::Outline,
        }
    }
}

/// What the user has chosen in the pane.
#[derive(Default)]
pub struct TreeState {
    pub kind: TreeKind,
    pub style: TreeStyle,
    pub selected: usize,
    /// The nodes that are folded the other way than at first.
    pub toggled: FixedBitSet,
}

/// The first row and column that are shown.
#[derive(Clone, Copy, Default)]
pub struct Scroll {
    pub top: usize,
    pub left: usize,
}

pub struct TreeView<'a> {
    pub state: &'a TreeState,
    pub trees: &'a Trees,
    pub shape: &'a dyn Shape,
    pub map: &'a TreeMap,
    /// While stepping, which nodes of the concrete tree are built.
    pub built: Option<Progress<'a>>,
    /// The role that makes the selected node stand out, if it is to.
    selected_role: Option<Role>,
}

impl<'a> TreeView<'a> {
    pub fn new(state: &'a TreeState, model: &'a Model) -> Option<Self> {
        let trees = model.results.trees()?;
        let (shape, map): (&dyn Shape, _) = match (state.kind, state.style) {
            (TreeKind::Abstract, _) => (&trees.abstracted.tree, &trees.abstracted.map),
            (TreeKind::Concrete, TreeStyle::Drawing) => (&trees.plain.tree, &trees.plain.map),
            (TreeKind::Concrete, TreeStyle::Outline) => match &trees.with_empty_leaves {
                Some(figure) => (&figure.tree, &figure.map),
                None => (&*trees.concrete.tree, &trees.concrete.map),
            },
        };
        let selected_role = if model.pointer.is_set() {
            Some(Role::Mark)
        } else if model.focus() == Pane::Tree {
            Some(Role::Selection)
        } else {
            None
        };
        Some(Self {
            state,
            trees,
            shape,
            map,
            built: model.progress(),
            selected_role,
        })
    }

    pub fn is_built(&self, node: usize) -> bool {
        self.built
            .is_none_or(|built| built.has_built(self.map.origin(node)))
    }

    /// Whether the steps have come to a node: it is the root, or it or its parent is built.
    pub fn is_reached(&self, node: usize) -> bool {
        node == 0 || self.is_built(node) || self.is_built(self.map.parent(node))
    }

    pub fn first_child(&self, node: usize) -> Option<usize> {
        (node + 1 < self.shape.after(node)).then_some(node + 1)
    }

    /// A choice that is still to be made shows no text.
    pub fn label(&self, node: usize) -> Option<Cow<'a, str>> {
        (self.is_built(node) || self.shape.is_name(node)).then(|| self.shape.label(node))
    }

    pub fn role(&self, node: usize) -> Role {
        match self.selected_role {
            Some(role) if node == self.state.selected => role,
            _ if !self.is_built(node) => Role::Muted,
            _ if self.shape.is_name(node) => Role::Rule,
            _ => Role::Literal,
        }
    }

    /// The name of the selected node's rule, or for a terminal its parent's.
    pub fn selected_rule(&self) -> Option<String> {
        let concrete = &self.trees.concrete;
        let node = self.map.origin(self.state.selected);
        let name = concrete
            .tree
            .name_of(node)
            .or(concrete.tree.name_of(concrete.map.parent(node)));
        name.map(str::to_owned)
    }
}
