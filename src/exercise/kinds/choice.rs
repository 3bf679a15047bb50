//! `choice`: the student picks a text's value from among those that its misreadings give.

use serde_json::json;

use super::{Arrangement, ExerciseKind, Subject, shuffle};
use crate::exercise::block::{Block, letter};
use crate::exercise::draw::{Merit, Posed};
use crate::exercise::evaluated::{EvaluatedText, is_unwieldy};
use crate::exercise::item::{Choice, Fact, FactValue, Marking};
use crate::exercise::phrase::{Phrase, Style};
use crate::generate::{Dice, item_seed};
use crate::meaning::{Answer, Meaning, Misread};

pub const KIND: ExerciseKind = ExerciseKind {
    name: "choice",
    summary: "Choose the value of this text",
    arrangement: Arrangement::Compact,
    subject: Subject::Meaning {
        instruction: |meaning| instruction(meaning, "each"),
        pose,
        is_tricky: true,
    },
};

/// With one wrong option, a guess is right half of the time.
const LEAST_USUAL_WRONG_OPTIONS: usize = 2;

/// Between an option and what the key says of it. A dash would look like a minus.
const KEY_GAP: &str = "    ";

fn instruction(meaning: &Meaning, which: &str) -> String {
    let noun = meaning.classroom().noun;
    format!("Choose the value of {which} {noun}.")
}

/// One of the answers to choose from.
struct Offered {
    /// `None` stands for an error.
    answer: Option<Answer>,
    /// The misreadings that lead to it. The right answer has none.
    misreadings: Vec<Misread>,
}

fn pose(text: &EvaluatedText<'_>) -> Posed {
    let Ok(right) = &text.evaluation.outcome else {
        return Posed::Unfit("fails, so it has no value to choose".to_owned());
    };
    let mut options = options(text, right);
    let wrong = options.len() - 1;
    if wrong == 0 {
        return Posed::Unfit("has the same value under every misreading".to_owned());
    }
    let mut answers = options.iter().filter_map(|own| own.answer.as_ref());
    let merit = match answers.any(|own| is_unwieldy(&own.value)) {
        true => Merit::Unwieldy,
        false => Merit::weak_if(wrong < LEAST_USUAL_WRONG_OPTIONS),
    };
    arrange(&mut options, text);

    debug_assert!(options.iter().any(Offered::is_right));
    let right_at = options.iter().position(Offered::is_right).unwrap_or(0);
    let answer = FactValue::Json(letter(right_at).into());
    let mut exercise = text.exercise(instruction(text.meaning, "this"), answer);
    let choices: Vec<Choice> = options.iter().map(|own| own.choice(text)).collect();
    let labels = choices.iter().map(|choice| choice.label.clone());
    exercise.response = vec![Block::Options(labels.collect())];
    let lines = choices.iter().enumerate().map(key_line);
    exercise.key = vec![Block::Phrases(lines.collect())];
    let json = options.iter().zip(&choices).map(option_json).collect();
    let options = Fact::new("options", FactValue::Json(json));
    exercise.facts.push(options);
    exercise.marking = Marking::Choices(choices);
    text.offer(exercise, merit)
}

/// The right answer, and then each other one that a misreading gives, once.
fn options(text: &EvaluatedText<'_>, right: &Answer) -> Vec<Offered> {
    let mut options = vec![Offered {
        answer: Some(right.clone()),
        misreadings: Vec::new(),
    }];
    for misread in text.meaning.misreadings(&text.drawn.tree, &text.scope) {
        let answer = misread.outcome.clone().ok();
        let is_alike = |option: &&mut Offered| match (&option.answer, &answer) {
            (Some(one), Some(other)) => text.meaning.are_alike(one, other, &text.scope),
            (one, other) => one.is_none() && other.is_none(),
        };
        match options.iter_mut().find(is_alike) {
            Some(option) if option.answer == answer && !option.is_right() => {
                option.misreadings.push(misread);
            }
            Some(_) => {}
            None => options.push(Offered {
                answer,
                misreadings: vec![misread],
            }),
        }
    }
    options
}

/// Shuffles by the seed and the text. True and false alone keep one order, as fresh texts are chosen
/// to have both, which then moves the right option too.
fn arrange(options: &mut [Offered], text: &EvaluatedText<'_>) {
    if text.truth().is_some() && options.iter().all(|own| own.answer.is_some()) {
        options.sort_by_key(|own| std::cmp::Reverse(own.answer.clone().map(|own| own.value)));
        return;
    }
    let bytes = text.text().bytes().map(u64::from);
    let seed = bytes.fold(text.sheet_seed, item_seed);
    shuffle(options, &mut Dice::new(seed));
}

impl Offered {
    fn is_right(&self) -> bool {
        self.misreadings.is_empty()
    }

    fn choice(&self, text: &EvaluatedText<'_>) -> Choice {
        let label = match &self.answer {
            Some(answer) => Phrase::new(Style::Code, &answer.value),
            None => Phrase::new(Style::Words, "a run-time error"),
        };
        let feedback = self.misreadings.iter().map(|own| feedback(own, text));
        Choice {
            label,
            is_right: self.is_right(),
            feedback: feedback.reduce(|one, next| one.words(" Or: ").and(next)),
        }
    }
}

fn feedback(misread: &Misread, text: &EvaluatedText<'_>) -> Phrase {
    let sentence = Phrase::of_sentence(text.classroom().feedback(misread.misreading));
    match misread.bracketed.as_deref() {
        Some(bracketed) if bracketed != text.text().trim() => {
            let reading = Phrase::new(Style::Words, "This reads it as ").code(bracketed);
            reading.words(". ").and(sentence)
        }
        _ => sentence,
    }
}

fn key_line((at, choice): (usize, &Choice)) -> Phrase {
    let line = Phrase::new(Style::Words, &format!("{}) ", letter(at))).and(choice.label.clone());
    match &choice.feedback {
        Some(feedback) => line.words(KEY_GAP).and(feedback.clone()),
        None => line.words(KEY_GAP).then(Style::Strong, "Right."),
    }
}

fn option_json((option, choice): (&Offered, &Choice)) -> serde_json::Value {
    let misreadings = option.misreadings.iter().map(|own| own.misreading);
    json!({
        "value": option.answer.as_ref().map(|own| &own.value),
        "right": choice.is_right,
        "misreadings": Vec::from_iter(misreadings),
        "feedback": choice.feedback.as_ref().map(Phrase::plain),
    })
}
