//! Where the parts of a slide lie. That depends on the whole derivation and never on the step, so
//! nothing moves from one step to the next. Only two finished trees need other room.

use ratatui::layout::{Rect, Size};

use crate::report::derivation::production;
use crate::workbench::model::Derived;
use crate::workbench::paint::{indent, wrapped};
use crate::workbench::surface::{inside, leftmost, split_top};

/// The room for ` text  ` and ` rule  `.
pub const LABEL_COLUMNS: usize = 7;
/// A border on both sides.
const FRAME: usize = 2;
/// The text, the rule and forms above the tree each get this part of the height at most.
const HEIGHT_PARTS: usize = 9;
/// Forms beside the tree get this part of the width at least.
const WIDTH_PARTS: usize = 3;
/// The longest rule is looked for in so many steps, which is more than any lecture takes.
const MOST_MEASURED_STEPS: usize = 300;

#[derive(Default)]
pub struct Slide {
    /// The frame around the text and the rule.
    pub heading: Rect,
    pub text: Rect,
    pub rule: Rect,
    pub forms: Rect,
    pub tree: Rect,
}

impl Slide {
    /// The forms stand beside a tree that leaves room for them, and above any other.
    pub fn new(area: Rect, text: &str, derived: Derived<'_>, tree_size: Size) -> Self {
        let most_rows = (usize::from(area.height) / HEIGHT_PARTS).max(1);
        let columns = usize::from(indent(inside(area), LABEL_COLUMNS).width);
        let rows_of = |text: &str| wrapped(text, columns).len().min(most_rows);
        let text_rows = rows_of(text);
        let rule_rows = (0..derived.steps.len().min(MOST_MEASURED_STEPS))
            .map(|step| rows_of(&production(derived.tree, derived.steps, step)))
            .fold(1, usize::max);
        let (heading, rest) = split_top(area, text_rows + rule_rows + FRAME);
        let (text, rule) = split_top(inside(heading), text_rows);

        let width = usize::from(rest.width);
        let spare_columns = width.saturating_sub(usize::from(tree_size.width) + FRAME);
        let (forms, tree) = if spare_columns >= width / WIDTH_PARTS {
            let columns = spare_columns.min(width / 2);
            (leftmost(rest, columns), indent(rest, columns))
        } else {
            let tree_rows = usize::from(tree_size.height) + FRAME;
            let spare_rows = usize::from(rest.height).saturating_sub(tree_rows);
            split_top(rest, spare_rows.max(most_rows + FRAME))
        };
        Self {
            heading,
            text,
            rule,
            forms,
            tree,
        }
    }

    /// Gives the whole width to two trees of so many rows. The forms get what is left above them.
    pub fn widen_tree(&mut self, rows: usize) {
        let both = self.forms.union(self.tree);
        let spare_rows = usize::from(both.height).saturating_sub(rows + FRAME);
        let least_rows = usize::from(self.text.height) + FRAME;
        (self.forms, self.tree) = split_top(both, spare_rows.max(least_rows));
    }
}
