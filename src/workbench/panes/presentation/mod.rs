//! The whole screen as one slide of a derivation, for a projector. It shows no step that is still
//! to come.
//!
//! ```text
//! ╭ Leftmost derivation ─────────── step 2  ✕ ╮
//! │ text  ab                                  │
//! │ rule  A → 'a'                             │
//! ╰───────────────────────────────────────────╯
//! ╭ Sentential form ─╮╭ Tree ─────────────────╮
//! │  S               ││           S           │
//! │⇒ A B             ││        ┌──┴──┐        │
//! │⇒ a B             ││        A     B        │
//! │                  ││        │              │
//! │                  ││       'a'             │
//! ╰──────────────────╯╰───────────────────────╯
//! ```

mod forms;
mod layout;

use forms::Forms;
use layout::{LABEL_COLUMNS, Slide};
use ratatui::layout::Rect;

use super::tree::{FinishedPair, GrowingTree, ambiguous_trees, page_trees};
use crate::report::derivation::production;
use crate::source::words::clipped;
use crate::tree::Order;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::model::{Component, Model, NO_STEPS, News, Progress, Wheel};
use crate::workbench::paint::{indent, line, wrapped};
use crate::workbench::pair::Pair;
use crate::workbench::results::Trees;
use crate::workbench::stepper::Stride;
use crate::workbench::surface::{Spot, Surface, inside};
use crate::workbench::theme::Role;

/// More of the text than this fits on no slide.
const LONGEST_TEXT: usize = 2_000;

/// The cross that ends the presentation, between spaces.
const CROSS_COLUMNS: usize = 3;

#[derive(Default)]
pub struct Presentation {
    slide: Slide,
    forms: Forms,
    tree: GrowingTree,
    /// An ambiguous text has one more slide after its last step, with two of its trees.
    is_past_last_step: bool,
    /// On that slide, it takes the place of the growing tree.
    pair: Option<FinishedPair>,
    /// Whether another tree has been asked for at the last step, and is to be shown at its own.
    stays_at_end: bool,
}

impl Presentation {
    /// Any other action works on what the slide hides, and so ends the presentation first.
    pub fn goes_on_during(action: Action) -> bool {
        let is_own = action.entry().has_keys_in(KeyScope::Presenting);
        let is_harmless = matches!(
            action,
            Action::Help
                | Action::Palette
                | Action::Theme
                | Action::Save
                | Action::Quit
                | Action::Generate
                | Action::Recall
                | Action::Keep
                | Action::Present
                | Action::Play
                | Action::OpenToken
        );
        is_own || is_harmless || action.scope() == KeyScope::Moving
    }

    fn draw_heading(&self, progress: Progress<'_>, model: &Model, surface: &mut Surface<'_>) {
        let name = match model.pointer.order() {
            Order::Leftmost => "Leftmost derivation",
            Order::Rightmost => "Rightmost derivation",
        };
        let title = surface.frame(self.slide.heading, name, false);
        let place = match progress.taken {
            0 => "start".to_owned(),
            taken if self.pair.is_none() && finished_pair(model).is_some() => {
                format!("step {taken}, then both trees")
            }
            taken if taken == progress.derived.steps.len() => format!("step {taken}, the last"),
            taken => format!("step {taken}"),
        };
        let mut status = line(Role::Text, format!("{place}  ✕"));
        if let Some(trees) = ambiguous_trees(model) {
            let number = trees.number_in_words();
            let which = format!("ambiguous: tree {number} of {} · ", trees.listed_in_words());
            status.insert(0, (Role::Warning, which));
        }
        surface.right_aligned(title, &status);
        let before_cross = usize::from(title.width).saturating_sub(CROSS_COLUMNS);
        let cross = indent(title, before_cross);
        surface.spots.add(cross, Spot::Action(Action::Present));
        if model.is_stale() {
            let warning = line(Role::Warning, "from the last grammar that worked");
            surface.status(self.slide.heading, &warning);
        }

        let text = aimed_at(progress);
        draw_labelled(self.slide.text, "text", &text, Role::Literal, surface);
        if let Some(step) = model.pointer.step() {
            let rule = production(progress.derived.tree, progress.derived.steps, step);
            draw_labelled(self.slide.rule, "rule", &rule, Role::Mark, surface);
        }
    }

    fn draw_tree(&self, model: &Model, surface: &mut Surface<'_>) {
        let name = match finished_pair(model).filter(|_| self.is_past_last_step) {
            Some((trees, pair)) => {
                let other = pair.other.number_in_words();
                format!("Trees {} and {other}", trees.number_in_words())
            }
            None => "Tree".to_owned(),
        };
        surface.frame(self.slide.tree, &name, false);
        let room = inside(self.slide.tree);
        match &self.pair {
            Some(pair) => pair.draw(room, model, surface),
            None => self.tree.draw(room, model, surface),
        }
    }

    fn page(&mut self, by: i128, model: &mut Model) {
        self.stays_at_end = finished_pair(model).is_some();
        page_trees(model, by);
    }
}

impl Component for Presentation {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        let Some(progress) = model.progress() else {
            return;
        };
        let tree_size = GrowingTree::full_size(model);
        self.slide = Slide::new(area, &aimed_at(progress), progress.derived, tree_size);
        self.pair = None;
        if let Some((trees, pair)) = finished_pair(model).filter(|_| self.is_past_last_step) {
            self.slide
                .widen_tree(FinishedPair::full_height(trees, pair));
            self.pair = Some(FinishedPair::new(inside(self.slide.tree), model));
        } else {
            self.tree.fit(inside(self.slide.tree), model);
        }
        self.forms = Forms::new(progress, inside(self.slide.forms));
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let Some(progress) = model.progress() else {
            surface.frame(area, "Derivation", false);
            let reason = NO_STEPS;
            surface.canvas.paragraph(inside(area), reason, Role::Muted);
            return;
        };
        surface.frame(self.slide.forms, "Sentential form", false);
        self.forms.draw(surface);
        self.draw_tree(model, surface);
        // A click steps, even on a node.
        surface.spots.add(area, Spot::Action(Action::StepForward));
        self.draw_heading(progress, model, surface);
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Presenting]
    }

    /// Before the first step there is a slide too, with only the start rule.
    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        let is_near_start = model.pointer.step().is_none_or(|step| step == 0);
        let is_at_end = finished_pair(model).is_some();
        self.stays_at_end = false;
        self.is_past_last_step &= is_at_end;
        match action {
            Action::StepForward if is_at_end => self.is_past_last_step = true,
            Action::StepBack if self.is_past_last_step => self.is_past_last_step = false,
            Action::Present => model.stop_presenting(),
            Action::Cancel if model.task.is_none() => model.stop_presenting(),
            Action::StepFirst => model.pointer.leave(),
            Action::StepBack if is_near_start => model.pointer.leave(),
            Action::NextTree => self.page(1, model),
            Action::PreviousTree => self.page(-1, model),
            _ => return action.is_move(),
        }
        true
    }

    fn scroll(&mut self, wheel: Wheel, model: &mut Model) {
        model.pointer.pause();
        if wheel.rows() > 0 {
            model.announce(News::Chosen(Action::StepForward));
        } else if wheel.rows() < 0 {
            model.announce(News::Chosen(Action::StepBack));
        }
    }

    fn hear(&mut self, news: &News, model: &mut Model) {
        if !matches!(news, News::NewVerdict | News::FocusMoved) {
            return;
        }
        if self.stays_at_end && model.is_presenting() {
            model.stride(Stride::Last);
        } else {
            self.is_past_last_step = false;
        }
        self.stays_at_end = false;
        self.tree = GrowingTree::default();
    }

    fn favourites(&self, _: &Model) -> Vec<Action> {
        vec![
            Action::StepForward,
            Action::StepBack,
            Action::SwitchOrder,
            Action::NextTree,
        ]
    }

    fn is_useful(&self, action: Action, model: &Model) -> bool {
        let is_ambiguous = ambiguous_trees(model).is_some();
        match action {
            Action::NextTree => is_ambiguous,
            // A small footer has no room for both.
            Action::Palette => !is_ambiguous,
            _ => Self::goes_on_during(action),
        }
    }
}

/// The trees of an ambiguous text, once its last step has been taken.
fn finished_pair(model: &Model) -> Option<(&Trees, &Pair)> {
    let progress = model.progress()?;
    let trees = model.results.trees()?;
    let pair = trees.pair.as_deref()?;
    (progress.taken == progress.derived.steps.len()).then_some((trees, pair))
}

/// The text that the derivation ends in.
fn aimed_at(progress: Progress<'_>) -> String {
    match progress.derived.tree.text() {
        "" => "ε".to_owned(),
        text => clipped(text, LONGEST_TEXT).to_string(),
    }
}

/// A text that has too few rows ends in an ellipsis.
fn draw_labelled(area: Rect, label: &str, text: &str, role: Role, surface: &mut Surface<'_>) {
    surface.canvas.text(indent(area, 1), label, Role::Muted);
    let room = indent(area, LABEL_COLUMNS);
    let mut rows = wrapped(text, room.width.into());
    let last = usize::from(room.height).saturating_sub(1);
    if rows.len() > last + 1 {
        let rest = rows.split_off(last).join(" ");
        rows.push(rest);
    }
    for (text, row) in rows.iter().zip(room.rows()) {
        surface.canvas.text(row, text, role);
    }
}
