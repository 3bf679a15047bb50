//! What the outline and the drawing both need to know of the tree that is shown. Nodes are
//! numbered in preorder, so a subtree is a range of numbers.

use std::borrow::Cow;

use super::rows::Folds;
use crate::report::tree::TreeKind;
use crate::tree::Shape;
use crate::workbench::evaluated::caption;
use crate::workbench::model::{Model, Progress};
use crate::workbench::results::{TreeMap, Trees};
use crate::workbench::surface::Pane;
use crate::workbench::theme::Role;

/// It marks the node at which two trees part.
pub const PARTING_SIGN: &str = "◆";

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

/// How the drawing shows long chains of only children.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Chains {
    #[default]
    Whole,
    /// By their first and their last name.
    Cut,
}

/// How a tree is shown.
#[derive(Default)]
pub struct TreeState {
    pub kind: TreeKind,
    pub style: TreeStyle,
    pub chains: Chains,
    pub selected: usize,
    pub folds: Folds,
    /// The node at which it parts from the tree beside it.
    pub parting: Option<usize>,
    /// Whether the children of that node start closed.
    pub is_brief_at_parting: bool,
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
    /// The step of the evaluation, before which only some values are known.
    reduction: Option<usize>,
    /// The role that makes the selected node stand out, if it is to.
    selected_role: Option<Role>,
}

fn figure<'a>(state: &TreeState, trees: &'a Trees) -> (&'a dyn Shape, &'a TreeMap) {
    let concrete = match (state.style, state.chains) {
        (TreeStyle::Outline, _) => trees.with_empty_leaves.as_ref(),
        (TreeStyle::Drawing, Chains::Whole) => Some(&trees.plain),
        (TreeStyle::Drawing, Chains::Cut) => trees.short.as_ref().or(Some(&trees.plain)),
    };
    match (state.kind, concrete) {
        (TreeKind::Abstract, _) => (&trees.abstracted.tree, &trees.abstracted.map),
        (TreeKind::Concrete, Some(figure)) => (&figure.tree, &figure.map),
        (TreeKind::Concrete, None) => (&*trees.concrete.tree, &trees.concrete.map),
    }
}

impl<'a> TreeView<'a> {
    pub fn new(state: &'a TreeState, model: &'a Model) -> Option<Self> {
        let trees = model.results.trees()?;
        let (shape, map) = figure(state, trees);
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
            reduction: model.pointer.reduction(),
            selected_role,
        })
    }

    /// The view of a tree that is only looked at: it is all built, and nothing in it is selected.
    pub fn at_rest(state: &'a TreeState, trees: &'a Trees) -> Self {
        let (shape, map) = figure(state, trees);
        Self {
            state,
            trees,
            shape,
            map,
            built: None,
            reduction: None,
            selected_role: None,
        }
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

    /// A node's type and value. A tree that is still being derived has none.
    pub fn caption(&self, node: usize) -> Option<(Role, String)> {
        let evaluated = self.trees.evaluated.as_ref()?;
        let is_shown = self.map.has_captions
            && self.built.is_none()
            && self
                .reduction
                .is_none_or(|step| evaluated.is_known(node, step));
        is_shown.then(|| caption(&self.trees.abstracted.tree, node))?
    }

    pub fn role(&self, node: usize) -> Role {
        match self.selected_role {
            Some(role) if node == self.state.selected => role,
            _ if self.state.parting == Some(node) => Role::Warning,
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
