//! The tree of the text, concrete or abstract, as an outline or drawn from the top down.
//!
//! ```text
//! ╭ Tree [CST] AST ──────╮╭ Tree  CST [AST]──────╮
//! │▾ expr                ││   □+□                │
//! │  ▾ term              ││ ┌──┴──┐              │
//! │    ▸ NUMBER  "12"    ││ 1    □*□             │
//! ```

mod drawing;
mod growing;
mod menus;
mod outline;
mod view;

use fixedbitset::FixedBitSet;
pub use growing::GrowingTree;
use menus::TreatmentChosen;
use ratatui::layout::Rect;
use view::{Scroll, TreeState, TreeStyle, TreeView};

use crate::report::tree::TreeKind;
use crate::source::words::grouped;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::model::{Component, Model, News, Wheel};
use crate::workbench::paint::line;
use crate::workbench::results::Trees;
use crate::workbench::stepper::Stride;
use crate::workbench::surface::{Pane, Spot, Surface, inside};
use crate::workbench::theme::Role;

/// About as far as a label and the gap after it.
const COLUMNS_PER_NOTCH: isize = 12;

#[derive(Default)]
pub struct TreePane {
    state: TreeState,
    scroll: Scroll,
    /// Whether to scroll to the selected node.
    follows: bool,
}

impl TreePane {
    fn view<'a>(&'a self, model: &'a Model) -> Option<TreeView<'a>> {
        TreeView::new(&self.state, model)
    }

    /// Forgets the selection, the folds and the scrolling, which are of another figure.
    fn start_afresh(&mut self) {
        self.state.selected = 0;
        self.state.toggled = FixedBitSet::new();
        self.scroll = Scroll::default();
        self.follows = true;
    }

    /// Shows the tree in another way, with the same part of it selected.
    fn switch_to(&mut self, kind: TreeKind, style: TreeStyle, model: &Model) {
        let origin = self
            .view(model)
            .map_or(0, |view| view.map.origin(self.state.selected));
        self.state.kind = kind;
        self.state.style = style;
        self.start_afresh();
        self.select_from(origin, model);
    }

    fn select_from(&mut self, concrete: usize, model: &Model) {
        self.state.selected = self
            .view(model)
            .map_or(0, |view| view.map.node_from(concrete));
    }

    /// A click may be on a node of a tree that has been replaced since it was drawn.
    fn choose(&mut self, node: usize, model: &mut Model) {
        let Some(view) = self.view(model).filter(|view| node < view.shape.size()) else {
            return;
        };
        let origin = view.map.origin(node);
        self.state.selected = node;
        model.point_at_node(origin);
    }

    fn toggle(&mut self, node: usize, model: &mut Model) {
        self.choose(node, model);
        self.state.toggled.grow(node + 1);
        self.state.toggled.toggle(node);
    }

    fn step_at_node(&mut self, model: &mut Model) {
        self.choose(self.state.selected, model);
        match model.current_step() {
            Some(step) => model.go_to_step(step),
            None => model.stride(Stride::First),
        }
    }

    fn go(&mut self, action: Action, model: &mut Model) {
        let Some(view) = self.view(model) else {
            return;
        };
        match self.state.style {
            TreeStyle::Drawing => self.choose(drawing::moved(&view, action), model),
            TreeStyle::Outline if outline::folds(&view, action) => {
                self.toggle(self.state.selected, model);
            }
            TreeStyle::Outline => self.choose(outline::moved(&view, action), model),
        }
    }

    fn draw_title(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let mut title = surface.frame(area, "Tree", model.takes_keys(Pane::Tree));
        for (kind, name) in [(TreeKind::Concrete, "CST"), (TreeKind::Abstract, "AST")] {
            let is_shown = self.state.kind == kind;
            let role = if is_shown { Role::Key } else { Role::Muted };
            let (option, rest) = surface.option(title, name, is_shown, role);
            if !is_shown {
                surface.spots.add(option, Spot::Action(Action::SwitchTree));
            }
            title = rest;
        }
        if let Some(trees) = ambiguous_trees(model) {
            let listed = match trees.listed {
                u64::MAX => "many".to_owned(),
                listed => grouped(listed),
            };
            let number = grouped(trees.number.saturating_add(1));
            surface.right_aligned(title, &line(Role::Warning, format!("{number} of {listed}")));
            surface.spots.add(title, Spot::Action(Action::NextTree));
        }
    }
}

fn ambiguous_trees(model: &Model) -> Option<&Trees> {
    model.results.trees().filter(|trees| trees.listed > 1)
}

/// Goes round the trees of an ambiguous text.
pub fn page_trees(model: &mut Model, by: i128) {
    let Some(trees) = ambiguous_trees(model) else {
        return model.say("This text has no other tree.");
    };
    let number = i128::from(model.document.tree_number) + by;
    model.document.tree_number = number.rem_euclid(trees.listed.into()) as u64;
    model.changed();
}

impl Component for TreePane {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        let Some(view) = TreeView::new(&self.state, model) else {
            return;
        };
        let fit = match self.state.style {
            TreeStyle::Outline => outline::fit,
            TreeStyle::Drawing => drawing::fit,
        };
        fit(&view, inside(area), &mut self.scroll, self.follows);
        self.follows = false;
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        self.draw_title(area, model, surface);
        let room = inside(area);
        let Some(view) = self.view(model) else {
            if model.results.judged.is_some() {
                surface
                    .canvas
                    .paragraph(room, "Only a text that parses has a tree.", Role::Muted);
            }
            return;
        };
        match self.state.style {
            TreeStyle::Outline => outline::draw(&view, room, self.scroll, surface),
            TreeStyle::Drawing => drawing::draw(&view, room, self.scroll, surface),
        }
        if model.is_stale() {
            surface.dim(room);
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Tree]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        let TreeState {
            kind,
            style,
            selected,
            ..
        } = self.state;
        let other_kind = match kind {
            TreeKind::Concrete => TreeKind::Abstract,
            TreeKind::Abstract => TreeKind::Concrete,
        };
        match action {
            Action::FoldNode => self.toggle(selected, model),
            Action::StepAtNode => self.step_at_node(model),
            Action::SwitchTree => self.switch_to(other_kind, style, model),
            Action::SwitchDrawing => self.switch_to(kind, style.other(), model),
            Action::NextTree => page_trees(model, 1),
            Action::PreviousTree => page_trees(model, -1),
            Action::Treat => {
                if let Some(rule) = self.view(model).and_then(|view| view.selected_rule()) {
                    menus::pick_treatment(model, &rule);
                }
            }
            Action::ExportTree => menus::pick_form(model, kind),
            _ if action.is_move() => self.go(action, model),
            _ => return false,
        }
        true
    }

    fn click(&mut self, spot: Spot, model: &mut Model) {
        match spot {
            Spot::Item(node) => self.choose(node, model),
            Spot::Fold(node) => self.toggle(node, model),
            _ => {}
        }
    }

    fn scroll(&mut self, wheel: Wheel, _: &mut Model) {
        let Scroll { top, left } = &mut self.scroll;
        *top = top.saturating_add_signed(wheel.rows());
        if let Wheel::Sideways(notches) = wheel {
            *left = left.saturating_add_signed(notches * COLUMNS_PER_NOTCH);
        }
    }

    fn hear(&mut self, news: &News, model: &mut Model) {
        match news {
            News::Opened | News::NewVerdict => self.start_afresh(),
            News::Stepped(node) => self.select_from(*node, model),
            News::Follow => self.follows = true,
            _ if news.private::<TreatmentChosen>().is_some() => {
                self.switch_to(TreeKind::Abstract, self.state.style, model);
            }
            _ => {}
        }
    }

    fn favourites(&self, _: &Model) -> Vec<Action> {
        vec![Action::NextTree, Action::SwitchTree, Action::SwitchDrawing]
    }

    fn is_useful(&self, action: Action, model: &Model) -> bool {
        action != Action::NextTree || ambiguous_trees(model).is_some()
    }
}
