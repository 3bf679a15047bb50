//! The steps by which the text was generated. The current one is followed by its details.
//!
//! ```text
//! ╭[Trace] Chart  Analysis  Tests ───────╮
//! │  8 factor → '(' expr ')'     depth 2 │
//! │▶ 9 expr → expr '+' term      depth 3 │
//! │    ✗ term: would end short of depth 6│
//! ╰───────────────────────── step 9 / 21 ╯
//! ```

use ratatui::layout::Rect;

use super::Tab;
use crate::generate::Trace;
use crate::report::trace as words;
use crate::source::words::counted;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::model::{Component, Model, News, Wheel};
use crate::workbench::paint::{Line, indent, line, scroll_to, width, wrapped};
use crate::workbench::stepper::Steps;
use crate::workbench::surface::{Spot, Surface, narrowed};
use crate::workbench::theme::Role;

/// In a pane no wider than this, `depth` is cut to `d`.
const NARROW: u16 = 50;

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
        let Some(trace) = model.results.trace() else {
            return String::new();
        };
        let Some(step) = model.current_step() else {
            let key = model.hint(Action::StepForward);
            return format!("{} · {key} steps through", counted(trace.len(), "step"));
        };
        let playing = if model.pointer.is_playing() {
            "playing · "
        } else {
            ""
        };
        format!("{playing}step {} / {}", step + 1, trace.len())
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
        let Some(trace) = model.results.trace() else {
            return;
        };
        let height = usize::from(area.height);
        self.details.clear();
        if let Some(step) = model.current_step() {
            self.details = details(trace, step, area);
            if self.follows {
                scroll_to(&mut self.top, step..step + 1 + self.details.len(), height);
            }
        }
        self.top = self
            .top
            .min((trace.len() + self.details.len()).saturating_sub(height));
        self.follows = false;
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let Some(trace) = model.results.trace() else {
            surface
                .canvas
                .paragraph(area, &why_there_is_none(model), Role::Muted);
            return;
        };
        let current = model.current_step();
        let first_detail = current.map_or(trace.len(), |step| step + 1);
        let rows = self.top..trace.len() + self.details.len();
        surface.scroll_position(area, self.top, rows.end);
        for (number, area) in rows.zip(area.rows()) {
            if number < first_detail {
                draw_step(trace, number, current, area, surface);
            } else if let Some(detail) = self.details.get(number - first_detail) {
                surface.canvas.line(area, detail);
            } else {
                draw_step(trace, number - self.details.len(), current, area, surface);
            }
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Trace]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        if action.is_move()
            && let Some(trace) = model.results.trace()
        {
            let step = action.moved(model.current_step().unwrap_or(0));
            model.go_to_step(step.min(trace.last_step()));
        }
        action.is_move()
    }

    fn click(&mut self, spot: Spot, model: &mut Model) {
        if let Spot::Item(step) = spot {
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
}

fn why_there_is_none(model: &Model) -> String {
    if model.results.judged.is_none() {
        return String::new();
    }
    let is_recalled = model.document.recalled().is_some();
    let is_later_tree = model.results.trees().is_some_and(|trees| trees.number > 0);
    if is_later_tree && (is_recalled || !model.document.is_typed) {
        return "The trace belongs to the first tree.".to_owned();
    }
    let reason = if is_recalled {
        "The seed of this text no longer gives it"
    } else {
        "This text was not generated"
    };
    let key = model.hint(Action::NextTab);
    format!("{reason}, so it has no trace. The chart ({key}) shows how it is recognized.")
}

/// The width of the steps' numbers.
fn digits(trace: &Trace) -> usize {
    trace.len().to_string().len()
}

/// The choices that a step could not make, the limits, and the choices that it could have made.
fn details(trace: &Trace, step: usize, area: Rect) -> Vec<Line> {
    let step = trace.step(step);
    let margin = " ".repeat(digits(trace) + 2);
    let mut rows = Vec::new();
    let mut add = |role: Role, text: &str| {
        for text in wrapped(&format!("{margin}{text}"), area.width.into()) {
            rows.push(line(role, text));
        }
    };
    let others = words::others(trace, &step);
    for other in others.iter().filter(|other| !other.is_possible) {
        add(Role::Warning, &other.line);
    }
    add(Role::Muted, &words::limits(trace, &step));
    for other in others.iter().filter(|other| other.is_possible) {
        add(Role::Muted, &other.line);
    }
    if trace.is_retraced {
        add(Role::Muted, words::RETRACED);
    }
    rows
}

fn draw_step(
    trace: &Trace,
    at: usize,
    current: Option<usize>,
    area: Rect,
    surface: &mut Surface<'_>,
) {
    let step = trace.step(at);
    let is_current = current == Some(at);
    let sign = if is_current { '▶' } else { ' ' };
    let number = format!("{sign}{:1$} ", at + 1, digits(trace));
    let depth = format!(
        "{}{}",
        if area.width > NARROW { "depth " } else { "d" },
        step.depth
    );
    let role = match current {
        Some(current) if at == current => Role::Mark,
        Some(current) if at > current => Role::Muted,
        _ => Role::Text,
    };
    let canvas = &mut surface.canvas;
    let rest = canvas.text(
        area,
        &number,
        if is_current { Role::Key } else { Role::Muted },
    );
    let room = narrowed(rest, width(&depth) + 1);
    canvas.text(room, &words::headline(trace, &step), role);
    canvas.text(
        indent(rest, usize::from(room.width) + 1),
        &depth,
        Role::Muted,
    );
    surface.spots.add(area, Spot::Item(at));
}
