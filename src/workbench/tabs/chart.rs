//! The Earley chart of the text, a row at a time.
//!
//! ```text
//! ╭ Trace [Chart] Analysis  Tests ───────╮
//! │the row, and what it scans            │
//! │an item                               │
//! │an item                               │
//! ╰────────────────── 5 items · row 2 / 4╯
//! ```

use std::sync::Arc;

use ratatui::layout::Rect;

use super::Tab;
use crate::recognize::{Chart, Recognizer};
use crate::report::chart as words;
use crate::source::words::counted;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::model::{Component, Model, News, Wheel};
use crate::workbench::paint::{below, row, wrapped};
use crate::workbench::popups::Prompt;
use crate::workbench::results::Verdict;
use crate::workbench::stepper::{Stepper, Steps, Stride};
use crate::workbench::surface::Surface;
use crate::workbench::theme::Role;
use crate::workbench::worker::{Extra, Memo, Same};

/// The chart, or why there is none.
type Charted = Result<Arc<Chart>, String>;

/// The answer to the prompt for a position.
struct GoToRow(usize);

/// Its steps are the rows that have items.
impl Steps for Chart {
    fn last_step(&self) -> usize {
        self.last_live_row()
    }

    fn is_stop(&self, step: usize) -> bool {
        !self.rows[step].items.is_empty()
    }
}

#[derive(Default)]
pub struct ChartTab {
    charted: Option<Charted>,
    memo: Memo<(Same<Recognizer>, Arc<str>), Charted>,
    stepper: Stepper,
    /// The first item that is shown.
    top: usize,
    /// The items from there on, wrapped to the room.
    lines: Vec<String>,
    /// The first item from which all the rest fit.
    last_top: usize,
}

impl ChartTab {
    fn chart(&self) -> Option<&Arc<Chart>> {
        self.charted.as_ref()?.as_ref().ok()
    }

    fn row(&self) -> usize {
        self.stepper.current().unwrap_or(0)
    }

    /// A new chart opens at its start, or for a rejected text at its last live row.
    fn take(&mut self, charted: &Charted, model: &mut Model) {
        if let Ok(new) = charted
            && self.chart().is_none_or(|old| !Arc::ptr_eq(old, new))
        {
            let is_rejected = matches!(model.results.verdict(), Some(Verdict::Rejected(_)));
            self.stepper = Stepper::at(if is_rejected { new.last_live_row() } else { 0 });
            self.top = 0;
        }
        self.charted = Some(charted.clone());
        self.mark_row(model);
    }

    fn mark_row(&self, model: &mut Model) {
        model.pointer.tab_bytes = self
            .chart()
            .map(|chart| chart.rows[self.row()].bytes.clone());
    }

    fn stride(&mut self, stride: Stride, model: &mut Model) {
        if let Some(chart) = self.chart().cloned() {
            self.stepper.stride(stride, &*chart);
            self.go_to_row(self.row(), model);
        }
    }

    fn go_to_row(&mut self, row: usize, model: &mut Model) {
        let Some(chart) = self.chart() else {
            return;
        };
        let row = row.min(chart.rows.len() - 1);
        model
            .document
            .expression
            .reveal(chart.rows[row].bytes.start);
        self.stepper.go_to(row);
        self.top = 0;
        self.mark_row(model);
    }
}

fn ask_for_row(model: &mut Model) {
    let prompt = Prompt::number("Go to position", |model, row| {
        model.announce(News::Private(Box::new(GoToRow(row))));
    });
    model.show(prompt.noting("The number of tokens, or with no lexer characters, before it."));
}

impl Tab for ChartTab {
    fn name(&self, _: &Model) -> String {
        "Chart".to_owned()
    }

    fn status(&self, _: &Model) -> String {
        let Some(chart) = self.chart() else {
            return String::new();
        };
        let items = counted(chart.rows[self.row()].items.len(), "item");
        format!("{items} · row {} / {}", self.row(), chart.rows.len() - 1)
    }

    fn shortcut(&self) -> Option<Action> {
        Some(Action::ShowChart)
    }

    fn open(&mut self, model: &mut Model) {
        self.charted = None;
        model.pointer.leave();
    }

    fn extra(&self) -> Option<Extra> {
        let memo = self.memo.clone();
        Some(Extra::OnText(Box::new(move |recognizer, text, budget| {
            let charted = memo.get((Same::of(recognizer), text.clone()), budget, || {
                let chart = Chart::new(recognizer, text, budget);
                chart
                    .map(Arc::new)
                    .map_err(|stop| format!("The chart is {stop}."))
            })?;
            Ok(Box::new(charted))
        })))
    }
}

impl Component for ChartTab {
    fn fit(&mut self, area: Rect, _: &mut Model) {
        let Some(chart) = self.chart().cloned() else {
            return;
        };
        let items = &chart.rows[self.row()].items;
        let height = usize::from(below(area, 1).height);
        let lines_of = |item: &_| wrapped(&words::item(&chart, *item), area.width.into());
        let rows_to_end = items.iter().rev().scan(0, |rows, item| {
            *rows += lines_of(item).len();
            Some(*rows)
        });
        let fitting = rows_to_end.take_while(|rows| *rows <= height).count();
        self.last_top = items.len().saturating_sub(fitting.max(1));
        self.top = self.top.min(self.last_top);
        // One item more than can fit tells whether any is left out.
        let shown = items.iter().skip(self.top).take(height + 1);
        self.lines = shown.flat_map(lines_of).collect();
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let canvas = &mut surface.canvas;
        match (&self.charted, &model.results.judged) {
            (Some(Ok(chart)), Some(judged)) => {
                let heading = words::heading(chart, self.row(), &judged.text);
                canvas.text(row(area, 0), &heading, Role::Key);
                for (text, area) in self.lines.iter().zip(below(area, 1).rows()) {
                    canvas.text(area, text, Role::Text);
                }
                if self.lines.is_empty() {
                    canvas.text(row(area, 1), "No item reaches this position.", Role::Muted);
                }
                let list = below(area, 1);
                surface.scroll_position(list, self.top, self.last_top + usize::from(list.height));
            }
            (Some(Err(why)), _) => {
                canvas.paragraph(area, why, Role::Warning);
            }
            _ => {}
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Chart]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        match action {
            Action::NextRow => self.stride(Stride::Forward, model),
            Action::PreviousRow => self.stride(Stride::Back, model),
            Action::FirstRow => self.stride(Stride::First, model),
            Action::LastRow => self.stride(Stride::Last, model),
            Action::GoToRow => ask_for_row(model),
            _ if action.is_move() => self.top = action.moved(self.top),
            _ => return false,
        }
        true
    }

    fn scroll(&mut self, wheel: Wheel, _: &mut Model) {
        self.top = self.top.saturating_add_signed(wheel.rows());
    }

    fn hear(&mut self, news: &News, model: &mut Model) {
        if let News::Opened = news {
            *self = Self::default();
        } else if let Some(charted) = news.private::<Charted>() {
            self.take(charted, model);
        } else if let Some(GoToRow(row)) = news.private() {
            self.go_to_row(*row, model);
        }
    }
}
