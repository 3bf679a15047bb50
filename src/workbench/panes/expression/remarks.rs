//! All that is said of the text: in the title, beside the text and beneath it.

use crate::recognize::Count;
use crate::report;
use crate::source::Diagnostic;
use crate::source::words::{clipped, counted};
use crate::workbench::action::Action;
use crate::workbench::evaluated::{answer_in_words, fault_in_words, kind_in_words, role_and_sign};
use crate::workbench::given;
use crate::workbench::model::Model;
use crate::workbench::paint::{Line, line, width, wrapped};
use crate::workbench::results::{Made, Trees, Verdict};
use crate::workbench::theme::Role;

/// The pane's name and the verdict each stand between spaces.
const TITLE_SPACES: usize = 4;
/// The least room between the text and the declarations beside it.
const GAP: usize = 3;
/// More than the pane shows of a value.
const VALUE_CHARACTERS: usize = 2_000;

#[derive(Default)]
pub struct Remarks {
    pub name: &'static str,
    pub verdict: Line,
    /// The declarations, if they fit beside the text.
    pub beside: String,
    /// The rows beneath the text, the most wanted first.
    pub rows: Vec<(Role, String)>,
    /// How many of those the pane grows for.
    pub wanted_rows: usize,
}

impl Remarks {
    /// `columns` are those inside the pane's border.
    pub fn new(model: &Model, columns: usize) -> Self {
        let name = if model.document.has_unsaved_text() {
            "Expression ●"
        } else {
            "Expression"
        };
        let mut remarks = Self {
            name,
            verdict: verdict(model),
            ..Self::default()
        };
        if !model.is_stale() {
            remarks.add_outcome(model, columns);
            remarks.add_declarations(model, columns);
        }
        // The rest of a slow job is not to hide a value that is up to date.
        let results = &model.results;
        let is_current = results.judged_at == Some(model.revision());
        if model.jobs.is_slow() && !(is_current && results.evaluated().is_some()) {
            remarks.verdict = line(Role::Muted, "working…");
        }
        let (role, text) = remark(model);
        let is_wanted = remarks.rows.is_empty() || role != Role::Muted;
        remarks.wanted_rows = remarks.rows.len() + usize::from(is_wanted);
        remarks.add_rows((role, text), columns);
        remarks
    }

    fn add_rows(&mut self, (role, text): (Role, String), columns: usize) {
        let rows = wrapped(&text, columns).into_iter();
        self.rows.extend(rows.map(|text| (role, text)));
    }

    /// The title has the value or the kind of error. A value that has no room there goes beneath.
    fn add_outcome(&mut self, model: &Model, columns: usize) {
        let results = &model.results;
        let (Some(trees), Some(evaluated)) = (results.trees(), results.evaluated()) else {
            return;
        };
        let outcome = &evaluated.evaluation.outcome;
        let (role, words) = match outcome {
            Ok(answer) => (
                Role::Text,
                clipped(&answer_in_words(answer), VALUE_CHARACTERS),
            ),
            Err(fault) => (role_and_sign(fault).0, fault.kind.in_words().to_owned()),
        };
        let mut whole = vec![parses()];
        whole.extend((trees.listed > 1).then(|| tree_count(trees)));
        whole.extend([(Role::Muted, " · ".to_owned()), (role, words.clone())]);
        let taken: usize = whole.iter().map(|(_, text)| width(text)).sum();
        let fits = width(self.name) + taken + TITLE_SPACES <= columns;
        match outcome {
            _ if fits => self.verdict = whole,
            Ok(_) => self.add_rows((role, words), columns),
            Err(fault) => self.verdict = vec![kind_in_words(fault)],
        }
        if let Err(fault) = outcome {
            self.add_rows(fault_in_words(fault), columns);
        }
    }

    /// A declaration is broken only if it is longer than a row.
    fn add_declarations(&mut self, model: &Model, columns: usize) {
        let Some(judged) = &model.results.judged else {
            return;
        };
        let all = given::in_words(&judged.declarations);
        let text = model.document.expression.text();
        let joined = all.join(" ");
        let is_short = text.len() < columns && !text.contains('\n');
        if is_short && width(text) + GAP + width(&joined) <= columns {
            self.beside = joined;
            return;
        }
        let mut rows: Vec<String> = Vec::new();
        for next in all {
            match rows.last_mut() {
                Some(row) if width(row) + width(&next) < columns => *row += &format!(" {next}"),
                _ => rows.push(next),
            }
        }
        for row in rows {
            self.add_rows((Role::Token, row), columns);
        }
    }

    /// Keeps so many rows, and shows it if a wanted one is cut.
    pub fn cut_to(&mut self, rows: usize) {
        self.rows.truncate(rows);
        if let Some((_, last)) = self.rows.last_mut().filter(|_| rows < self.wanted_rows) {
            last.push('…');
        }
    }
}

fn parses() -> (Role, String) {
    (Role::Good, "✓ parses".to_owned())
}

fn tree_count(trees: &Trees) -> (Role, String) {
    let role = if trees.listed > 1 {
        Role::Warning
    } else {
        Role::Muted
    };
    let count = match &trees.count {
        Count::Infinite => "∞ trees".to_owned(),
        count => count.in_words(),
    };
    (role, format!(" · {count}"))
}

/// What the grammar alone says of the text.
fn verdict(model: &Model) -> Line {
    match model.results.verdict() {
        None => Line::new(),
        Some(_) if model.is_stale() => line(Role::Warning, "outdated"),
        Some(Verdict::Accepted(trees)) => vec![parses(), tree_count(trees)],
        Some(Verdict::Rejected(_)) => line(Role::Error, "✗ rejected"),
        Some(Verdict::Unknown(_)) => line(Role::Warning, "no verdict"),
    }
}

/// Where the text comes from, or what is wrong with it.
fn remark(model: &Model) -> (Role, String) {
    let results = &model.results;
    if results.is_outdated() {
        let text = match results.judged {
            None if model.document.is_blank() => "Type a rule to see an expression.",
            None => "Mend the grammar to see an expression.",
            Some(_) => "from the last grammar that worked",
        };
        return (Role::Muted, text.to_owned());
    }
    if let Some(refusal) = &results.refusal
        && !model.document.is_typed
    {
        return (
            Role::Error,
            format!("✗ {}", Diagnostic::from(refusal.clone()).summary()),
        );
    }
    let Some(judged) = &results.judged else {
        return (Role::Muted, String::new());
    };
    let is_recalled = model.document.recalled().is_some();
    match (&judged.verdict, &judged.made) {
        (Verdict::Rejected(rejection), _) => (Role::Error, rejection.to_string()),
        (Verdict::Unknown(why), _) => (Role::Warning, why.clone()),
        (Verdict::Accepted(trees), _) if trees.listed > 1 => (Role::Warning, ambiguity(trees)),
        (_, Some(made)) => measures(made, is_recalled),
        (_, None) if is_recalled => (
            Role::Muted,
            "recalled · its seed no longer gives it".to_owned(),
        ),
        (_, None) => {
            let key = model.hint(Action::Generate);
            (Role::Muted, format!("your own text · {key} generates one"))
        }
    }
}

fn ambiguity(trees: &Trees) -> String {
    if let Some(cycle) = &trees.cycle {
        let reason = report::derivation::cycle(trees.concrete.tree.grammar(), cycle);
        return format!("infinitely many trees, because {reason}");
    }
    "ambiguous: see the Tree pane".to_owned()
}

fn measures(made: &Made, is_recalled: bool) -> (Role, String) {
    let item = &made.item;
    let tokens = counted(item.tokens() as usize, "token");
    let repeats = counted(item.repetitions() as usize, "repeat");
    let mut text = format!("depth {} · {tokens} · {repeats}", item.depth());
    if is_recalled {
        text += &format!(" · recalled, seed {}", item.seed());
    }
    if item.conflicts().is_empty() {
        (Role::Muted, text)
    } else {
        (Role::Warning, format!("⚠ {text}"))
    }
}
