//! The steps that derive the text. The current one is followed by its details, which for a
//! generated text are the choices that the generator had.
//!
//! ```text
//! ╭[Trace] Chart  Analysis  Tests ───────╮
//! │  8 factor → '(' expr ')'             │
//! │▶ 9 expr → expr '+' term              │
//! │    ✗ term: would end short of depth 6│
//! ╰────────────── leftmost · step 9 / 21 ╯
//! ```

use ratatui::layout::Rect;

use super::Tab;
use crate::generate::Trace;
use crate::report::derivation::production;
use crate::report::trace as words;
use crate::source::words::counted;
use crate::tree::{NodeKind, Order};
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::model::{Component, Derived, Model, NO_STEPS, News, Wheel};
use crate::workbench::paint::{Line, indent, line, row_length, scroll_to, width, wrapped};
use crate::workbench::stepper::Steps;
use crate::workbench::surface::{Pane, Spot, Surface};
use crate::workbench::theme::Role;

/// In a pane no wider than this, the rules need all columns, and the depth is left out.
const NARROW: u16 = 50;
/// A long token is made by a choice for each character, of which so many are listed.
const MOST_CHOICES: usize = 100;

#[derive(Default)]
pub struct TraceTab {
    /// The first row that is shown. Details are rows too, so that all of them can be scrolled to.
    top: usize,
    /// Whether to scroll to the current step.
    follows: bool,
    /// The rows that follow the current step.
    details: Vec<Line>,
}

impl Tab for TraceTab {
    fn name(&self, _: &Model) -> String {
        "Trace".to_owned()
    }

    fn status(&self, model: &Model) -> String {
        let Some(derived) = model.derived() else {
            return String::new();
        };
        let count = derived.steps.len();
        let order = model.pointer.order();
        match model.current_step() {
            Some(step) if model.pointer.is_playing() => {
                format!("playing · step {} / {count}", step + 1)
            }
            Some(step) => format!("{} · step {} / {count}", order.name(), step + 1),
            None if order == Order::Rightmost => counted(count, "rightmost step"),
            None => {
                let step = model.hint(Action::StepForward);
                let present = model.hint(Action::Present);
                format!(
                    "{} · {step} step · {present} present",
                    counted(count, "step")
                )
            }
        }
    }

    fn shortcut(&self) -> Option<Action> {
        Some(Action::ShowTrace)
    }

    fn is_called_by(&self, news: &News) -> bool {
        matches!(news, News::Stepped(_))
    }

    fn open(&mut self, _: &mut Model) {
        self.top = 0;
        self.follows = true;
    }
}

impl Component for TraceTab {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        let Some(derived) = model.derived() else {
            return;
        };
        let height = usize::from(area.height);
        self.details.clear();
        if let Some(step) = model.current_step() {
            self.details = detail_rows(model, derived, step, area);
            if self.follows {
                scroll_to(&mut self.top, step..step + 1 + self.details.len(), height);
            }
        }
        let rows = derived.steps.len() + self.details.len();
        self.top = self.top.min(rows.saturating_sub(height));
        self.follows = false;
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let Some(derived) = model.derived() else {
            surface
                .canvas
                .paragraph(area, &why_there_is_none(model), Role::Muted);
            return;
        };
        let count = derived.steps.len();
        let first_detail = model.current_step().map_or(count, |step| step + 1);
        let rows = self.top..count + self.details.len();
        surface.scroll_position(area, self.top, rows.end);
        for (number, area) in rows.zip(area.rows()) {
            if number < first_detail {
                draw_step(model, derived, number, area, surface);
            } else if let Some(detail) = self.details.get(number - first_detail) {
                surface.canvas.line(area, detail);
                surface.spots.add(area, Spot::Item(first_detail - 1));
            } else {
                draw_step(model, derived, number - self.details.len(), area, surface);
            }
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Trace]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        if action.is_move()
            && let Some(derived) = model.derived()
        {
            let step = action.moved(model.current_step().unwrap_or(0));
            model.go_to_step(step.min(derived.last_step()));
        }
        action.is_move()
    }

    /// A second click on a token opens or closes it.
    fn click(&mut self, spot: Spot, model: &mut Model) {
        let Spot::Item(step) = spot else {
            return;
        };
        if model.pointer.step() == Some(step) && model.current_token().is_some() {
            model.open_or_close_token();
        } else {
            model.go_to_step(step);
        }
    }

    fn scroll(&mut self, wheel: Wheel, _: &mut Model) {
        self.top = self.top.saturating_add_signed(wheel.rows());
    }

    fn hear(&mut self, news: &News, _: &mut Model) {
        match news {
            News::Opened | News::NewVerdict => self.top = 0,
            News::Follow => self.follows = true,
            _ => {}
        }
    }

    fn favourites(&self, _: &Model) -> Vec<Action> {
        vec![Action::StepForward, Action::Present, Action::SwitchOrder]
    }

    fn is_useful(&self, action: Action, model: &Model) -> bool {
        action != Action::OpenToken || model.current_token().is_some()
    }
}

fn why_there_is_none(model: &Model) -> String {
    if model.results.judged.is_none() {
        return String::new();
    }
    let key = model.hint(Action::NextTab);
    format!("{NO_STEPS} The chart ({key}) shows how far this one is read.")
}

/// The columns before a step's rule: its sign, its number and a space.
fn margin(derived: Derived<'_>) -> usize {
    derived.steps.len().to_string().len() + 2
}

/// What does not fit of the current step's rule, and then what there is to say of the step.
fn detail_rows(model: &Model, derived: Derived<'_>, step: usize, area: Rect) -> Vec<Line> {
    let margin = margin(derived);
    let rule = production(derived.tree, derived.steps, step);
    let rest = &rule[row_length(&rule, indent(area, margin).width.into())..];
    let mut rows = Vec::new();
    if !rest.is_empty() {
        for text in wrapped(rest, indent(area, margin).width.into()) {
            rows.push(vec![(Role::Text, " ".repeat(margin)), (Role::Mark, text)]);
        }
    }
    for (role, text) in details(model, derived, derived.steps.node(step)) {
        for text in wrapped(&format!("{:margin$}{text}", ""), area.width.into()) {
            rows.push(line(role, text));
        }
    }
    rows
}

fn details(model: &Model, derived: Derived<'_>, node: usize) -> Vec<(Role, String)> {
    if derived.steps.is_closed_token(node) {
        let means = match model.focus() {
            Pane::Inspector => model.hint(Action::OpenToken),
            _ => "a click".to_owned(),
        };
        return vec![(Role::Muted, format!("{means} opens this token"))];
    }
    // The generator has chosen nothing within a pool's value.
    let is_chosen = |trace: &&Trace| trace.steps_of_node(node).next().is_some();
    if let Some(trace) = model.results.trace().filter(is_chosen) {
        return choices(trace, node);
    }
    // The lexer keeps no record of how it has matched a token, so the rule has to speak for itself.
    let NodeKind::Token(rule) = derived.tree.kind(node) else {
        return Vec::new();
    };
    let grammar = derived.tree.grammar();
    let alternatives = grammar.rule(rule).alternatives.iter().take(MOST_CHOICES);
    let shown: Vec<String> = alternatives
        .map(|alternative| grammar.show_items(&alternative.items))
        .collect();
    vec![(Role::Muted, format!("matches {}", shown.join(" | ")))]
}

/// The generator's choices for a node: of its alternative, and then within that. Each has what was
/// ruled out, and then what was possible too.
fn choices(trace: &Trace, node: usize) -> Vec<(Role, String)> {
    let mut lines = Vec::new();
    for (number, at) in trace.steps_of_node(node).take(MOST_CHOICES).enumerate() {
        let step = trace.step(at);
        lines.extend(words::choice_within_rule(trace, &step).map(|text| (Role::Text, text)));
        let others = words::others(trace, &step).into_iter();
        let (possible, ruled_out): (Vec<_>, Vec<_>) = others.partition(|own| own.is_possible);
        lines.extend(ruled_out.into_iter().map(|own| (Role::Warning, own.line)));
        if number == 0 {
            let demands = words::demands(trace, &step).into_iter();
            lines.extend(demands.map(|text| (Role::Muted, text)));
        }
        lines.extend(possible.into_iter().map(|own| (Role::Muted, own.line)));
    }
    if trace.is_retraced {
        lines.push((Role::Muted, words::RETRACED.to_owned()));
    }
    lines
}

fn draw_step(
    model: &Model,
    derived: Derived<'_>,
    step: usize,
    area: Rect,
    surface: &mut Surface<'_>,
) {
    let current = model.current_step();
    let mut rule = production(derived.tree, derived.steps, step);
    let digits = margin(derived) - 2;
    let number = format!("{:digits$} ", step + 1);
    let canvas = &mut surface.canvas;
    let rest = if current == Some(step) {
        let rest = canvas.text(area, &format!("▶{number}"), Role::Key);
        // The rest of it is among the details.
        rule.truncate(row_length(&rule, rest.width.into()));
        canvas.text(rest, &rule, Role::Mark)
    } else {
        let rest = canvas.text(indent(area, 1), &number, Role::Muted);
        let is_ahead = current.is_some_and(|current| step > current);
        canvas.text(rest, &rule, if is_ahead { Role::Muted } else { Role::Text })
    };
    if let Some(trees) = model.results.trees().filter(|_| area.width > NARROW) {
        let depth = trees.concrete.map.depth(derived.steps.node(step));
        let depth = format!(" depth {depth}");
        if let Some(spare) = usize::from(rest.width).checked_sub(width(&depth)) {
            canvas.text(indent(rest, spare), &depth, Role::Muted);
        }
    }
    surface.spots.add(area, Spot::Item(step));
}
