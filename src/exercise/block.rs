//! The blocks that questions and keys are made of. Every format renders all of them.

use serde::{Deserialize, Serialize};

use super::phrase::Phrase;
use crate::tree::AbstractTree;

/// Spare lines leave room for a slip, and keep the room from telling the exact number of steps.
const SPARE_LINES: usize = 2;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Block {
    /// Sentences of our own.
    Text(String),
    /// Lines in which every space counts, such as a text of the grammar.
    Code(String),
    /// Each on a line of its own.
    Phrases(Vec<Phrase>),
    /// Answers to choose one of, each after its [`letter`].
    Options(Vec<Phrase>),
    Tree(AbstractTree),
    Table(TableBlock),
    /// Where a student answers on paper. A format that is not printed leaves it out.
    Room(Room),
}

impl Block {
    /// A text of the grammar. An empty one could not be seen, so it is named.
    pub fn of_text(text: &str) -> Self {
        if text.is_empty() {
            Self::Text("(the empty text)".to_owned())
        } else {
            Self::Code(text.to_owned())
        }
    }
}

/// What the option at this index is called.
pub fn letter(at: usize) -> String {
    let letter = ('a'..='z').nth(at);
    letter.map_or_else(|| (at + 1).to_string(), String::from)
}

/// A grid with a row of headings. Its cells are code, and an empty one can be filled in.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TableBlock {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl TableBlock {
    pub fn columns(&self) -> usize {
        let lengths = self.rows.iter().map(Vec::len);
        lengths.fold(self.header.len(), usize::max)
    }

    /// The header and then each row, all filled up with empty cells to one length.
    pub fn grid(&self) -> Vec<Vec<&str>> {
        let columns = self.columns();
        let mut grid = Vec::new();
        for row in std::iter::once(&self.header).chain(&self.rows) {
            let mut cells: Vec<&str> = row.iter().map(String::as_str).collect();
            cells.resize(columns, "");
            grid.push(cells);
        }
        grid
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Room {
    Lines(Lines),
    /// A box to tick beside each of these words.
    Boxes(Vec<String>),
    /// A short line to write on after each of these words.
    Blanks(Vec<String>),
    /// Space for a tree of this size.
    Drawing {
        levels: usize,
        leaves: usize,
    },
}

/// Ruled lines for an answer. How many there are depends on how long a format's lines are.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lines {
    /// The columns that each line of the right answer takes.
    pub widths: Vec<usize>,
}

impl Lines {
    /// How many lines to rule, if each holds `line_columns` characters.
    pub fn count(&self, line_columns: usize) -> usize {
        let wrapped = self.widths.iter().map(|width| width.div_ceil(line_columns));
        let needed: usize = wrapped.sum();
        (needed + SPARE_LINES).next_multiple_of(SPARE_LINES)
    }
}
