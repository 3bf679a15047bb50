//! The first exercise of a sheet and its key in characters, to be looked at before it is written.

use super::Sheet;
use super::block::{Block, Room};
use super::formats::plain;
use crate::tree::outline;

pub struct Excerpt {
    pub question: Passage,
    pub key: Passage,
}

/// Some blocks, in two ways that differ only if there is a tree among them.
pub struct Passage {
    /// Trees are drawn from the top down, as on paper.
    pub wide: String,
    /// Trees are outlines.
    pub narrow: String,
}

impl Sheet {
    pub fn excerpt(&self) -> Option<Excerpt> {
        let first = self.exercises().next()?;
        Some(Excerpt {
            question: Passage::of(first.question_alone().iter().chain(&first.response)),
            key: Passage::of(&first.key),
        })
    }
}

impl Passage {
    fn of<'a>(blocks: impl IntoIterator<Item = &'a Block>) -> Self {
        let mut wide = Vec::new();
        let mut narrow = Vec::new();
        for block in blocks {
            let text = match block {
                Block::Text(text) | Block::Code(text) => text.clone(),
                Block::Phrases(phrases) => plain::phrases(phrases),
                Block::Options(options) => plain::options(options),
                Block::Tree(tree) => plain::tree(tree),
                Block::Table(table) => plain::table(table),
                Block::Room(Room::Boxes(words)) => format!("☐ {}", words.join("  ☐ ")),
                Block::Room(Room::Blanks(labels)) => format!("{}: ____", labels.join(": ____  ")),
                Block::Room(Room::Lines(_) | Room::Drawing { .. }) => continue,
            };
            narrow.push(match block {
                Block::Tree(tree) => outline(tree).to_string().trim_end().to_owned(),
                _ => text.clone(),
            });
            wide.push(text);
        }
        Self {
            wide: wide.join("\n"),
            narrow: narrow.join("\n"),
        }
    }
}
