//! The five panes, and where each lies. The presentation takes the place of them all.
//!
//! ```text
//! ┏ Grammar ━━━━━━━━━━━━┓╭ Expression ─────────╮
//! ┃                     ┃╰─────────────────────╯
//! ┃                     ┃╭ Tree ───────────────╮
//! ┗━━━━━━━━━━━━━━━━━━━━━┛╰─────────────────────╯
//! ╭ Constraints ────────╮╭ Trace │ Chart │ … ──╮
//! ╰─────────────────────╯╰─────────────────────╯
//! ```

mod constraints;
mod expression;
mod finder;
mod form;
mod grammar;
mod inspector;
mod presentation;
mod tab_bar;
mod text;
mod tree;

use constraints::ConstraintsPane;
pub use constraints::start_picker;
use expression::ExpressionPane;
pub use finder::Finder;
use grammar::GrammarPane;
pub use grammar::go_to as go_to_grammar;
pub use grammar::{current_problem, go_to_next_problem};
use inspector::Inspector;
pub use presentation::Presentation;
use ratatui::layout::Rect;
pub use text::{click_text, drag_text};
use tree::TreePane;

use super::model::{Component, Model};
use super::paint::indent;
use super::surface::{Pane, inside, leftmost, split_bottom, split_top};

/// With less room than this, only the pane with the focus is shown.
const LEAST_COLUMNS: u16 = 60;
const LEAST_ROWS: u16 = 17;
/// The form scrolls rather than leave the grammar fewer rows, its border among them.
const LEAST_GRAMMAR_ROWS: u16 = 7;
/// With more rows than this, the form and the expression get some to spare.
const ROOMY_ROWS: u16 = 30;
const BORDER_ROWS: usize = 2;

pub struct Panes {
    pub grammar: GrammarPane,
    constraints: ConstraintsPane,
    expression: ExpressionPane,
    tree: TreePane,
    pub inspector: Inspector,
    presentation: Presentation,
}

impl Panes {
    pub fn new(model: &Model) -> Self {
        Self {
            grammar: GrammarPane::default(),
            constraints: ConstraintsPane::new(&model.document),
            expression: ExpressionPane::default(),
            tree: TreePane::default(),
            inspector: Inspector::new(),
            presentation: Presentation::default(),
        }
    }

    pub fn get(&self, pane: Pane) -> &dyn Component {
        match pane {
            Pane::Grammar => &self.grammar,
            Pane::Constraints => &self.constraints,
            Pane::Expression => &self.expression,
            Pane::Tree => &self.tree,
            Pane::Inspector => &self.inspector,
            Pane::Presentation => &self.presentation,
        }
    }

    pub fn get_mut(&mut self, pane: Pane) -> &mut dyn Component {
        match pane {
            Pane::Grammar => &mut self.grammar,
            Pane::Constraints => &mut self.constraints,
            Pane::Expression => &mut self.expression,
            Pane::Tree => &mut self.tree,
            Pane::Inspector => &mut self.inspector,
            Pane::Presentation => &mut self.presentation,
        }
    }

    /// The panes that are shown in `body`, each with its area.
    pub fn arrange(&self, body: Rect, model: &mut Model) -> Vec<(Pane, Rect)> {
        let is_small = body.width < LEAST_COLUMNS || body.height < LEAST_ROWS;
        if model.is_zoomed || model.is_presenting() || is_small {
            return vec![(model.focus(), body)];
        }
        let is_roomy = body.height > ROOMY_ROWS;
        let left = leftmost(body, usize::from(body.width / 2));
        let right = indent(body, left.width.into());

        let message_rows = if is_roomy { 2 } else { 0 };
        let most_form_rows = usize::from(body.height.saturating_sub(LEAST_GRAMMAR_ROWS));
        let form_rows = (self.constraints.height(model) + message_rows).min(most_form_rows);
        let (grammar, constraints) = split_bottom(left, form_rows);

        // The expression grows with its text and what is said of it, to a quarter of the height.
        let least_rows = if is_roomy { 4 } else { 3 };
        let most_rows = usize::from(body.height / 4) + 1;
        let rows = ExpressionPane::wanted_rows(inside(right).width.into(), most_rows, model);
        let rows = BORDER_ROWS + rows.clamp(least_rows, most_rows);
        let (expression, rest) = split_top(right, rows);
        let (tree, inspector) = split_top(rest, usize::from(rest.height / 2));
        vec![
            (Pane::Grammar, grammar),
            (Pane::Constraints, constraints),
            (Pane::Expression, expression),
            (Pane::Tree, tree),
            (Pane::Inspector, inspector),
        ]
    }
}
