//! The kinds of exercise. Each is a file with one [`ExerciseKind`], which [`KINDS`] lists.

mod derive;
mod parse_tree;
mod text;
mod tree;
mod valid;

use clap::builder::PossibleValue;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{MadeExercises, SheetInputs};
use crate::generate::Refusal;

/// Flags, help and the workbench offer these, in this order. The first is the default.
const KINDS: &[ExerciseKind] = &[
    tree::KIND,
    parse_tree::KIND,
    text::KIND,
    derive::KIND,
    valid::KIND,
];

/// All that the rest of the program knows of a kind of exercise.
#[derive(Clone, Copy, Debug)]
pub struct ExerciseKind {
    name: &'static str,
    summary: &'static str,
    pub(super) arrangement: Arrangement,
    /// What to do with all the exercises of a page.
    pub(super) instruction: fn(&SheetInputs<'_>) -> String,
    /// Makes all the exercises of an order.
    pub(super) make: fn(&SheetInputs<'_>) -> Result<MadeExercises, Refusal>,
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
