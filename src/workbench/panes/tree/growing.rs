//! The top-down drawing as the presentation has it. Each node appears where it stands in the
//! finished tree, and the window moves only when a step would fall outside it.

use std::ops::Range;

use ratatui::layout::{Rect, Size};

use super::drawing::{self, ROWS_PER_LEVEL};
use super::view::{Scroll, TreeState, TreeStyle, TreeView};
use crate::tree::children;
use crate::workbench::model::Model;
use crate::workbench::paint::scroll_to;
use crate::workbench::surface::Surface;

pub struct GrowingTree {
    state: TreeState,
    scroll: Scroll,
}

impl Default for GrowingTree {
    fn default() -> Self {
        let state = TreeState {
            style: TreeStyle::Drawing,
            ..TreeState::default()
        };
        Self {
            state,
            scroll: Scroll::default(),
        }
    }
}

impl GrowingTree {
    /// The room that the finished tree takes.
    pub fn full_size(model: &Model) -> Size {
        let cells = |count: usize| u16::try_from(count).unwrap_or(u16::MAX);
        let size = |view: TreeView<'_>| {
            let columns = view.map.drawing.layout.columns;
            Size::new(cells(columns), cells(drawing::height(view.map)))
        };
        Self::default().view(model).map(size).unwrap_or_default()
    }

    /// It has what the steps have: a token is one leaf, unless the user has opened any.
    fn view<'a>(&'a self, model: &'a Model) -> Option<TreeView<'a>> {
        let mut view = TreeView::new(&self.state, model)?;
        let trees = view.trees;
        let figure = if model.pointer.has_opened_tokens() {
            view.shape = &*trees.concrete.tree;
            view.map = &trees.concrete.map;
            &trees.with_empty_leaves
        } else {
            &trees.with_plain_lexemes
        };
        if let Some(figure) = figure {
            view.shape = &figure.tree;
            view.map = &figure.map;
        }
        Some(view)
    }

    pub fn fit(&mut self, area: Rect, model: &Model) {
        let (Some(view), Some(progress)) = (self.view(model), model.progress()) else {
            return;
        };
        let selected = view.map.node_from(progress.rewritten().unwrap_or(0));
        self.scroll = scrolled(&view, selected, area, self.scroll);
        self.state.selected = selected;
    }

    pub fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        if let Some(view) = self.view(model) {
            drawing::draw(&view, area, self.scroll, surface);
            let columns = view.map.drawing.layout.columns;
            surface.scroll_position(area, self.scroll.top, drawing::height(view.map));
            surface.sideways_position(area, self.scroll.left, columns);
        }
    }
}

/// The window in which `node` is seen, with its children and its parent as far as there is room.
fn scrolled(view: &TreeView<'_>, node: usize, area: Rect, mut scroll: Scroll) -> Scroll {
    let layout = &view.map.drawing.layout;
    let height = usize::from(area.height);
    let row = ROWS_PER_LEVEL * layout.places[node].level;
    let from_parent = row.saturating_sub(ROWS_PER_LEVEL)..row + 1;
    scroll_to(&mut scroll.top, from_parent, height);
    scroll_to(&mut scroll.top, row..row + ROWS_PER_LEVEL + 1, height);
    let rows = drawing::height(view.map);
    scroll.top = scroll.top.min(rows.saturating_sub(height));

    // To centre what has gone out of view leaves room for the next steps, so the window moves seldom.
    let width = usize::from(area.width);
    let wanted = wanted_columns(view, node, width);
    if wanted.start < scroll.left || wanted.end > scroll.left + width {
        let margin = width.saturating_sub(wanted.len()) / 2;
        scroll.left = wanted.start.saturating_sub(margin);
    }
    scroll.left = scroll.left.min(layout.columns.saturating_sub(width));
    scroll
}

/// The columns of a node and its children, or if those do not fit, of the node alone.
fn wanted_columns(view: &TreeView<'_>, node: usize, width: usize) -> Range<usize> {
    let places = &view.map.drawing.layout.places;
    let own = places[node].left..places[node].right();
    let family = children(view.shape, node).fold(own.clone(), |columns, child| {
        columns.start.min(places[child].left)..columns.end.max(places[child].right())
    });
    if family.len() <= width { family } else { own }
}
