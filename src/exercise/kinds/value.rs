//! `value`: the student gets a text, and gives its type and its value.

use super::{Arrangement, ExerciseKind, Subject};
use crate::exercise::block::{Block, Room};
use crate::exercise::draw::{Merit, Posed};
use crate::exercise::evaluated::{EvaluatedText, errors, has_types, on_errors, paragraph};
use crate::exercise::item::{FactValue, Field, Marking};
use crate::exercise::phrase::{Phrase, Style};
use crate::meaning::{Answer, Meaning};
use crate::source::words::listed;

pub const KIND: ExerciseKind = ExerciseKind {
    name: "value",
    summary: "Give the type and the value of this text",
    arrangement: Arrangement::Compact,
    subject: Subject::Meaning {
        instruction: page_instruction,
        pose,
        is_tricky: false,
    },
};

const TYPE: &str = "Type";
const VALUE: &str = "Value";
/// What a student types in place of a value.
const ERROR: &str = "error";

fn task(meaning: &Meaning, which: &str) -> String {
    let noun = meaning.classroom().noun;
    match has_types(meaning) {
        true => format!("Give the type and the value of {which} {noun}."),
        false => format!("Give the value of {which} {noun}."),
    }
}

fn page_instruction(meaning: &Meaning) -> String {
    let types = match has_types(meaning) {
        true => format!("The types include {}.", listed(meaning.types(), "and")),
        false => String::new(),
    };
    paragraph(&[
        &task(meaning, "each"),
        &types,
        meaning.classroom().on_values,
        &on_errors(meaning, "and underline the part that fails"),
    ])
}

fn single_instruction(meaning: &Meaning) -> String {
    let on_errors = match errors(meaning) {
        [_, _, ..] => format!(
            "If the evaluation fails, choose the kind of error for its type, and write “{ERROR}” for \
             its value."
        ),
        _ => on_errors(meaning, "instead"),
    };
    let on_values = meaning.classroom().on_values;
    paragraph(&[&task(meaning, "this"), on_values, &on_errors])
}

fn pose(text: &EvaluatedText<'_>) -> Posed {
    let answer = match &text.evaluation.outcome {
        Ok(answer) => &answer.value,
        Err(fault) => fault.kind.in_words(),
    };
    let answer = FactValue::Json(answer.into());
    let mut exercise = text.exercise(single_instruction(text.meaning), answer);
    let labels = match has_types(text.meaning) {
        true => vec![TYPE.to_owned(), VALUE.to_owned()],
        false => vec![VALUE.to_owned()],
    };
    exercise.response = vec![Block::Room(Room::Blanks(labels))];
    let key = match &text.evaluation.outcome {
        Ok(answer) => vec![answer_in_words(text.meaning, answer)],
        Err(_) => Vec::from_iter(text.error_marked().into_iter().chain(text.error_in_words())),
    };
    exercise.key = vec![Block::Phrases(key)];
    exercise.marking = marking(text);
    text.offer(exercise, Merit::weak_if(text.is_trifle()))
}

fn answer_in_words(meaning: &Meaning, answer: &Answer) -> Phrase {
    let type_name = match has_types(meaning) {
        true => Phrase::new(Style::Words, &format!("{TYPE}: "))
            .code(&answer.type_name)
            .words("    "),
        false => Phrase::default(),
    };
    type_name.words(&format!("{VALUE}: ")).code(&answer.value)
}

fn marking(text: &EvaluatedText<'_>) -> Marking {
    let value = text.value.as_ref();
    let mut values = value.map_or_else(Vec::new, |own| text.meaning.spellings(own));
    let right_type = match &text.evaluation.outcome {
        Ok(answer) => answer.type_name.as_str(),
        Err(fault) => {
            values.extend([ERROR, "Error", fault.kind.in_words()].map(str::to_owned));
            fault.kind.in_words()
        }
    };
    if !has_types(text.meaning) {
        return Marking::ShortAnswers(values);
    }
    let mut options: Vec<&str> = text.meaning.types().collect();
    options.extend(errors(text.meaning).iter().map(|kind| kind.in_words()));
    // A declaration can bring a type of its own.
    if !options.contains(&right_type) {
        options.push(right_type);
    }
    Marking::Fields(vec![
        Field {
            label: TYPE.to_owned(),
            options: options.into_iter().map(str::to_owned).collect(),
            right: vec![right_type.to_owned()],
        },
        Field {
            label: VALUE.to_owned(),
            options: Vec::new(),
            right: values,
        },
    ])
}
