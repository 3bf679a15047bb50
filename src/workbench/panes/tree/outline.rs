//! The tree as an outline: a row for each node, indented by its depth.

use std::iter::successors;

use ratatui::layout::Rect;

use super::view::{Scroll, TreeView};
use crate::report::tree::TreeKind;
use crate::source::words::{clipped, quoted};
use crate::tree::NodeKind;
use crate::workbench::action::Action;
use crate::workbench::paint::{indent, scroll_to};
use crate::workbench::surface::{Spot, Surface, leftmost};
use crate::workbench::theme::Role;

const COLUMNS_PER_LEVEL: usize = 2;
/// The room that indentation leaves for a sign and a name.
const LABEL_COLUMNS: usize = 18;
/// Rows that are deeper than the selected one may take this many levels of that room.
const SPARE_LEVELS: usize = 4;

/// A token starts folded, as its characters are seldom of interest. No node is folded over the
/// selection, and no token over the steps.
fn is_folded(view: &TreeView<'_>, node: usize) -> bool {
    let is_token = view.state.kind == TreeKind::Concrete
        && matches!(
            view.trees.concrete.tree.kind(view.map.origin(node)),
            NodeKind::Token(_)
        );
    let inside = node + 1..view.shape.after(node);
    let holds_steps = is_token && view.built.is_some_and(|built| built.has_opened(node));
    let is_closed = is_token != view.state.toggled.contains(node);
    is_closed && !holds_steps && !inside.contains(&view.state.selected)
}

/// The nodes that are not inside a folded or an unbuilt one, from the top.
fn unfolded(view: &TreeView<'_>) -> impl Iterator<Item = usize> {
    successors(Some(0), |&node| {
        let is_closed = !view.is_built(node) || is_folded(view, node);
        let next = if is_closed {
            view.shape.after(node)
        } else {
            node + 1
        };
        (next < view.shape.size()).then_some(next)
    })
}

/// Those of them that have a row: a terminal of the concrete tree has none until it is built.
fn rows(view: &TreeView<'_>) -> impl Iterator<Item = usize> {
    unfolded(view).filter(|&node| {
        view.is_built(node) || view.shape.is_name(node) || view.state.kind == TreeKind::Abstract
    })
}

/// Whether a key that moves is to fold or unfold the selected node instead.
pub fn folds(view: &TreeView<'_>, action: Action) -> bool {
    let node = view.state.selected;
    let folding_key = if is_folded(view, node) {
        Action::Right
    } else {
        Action::Left
    };
    action == folding_key && view.first_child(node).is_some()
}

/// The node that a key moves to.
pub fn moved(view: &TreeView<'_>, action: Action) -> usize {
    let node = view.state.selected;
    match action {
        Action::Left | Action::WordLeft => view.map.parent(node),
        Action::Right | Action::WordRight => view.first_child(node).unwrap_or(node),
        _ => {
            let nodes: Vec<usize> = unfolded(view).collect();
            let at = nodes.partition_point(|other| *other < node);
            nodes[action.moved(at).min(nodes.len() - 1)]
        }
    }
}

pub fn fit(view: &TreeView<'_>, area: Rect, scroll: &mut Scroll, follows: bool) {
    let height = usize::from(area.height);
    if follows {
        let at = rows(view)
            .take_while(|node| *node < view.state.selected)
            .count();
        // While stepping, half of the room is kept for what is to come.
        let rows_after = if view.built.is_some() { height / 2 } else { 1 };
        scroll_to(
            &mut scroll.top,
            at.saturating_sub(1)..at + 1 + rows_after,
            height,
        );
    }
    let count = rows(view).take(scroll.top + height).count();
    scroll.top = scroll.top.min(count.saturating_sub(height));
}

pub fn draw(view: &TreeView<'_>, area: Rect, scroll: Scroll, surface: &mut Surface<'_>) {
    let nodes: Vec<usize> = rows(view)
        .skip(scroll.top)
        .take(area.height.into())
        .collect();
    let levels = usize::from(area.width).saturating_sub(LABEL_COLUMNS) / COLUMNS_PER_LEVEL;
    let left_out = levels_left_out(view, &nodes, levels);
    for (node, row) in nodes.into_iter().zip(area.rows()) {
        surface.spots.add(row, Spot::Item(node));
        let mut rest = row;
        if left_out > 0 {
            rest = surface.canvas.text(row, "┆", Role::Border);
        }
        let level = view
            .map
            .depth(node)
            .saturating_sub(left_out)
            .min(levels + SPARE_LEVELS);
        draw_node(
            view,
            node,
            indent(rest, COLUMNS_PER_LEVEL * level),
            area.width,
            surface,
        );
    }
}

/// In a deep tree, some of the indentation is left out, but never more than the selected row has.
fn levels_left_out(view: &TreeView<'_>, nodes: &[usize], levels: usize) -> usize {
    let depths = nodes.iter().map(|node| view.map.depth(*node));
    let (Some(least), Some(most)) = (depths.clone().min(), depths.max()) else {
        return 0;
    };
    let selected = view.state.selected;
    let kept_in_view = if nodes.contains(&selected) {
        view.map.depth(selected)
    } else {
        least
    };
    most.saturating_sub(levels).min(kept_in_view)
}

/// A folded node is followed by its text, of which no more than `columns` can show.
fn draw_node(
    view: &TreeView<'_>,
    node: usize,
    area: Rect,
    columns: u16,
    surface: &mut Surface<'_>,
) {
    let has_children = view.first_child(node).is_some();
    let shows_text = has_children && view.is_built(node) && is_folded(view, node);
    let sign = if !view.is_built(node) {
        "○ "
    } else if shows_text {
        "▸ "
    } else if has_children {
        "▾ "
    } else {
        "  "
    };
    if has_children {
        surface
            .spots
            .add(leftmost(area, sign.chars().count()), Spot::Fold(node));
    }
    let canvas = &mut surface.canvas;
    let rest = canvas.text(area, sign, Role::Muted);
    let rest = canvas.text(
        rest,
        view.label(node).as_deref().unwrap_or("…"),
        view.role(node),
    );
    if shows_text {
        let text = view.trees.concrete.tree.text_of(view.map.origin(node));
        let text = quoted(&clipped(text, columns.into()), '"');
        canvas.text(rest, &format!("  {text}"), Role::Literal);
    }
}
