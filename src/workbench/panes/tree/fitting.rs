//! Settles all that depends on the pane's room: outline or drawing, how much is folded, and what
//! is scrolled into view. What the user has chosen wins.

use ratatui::layout::Rect;

use super::view::{Chains, Scroll, TreeStyle, TreeView};
use super::{TreePane, comparison, drawing, outline, rows};
use crate::report::tree::TreeKind;
use crate::workbench::model::Model;
use crate::workbench::paint::{below, line};
use crate::workbench::pair::Pair;
use crate::workbench::results::Trees;
use crate::workbench::surface::split_top;
use crate::workbench::theme::Role;

/// The words above the trees leave them this many rows.
const LEAST_TREE_ROWS: usize = 3;

impl TreePane {
    pub(super) fn fit_to(&mut self, room: Rect, model: &Model) {
        let Some(trees) = model.results.trees() else {
            return;
        };
        let pair = self.shown_pair(model);
        let pair_notes = self.write_notes(room, trees, model);
        let (_, body) = split_top(room, self.notes.len());
        let [half, _] = comparison::halves(body);
        let area = if pair.is_some() { half } else { body };

        // With one tree the notes are fewer, and the style is not to change with that.
        let style = self.chosen_style.unwrap_or_else(|| {
            let [half, _] = comparison::halves(below(room, pair_notes));
            fitting_style(trees, self.state.kind, half)
        });
        let chains = self.fitting_chains(trees, area, model);
        if (style, chains) != (self.state.style, self.state.chains) {
            self.switch_to(model, |state| {
                state.style = style;
                state.chains = chains;
            });
        }
        self.find_parting(pair, area, model);
        self.settle_scroll(pair, area, model);
    }

    /// Returns how many rows the notes take while two trees are shown.
    fn write_notes(&mut self, room: Rect, trees: &Trees, model: &Model) -> usize {
        self.notes.clear();
        let Some(pair) = &trees.pair else {
            return 0;
        };
        let columns = usize::from(room.width);
        let mut parting = comparison::parting_rows(trees, pair, self.state.kind, columns);
        let listing = comparison::listing_rows(pair, columns);
        let pair_notes = parting.len() + listing.len();
        if self.is_stepping(model) {
            return pair_notes;
        }
        if self.wants_one_tree {
            parting.clear();
        }
        let parting = parting.into_iter().map(|row| line(Role::Warning, row));
        let listing = listing.into_iter().map(|row| line(Role::Muted, row));
        let most = usize::from(room.height).saturating_sub(LEAST_TREE_ROWS);
        self.notes.extend(parting.chain(listing).take(most));
        pair_notes
    }

    /// Chains are cut only in a drawing that is too tall, and never where that would hide a step
    /// or the place where two trees part.
    fn fitting_chains(&self, trees: &Trees, area: Rect, model: &Model) -> Chains {
        let hides = |trees: &Trees, node: usize| {
            let map = trees.short.as_ref().map(|figure| &figure.map);
            map.is_some_and(|map| map.origin(map.node_from(node)) != node)
        };
        let hides_parting = self.shown_pair(model).is_some_and(|pair| {
            let is_hidden =
                |[own, theirs]: [usize; 2]| hides(trees, own) || hides(&pair.other, theirs);
            pair.parting.is_some_and(is_hidden)
        });
        let is_tall = drawing::height(&trees.plain.map) > usize::from(area.height);
        match self.chosen_chains {
            _ if !self.can_cut_chains(model) || hides_parting => Chains::Whole,
            Some(chains) => chains,
            None if is_tall => Chains::Cut,
            None => Chains::Whole,
        }
    }

    /// If the outline has no room for all that is beneath the parting, it shows the children with
    /// their texts, which is where the trees differ.
    fn find_parting(&mut self, pair: Option<&Pair>, area: Rect, model: &Model) {
        let partings = self.view(model).zip(pair);
        let partings = partings.and_then(|(view, pair)| comparison::partings(&view, pair));
        self.state.parting = partings.map(|[own, _]| own);
        let Some(parting) = self.state.parting else {
            return;
        };
        if self.is_fresh && (self.is_at_rest || !model.pointer.is_set()) {
            self.state.selected = parting;
        }
        if self.state.style == TreeStyle::Outline && self.state.folds.is_untouched() {
            self.state.is_brief_at_parting = false;
            let is_tall = |view: TreeView<'_>| {
                let mut rows = rows::beneath(&view, parting);
                rows.nth(area.height.into()).is_some()
            };
            self.state.is_brief_at_parting = self.view(model).is_some_and(is_tall);
        }
    }

    fn settle_scroll(&mut self, pair: Option<&Pair>, area: Rect, model: &Model) {
        let Some(view) = TreeView::new(&self.state, model) else {
            return;
        };
        let style = self.state.style;
        let wanted_top = self.scroll.top;
        style.fit(&view, area, &mut self.scroll, self.follows);
        self.rows = style.height(&view, wanted_top.max(self.scroll.top));
        if let Some(pair) = pair {
            let state = comparison::other_state(&view, pair);
            let other = TreeView::at_rest(&state, &pair.other);
            self.rows = self.rows.max(style.height(&other, wanted_top));
            let top = if self.is_fresh && self.state.parting == Some(self.state.selected) {
                style.selected_row(&view)
            } else if self.follows {
                self.scroll.top
            } else {
                wanted_top
            };
            self.scroll.top = top.min(self.rows.saturating_sub(area.height.into()));
        }
        self.follows = false;
        self.is_fresh = false;
    }
}

/// Two trees are drawn if both fit, as their shapes then show the difference at a glance.
fn fitting_style(trees: &Trees, kind: TreeKind, half: Rect) -> TreeStyle {
    let fits = |trees: &Trees| {
        let map = match kind {
            TreeKind::Concrete => &trees.plain.map,
            TreeKind::Abstract => &trees.abstracted.map,
        };
        map.drawing.layout.columns <= usize::from(half.width)
            && drawing::height(map) <= usize::from(half.height)
    };
    match &trees.pair {
        Some(pair) if fits(trees) && fits(&pair.other) => TreeStyle::Drawing,
        _ => TreeStyle::Outline,
    }
}

impl TreeStyle {
    fn fit(self, view: &TreeView<'_>, area: Rect, scroll: &mut Scroll, follows: bool) {
        match self {
            Self::Outline => outline::fit(view, area, scroll, follows),
            Self::Drawing => drawing::fit(view, area, scroll, follows),
        }
    }

    fn height(self, view: &TreeView<'_>, top: usize) -> usize {
        match self {
            Self::Outline => outline::height(view, top),
            Self::Drawing => drawing::height(view.map),
        }
    }

    fn selected_row(self, view: &TreeView<'_>) -> usize {
        match self {
            Self::Outline => outline::selected_row(view),
            Self::Drawing => drawing::selected_row(view),
        }
    }
}
