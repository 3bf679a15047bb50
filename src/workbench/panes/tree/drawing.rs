//! The tree drawn from the top down. Each level takes a row of labels and a row of lines. In place
//! of a line, `⋮` stands for the names that are cut out of a chain.

use std::ops::Range;

use ratatui::layout::Rect;

use super::view::{Chains, PARTING_SIGN, Scroll, TreeView};
use crate::workbench::action::{Action, PAGE_ROWS};
use crate::workbench::paint::{indent, scroll_to};
use crate::workbench::results::TreeMap;
use crate::workbench::surface::{Spot, Surface, leftmost};
use crate::workbench::theme::Role;

pub const ROWS_PER_LEVEL: usize = 2;
const PAGE_LEVELS: usize = PAGE_ROWS / ROWS_PER_LEVEL;

/// The node that a key moves to.
pub fn moved(view: &TreeView<'_>, action: Action) -> usize {
    let node = view.state.selected;
    let level = view.map.drawing.labels(view.map.depth(node), 0..usize::MAX);
    let at = level.partition_point(|other| *other < node);
    let up = |node| view.map.parent(node);
    let down = |node| view.first_child(node).unwrap_or(node);
    match action {
        Action::Up => up(node),
        Action::Down => down(node),
        Action::Left => level[at.saturating_sub(1)],
        Action::Right => level.get(at + 1).copied().unwrap_or(node),
        Action::PageUp => (0..PAGE_LEVELS).fold(node, |node, _| up(node)),
        Action::PageDown => (0..PAGE_LEVELS).fold(node, |node, _| down(node)),
        Action::Home | Action::Top => 0,
        _ => view.shape.size() - 1,
    }
}

pub fn height(map: &TreeMap) -> usize {
    ROWS_PER_LEVEL * map.drawing.layout.levels - 1
}

pub fn selected_row(view: &TreeView<'_>) -> usize {
    ROWS_PER_LEVEL * view.map.depth(view.state.selected)
}

pub fn fit(view: &TreeView<'_>, area: Rect, scroll: &mut Scroll, follows: bool) {
    let layout = &view.map.drawing.layout;
    let height = usize::from(area.height);
    let width = usize::from(area.width);
    if follows {
        let label = layout.places[view.state.selected];
        // Its children are kept in view, and its parent too if all three levels fit.
        let row = ROWS_PER_LEVEL * label.level;
        let rows_above = if height > 2 * ROWS_PER_LEVEL {
            ROWS_PER_LEVEL
        } else {
            0
        };
        scroll_to(
            &mut scroll.top,
            row.saturating_sub(rows_above)..row + ROWS_PER_LEVEL + 1,
            height,
        );
        // It is brought to the middle once it comes within a sixth of either edge.
        let is_near_edge = label.left < scroll.left + width / 6
            || label.left + label.width > scroll.left + width * 5 / 6;
        if is_near_edge {
            scroll.left = label.middle().saturating_sub(width / 2);
        }
    }
    let rows = self::height(view.map);
    scroll.top = scroll.top.min(rows.saturating_sub(height));
    scroll.left = scroll.left.min(layout.columns.saturating_sub(width));
}

pub fn draw(view: &TreeView<'_>, area: Rect, scroll: Scroll, surface: &mut Surface<'_>) {
    let drawing = &view.map.drawing;
    let width = usize::from(area.width);
    let columns = scroll.left..scroll.left + width;
    let centred = indent(area, width.saturating_sub(drawing.layout.columns) / 2);
    for (number, row) in (scroll.top..).zip(centred.rows()) {
        let level = number / ROWS_PER_LEVEL;
        if number.is_multiple_of(ROWS_PER_LEVEL) {
            draw_labels(view, level, columns.clone(), row, surface);
        } else {
            let is_built = |node| view.is_built(node);
            let lines = drawing.lines(view.shape, level, columns.clone(), is_built);
            surface.canvas.text(row, lines.trim_end(), Role::Muted);
            draw_cuts(view, level, columns.clone(), row, surface);
        }
    }
}

fn draw_cuts(
    view: &TreeView<'_>,
    level: usize,
    columns: Range<usize>,
    row: Rect,
    surface: &mut Surface<'_>,
) {
    if view.state.chains == Chains::Whole {
        return;
    }
    let map = view.map;
    for &node in map.drawing.labels(level, columns.clone()) {
        let skips = |child: usize| map.origin(child) > map.origin(node) + 1;
        let middle = map.drawing.layout.places[node].middle();
        if view.first_child(node).is_some_and(skips) && columns.contains(&middle) {
            let cell = leftmost(indent(row, middle - columns.start), 1);
            surface.canvas.text(cell, "⋮", Role::Key);
            surface.spots.add(cell, Spot::Fold(node));
        }
    }
}

fn draw_labels(
    view: &TreeView<'_>,
    level: usize,
    columns: Range<usize>,
    row: Rect,
    surface: &mut Surface<'_>,
) {
    let drawing = &view.map.drawing;
    for &node in drawing.labels(level, columns.clone()) {
        if !view.is_reached(node) {
            continue;
        }
        let place = drawing.layout.places[node];
        let label = view
            .label(node)
            .unwrap_or_else(|| format!("{:^1$}", "…", place.width).into());
        let shown: String = label
            .chars()
            .skip(columns.start.saturating_sub(place.left))
            .collect();
        let room = leftmost(
            indent(row, place.left.saturating_sub(columns.start)),
            place.width,
        );
        surface.canvas.text(room, &shown, view.role(node));
        surface.spots.add(room, Spot::Item(node));
        if view.state.parting == Some(node) {
            let after = indent(row, place.right() - columns.start);
            surface
                .canvas
                .text(leftmost(after, 1), PARTING_SIGN, Role::Warning);
        }
    }
}
