//! The tree as an outline: a row for each node or chain, indented by its depth.

use ratatui::layout::Rect;

use super::rows::{self, Row};
use super::view::{PARTING_SIGN, Scroll, TreeView};
use crate::source::words::{clipped, quoted};
use crate::workbench::paint::{indent, scroll_to, width};
use crate::workbench::surface::{Spot, Surface, leftmost, narrowed};
use crate::workbench::theme::Role;

const COLUMNS_PER_LEVEL: usize = 2;
/// The room that indentation leaves for a sign, a short chain and its text.
const LABEL_COLUMNS: usize = 24;
/// Rows that are deeper than the selected one may take this many levels of that room.
const SPARE_LEVELS: usize = 4;
/// The names of a chain leave this much room for its text.
const TEXT_COLUMNS: usize = 9;
/// Rows further beneath the window are not counted, which keeps a huge tree quick to draw.
const MOST_COUNTED_ROWS: usize = 5_000;
/// One column would look like a space within the label.
const CAPTION_GAP: usize = 2;
const LINK: &str = " › ";
const GAP: &str = "…";

/// The number of the selected row.
pub fn selected_row(view: &TreeView<'_>) -> usize {
    let above = rows::shown(view).take_while(|(row, _)| row.last < view.state.selected);
    above.count()
}

/// How many rows there are, as far as the scroll position needs to know.
pub fn height(view: &TreeView<'_>, top: usize) -> usize {
    let most = top.saturating_add(MOST_COUNTED_ROWS);
    rows::shown(view).take(most).count()
}

pub fn fit(view: &TreeView<'_>, area: Rect, scroll: &mut Scroll, follows: bool) {
    let height = usize::from(area.height);
    if follows {
        let at = selected_row(view);
        // While stepping, half of the room is kept for what is to come.
        let rows_after = if view.built.is_some() { height / 2 } else { 1 };
        scroll_to(
            &mut scroll.top,
            at.saturating_sub(1)..at + 1 + rows_after,
            height,
        );
    }
    let count = rows::shown(view).take(scroll.top + height).count();
    scroll.top = scroll.top.min(count.saturating_sub(height));
}

pub fn draw(view: &TreeView<'_>, area: Rect, scroll: Scroll, surface: &mut Surface<'_>) {
    let shown: Vec<(Row, usize)> = rows::shown(view)
        .skip(scroll.top)
        .take(area.height.into())
        .collect();
    let columns = usize::from(area.width);
    let levels = (columns - LABEL_COLUMNS.min(columns * 2 / 3)) / COLUMNS_PER_LEVEL;
    let left_out = levels_left_out(view, &shown, levels);
    for ((row, level), area) in shown.into_iter().zip(area.rows()) {
        surface.spots.add(area, Spot::Item(row.first));
        let mut rest = area;
        if left_out > 0 {
            rest = surface.canvas.text(area, "┆", Role::Border);
        }
        let level = level.saturating_sub(left_out).min(levels + SPARE_LEVELS);
        draw_row(view, row, indent(rest, COLUMNS_PER_LEVEL * level), surface);
    }
}

/// In a deep tree, some of the indentation is left out, but never more than the selected row has.
fn levels_left_out(view: &TreeView<'_>, shown: &[(Row, usize)], levels: usize) -> usize {
    let depths = shown.iter().map(|(_, level)| *level);
    let (Some(least), Some(most)) = (depths.clone().min(), depths.max()) else {
        return 0;
    };
    let selected = shown
        .iter()
        .find(|(row, _)| row.nodes().contains(&view.state.selected));
    let kept_in_view = selected.map_or(least, |(_, level)| *level);
    most.saturating_sub(levels).min(kept_in_view)
}

/// A closed row is followed by its text.
fn draw_row(view: &TreeView<'_>, row: Row, area: Rect, surface: &mut Surface<'_>) {
    let has_children = view.first_child(row.last).is_some();
    let (sign, folded) = if !view.is_built(row.last) {
        ("○ ", row.first)
    } else if row.is_closed {
        ("▸ ", row.first)
    } else if has_children {
        ("▾ ", row.last)
    } else {
        ("  ", row.last)
    };
    if has_children {
        let room = leftmost(area, width(sign));
        surface.spots.add(room, Spot::Fold(folded));
    }
    let mut rest = surface.canvas.text(area, sign, Role::Muted);
    let text = match view.trees.concrete.tree.text_of(view.map.origin(row.last)) {
        _ if !row.is_closed => String::new(),
        "" => " ε".to_owned(),
        text => format!(" {}", quoted(&clipped(text, area.width.into()), '"')),
    };
    let columns = usize::from(rest.width).saturating_sub(width(&text).min(TEXT_COLUMNS));
    for (at, name) in names(view, row, columns).into_iter().enumerate() {
        if at > 0 {
            rest = draw_piece(rest, LINK, Role::Muted, Spot::Fold(row.first), surface);
        }
        rest = match name {
            Some(node) => {
                let label = view.label(node).unwrap_or(GAP.into());
                draw_piece(rest, &label, view.role(node), Spot::Item(node), surface)
            }
            None => draw_piece(rest, GAP, Role::Muted, Spot::Fold(row.first), surface),
        };
    }
    if view.state.parting == Some(row.first) {
        rest = surface.canvas.text(rest, PARTING_SIGN, Role::Warning);
    }
    // The caption comes first, as a closed row's text may take all the room.
    if let Some((role, caption)) = view.caption(row.last) {
        rest = surface
            .canvas
            .text(indent(rest, CAPTION_GAP), &caption, role);
    }
    surface.canvas.text(rest, &text, Role::Literal);
}

/// Returns what is left of `area`.
fn draw_piece(area: Rect, text: &str, role: Role, spot: Spot, surface: &mut Surface<'_>) -> Rect {
    let rest = surface.canvas.text(area, text, role);
    surface.spots.add(narrowed(area, rest.width.into()), spot);
    rest
}

/// The nodes of a row that there is room to name, with `None` for those between them. The selected
/// one is always among them, and if they fit the first and the last.
fn names(view: &TreeView<'_>, row: Row, columns: usize) -> Vec<Option<usize>> {
    let selected = Some(view.state.selected).filter(|node| row.nodes().contains(node));
    let keeping = |is_kept: &dyn Fn(usize) -> bool| {
        let mut names: Vec<_> = row
            .nodes()
            .map(|node| is_kept(node).then_some(node))
            .collect();
        names.dedup();
        names
    };
    let fits = |names: &Vec<Option<usize>>| {
        let label = |name: &Option<usize>| name.map_or(GAP.into(), |node| view.shape.label(node));
        let labels: usize = names.iter().map(|name| width(&label(name))).sum();
        labels + (names.len() - 1) * width(LINK) <= columns
    };
    let all = keeping(&|_| true);
    let ends = keeping(&|node| node == row.first || node == row.last || Some(node) == selected);
    let fitting = [all, ends].into_iter().find(fits);
    fitting.unwrap_or_else(|| keeping(&|node| node == selected.unwrap_or(row.last)))
}
