//! The tree drawn from the top down. Each level takes a row of labels and a row of lines, and in an
//! evaluated tree a row of types and values between them. In place of a line,
//! `⋮` stands for the names that are cut out of a chain.

use std::ops::Range;

use ratatui::layout::Rect;

use super::view::{Chains, PARTING_SIGN, Scroll, TreeView};
use crate::workbench::action::{Action, PAGE_ROWS};
use crate::workbench::paint::{indent, scroll_to, width};
use crate::workbench::results::TreeMap;
use crate::workbench::surface::{Spot, Surface, leftmost};
use crate::workbench::theme::Role;

/// In a drawing without captions.
pub const ROWS_PER_LEVEL: usize = 2;
const PAGE_LEVELS: usize = PAGE_ROWS / ROWS_PER_LEVEL;

fn rows_per_level(map: &TreeMap) -> usize {
    ROWS_PER_LEVEL + usize::from(map.has_captions)
}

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
    rows_per_level(map) * map.drawing.layout.levels - 1
}

pub fn selected_row(view: &TreeView<'_>) -> usize {
    rows_per_level(view.map) * view.map.depth(view.state.selected)
}

pub fn fit(view: &TreeView<'_>, area: Rect, scroll: &mut Scroll, follows: bool) {
    let layout = &view.map.drawing.layout;
    let height = usize::from(area.height);
    let width = usize::from(area.width);
    if follows {
        let label = layout.places[view.state.selected];
        // Its children are kept in view, and its parent too if all three levels fit.
        let level_rows = rows_per_level(view.map);
        let row = level_rows * label.level;
        let own_rows = 2 * level_rows - 1;
        let rows_above = if height >= level_rows + own_rows {
            level_rows
        } else {
            0
        };
        let wanted = row.saturating_sub(rows_above)..row + own_rows;
        scroll_to(&mut scroll.top, wanted, height);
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
    let level_rows = rows_per_level(view.map);
    for (number, row) in (scroll.top..).zip(centred.rows()) {
        let level = number / level_rows;
        if number.is_multiple_of(level_rows) {
            draw_labels(view, level, columns.clone(), row, surface);
        } else if !(number + 1).is_multiple_of(level_rows) {
            draw_captions(view, level, columns.clone(), row, surface);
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
        let label = view.label(node).unwrap_or("…".into());
        let piece = (view.role(node), &*label);
        let rest = draw_centred(view, node, piece, columns.start, row, surface);
        if view.state.parting == Some(node) {
            let after = leftmost(rest, 1);
            surface.canvas.text(after, PARTING_SIGN, Role::Warning);
        }
    }
}

/// A node that has no caption yet is joined to its children by a line.
fn draw_captions(
    view: &TreeView<'_>,
    level: usize,
    columns: Range<usize>,
    row: Rect,
    surface: &mut Surface<'_>,
) {
    for &node in view.map.drawing.labels(level, columns.clone()) {
        let has_lines = view.is_built(node) && view.first_child(node).is_some();
        let line = || has_lines.then(|| (Role::Muted, "│".to_owned()));
        if let Some((role, text)) = view.caption(node).or_else(line) {
            draw_centred(view, node, (role, &text), columns.start, row, surface);
        }
    }
}

/// Writes in the middle of a node's place, in a row whose first column is `first`. Returns the
/// rest of the row.
fn draw_centred(
    view: &TreeView<'_>,
    node: usize,
    (role, text): (Role, &str),
    first: usize,
    row: Rect,
    surface: &mut Surface<'_>,
) -> Rect {
    let place = view.map.drawing.layout.places[node];
    let columns = width(text).min(place.width);
    let left = place.middle() - columns.saturating_sub(1) / 2;
    let shown: String = text.chars().skip(first.saturating_sub(left)).collect();
    let start = indent(row, left.saturating_sub(first));
    let room = leftmost(start, (left + columns).saturating_sub(left.max(first)));
    surface.canvas.text(room, &shown, role);
    surface.spots.add(room, Spot::Item(node));
    indent(start, room.width.into())
}
