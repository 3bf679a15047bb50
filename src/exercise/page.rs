//! How a student's exercises share a printed page, in millimetres. HTML and LaTeX follow the same plan.

use super::{Edition, Exercise, Sheet, Task, derivation};
use crate::tree::{AbstractTree, Layout};

/// What is left of a letter or A4 page under the heading.
const HEIGHT: usize = 215;
/// A tree is shrunk to fit, but no further than this, as its labels must stay legible.
const LEAST_LEVEL_HEIGHT: usize = 6;
const MOST_COLUMNS_IN_HALF: usize = 58;
/// A longer grammar is set in two columns.
const MOST_LINES_IN_ONE_COLUMN: usize = 12;
/// The distance between the lines that a student writes on, as on ruled paper.
pub const ANSWER_LINE_HEIGHT: usize = 7;
/// How many handwritten characters, of about 2.5 mm each, fit on a line of either width.
const HANDWRITTEN_COLUMNS_IN_HALF: usize = 30;
const HANDWRITTEN_COLUMNS_IN_WHOLE: usize = 64;
/// Frames that stand side by side cannot run onto the next page, so they take half a page at most.
const MOST_ANSWER_LINES_IN_HALF: usize = HEIGHT / 2 / ANSWER_LINE_HEIGHT;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Half,
    Whole,
}

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub width: Width,
    pub tree_height: usize,
    /// How many lines are ruled for the answer.
    pub answer_lines: usize,
}

/// What an exercise needs, before the page is shared out.
struct Need {
    width: Width,
    tree_levels: usize,
    answer_lines: usize,
}

impl Need {
    fn of(exercise: &Exercise, part: Edition) -> Self {
        match (&exercise.task, part) {
            (Task::Tree(tree), Edition::Key) | (Task::Text(tree, _), _) => Self::to_show(tree),
            (Task::Derive(forms), Edition::Questions) => Self::to_write(forms),
            (Task::Derive(_), Edition::Key) | (Task::Valid(_), _) => Self::only(Width::Whole),
            (Task::Tree(_), Edition::Questions) => Self::only(Width::Half),
        }
    }

    fn only(width: Width) -> Self {
        Self {
            width,
            tree_levels: 0,
            answer_lines: 0,
        }
    }

    fn to_show(tree: &AbstractTree) -> Self {
        let layout = Layout::new(tree, 3);
        let width = if layout.columns > MOST_COLUMNS_IN_HALF {
            Width::Whole
        } else {
            Width::Half
        };
        Self {
            tree_levels: layout.levels,
            ..Self::only(width)
        }
    }

    fn to_write(forms: &[String]) -> Self {
        let is_narrow = forms
            .iter()
            .all(|form| derivation::columns(form) <= HANDWRITTEN_COLUMNS_IN_HALF);
        let answer_lines = derivation::room(forms, HANDWRITTEN_COLUMNS_IN_WHOLE);
        let width = if is_narrow && answer_lines <= MOST_ANSWER_LINES_IN_HALF {
            Width::Half
        } else {
            Width::Whole
        };
        Self {
            answer_lines,
            ..Self::only(width)
        }
    }
}

impl Sheet {
    /// The grammar's lines in one or two columns. The key has none.
    pub(super) fn grammar_columns(&self, part: Edition) -> Vec<String> {
        let lines: Vec<&str> = self
            .grammar
            .iter()
            .filter(|_| part == Edition::Questions)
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

    pub(super) fn frames(&self, exercises: &[Exercise], part: Edition) -> Vec<Frame> {
        let needs: Vec<Need> = exercises
            .iter()
            .map(|exercise| Need::of(exercise, part))
            .collect();
        let runs = needs.chunk_by(|a, b| a.width == Width::Half && b.width == Width::Half);
        let rows: usize = runs.map(|run| run.len().div_ceil(2)).sum();
        let grammar = self
            .grammar_columns(part)
            .iter()
            .map(|column| column.lines().count() * 4)
            .max()
            .unwrap_or(0);
        // A frame also holds its padding and a line or two of text.
        let share = (HEIGHT.saturating_sub(grammar) / rows.max(1)).saturating_sub(18);
        let frame = |need: Need| Frame {
            width: need.width,
            tree_height: share
                .max(need.tree_levels * LEAST_LEVEL_HEIGHT)
                .min(HEIGHT - 18),
            answer_lines: need.answer_lines,
        };
        needs.into_iter().map(frame).collect()
    }
}
