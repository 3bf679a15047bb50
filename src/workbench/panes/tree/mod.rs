//! The tree of the text, concrete or abstract, as an outline or drawn from the top down.
//!
//! ```text
//! ╭ Tree [CST] AST ──────╮╭ Tree  CST [AST]──────╮
//! │▾ expr                ││   □+□                │
//! │  ▸ term › NUMBER "1" ││ ┌──┴──┐              │
//! │    '+'               ││ 1    □*□             │
//! ```

mod comparison;
mod drawing;
mod finished;
mod fitting;
mod growing;
mod menus;
mod outline;
mod rows;
mod view;

pub use finished::FinishedPair;
pub use growing::GrowingTree;
use menus::TreatmentChosen;
use ratatui::layout::Rect;
use view::{Chains, Scroll, TreeState, TreeStyle, TreeView};

use crate::report::tree::TreeKind;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::commands::ask_for_formula;
use crate::workbench::model::{Component, Model, News, Wheel};
use crate::workbench::paint::{Line, below, indent, line};
use crate::workbench::pair::Pair;
use crate::workbench::results::Trees;
use crate::workbench::stepper::Stride;
use crate::workbench::surface::{Pane, Spot, Surface, inside};
use crate::workbench::theme::Role;

/// About as far as a label and the gap after it.
const COLUMNS_PER_NOTCH: isize = 12;
const NO_TREE: &str = "Only a text that parses has a tree.";
const NO_OTHER_TREE: &str = "This text has no other tree.";

#[derive(Default)]
pub struct TreePane {
    state: TreeState,
    scroll: Scroll,
    /// Whether to scroll to the selected node.
    follows: bool,
    /// Whether the figure has not been fitted yet, and so is to start where two trees part.
    is_fresh: bool,
    /// Until the user chooses, these depend on the room.
    chosen_style: Option<TreeStyle>,
    chosen_chains: Option<Chains>,
    /// Whether an ambiguous text is to show one tree at a time.
    wants_one_tree: bool,
    /// Whether its trees are only looked at, whatever the other panes point at.
    is_at_rest: bool,
    /// The rows above the trees of an ambiguous text.
    notes: Vec<Line>,
    /// How many rows can be scrolled through.
    rows: usize,
}

impl TreePane {
    fn view<'a>(&'a self, model: &'a Model) -> Option<TreeView<'a>> {
        if self.is_at_rest {
            return Some(TreeView::at_rest(&self.state, model.results.trees()?));
        }
        TreeView::new(&self.state, model)
    }

    fn is_stepping(&self, model: &Model) -> bool {
        !self.is_at_rest && model.pointer.step().is_some()
    }

    /// The steps build one tree, so it has the whole pane then.
    fn shown_pair<'a>(&self, model: &'a Model) -> Option<&'a Pair> {
        let pair = model.results.trees()?.pair.as_deref()?;
        (!self.wants_one_tree && !self.is_stepping(model)).then_some(pair)
    }

    /// Whether the drawing has chains to cut. The steps go through each name, so they need all.
    fn can_cut_chains(&self, model: &Model) -> bool {
        let has_chains = |trees: &Trees| trees.short.is_some();
        self.state.kind == TreeKind::Concrete
            && !self.is_stepping(model)
            && model.results.trees().is_some_and(has_chains)
    }

    /// Forgets the selection, the folds and the scrolling, which are of another figure.
    fn start_afresh(&mut self) {
        self.state.selected = 0;
        self.state.folds = Default::default();
        self.state.parting = None;
        self.is_fresh = true;
        self.scroll = Scroll::default();
        self.follows = true;
    }

    /// Shows the tree in another way, with the same part of it selected.
    fn switch_to(&mut self, model: &Model, change: impl FnOnce(&mut TreeState)) {
        let origin = self
            .view(model)
            .map_or(0, |view| view.map.origin(self.state.selected));
        change(&mut self.state);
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

    /// Folds or unfolds at a node, if the action does that there, and says whether it does.
    fn fold(&mut self, node: usize, action: Action, model: &mut Model) -> bool {
        let view = self.view(model).filter(|view| node < view.shape.size());
        let Some(fold) = view.and_then(|view| rows::fold(&view, node, action)) else {
            return false;
        };
        self.choose(node, model);
        self.state.folds.change(fold);
        true
    }

    /// In the drawing, all chains are cut or whole together.
    fn toggle(&mut self, node: usize, model: &mut Model) {
        self.choose(node, model);
        if self.state.style == TreeStyle::Outline {
            self.fold(node, Action::FoldNode, model);
        } else if self.can_cut_chains(model) {
            self.chosen_chains = Some(match self.state.chains {
                Chains::Whole => Chains::Cut,
                Chains::Cut => Chains::Whole,
            });
        } else {
            let key = model.hint(Action::SwitchDrawing);
            model.say(format!("Nodes fold in the outline, which {key} shows."));
        }
    }

    fn switch_style(&mut self, model: &Model) {
        let style = self.state.style.other();
        self.chosen_style = Some(style);
        self.switch_to(model, |state| state.style = style);
    }

    /// The steps show one tree, so two take their place.
    fn switch_pair(&mut self, model: &mut Model) {
        if ambiguous_trees(model).is_none() {
            return model.say(NO_OTHER_TREE);
        }
        self.wants_one_tree = self.shown_pair(model).is_some();
        if self.is_stepping(model) {
            model.pointer.leave();
            model.follow();
        }
        self.switch_to(model, |_| {});
    }

    fn step_at_node(&mut self, model: &mut Model) {
        self.choose(self.state.selected, model);
        if model.steps_through_evaluation() {
            self.show_abstract(model);
            let evaluated = model.results.evaluated();
            return match evaluated.and_then(|own| own.first_step_in(self.state.selected)) {
                Some(step) => model.go_to_reduction(step),
                None => model.say("No step of the evaluation is within this node."),
            };
        }
        match model.current_step() {
            Some(step) => model.go_to_step(step),
            None => model.stride(Stride::First),
        }
    }

    fn show_abstract(&mut self, model: &Model) {
        if self.state.kind != TreeKind::Abstract {
            self.switch_to(model, |state| state.kind = TreeKind::Abstract);
        }
    }

    /// Only the abstract tree has shapes, so it comes into view.
    fn ask_for_formula(&mut self, model: &mut Model) {
        self.show_abstract(model);
        let label = |view: TreeView<'_>| view.shape.label(self.state.selected).into_owned();
        match self.view(model).map(label) {
            Some(shape) => ask_for_formula(model, &shape),
            None => model.say(NO_TREE),
        }
    }

    fn go(&mut self, action: Action, model: &mut Model) {
        let is_outline = self.state.style == TreeStyle::Outline;
        let has_folded = is_outline && self.fold(self.state.selected, action, model);
        let Some(view) = self.view(model).filter(|_| !has_folded) else {
            return;
        };
        let moved = if is_outline {
            rows::moved
        } else {
            drawing::moved
        };
        self.choose(moved(&view, action), model);
    }

    /// A click on the right tree brings it to the left, where it can be moved in.
    fn draw_pair(&self, view: &TreeView<'_>, pair: &Pair, body: Rect, surface: &mut Surface<'_>) {
        let [left, right] = comparison::halves(body);
        for row in indent(body, left.width.into()).rows() {
            surface.canvas.text(row, "│", Role::Border);
        }
        draw_tree(view, left, self.scroll, surface);
        let state = comparison::other_state(view, pair);
        let other = TreeView::at_rest(&state, &pair.other);
        let scroll = comparison::other_scroll(view, &other, self.scroll, right);
        draw_tree(&other, right, scroll, surface);
        surface.spots.add(right, Spot::Action(Action::NextTree));
    }

    fn draw_trees(&self, room: Rect, model: &Model, surface: &mut Surface<'_>) {
        let Some(view) = self.view(model) else {
            if model.results.judged.is_some() {
                surface.canvas.paragraph(room, NO_TREE, Role::Muted);
            }
            return;
        };
        surface.lines(room, &self.notes);
        let body = below(room, self.notes.len());
        match self.shown_pair(model) {
            Some(pair) => self.draw_pair(&view, pair, body, surface),
            None => draw_tree(&view, body, self.scroll, surface),
        }
        surface.scroll_position(body, self.scroll.top, self.rows);
        if self.state.style == TreeStyle::Drawing {
            let [left, _] = comparison::halves(body);
            let window = self.shown_pair(model).map_or(body, |_| left);
            surface.sideways_position(window, self.scroll.left, view.map.drawing.layout.columns);
        }
        if model.is_stale() {
            surface.dim(room);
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
            let listed = trees.listed_in_words();
            let mut number = trees.number_in_words();
            if let Some(pair) = self.shown_pair(model) {
                number += &format!(" and {}", pair.other.number_in_words());
            }
            surface.right_aligned(title, &line(Role::Warning, format!("{number} of {listed}")));
            surface.spots.add(title, Spot::Action(Action::NextTree));
        }
    }
}

fn draw_tree(view: &TreeView<'_>, area: Rect, scroll: Scroll, surface: &mut Surface<'_>) {
    match view.state.style {
        TreeStyle::Outline => outline::draw(view, area, scroll, surface),
        TreeStyle::Drawing => drawing::draw(view, area, scroll, surface),
    }
}

pub fn ambiguous_trees(model: &Model) -> Option<&Trees> {
    model.results.trees().filter(|trees| trees.listed > 1)
}

/// Goes round the trees of an ambiguous text.
pub fn page_trees(model: &mut Model, by: i128) {
    let Some(trees) = ambiguous_trees(model) else {
        return model.say(NO_OTHER_TREE);
    };
    let number = i128::from(model.document.tree_number) + by;
    model.document.tree_number = number.rem_euclid(trees.listed.into()) as u64;
    model.changed();
}

impl Component for TreePane {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        self.fit_to(inside(area), model);
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        self.draw_title(area, model, surface);
        self.draw_trees(inside(area), model, surface);
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Tree]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        let TreeState { kind, selected, .. } = self.state;
        let other_kind = match kind {
            TreeKind::Concrete => TreeKind::Abstract,
            TreeKind::Abstract => TreeKind::Concrete,
        };
        match action {
            Action::FoldNode => self.toggle(selected, model),
            Action::StepAtNode => self.step_at_node(model),
            Action::SwitchTree => self.switch_to(model, |state| state.kind = other_kind),
            Action::SwitchDrawing => self.switch_style(model),
            Action::SwitchPair => self.switch_pair(model),
            Action::NextTree => page_trees(model, 1),
            Action::PreviousTree => page_trees(model, -1),
            Action::Treat => {
                if let Some(rule) = self.view(model).and_then(|view| view.selected_rule()) {
                    menus::pick_treatment(model, &rule);
                }
            }
            Action::SetFormula => self.ask_for_formula(model),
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
            News::Stepped(node) => {
                self.state.chains = Chains::Whole;
                self.select_from(*node, model);
            }
            News::Reduced(node) => {
                self.show_abstract(model);
                self.state.selected = *node;
            }
            News::Follow => self.follows = true,
            _ if news.private::<TreatmentChosen>().is_some() => {
                self.switch_to(model, |state| state.kind = TreeKind::Abstract);
            }
            _ => {}
        }
    }

    fn favourites(&self, _: &Model) -> Vec<Action> {
        vec![Action::NextTree, Action::SwitchTree, Action::SwitchDrawing]
    }

    fn label(&self, action: Action) -> &'static str {
        match (action, self.state.style) {
            (Action::SwitchDrawing, TreeStyle::Drawing) => "outline",
            _ => action.entry().label,
        }
    }

    fn is_useful(&self, action: Action, model: &Model) -> bool {
        match action {
            Action::NextTree | Action::SwitchPair => ambiguous_trees(model).is_some(),
            Action::SetFormula => {
                let meaning = model.results.meaning.as_ref();
                self.state.kind == TreeKind::Abstract
                    && meaning.is_none_or(|own| own.takes_formulas())
            }
            Action::FoldNode => {
                self.state.style == TreeStyle::Outline || self.can_cut_chains(model)
            }
            _ => true,
        }
    }
}
