//! Two finished trees of an ambiguous text, as the presentation's last slide has them.

use ratatui::layout::Rect;

use super::{TreePane, drawing};
use crate::workbench::model::Model;
use crate::workbench::pair::Pair;
use crate::workbench::results::Trees;
use crate::workbench::surface::Surface;

/// The words on where the trees part take a row, and those on a cycle another.
const NOTE_ROWS: usize = 2;

pub struct FinishedPair(TreePane);

impl FinishedPair {
    /// The rows in which both trees can be drawn whole.
    pub fn full_height(trees: &Trees, pair: &Pair) -> usize {
        let height = |trees: &Trees| drawing::height(&trees.plain.map);
        NOTE_ROWS + height(trees).max(height(&pair.other))
    }

    pub fn new(room: Rect, model: &Model) -> Self {
        let mut pane = TreePane {
            is_at_rest: true,
            ..TreePane::default()
        };
        pane.start_afresh();
        pane.fit_to(room, model);
        Self(pane)
    }

    pub fn draw(&self, room: Rect, model: &Model, surface: &mut Surface<'_>) {
        self.0.draw_trees(room, model, surface);
    }
}
