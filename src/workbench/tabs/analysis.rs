//! What the analysis finds in the grammar.
//!
//! ```text
//! ╭ Trace  Chart [Analysis] Tests ───────╮
//! │ambiguity                             │
//! │LL(1) conflicts                       │
//! │each rule, with FIRST and FOLLOW      │
//! ╰──────────────────────────────────────╯
//! ```

use std::sync::Arc;

use ratatui::layout::Rect;

use super::Tab;
use crate::language::Effort;
use crate::operations::Findings;
use crate::recognize::Recognizer;
use crate::report::analysis as words;
use crate::source::{Budget, Stop};
use crate::workbench::action::Action;
use crate::workbench::model::{Component, Model, News, Wheel};
use crate::workbench::paint::{Line, line};
use crate::workbench::surface::{Surface, last_top};
use crate::workbench::theme::Role;
use crate::workbench::worker::{Extra, Memo, Same};

#[derive(Clone)]
struct Report(Arc<Vec<Line>>);

#[derive(Default)]
pub struct AnalysisTab {
    report: Option<Report>,
    memo: Memo<Same<Recognizer>, Report>,
    top: usize,
}

impl Tab for AnalysisTab {
    fn name(&self, _: &Model) -> String {
        "Analysis".to_owned()
    }

    fn shortcut(&self) -> Option<Action> {
        Some(Action::ShowAnalysis)
    }

    fn open(&mut self, _: &mut Model) {
        self.top = 0;
    }

    fn extra(&self) -> Option<Extra> {
        let memo = self.memo.clone();
        Some(Extra::OnGrammar(Box::new(move |recognizer, budget| {
            let report = memo.get(Same::of(recognizer), budget, || {
                let stopped = |stop| vec![line(Role::Error, format!("The analysis is {stop}."))];
                Report(Arc::new(
                    analyse(recognizer, budget).unwrap_or_else(stopped),
                ))
            })?;
            Ok(Box::new(report))
        })))
    }
}

impl Component for AnalysisTab {
    fn fit(&mut self, area: Rect, _: &mut Model) {
        self.top = match &self.report {
            Some(Report(lines)) => self.top.min(last_top(lines, area)),
            None => 0,
        };
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let excuse = match &self.report {
            Some(Report(lines)) => return surface.lines(area, &lines[self.top..]),
            None if model.results.is_outdated() => "Mend the grammar to see its analysis.",
            None => "Analysing…",
        };
        surface.canvas.paragraph(area, excuse, Role::Muted);
    }

    fn run(&mut self, action: Action, _: &mut Model) -> bool {
        if action.is_move() {
            self.top = action.moved(self.top);
        }
        action.is_move()
    }

    fn scroll(&mut self, wheel: Wheel, _: &mut Model) {
        self.top = self.top.saturating_add_signed(wheel.rows());
    }

    fn hear(&mut self, news: &News, _: &mut Model) {
        if let News::Opened = news {
            *self = Self::default();
        } else if let Some(report) = news.private::<Report>() {
            self.report = Some(report.clone());
        }
    }
}

fn analyse(recognizer: &Recognizer, budget: &Budget) -> Result<Vec<Line>, Stop> {
    let grammar = &recognizer.grammar;
    let Findings {
        analysis,
        ambiguity,
    } = Findings::new(recognizer, Effort::Thorough, budget)?;
    let mut lines = Vec::new();

    let role = if ambiguity.found.is_some() {
        Role::Warning
    } else {
        Role::Muted
    };
    for text in words::ambiguity(&ambiguity) {
        lines.push(line(role, text));
    }

    let role = if analysis.conflicts.is_empty() {
        Role::Good
    } else {
        Role::Warning
    };
    lines.push(line(role, words::conflict_count(&analysis)));
    for conflict in &analysis.conflicts {
        lines.push(line(
            Role::Text,
            format!("  {}", words::conflict(grammar, conflict)),
        ));
    }

    for facts in &analysis.rules {
        let [heading, first, follow] = words::rule(grammar, facts);
        lines.push(line(Role::Rule, heading));
        lines.push(line(Role::Text, first));
        lines.push(line(Role::Text, follow));
    }
    Ok(lines)
}
