//! `derive`: the student gets a text, and writes its leftmost derivation.

use unicode_width::UnicodeWidthStr;

use super::{Arrangement, ExerciseKind};
use crate::exercise::block::{Block, Lines, Room};
use crate::exercise::derivation::leftmost;
use crate::exercise::draw::{AmbiguousTexts, Sample, draw};
use crate::exercise::item::{Exercise, Fact, FactValue, Marking};
use crate::exercise::{Made, Setting};
use crate::generate::Refusal;
use crate::source::Stop;

pub const KIND: ExerciseKind = ExerciseKind {
    name: "derive",
    summary: "Give the leftmost derivation of this text",
    arrangement: Arrangement::Worked,
    instruction: |setting| instruction("each text", setting),
    make,
};

/// A form is written after an arrow and a space.
const ARROW_COLUMNS: usize = 2;

fn instruction(subject: &str, setting: &Setting<'_>) -> String {
    let start = setting.start();
    format!("Give the leftmost derivation of {subject}, starting from {start}.")
}

fn make(setting: &Setting<'_>) -> Result<Made, Refusal> {
    draw(setting, AmbiguousTexts::LeftOut, pose)?.finish(setting)
}

fn pose(setting: &Setting<'_>, sample: &Sample) -> Result<Exercise, Stop> {
    let text = sample.tree.text();
    let forms = leftmost(&sample.tree)?;
    let widths = forms.iter().map(|form| ARROW_COLUMNS + form.width());
    let lines = Lines {
        widths: widths.collect(),
    };
    Ok(Exercise {
        text: text.to_owned(),
        seed: sample.seed,
        instruction: instruction("this text", setting),
        question: vec![Block::of_text(text)],
        response: vec![Block::Room(Room::Lines(lines))],
        key: vec![Block::Code(format!("  {}", forms.join("\n⇒ ")))],
        marking: Marking::ByPerson { reason: None },
        facts: vec![Fact::answer(FactValue::Steps(forms))],
    })
}
