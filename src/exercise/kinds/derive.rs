//! `derive`: the student gets a text, and writes its leftmost derivation.

use unicode_width::UnicodeWidthStr;

use super::{Arrangement, ExerciseKind, Subject};
use crate::exercise::block::{Block, Lines, Room};
use crate::exercise::derivation::forms;
use crate::exercise::draw::{AmbiguousTexts, DrawnText, pose_all};
use crate::exercise::given::Given;
use crate::exercise::item::{Exercise, Fact, FactValue, Marking};
use crate::exercise::{MadeExercises, SheetInputs};
use crate::generate::Refusal;
use crate::source::Stop;
use crate::tree::Order;

pub const KIND: ExerciseKind = ExerciseKind {
    name: "derive",
    summary: "Give the leftmost derivation of this text",
    arrangement: Arrangement::Worked,
    subject: Subject::Syntax {
        instruction: |inputs| instruction("each text", inputs),
        make,
    },
};

/// A form is written after an arrow and a space.
const ARROW_COLUMNS: usize = 2;

fn instruction(subject: &str, inputs: &SheetInputs<'_>) -> String {
    let start = inputs.start();
    format!("Give the leftmost derivation of {subject}, starting from {start}.")
}

fn make(inputs: &SheetInputs<'_>) -> Result<MadeExercises, Refusal> {
    pose_all(inputs, AmbiguousTexts::LeftOut, pose)
}

fn pose(inputs: &SheetInputs<'_>, drawn: &DrawnText) -> Result<Exercise, Stop> {
    let text = drawn.tree.text();
    let forms = forms(&drawn.tree, Order::Leftmost)?;
    let widths = forms.iter().map(|form| ARROW_COLUMNS + form.width());
    let lines = Lines {
        widths: widths.collect(),
    };
    Ok(Exercise {
        text: text.to_owned(),
        seed: drawn.seed,
        instruction: instruction("this text", inputs),
        question: vec![Block::of_text(text)],
        given: Given::default(),
        response: vec![Block::Room(Room::Lines(lines))],
        key: vec![Block::Code(format!("  {}", forms.join("\n⇒ ")))],
        marking: Marking::ByPerson { reason: None },
        facts: vec![Fact::answer(FactValue::Steps(forms))],
    })
}
