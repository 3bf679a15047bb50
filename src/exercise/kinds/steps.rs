//! `steps`: the student gets a text, and writes out its whole evaluation.

use unicode_width::UnicodeWidthStr;

use super::{Arrangement, ExerciseKind, Subject};
use crate::exercise::block::{Block, Lines, Room};
use crate::exercise::draw::{Merit, Posed};
use crate::exercise::evaluated::{EvaluatedText, on_errors, paragraph};
use crate::exercise::item::FactValue;
use crate::exercise::phrase::{Phrase, Style};
use crate::meaning::{Meaning, Step};
use crate::tree::Shape;

pub const KIND: ExerciseKind = ExerciseKind {
    name: "steps",
    summary: "Evaluate this text step by step",
    arrangement: Arrangement::Worked,
    subject: Subject::Meaning {
        instruction: |meaning| instruction(meaning, "each", "Underline what you reduce next."),
        pose,
        is_tricky: false,
    },
};

const WHAT_A_STEP_IS: &str = "A step puts a value in the place of one name, or applies one \
    operation to values. Always take the leftmost part that is ready.";

/// A longer evaluation is more copying than thinking, so fresh texts avoid it.
const MOST_USUAL_REDUCTIONS: usize = 9;

fn instruction(meaning: &Meaning, which: &str, on_marks: &str) -> String {
    let classroom = meaning.classroom();
    let noun = classroom.noun;
    paragraph(&[
        &format!("Evaluate {which} {noun}, with a line for each step."),
        WHAT_A_STEP_IS,
        classroom.on_steps,
        on_marks,
        &on_errors(meaning, "where you have to stop"),
    ])
}

fn pose(text: &EvaluatedText<'_>) -> Posed {
    if text.evaluation.is_cut {
        return Posed::Unfit("has too many steps to list".to_owned());
    }
    let steps = &text.evaluation.steps;
    let answer = FactValue::Steps(steps.iter().map(|step| step.text.clone()).collect());
    let mut exercise = text.exercise(instruction(text.meaning, "this", ""), answer);
    exercise.response = vec![Block::Room(Room::Lines(room(text)))];
    let mut lines: Vec<Phrase> = steps.iter().map(line).collect();
    // An error that is found before the first step is marked in the text itself.
    if text.reductions() == 0
        && let Some(marked) = text.error_marked()
    {
        lines = vec![marked];
    }
    lines.extend(text.error_in_words());
    exercise.key = vec![Block::Phrases(lines)];
    let is_long = text.reductions() > MOST_USUAL_REDUCTIONS;
    text.offer(exercise, Merit::weak_if(text.is_trifle() || is_long))
}

/// No arrow stands before it, as that is a connective in logic.
fn line(step: &Step) -> Phrase {
    let mut line = Phrase::with_mark(&step.text, step.reduced.clone().unwrap_or_default());
    for (at, skipped) in step.skipped.iter().enumerate() {
        let lead = if at == 0 { "     skips " } else { " and " };
        let skipped = step.text[skipped.clone()].trim();
        line = line.then(Style::Aside, lead).code(skipped);
    }
    line
}

/// A text that is cut short, by an error or a short circuit, gets at least the lines that its
/// operators and names could take. So the room tells no more than the text does.
fn room(text: &EvaluatedText<'_>) -> Lines {
    let tree = &text.evaluation.tree;
    let may_take_step = |node: &usize| {
        let is_leaf = tree.after(*node) == node + 1;
        let label = tree.label(*node);
        match is_leaf {
            true => text.scope.value(&label).is_some(),
            false => label != "(□)",
        }
    };
    let by_its_looks = (0..tree.size()).filter(may_take_step).count();
    let steps = text.evaluation.steps.iter().skip(1);
    let mut widths: Vec<usize> = steps.map(|step| step.text.width()).collect();
    let longest_line = text.text().lines().map(str::width).max();
    widths.resize(widths.len().max(by_its_looks), longest_line.unwrap_or(1));
    Lines { widths }
}
