//! Which rows the outline has, and how they fold.
//!
//! A chain of rules, each the only child of the one before, takes one row until it is opened:
//! `sum › product › NAME "n"`. Apart from that, any row can be closed over what is beneath it.

use std::iter::from_fn;
use std::ops::RangeInclusive;

use fixedbitset::FixedBitSet;

use super::view::TreeView;
use crate::report::tree::TreeKind;
use crate::tree::NodeKind;
use crate::workbench::action::Action;

/// What the user has folded and unfolded.
#[derive(Default)]
pub struct Folds {
    /// The last nodes of the rows that are closed or open the other way than at first.
    toggled: FixedBitSet,
    /// All nodes but the last of each chain that has been opened.
    unchained: FixedBitSet,
}

pub enum Fold {
    /// Closes or opens the row that ends in this node.
    Toggle(usize),
    OpenChain(RangeInclusive<usize>),
    JoinChain(RangeInclusive<usize>),
}

impl Folds {
    pub fn is_untouched(&self) -> bool {
        self.toggled.is_clear() && self.unchained.is_clear()
    }

    pub fn change(&mut self, fold: Fold) {
        match fold {
            Fold::Toggle(node) => {
                self.toggled.grow(node + 1);
                self.toggled.toggle(node);
            }
            Fold::OpenChain(nodes) => self.set_unchained(nodes, true),
            Fold::JoinChain(nodes) => self.set_unchained(nodes, false),
        }
    }

    fn set_unchained(&mut self, nodes: RangeInclusive<usize>, is_unchained: bool) {
        let (first, last) = nodes.into_inner();
        self.unchained.grow(last);
        self.unchained.set_range(first..last, is_unchained);
    }
}

/// One node, or a chain from `first` down to `last`.
#[derive(Clone, Copy)]
pub struct Row {
    pub first: usize,
    pub last: usize,
    /// Whether the children of `last` are hidden, and its text is shown instead.
    pub is_closed: bool,
}

impl Row {
    /// The row that `node` is in.
    pub fn of(view: &TreeView<'_>, node: usize) -> Self {
        let mut first = node;
        while first > 0 && shares_row(view, first - 1) {
            first -= 1;
        }
        let mut last = node;
        while shares_row(view, last) {
            last += 1;
        }
        let mut row = Self {
            first,
            last,
            is_closed: false,
        };
        row.is_closed = row.hides_children(view);
        row
    }

    pub fn nodes(self) -> RangeInclusive<usize> {
        self.first..=self.last
    }

    fn is_chain(self) -> bool {
        self.first < self.last
    }

    /// A token's characters are seldom of interest, and the text after a chain says all that its
    /// leaf would.
    pub fn ends_in_text(self, view: &TreeView<'_>) -> bool {
        let child = self.last + 1;
        let has_lone_leaf = view.shape.after(self.last) == child + 1 && !view.shape.is_name(child);
        is_token(view, self.last) || (self.is_chain() && has_lone_leaf)
    }

    /// No row is closed over the selection, and none that ends in text over the steps.
    fn hides_children(self, view: &TreeView<'_>) -> bool {
        let state = view.state;
        let inside = self.last + 1..view.shape.after(self.last);
        if inside.is_empty() || !view.is_built(self.last) || inside.contains(&state.selected) {
            return false;
        }
        let ends_in_text = self.ends_in_text(view);
        let holds_steps = match view.built {
            Some(built) if is_token(view, self.last) => {
                built.has_opened(view.map.origin(self.last))
            }
            _ => !view.is_built(inside.start),
        };
        if ends_in_text && holds_steps {
            return false;
        }
        let is_brief = state.is_brief_at_parting
            && self.first > 0
            && state.parting == Some(view.map.parent(self.first))
            && !state.folds.unchained.contains(self.first);
        (ends_in_text || is_brief) != state.folds.toggled.contains(self.last)
    }
}

fn is_token(view: &TreeView<'_>, node: usize) -> bool {
    let kind = view.trees.concrete.tree.kind(view.map.origin(node));
    view.state.kind == TreeKind::Concrete
        && view.shape.is_name(node)
        && matches!(kind, NodeKind::Token(_))
}

/// Whether a chain goes on from `node`. The place where two trees part is in none.
fn is_link(view: &TreeView<'_>, node: usize) -> bool {
    let is_parting = |node| view.state.parting == Some(node);
    view.shape.has_only_a_name_beneath(node)
        && !is_token(view, node)
        && !is_parting(node)
        && !is_parting(node + 1)
}

/// Whether the child of `node` is in its row.
fn shares_row(view: &TreeView<'_>, node: usize) -> bool {
    is_link(view, node) && view.is_built(node) && !view.state.folds.unchained.contains(node)
}

/// The whole chain that starts at `first`, with what the steps have not built yet.
fn chain_from(view: &TreeView<'_>, first: usize) -> RangeInclusive<usize> {
    let links = (first..).take_while(|node| is_link(view, *node));
    first..=first + links.count()
}

/// The rows from `root` to the end of its subtree, each with its level beneath `root`. Those of
/// unbuilt terminals are among them.
pub fn beneath(view: &TreeView<'_>, root: usize) -> impl Iterator<Item = (Row, usize)> {
    let mut next = root;
    // For each open row above the next, the first node after its subtree.
    let mut ends: Vec<usize> = Vec::new();
    from_fn(move || {
        if next == view.shape.after(root) {
            return None;
        }
        ends.truncate(ends.partition_point(|end| *end > next));
        let level = ends.len();
        let row = Row::of(view, next);
        next = view.shape.after(row.last);
        if view.is_built(row.last) && !row.is_closed {
            ends.push(next);
            next = row.last + 1;
        }
        Some((row, level))
    })
}

/// The rows that are shown: a terminal of the concrete tree has none until it is built.
pub fn shown(view: &TreeView<'_>) -> impl Iterator<Item = (Row, usize)> {
    beneath(view, 0).filter(|(row, _)| {
        let node = row.first;
        view.is_built(node) || view.shape.is_name(node) || view.state.kind == TreeKind::Abstract
    })
}

/// What an action folds or unfolds at `node`, if anything.
pub fn fold(view: &TreeView<'_>, node: usize, action: Action) -> Option<Fold> {
    let row = Row::of(view, node);
    match action {
        Action::Right => opening(view, row),
        Action::Left => closing(view, row),
        // In an open chain, the last node stands for what is beneath it.
        Action::FoldNode if node == row.last && !row.is_closed => closing(view, row),
        Action::FoldNode => opening(view, row).or_else(|| closing(view, row)),
        _ => None,
    }
}

fn opening(view: &TreeView<'_>, row: Row) -> Option<Fold> {
    if row.is_chain() && (!row.is_closed || row.ends_in_text(view)) {
        Some(Fold::OpenChain(chain_from(view, row.first)))
    } else {
        row.is_closed.then_some(Fold::Toggle(row.last))
    }
}

fn closing(view: &TreeView<'_>, row: Row) -> Option<Fold> {
    let starts_chain = row.first == 0 || !is_link(view, row.first - 1);
    if row.is_closed || view.first_child(row.last).is_none() {
        None
    } else if starts_chain && view.state.folds.unchained.contains(row.first) {
        Some(Fold::JoinChain(chain_from(view, row.first)))
    } else {
        Some(Fold::Toggle(row.last))
    }
}

/// The node that a key moves to.
pub fn moved(view: &TreeView<'_>, action: Action) -> usize {
    let node = view.state.selected;
    match action {
        Action::Left => view.map.parent(Row::of(view, node).first),
        Action::WordLeft => view.map.parent(node),
        Action::Right | Action::WordRight => view.first_child(node).unwrap_or(node),
        _ => {
            let rows: Vec<Row> = beneath(view, 0).map(|(row, _)| row).collect();
            let at = rows.partition_point(|row| row.last < node);
            rows[action.moved(at).min(rows.len() - 1)].first
        }
    }
}
