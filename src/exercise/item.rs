//! One exercise, as a kind hands it to the formats.

use serde::{Deserialize, Serialize};

use super::Edition;
use super::block::{Block, Lines, Room};
use super::given::Given;
use super::phrase::Phrase;
use crate::tree::AbstractTree;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Exercise {
    /// The text of the grammar that it is about.
    pub text: String,
    /// The seed from which that text was generated. A typed one has none.
    pub seed: Option<u64>,
    /// What to do, for a format that asks this question alone.
    pub instruction: String,
    pub question: Vec<Block>,
    /// The declarations of its text, which stand under the question.
    #[serde(default)]
    pub given: Given,
    /// What a student gets under the question: room to answer, or a table to fill in.
    pub response: Vec<Block>,
    /// What the key has in place of the response.
    pub key: Vec<Block>,
    pub marking: Marking,
    /// The answer, and what else a program may want to know of it, in the order to write them.
    pub facts: Vec<Fact>,
}

impl Exercise {
    /// What stands under the question in `edition`.
    pub fn below(&self, edition: Edition) -> &[Block] {
        match edition {
            Edition::Questions => &self.response,
            Edition::Key => &self.key,
        }
    }

    /// The question with all the declarations that it needs.
    pub fn question_alone(&self) -> Vec<Block> {
        let question = self.question.iter().cloned();
        question.chain(self.given.alone()).collect()
    }

    /// The question with the declarations that are not at the top of its page.
    pub fn question_on_page(&self) -> Vec<Block> {
        let question = self.question.iter().cloned();
        question.chain(self.given.on_page()).collect()
    }

    /// All that `edition` shows but the declarations, from top to bottom.
    pub fn blocks(&self, edition: Edition) -> impl Iterator<Item = &Block> {
        self.question.iter().chain(self.below(edition))
    }

    /// The first tree in the question or its key.
    pub fn tree(&self) -> Option<&AbstractTree> {
        self.blocks(Edition::Key).find_map(|block| match block {
            Block::Tree(tree) => Some(tree),
            _ => None,
        })
    }

    /// The ruled lines that it is answered on, if it has any.
    pub fn lines(&self) -> Option<&Lines> {
        self.response.iter().find_map(|block| match block {
            Block::Room(Room::Lines(lines)) => Some(lines),
            _ => None,
        })
    }
}

/// How an answer can be marked.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Marking {
    /// The question is one of yes or no, and this is the right answer.
    TrueFalse(bool),
    /// An answer is right if it is one of these, letter by letter.
    ShortAnswers(Vec<String>),
    /// Each part of the answer is marked alone.
    Fields(Vec<Field>),
    /// Exactly one of these is right.
    Choices(Vec<Choice>),
    ByPerson {
        /// Why no program can mark it, if the instructor would expect that one could.
        reason: Option<String>,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Field {
    pub label: String,
    /// What a student chooses from. If there are none, the answer is typed.
    pub options: Vec<String>,
    /// An answer is right if it is one of these, letter by letter.
    pub right: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Choice {
    pub label: Phrase,
    pub is_right: bool,
    /// What a student who takes it is told.
    pub feedback: Option<Phrase>,
}

/// A named piece of the key, for programs to read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fact {
    pub name: String,
    pub value: FactValue,
}

impl Fact {
    pub fn new(name: &str, value: FactValue) -> Self {
        Self {
            name: name.to_owned(),
            value,
        }
    }

    /// The fact that every exercise has.
    pub fn answer(value: FactValue) -> Self {
        Self::new("answer", value)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FactValue {
    Block(Block),
    /// The steps of a worked answer.
    Steps(Vec<String>),
    /// Anything whose depth no text controls, as `serde` recurses on it.
    Json(serde_json::Value),
}
