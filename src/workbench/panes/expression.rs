//! The text, with the verdict on it. While stepping, the sentential form takes its place.
//!
//! ```text
//! ╭ Expression ─────── ✓ parses · 1 tree ╮
//! │12 * (‹term› + ‹term›)                │
//! │depth 6 · 7 tokens · 1 repeat         │
//! ╰──────────────────────────────────────╯
//! ```

use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::form::SententialForm;
use super::text;
use crate::recognize::Count;
use crate::report;
use crate::source::Diagnostic;
use crate::source::words::counted;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::editor::Decoration;
use crate::workbench::hints;
use crate::workbench::keys::Key;
use crate::workbench::model::{Component, Model, Wheel};
use crate::workbench::paint::{Line, line, wrapped};
use crate::workbench::results::{Made, Trees, Verdict};
use crate::workbench::surface::{Pane, Spot, Surface, split_bottom};
use crate::workbench::theme::{Role, Theme};

#[derive(Default)]
pub struct ExpressionPane {
    text_area: Rect,
    remark_area: Rect,
    form: Option<SententialForm>,
}

impl Component for ExpressionPane {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        let room = text::room(Pane::Expression, area, model);
        let columns = usize::from(room.width);
        let rows = usize::from(room.height);
        // The remark gets the rows that the text leaves, and one at least if there are two.
        let spare_rows = rows - model.document.expression.height(columns, rows);
        let most_rows = spare_rows.max(usize::from(rows > 1));
        let remark_rows = wrapped(&remark(model).1, columns).len().min(most_rows);
        let (text_area, remark_area) = split_bottom(room, remark_rows);
        self.text_area = text_area;
        self.remark_area = remark_area;
        self.form = model.progress().map(SententialForm::in_text);
        match &mut self.form {
            Some(form) => form.fit(self.text_area),
            None => model.document.expression.fit(self.text_area),
        }
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let document = &model.document;
        let name = if document.has_unsaved_text() {
            "Expression ●"
        } else {
            "Expression"
        };
        let title = surface.frame(area, name, model.takes_keys(Pane::Expression));
        surface.right_aligned(title, &verdict(model));
        surface.spots.add(self.text_area, Spot::Text);
        if let Some(form) = &self.form {
            form.draw(surface);
        } else {
            let marks = marks(model, surface.canvas.theme);
            text::draw(
                Pane::Expression,
                &document.expression,
                marks,
                model,
                surface,
            );
        }
        if model.is_stale() && !document.is_typed {
            surface.dim(self.text_area);
        }
        let (role, text) = remark(model);
        surface.canvas.paragraph(self.remark_area, &text, role);
        hints::draw_for_text(area, model, surface);
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Editors]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        text::run(action, model)
    }

    fn press(&mut self, key: Key, model: &mut Model) {
        text::press(key, model);
    }

    fn paste(&mut self, text: &str, model: &mut Model) {
        text::paste(text, model);
    }

    /// The pane has few rows, so it scrolls by one.
    fn scroll(&mut self, wheel: Wheel, model: &mut Model) {
        model.document.expression.scroll(wheel.rows().signum());
    }

    fn favourites(&self, _: &Model) -> Vec<Action> {
        vec![Action::Generate, Action::AddTest, Action::Recall]
    }
}

fn verdict(model: &Model) -> Line {
    match model.results.verdict() {
        _ if model.jobs.is_slow() => line(Role::Muted, "working…"),
        None => Line::new(),
        Some(_) if model.is_stale() => line(Role::Warning, "outdated"),
        Some(Verdict::Accepted(trees)) => {
            let role = if trees.listed > 1 {
                Role::Warning
            } else {
                Role::Muted
            };
            let count = match &trees.count {
                Count::Infinite => "∞ trees".to_owned(),
                count => count.in_words(),
            };
            vec![
                (Role::Good, "✓ parses".to_owned()),
                (role, format!(" · {count}")),
            ]
        }
        Some(Verdict::Rejected(_)) => line(Role::Error, "✗ rejected"),
        Some(Verdict::Unknown(_)) => line(Role::Warning, "no verdict"),
    }
}

/// What is said beneath the text.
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

/// What typing would replace, the rejection, and the text of the chosen node or of what the tab is about.
fn marks(model: &Model, theme: &Theme) -> Vec<Decoration> {
    let mut marks = Vec::new();
    if model.takes_keys(Pane::Expression) && model.document.is_replaced_by_typing() {
        marks.push(Decoration {
            bytes: 0..model.document.expression.text().len(),
            style: theme.style(Role::Selection),
            sign: None,
        });
    }
    let judged = model.results.judged.as_ref();
    let Some(judged) = judged.filter(|judged| *judged.text == *model.document.expression.text())
    else {
        return marks;
    };
    if let Verdict::Rejected(rejection) = &judged.verdict {
        let style = theme.style(Role::Error).add_modifier(Modifier::UNDERLINED);
        marks.push(Decoration {
            bytes: rejection.bytes(),
            style,
            sign: None,
        });
    }
    let pointed = match (model.pointer.node(), model.results.trees()) {
        (Some(node), Some(trees)) => Some(trees.concrete.tree.bytes(node)),
        _ => model.pointer.tab_bytes.clone(),
    };
    if let Some(bytes) = pointed {
        marks.push(Decoration {
            bytes,
            style: theme.style(Role::Mark),
            sign: None,
        });
    }
    marks
}
