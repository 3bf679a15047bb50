//! What the analysis finds in the grammar, as a list: the findings, and then the rules. The chosen
//! entry shows its details.
//!
//! ```text
//! ╭ Trace  Chart [Analysis] Tests ───────╮
//! │ ⚠ Ambiguous: "a+a+a" has 2 trees     │
//! │ ⚠ LL(1): 1 conflict                  │
//! │   · E: alternatives 1 and 2, on 'a' …│
//! │▶E                                    │
//! │   FIRST   'a'                        │
//! ╰ Enter go to the rule ────────────────╯
//! ```

mod entries;

use std::sync::Arc;

use entries::{Entry, Report, Target};
use ratatui::layout::Rect;

use super::{Button, Tab};
use crate::recognize::Recognizer;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::model::{Component, Model, News, Wheel};
use crate::workbench::paint::{Line, indent, line, scroll_to, width, wrapped};
use crate::workbench::panes::go_to_grammar;
use crate::workbench::surface::{Pane, Spot, Surface};
use crate::workbench::theme::Role;
use crate::workbench::worker::{Extra, Memo, Same};

/// The problems are listed again after each job, which must stay quick.
const MOST_PROBLEMS: usize = 500;
/// Details are set in by this much.
const MARGIN: &str = "  ";

#[derive(Default)]
pub struct AnalysisTab {
    report: Option<Arc<Report>>,
    /// The grammar that the report is of. It may have changed while another tab was in front.
    reported: Option<Same<Recognizer>>,
    memo: Memo<Same<Recognizer>, Arc<Report>>,
    problems: Vec<Entry>,
    selected: usize,
    /// The rows of the selected entry. Each other entry has one.
    opened: Vec<Line>,
    /// The first row that is shown.
    top: usize,
    /// Whether to scroll to the selected entry.
    follows: bool,
}

impl AnalysisTab {
    fn sections(&self) -> [&[Entry]; 3] {
        match &self.report {
            Some(report) => [&report.findings, &self.problems, &report.rules],
            None => [&[]; 3],
        }
    }

    fn count(&self) -> usize {
        self.sections().iter().map(|section| section.len()).sum()
    }

    fn entry(&self, at: usize) -> Option<&Entry> {
        self.sections().into_iter().flatten().nth(at)
    }

    fn rows(&self) -> usize {
        (self.count() + self.opened.len()).saturating_sub(1)
    }

    fn target(&self) -> Option<&Target> {
        self.entry(self.selected)?.target.as_ref()
    }

    fn select(&mut self, at: usize) {
        self.selected = at.min(self.count().saturating_sub(1));
        self.follows = true;
    }

    /// The selection stays with its entry, if the new report has one of that title.
    fn take(&mut self, report: &Arc<Report>, model: &Model) {
        let title = self.entry(self.selected).map(|entry| entry.title.clone());
        self.report = Some(report.clone());
        self.reported = model.results.recognizer.as_ref().map(Same::of);
        self.problems.clear();
        if let Some(compiled) = &model.results.compiled {
            let diagnostics = model.results.diagnostics();
            let problems =
                diagnostics.filter_map(|own| entries::problem(&compiled.reading.sources, own));
            self.problems.extend(problems.take(MOST_PROBLEMS));
        }
        let is_same = |entry: &Entry| Some(&entry.title) == title.as_ref();
        if !self.entry(self.selected).is_some_and(is_same) {
            let moved = self.sections().into_iter().flatten().position(is_same);
            self.select(moved.unwrap_or(self.selected));
        }
    }

    /// Whether the last search, a shown text or a test has proved the grammar ambiguous.
    fn knows_ambiguity(&self, model: &Model) -> bool {
        let results = &model.results;
        let is_present = self.reported == results.recognizer.as_ref().map(Same::of);
        let is_found = is_present && self.report.as_ref().is_some_and(|own| own.is_ambiguous);
        !results.is_outdated() && (is_found || results.has_seen_ambiguity)
    }

    fn go_to_target(&self, model: &mut Model) {
        match self.target() {
            Some(Target::Place { file, offset }) => match model.document.file_named(file) {
                Some(file) => go_to_grammar(model, file, *offset),
                None => model.say("That is written in a file that is not open."),
            },
            Some(Target::Example(text)) => {
                model.recall_text(text);
                model.set_focus(Pane::Tree);
            }
            None => {}
        }
    }
}

impl Tab for AnalysisTab {
    fn name(&self, model: &Model) -> String {
        let sign = self.knows_ambiguity(model).then_some('⚠');
        "Analysis".chars().chain(sign).collect()
    }

    fn alert(&self, model: &Model) -> Option<Role> {
        self.knows_ambiguity(model).then_some(Role::Warning)
    }

    fn buttons(&self, _: &Model) -> Vec<Button> {
        match self.target() {
            Some(Target::Place { .. }) => vec![(Action::ShowEntry, "go to the rule")],
            Some(Target::Example(_)) => vec![(Action::ShowEntry, "show its trees")],
            None => Vec::new(),
        }
    }

    fn shortcut(&self) -> Option<Action> {
        Some(Action::ShowAnalysis)
    }

    fn extra(&self) -> Option<Extra> {
        let memo = self.memo.clone();
        Some(Extra::OnGrammar(Box::new(move |recognizer, budget| {
            let analyse = || Arc::new(Report::new(recognizer, budget));
            Ok(Box::new(memo.get(Same::of(recognizer), budget, analyse)?))
        })))
    }

    /// The analysis does not depend on the constraints.
    fn is_stale(&self, model: &Model) -> bool {
        model.results.is_outdated()
    }
}

impl Component for AnalysisTab {
    fn fit(&mut self, area: Rect, _: &mut Model) {
        let columns = usize::from(indent(area, 1).width);
        let entry = self.entry(self.selected);
        self.opened = entry.map_or_else(Vec::new, |entry| opened(entry, columns));
        let height = usize::from(area.height);
        if self.follows {
            let wanted = self.selected..self.selected + self.opened.len();
            scroll_to(&mut self.top, wanted, height);
            self.follows = false;
        }
        self.top = self.top.min(self.rows().saturating_sub(height));
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        if self.report.is_none() {
            let excuse = if model.results.is_outdated() {
                "Mend the grammar to see its analysis."
            } else {
                "Analysing…"
            };
            surface.canvas.paragraph(area, excuse, Role::Muted);
            return;
        }
        surface.scroll_position(area, self.top, self.rows());
        for (number, row) in (self.top..self.rows()).zip(area.rows()) {
            let within = number.checked_sub(self.selected);
            let text = indent(row, 1);
            if let Some(line) = within.and_then(|at| self.opened.get(at)) {
                surface.canvas.line(text, line);
                surface.spots.add(row, Spot::Item(self.selected));
            } else {
                let at = within.map_or(number, |_| number + 1 - self.opened.len());
                let line = self.entry(at).map(closed).unwrap_or_default();
                surface.canvas.line(text, &line);
                surface.spots.add(row, Spot::Item(at));
            }
            if number == self.selected {
                surface.canvas.text(row, "▶", Role::Key);
                if model.focus() == Pane::Inspector {
                    surface.canvas.tint(row, Role::Selection);
                }
            }
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Analysis]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        match action {
            Action::ShowEntry => self.go_to_target(model),
            _ if action.is_move() => self.select(action.moved(self.selected)),
            _ => return false,
        }
        true
    }

    /// A click on the entry that is chosen already does what Enter does.
    fn click(&mut self, spot: Spot, model: &mut Model) {
        match spot {
            Spot::Item(at) if at == self.selected => self.go_to_target(model),
            Spot::Item(at) => self.select(at),
            _ => {}
        }
    }

    fn scroll(&mut self, wheel: Wheel, _: &mut Model) {
        self.top = self.top.saturating_add_signed(wheel.rows());
    }

    fn hear(&mut self, news: &News, model: &mut Model) {
        if let News::Opened = news {
            *self = Self::default();
        } else if let Some(report) = news.private::<Arc<Report>>() {
            self.take(report, model);
        }
    }
}

fn closed(entry: &Entry) -> Line {
    let mut row = line(entry.role, format!("{}{}", entry.sign, entry.title));
    if !entry.aside.is_empty() {
        row.push((Role::Muted, format!("  {}", entry.aside)));
    }
    row
}

/// The whole title, and the details.
fn opened(entry: &Entry, columns: usize) -> Vec<Line> {
    let mut rows = Vec::new();
    let sign_columns = width(entry.sign);
    let mut sign = entry.sign;
    for text in wrapped(&entry.title, columns.saturating_sub(sign_columns)) {
        rows.push(line(entry.role, format!("{sign:sign_columns$}{text}")));
        sign = "";
    }
    for detail in &entry.details {
        for text in wrapped(&format!("{MARGIN}{detail}"), columns) {
            rows.push(line(Role::Text, text));
        }
    }
    rows
}
