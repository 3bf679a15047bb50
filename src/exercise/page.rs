//! How a student's exercises share a printed page, in millimetres. HTML and LaTeX follow the same plan.

use super::{Exercise, Part, Sheet, Task};
use crate::tree::Layout;

/// What is left of a letter or A4 page under the heading.
const HEIGHT: usize = 215;
/// A tree is shrunk to fit, but no further than this, as its labels must stay legible.
const LEAST_LEVEL_HEIGHT: usize = 6;
const MOST_COLUMNS_IN_HALF: usize = 58;
/// A longer grammar is set in two columns.
const MOST_LINES_IN_ONE_COLUMN: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Half,
    Whole,
}

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub width: Width,
    pub tree_height: usize,
}

impl Sheet {
    /// The grammar's lines in one or two columns. The key has none.
    pub(super) fn grammar_columns(&self, part: Part) -> Vec<String> {
        let lines: Vec<&str> = self
            .grammar
            .iter()
            .filter(|_| part == Part::Questions)
            .flat_map(|g| g.lines())
            .collect();
        let starts_rule = |at: &usize| !lines[*at].starts_with(char::is_whitespace);
        let middle = (0..lines.len())
            .filter(starts_rule)
            .min_by_key(|at| at.abs_diff(lines.len() / 2));
        let (left, right) = lines.split_at(
            middle
                .filter(|_| lines.len() > MOST_LINES_IN_ONE_COLUMN)
                .unwrap_or(0),
        );
        [left, right]
            .iter()
            .filter(|column| !column.is_empty())
            .map(|column| column.join("\n"))
            .collect()
    }

    pub(super) fn frames(&self, exercises: &[Exercise], part: Part) -> Vec<Frame> {
        let measure = |exercise: &Exercise| match (&exercise.task, part) {
            (Task::Tree(tree), Part::Key) | (Task::Text(tree, _), _) => {
                let layout = Layout::new(tree, 3);
                (
                    if layout.columns > MOST_COLUMNS_IN_HALF {
                        Width::Whole
                    } else {
                        Width::Half
                    },
                    layout.levels,
                )
            }
            (Task::Derive(_), Part::Key) | (Task::Valid(_), _) => (Width::Whole, 0),
            _ => (Width::Half, 0),
        };
        let measures: Vec<(Width, usize)> = exercises.iter().map(measure).collect();
        let runs = measures.chunk_by(|a, b| (a.0, b.0) == (Width::Half, Width::Half));
        let rows: usize = runs.map(|run| run.len().div_ceil(2)).sum();
        let grammar = self
            .grammar_columns(part)
            .iter()
            .map(|column| column.lines().count() * 4)
            .max()
            .unwrap_or(0);
        // A frame also holds its padding and a line or two of text.
        let share = (HEIGHT.saturating_sub(grammar) / rows.max(1)).saturating_sub(18);
        let frame = |(width, levels): (Width, usize)| Frame {
            width,
            tree_height: share.max(levels * LEAST_LEVEL_HEIGHT).min(HEIGHT - 18),
        };
        measures.into_iter().map(frame).collect()
    }
}
