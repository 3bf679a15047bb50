//! The text, with the verdict on it and its value. While the derivation is stepped through, the
//! sentential form takes its place.
//!
//! ```text
//! ╭ Expression ──────── ✓ parses · int 7 ╮
//! │x + len(s) * 2         x = 3, s = 'ab'│
//! │depth 6 · 7 tokens · 1 repeat         │
//! ╰──────────────────────────────────────╯
//! ```

mod remarks;

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Modifier;
use remarks::Remarks;

use super::form::SententialForm;
use super::text;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::editor::Decoration;
use crate::workbench::evaluated::role_and_sign;
use crate::workbench::hints;
use crate::workbench::keys::Key;
use crate::workbench::model::{Component, Model, Wheel};
use crate::workbench::paint::{indent, width};
use crate::workbench::results::Verdict;
use crate::workbench::surface::{Pane, Spot, Surface, split_bottom};
use crate::workbench::theme::{Role, Theme};

#[derive(Default)]
pub struct ExpressionPane {
    text_area: Rect,
    remark_area: Rect,
    form: Option<SententialForm>,
    remarks: Remarks,
}

impl ExpressionPane {
    /// The rows that it wants inside its border. Those of the text are counted up to `most`.
    pub fn wanted_rows(columns: usize, most: usize, model: &mut Model) -> usize {
        let text_rows = model.document.expression.height(columns, most);
        text_rows + Remarks::new(model, columns).wanted_rows
    }
}

impl Component for ExpressionPane {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        let room = text::room(Pane::Expression, area, model);
        let columns = usize::from(room.width);
        let rows = usize::from(room.height);
        // The remark gets the rows that the text leaves, and one at least if there are two.
        let spare_rows = rows - model.document.expression.height(columns, rows);
        let most_rows = spare_rows.max(usize::from(rows > 1));
        self.remarks = Remarks::new(model, columns);
        self.remarks.cut_to(most_rows);
        let (text_area, remark_area) = split_bottom(room, self.remarks.rows.len());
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
        let remarks = &self.remarks;
        let title = surface.frame(area, remarks.name, model.takes_keys(Pane::Expression));
        surface.right_aligned(title, &remarks.verdict);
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
            let start = usize::from(self.text_area.width).saturating_sub(width(&remarks.beside));
            let beside = indent(self.text_area, start);
            surface.canvas.text(beside, &remarks.beside, Role::Token);
        }
        if model.is_stale() && !document.is_typed {
            surface.dim(self.text_area);
        }
        for ((role, text), row) in remarks.rows.iter().zip(self.remark_area.rows()) {
            surface.canvas.text(row, text, *role);
        }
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

/// What typing would replace, what is at fault, and what is pointed at.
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
    if let Some((role, bytes)) = fault(&judged.verdict) {
        marks.push(Decoration {
            bytes,
            style: theme.style(role).add_modifier(Modifier::UNDERLINED),
            sign: None,
        });
    }
    if let Some(bytes) = pointed(model) {
        marks.push(Decoration {
            bytes,
            style: theme.style(Role::Mark),
            sign: None,
        });
    }
    marks
}

/// Where the text is rejected, or the part that has no value.
fn fault(verdict: &Verdict) -> Option<(Role, Range<usize>)> {
    match verdict {
        Verdict::Rejected(rejection) => Some((Role::Error, rejection.bytes())),
        Verdict::Accepted(trees) => {
            let fault = trees
                .evaluated
                .as_ref()?
                .evaluation
                .outcome
                .as_ref()
                .err()?;
            Some((role_and_sign(fault).0, fault.bytes.clone()?))
        }
        Verdict::Unknown(_) => None,
    }
}

/// The text of the chosen node, of the node that is reduced, or of what the tab is about.
fn pointed(model: &Model) -> Option<Range<usize>> {
    match (
        model.results.trees(),
        model.pointer.node(),
        model.reduced_node(),
    ) {
        (Some(trees), Some(node), _) => Some(trees.concrete.tree.bytes(node)),
        (Some(trees), _, Some(node)) => Some(trees.abstracted.tree.nodes[node].bytes.clone()),
        _ => model.pointer.tab_bytes.clone(),
    }
}
