//! What a sheet says, whatever its format.

use super::{Edition, Exercise, ExerciseKind, Sheet, Task};
use crate::grammar::Grammar;
use crate::tree::{AbstractTree, BoxDrawing, Layout, outline};

/// A piece of a question or an answer.
pub enum Block<'a> {
    Code(String),
    Tree(&'a AbstractTree),
    Prose(String),
}

impl Exercise {
    pub(super) fn question(&self) -> Block<'_> {
        match &self.task {
            Task::Text(tree, _) => Block::Tree(tree),
            _ if self.text.is_empty() => Block::Prose("(the empty text)".to_owned()),
            _ => Block::Code(self.text.to_string()),
        }
    }

    pub(super) fn answer(&self) -> Block<'_> {
        match &self.task {
            Task::Tree(tree) => Block::Tree(tree),
            Task::Text(..) if self.text.is_empty() => Block::Prose("(the empty text)".to_owned()),
            Task::Text(..) => Block::Code(self.text.to_string()),
            Task::Derive(forms) => Block::Code(format!("  {}", forms.join("\n⇒ "))),
            Task::Valid(None) => Block::Prose("Yes.".to_owned()),
            Task::Valid(Some((rejection, _))) => {
                let line = if self.text.contains('\n') {
                    format!("line {}, ", rejection.fault().line)
                } else {
                    String::new()
                };
                Block::Prose(format!(
                    "No. At {line}column {}: {}.",
                    rejection.fault().column,
                    rejection.diagnostic().summary()
                ))
            }
        }
    }
}

impl Sheet {
    pub(super) fn heading(&self, part: Edition) -> String {
        self.order.title.clone()
            + if part == Edition::Key {
                ": answer key"
            } else {
                ""
            }
    }

    pub(super) fn instruction(&self) -> String {
        let start = &self.start;
        match self.order.kind {
            ExerciseKind::Tree => {
                "Draw the tree of each text. A node shows its own symbols, brackets too, with a box for each child."
                    .to_owned()
            }
            ExerciseKind::Text => {
                "Write the text of each tree. Each box stands for a child, and spaces are not shown.".to_owned()
            }
            ExerciseKind::Derive => format!("Give the leftmost derivation of each text, starting from {start}."),
            ExerciseKind::Valid => format!("Is each text a valid {start}? If it is not, mark where it goes wrong."),
        }
    }
}

/// The grammar without its comments, if it fits on a page beside the exercises.
pub fn printed_grammar(grammar: &Grammar) -> Option<String> {
    /// In two columns of small type, this many lines take a quarter of a page.
    const MOST_LINES: usize = 36;
    crate::notation::listing(grammar, MOST_LINES)
}

/// A tree in plain text: top-down if that is narrow enough to read, else as an outline.
pub fn drawn(tree: &AbstractTree) -> String {
    let text = if Layout::new(tree, 2).columns <= 100 {
        BoxDrawing::new(tree).to_text(tree)
    } else {
        outline(tree).to_string()
    };
    text.trim_end().to_owned()
}
