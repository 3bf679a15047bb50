//! `tree`: the student gets a text, and draws its abstract tree.

use super::{Arrangement, ExerciseKind, Subject};
use crate::exercise::block::Block;
use crate::exercise::draw::{AmbiguousTexts, DrawnText, pose_all};
use crate::exercise::given::Given;
use crate::exercise::item::{Exercise, Fact, FactValue, Marking};
use crate::exercise::{MadeExercises, SheetInputs};
use crate::generate::Refusal;
use crate::source::Stop;
use crate::tree::AbstractTree;

pub const KIND: ExerciseKind = ExerciseKind {
    name: "tree",
    summary: "Draw the abstract tree of this text",
    arrangement: Arrangement::Spread,
    subject: Subject::Syntax {
        instruction: |_| format!("Draw the tree of each text. {HOW_TO_DRAW}"),
        make,
    },
};

pub(super) const HOW_TO_DRAW: &str =
    "A node shows its own symbols, brackets too, with a box for each child.";

fn make(inputs: &SheetInputs<'_>) -> Result<MadeExercises, Refusal> {
    pose_all(inputs, AmbiguousTexts::LeftOut, pose)
}

fn pose(inputs: &SheetInputs<'_>, drawn: &DrawnText) -> Result<Exercise, Stop> {
    let instruction = format!("Draw the tree of this text. {HOW_TO_DRAW}");
    Ok(drawing(
        drawn,
        instruction,
        inputs.abstraction.apply(&drawn.tree),
    ))
}

/// The exercise that shows a text, and has `tree` for its key.
pub(super) fn drawing(drawn: &DrawnText, instruction: String, tree: AbstractTree) -> Exercise {
    let text = drawn.tree.text();
    let tree = Block::Tree(tree);
    Exercise {
        text: text.to_owned(),
        seed: drawn.seed,
        instruction,
        question: vec![Block::of_text(text)],
        given: Given::default(),
        response: Vec::new(),
        key: vec![tree.clone()],
        marking: Marking::ByPerson { reason: None },
        facts: vec![Fact::answer(FactValue::Block(tree))],
    }
}
