//! `text`: the student gets an abstract tree, and writes its text.

use super::{Arrangement, ExerciseKind, Subject};
use crate::exercise::block::Block;
use crate::exercise::draw::{AmbiguousTexts, DrawnText, pose_all};
use crate::exercise::given::Given;
use crate::exercise::item::{Exercise, Fact, FactValue, Marking};
use crate::exercise::spelling::{SpaceRule, SpacedText, spellings};
use crate::exercise::{MadeExercises, SheetInputs};
use crate::generate::Refusal;
use crate::source::Stop;

pub const KIND: ExerciseKind = ExerciseKind {
    name: "text",
    summary: "Write the text of this tree",
    arrangement: Arrangement::Spread,
    subject: Subject::Syntax {
        instruction: |_| format!("Write the text of each tree. {HOW_TO_READ}"),
        make,
    },
};

const HOW_TO_READ: &str = "Each box stands for a child, and spaces are not shown.";

/// A tree has one text, however many other trees that text may have.
fn make(inputs: &SheetInputs<'_>) -> Result<MadeExercises, Refusal> {
    pose_all(inputs, AmbiguousTexts::Allowed, pose)
}

fn pose(inputs: &SheetInputs<'_>, drawn: &DrawnText) -> Result<Exercise, Stop> {
    let text = drawn.tree.text();
    let tree = inputs.abstraction.apply(&drawn.tree);
    let spellings = spellings(inputs, &tree)?;
    Ok(Exercise {
        text: text.to_owned(),
        seed: drawn.seed,
        instruction: single_instruction(&spellings),
        question: vec![Block::Tree(tree.clone())],
        given: Given::default(),
        response: Vec::new(),
        key: vec![Block::of_text(text)],
        marking: marking(text, spellings),
        facts: vec![
            Fact::answer(FactValue::Json(text.into())),
            Fact::new("tree", FactValue::Block(Block::Tree(tree))),
        ],
    })
}

/// A question that stands alone is marked by a program, which compares the spaces too.
fn single_instruction(spellings: &[SpacedText]) -> String {
    let spacing = match spellings.first().map(|spelling| spelling.gaps) {
        Some(SpaceRule::None) => " Leave out all spaces.",
        Some(SpaceRule::Everywhere) => " Put one space between any two symbols.",
        None => "",
    };
    format!("Write the text of this tree. {HOW_TO_READ}{spacing}")
}

/// Each spelling is right, and so is the text as it was generated.
fn marking(text: &str, spellings: Vec<SpacedText>) -> Marking {
    let mut answers: Vec<String> = spellings.into_iter().map(|own| own.text).collect();
    if answers.iter().all(String::is_empty) {
        return Marking::ByPerson {
            reason: Some("no simple rule settles the spacing".to_owned()),
        };
    }
    answers.push(text.trim().to_owned());
    answers.sort();
    answers.dedup();
    Marking::ShortAnswers(answers)
}
