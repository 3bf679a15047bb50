//! `parse-tree`: the student gets a text, and draws its tree with a node for each rule.

use super::tree::drawing;
use super::{Arrangement, ExerciseKind, Subject};
use crate::exercise::draw::{AmbiguousTexts, DrawnText, pose_all};
use crate::exercise::item::Exercise;
use crate::exercise::{MadeExercises, SheetInputs};
use crate::generate::Refusal;
use crate::source::Stop;
use crate::tree::AbstractTree;

pub const KIND: ExerciseKind = ExerciseKind {
    name: "parse-tree",
    summary: "Draw the parse tree of this text",
    arrangement: Arrangement::Spread,
    subject: Subject::Syntax {
        instruction: |inputs| instruction("each text", inputs),
        make,
    },
};

fn instruction(subject: &str, inputs: &SheetInputs<'_>) -> String {
    let start = inputs.start();
    format!("Draw the parse tree of {subject}, with {start} at its root.")
}

fn make(inputs: &SheetInputs<'_>) -> Result<MadeExercises, Refusal> {
    pose_all(inputs, AmbiguousTexts::LeftOut, pose)
}

fn pose(inputs: &SheetInputs<'_>, drawn: &DrawnText) -> Result<Exercise, Stop> {
    let tree = AbstractTree::with_every_rule(&drawn.tree);
    Ok(drawing(drawn, instruction("this text", inputs), tree))
}
