//! The kinds of exercise. Each is a file with one [`ExerciseKind`], which [`KINDS`] lists.

mod choice;
mod derive;
mod parse_tree;
mod steps;
mod text;
mod tree;
mod typed_tree;
mod valid;
mod value;

use clap::builder::PossibleValue;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::evaluated::{self, PoseEvaluated};
use super::{MadeExercises, SheetInputs};
use crate::generate::{Constraints, Dice, Refusal};
use crate::meaning::Meaning;
use crate::source::Diagnostic;

/// Flags, help and the workbench offer these, in this order. The first is the default.
const KINDS: &[ExerciseKind] = &[
    tree::KIND,
    parse_tree::KIND,
    text::KIND,
    derive::KIND,
    valid::KIND,
    value::KIND,
    steps::KIND,
    typed_tree::KIND,
    choice::KIND,
];

/// All that the rest of the program knows of a kind of exercise.
#[derive(Clone, Copy, Debug)]
pub struct ExerciseKind {
    name: &'static str,
    summary: &'static str,
    pub(super) arrangement: Arrangement,
    subject: Subject,
}

/// What a kind asks about. Its `instruction` says what to do with all the exercises of a page.
#[derive(Clone, Copy, Debug)]
enum Subject {
    Syntax {
        instruction: fn(&SheetInputs<'_>) -> String,
        /// Makes all the exercises of an order.
        make: fn(&SheetInputs<'_>) -> Result<MadeExercises, Refusal>,
    },
    Meaning {
        instruction: fn(&Meaning) -> String,
        pose: PoseEvaluated,
        /// Whether a text must have another value under some misreading.
        is_tricky: bool,
    },
}

/// How the exercises of a kind share a printed page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrangement {
    /// Two to a row where they fit, and spread over the page, which leaves room to draw.
    Spread,
    /// One to a row and close together, for answers that take no room.
    Compact,
    /// Spread, with keys of many steps: they are in small type, and may run onto the next page.
    Worked,
}

impl ExerciseKind {
    pub fn all() -> &'static [Self] {
        KINDS
    }

    /// The word for it in flags and files.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it asks, in a line for a list of kinds.
    pub fn summary(self) -> &'static str {
        self.summary
    }

    pub fn needs_meaning(self) -> bool {
        matches!(self.subject, Subject::Meaning { .. })
    }

    /// Adds what it needs of fresh texts, in a grammar that has a meaning.
    pub fn constrain(self, constraints: &mut Constraints) -> Result<(), Diagnostic> {
        let is_tricky = matches!(
            self.subject,
            Subject::Meaning {
                is_tricky: true,
                ..
            }
        );
        if is_tricky && constraints.fails.is_some() {
            let message = format!("`{}` needs texts that have a value", self.name);
            let error = Diagnostic::error(message).help("leave out `--fails`, or choose `value`");
            return Err(error.advice("do not ask for an error, or choose another kind"));
        }
        constraints.tricky |= is_tricky && !constraints.syntax_only;
        Ok(())
    }

    /// The instruction for a page, and all the exercises of an order.
    pub(super) fn make(self, inputs: &SheetInputs<'_>) -> Result<(String, MadeExercises), Refusal> {
        Ok(match self.subject {
            Subject::Syntax { instruction, make } => (instruction(inputs), make(inputs)?),
            Subject::Meaning {
                instruction, pose, ..
            } => {
                let meaning = evaluated::meaning(inputs)?;
                (
                    instruction(meaning),
                    evaluated::make(inputs, meaning, pose)?,
                )
            }
        })
    }
}

/// Fisher and Yates's shuffle.
fn shuffle<T>(items: &mut [T], dice: &mut Dice) {
    for at in 1..items.len() {
        items.swap(at, dice.index(at + 1));
    }
}

impl Default for ExerciseKind {
    fn default() -> Self {
        KINDS[0]
    }
}

impl PartialEq for ExerciseKind {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for ExerciseKind {}

impl clap::ValueEnum for ExerciseKind {
    fn value_variants<'a>() -> &'a [Self] {
        KINDS
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name).help(self.summary))
    }
}

impl Serialize for ExerciseKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name)
    }
}

impl<'de> Deserialize<'de> for ExerciseKind {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        match KINDS.iter().find(|kind| kind.name == name) {
            Some(kind) => Ok(*kind),
            None => Err(de::Error::custom(format!(
                "`{name}` is not a kind of exercise"
            ))),
        }
    }
}
