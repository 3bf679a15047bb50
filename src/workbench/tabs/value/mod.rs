//! The evaluation of the text, step by step. In each step the part that is reduced next is
//! underlined, and what that skips is crossed out.
//!
//! ```text
//! ╭ Trace  Chart [Value] Analysis  Tests ╮
//! │ 1 2 > 3 and 1 / 0 > 1                │
//! │▶2 False and 1 / 0 > 1                │
//! │     skips `1 / 0 > 1`                │
//! │ 3 False  bool                        │
//! ╰────────────────────────── step 2 / 3 ╯
//! ```

mod rows;

use std::ops::Range;
use std::sync::{Arc, Weak};

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use rows::{Content, Row};

use super::{Button, Tab};
use crate::meaning::Step;
use crate::source::words::counted;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::evaluated::Evaluated;
use crate::workbench::model::{Component, Model, NO_MEANING, NO_VALUE, News, Stepping, Wheel};
use crate::workbench::paint::{Canvas, indent, scroll_to};
use crate::workbench::results::Judged;
use crate::workbench::stepper::Steps;
use crate::workbench::surface::{Pane, Spot, Surface};
use crate::workbench::theme::Role;

#[derive(Default)]
pub struct ValueTab {
    rows: Vec<Row>,
    /// What the rows were laid out from, and for how many columns.
    source: Weak<Judged>,
    columns: usize,
    top: usize,
    /// Whether to scroll to the current step.
    follows: bool,
}

impl ValueTab {
    fn lay_out(&mut self, area: Rect, model: &Model) {
        let results = &model.results;
        let (Some(judged), Some(evaluated)) = (&results.judged, results.evaluated()) else {
            return *self = Self::default();
        };
        let source = Arc::downgrade(judged);
        let columns = usize::from(indent(area, margin(evaluated)).width);
        if !source.ptr_eq(&self.source) || columns != self.columns {
            self.rows = rows::lay_out(&evaluated.evaluation, columns);
            self.source = source;
            self.columns = columns;
        }
    }

    fn rows_of(&self, step: usize) -> Range<usize> {
        let start = self.rows.partition_point(|row| row.step < step);
        start..self.rows.partition_point(|row| row.step <= step)
    }

    fn draw_row(&self, at: usize, area: Rect, model: &Model, canvas: &mut Canvas<'_>) {
        let Some(evaluated) = model.results.evaluated() else {
            return;
        };
        let Row { step, content } = &self.rows[at];
        let current = model.pointer.reduction();
        let is_current = current == Some(*step);
        let margin = margin(evaluated);
        if self.rows_of(*step).start == at {
            let (role, sign) = match is_current {
                true => (Role::Key, '▶'),
                false => (Role::Muted, ' '),
            };
            canvas.text(area, &format!("{sign}{:1$}", step + 1, margin - 2), role);
        }
        let room = indent(area, margin);
        match content {
            Content::Note(role, text) => canvas.text(room, text, *role),
            Content::Text(bytes, after) => {
                let is_ahead = current.is_some_and(|current| *step > current);
                let plain = if is_ahead { Role::Muted } else { Role::Text };
                let reduced = if is_current { Role::Mark } else { plain };
                let step = &evaluated.evaluation.steps[*step];
                let rest = draw_text(step, bytes.clone(), [plain, reduced], room, canvas);
                canvas.text(rest, after, Role::Muted)
            }
        };
    }
}

/// The columns before a step's text: its sign, its number and a space.
fn margin(evaluated: &Evaluated) -> usize {
    (evaluated.last_step() + 1).to_string().len() + 2
}

/// Writes some `bytes` of a step, and returns the rest of the row.
fn draw_text(
    step: &Step,
    bytes: Range<usize>,
    [plain, reduced]: [Role; 2],
    area: Rect,
    canvas: &mut Canvas<'_>,
) -> Rect {
    let theme = canvas.theme;
    let style_at = |at: usize| -> Style {
        let style = match &step.reduced {
            Some(part) if part.contains(&at) => theme.style(reduced).underlined(),
            _ => theme.style(plain),
        };
        match step.skipped.iter().any(|part| part.contains(&at)) {
            true => style.add_modifier(Modifier::CROSSED_OUT),
            false => style,
        }
    };
    let parts = step.reduced.iter().chain(&step.skipped);
    let edges = parts.flat_map(|part| [part.start, part.end]);
    let mut edges: Vec<usize> = edges.filter(|at| bytes.contains(at)).collect();
    edges.extend([bytes.start, bytes.end]);
    edges.sort_unstable();
    let mut rest = area;
    for pair in edges.windows(2) {
        rest = canvas.styled(rest, &step.text[pair[0]..pair[1]], style_at(pair[0]));
    }
    rest
}

fn why_there_is_none(model: &Model) -> (Role, String) {
    let results = &model.results;
    let text = match (&results.meaning_fault, &results.meaning) {
        (Some(fault), _) => return (Role::Error, format!("✗ {}", fault.summary())),
        _ if results.judged.is_none() => String::new(),
        (None, Some(_)) => NO_VALUE.to_owned(),
        (None, None) => {
            let keymap = &model.config.keymap;
            let key = keymap.key(Action::ChooseMeaning, &[KeyScope::Value]);
            let means = match (model.focus(), key) {
                (Pane::Inspector, Some(key)) => format!("The key {key}"),
                _ => "A click here".to_owned(),
            };
            let formula = model.hint(Action::SetFormula);
            format!(
                "{NO_MEANING} {means} chooses one, and {formula} in the Tree pane gives a node a \
                 formula."
            )
        }
    };
    (Role::Muted, text)
}

impl Tab for ValueTab {
    fn name(&self, _: &Model) -> String {
        "Value".to_owned()
    }

    fn status(&self, model: &Model) -> String {
        let Some(evaluated) = model.results.evaluated() else {
            return String::new();
        };
        let count = evaluated.last_step() + 1;
        let key = model.hint(Action::StepForward);
        match model.pointer.reduction() {
            Some(step) if model.pointer.is_playing() => {
                format!("playing · step {} / {count}", step + 1)
            }
            Some(step) => format!("step {} / {count}", step + 1),
            None if evaluated.evaluation.is_cut => {
                format!("cut to {} · {key} step", counted(count, "step"))
            }
            None => format!("{} · {key} step", counted(count, "step")),
        }
    }

    fn buttons(&self, model: &Model) -> Vec<Button> {
        let has_none = model.results.meaning.is_none();
        let button = has_none.then_some((Action::ChooseMeaning, "choose a meaning"));
        button.into_iter().collect()
    }

    fn shortcut(&self) -> Option<Action> {
        Some(Action::ShowValue)
    }

    fn open(&mut self, model: &mut Model) {
        self.top = 0;
        model.stepping = Stepping::Evaluation;
        if model.pointer.step().is_some() {
            model.pointer.leave();
        }
    }

    fn close(&mut self, model: &mut Model) {
        model.stepping = Stepping::Derivation;
        model.pointer.leave_evaluation();
    }
}

impl Component for ValueTab {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        self.lay_out(area, model);
        let height = usize::from(area.height);
        if let Some(step) = model.pointer.reduction().filter(|_| self.follows) {
            // What the step leads to is kept in view too.
            let wanted = self.rows_of(step).start..self.rows_of(step + 1).end;
            scroll_to(&mut self.top, wanted, height);
        }
        self.top = self.top.min(self.rows.len().saturating_sub(height));
        self.follows = false;
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        if self.rows.is_empty() {
            let (role, text) = why_there_is_none(model);
            surface.canvas.paragraph(area, &text, role);
            if model.results.meaning.is_none() {
                surface.spots.add(area, Spot::Action(Action::ChooseMeaning));
            }
            return;
        }
        surface.scroll_position(area, self.top, self.rows.len());
        for (at, area) in (self.top..self.rows.len()).zip(area.rows()) {
            self.draw_row(at, area, model, &mut surface.canvas);
            surface.spots.add(area, Spot::Item(self.rows[at].step));
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Value]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        if let Some(evaluated) = model.results.evaluated().filter(|_| action.is_move()) {
            let step = action.moved(model.pointer.reduction().unwrap_or(0));
            model.go_to_reduction(step.min(evaluated.last_step()));
        }
        action.is_move()
    }

    fn click(&mut self, spot: Spot, model: &mut Model) {
        if let Spot::Item(step) = spot {
            model.go_to_reduction(step);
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

    fn is_useful(&self, action: Action, model: &Model) -> bool {
        !action.entry().has_keys_in(KeyScope::Value) || model.results.evaluated().is_some()
    }
}
