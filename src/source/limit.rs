//! The stated limits on size and work, and the reasons for which work ends early.

use std::fmt;

use super::words::grouped;

const MEBIBYTE: u64 = 1 << 20;

/// The limits of `docs/limits.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    GrammarBytes,
    GrammarFiles,
    GrammarSymbols,
    Nesting,
    TextBytes,
    LexerStates,
    LexerSteps,
    Automaton,
    Chart,
    ShownChart,
    OutputSteps,
    OutputBytes,
    Depth,
    Repetitions,
    MinTokens,
    MaxTokens,
    Includes,
    PoolValues,
    Tables,
    TableSteps,
    NormalSymbols,
    Exercises,
    ListedTexts,
    EvaluationSteps,
    NumberSize,
    ValueSize,
    ListedSteps,
    ListedStepBytes,
}

/// A greatest value, and the words with which a message names it. Each [`Limit`] has one.
#[derive(Clone, Copy, Debug)]
pub struct Maximum {
    pub value: u64,
    name: &'static str,
    unit: &'static str,
}

impl Maximum {
    pub const fn new(value: u64, name: &'static str, unit: &'static str) -> Self {
        Self { value, name, unit }
    }

    /// What is said of a greater value: `past the limit on nesting: 100 levels`.
    pub fn past(self) -> String {
        let Self { value, name, unit } = self;
        format!("past the limit on {name}: {} {unit}", grouped(value))
    }
}

impl Limit {
    pub const fn maximum(self) -> Maximum {
        match self {
            Self::GrammarBytes => Maximum::new(8 * MEBIBYTE, "grammar size", "bytes"),
            Self::GrammarFiles => Maximum::new(200, "grammar files", "files"),
            Self::GrammarSymbols => Maximum::new(4_000_000, "grammar size", "symbols"),
            Self::Nesting => Maximum::new(100, "nesting", "levels"),
            Self::TextBytes => Maximum::new(64 * MEBIBYTE, "text size", "bytes"),
            Self::LexerStates => Maximum::new(40_000_000, "lexer size", "table entries"),
            Self::LexerSteps => Maximum::new(1_000_000_000, "lexer work", "steps"),
            Self::Automaton => Maximum::new(20_000_000, "LR automaton size", "entries"),
            Self::Chart => Maximum::new(40_000_000, "chart size", "entries"),
            Self::ShownChart => Maximum::new(2_000_000, "listed chart size", "items"),
            Self::OutputSteps => Maximum::new(4_000_000, "output size", "derivation steps"),
            Self::OutputBytes => Maximum::new(16 * MEBIBYTE, "output size", "bytes"),
            Self::Depth => Maximum::new(100_000, "depth", "levels"),
            Self::Repetitions => Maximum::new(1_000_000, "repetitions", "rounds"),
            Self::MinTokens => Maximum::new(5_000, "minimum tokens", "tokens"),
            Self::MaxTokens => Maximum::new(1_000_000, "maximum tokens", "tokens"),
            Self::Includes => Maximum::new(8, "included rules", "rules"),
            Self::PoolValues => Maximum::new(100_000, "pool size", "values"),
            Self::Tables => Maximum::new(60_000_000, "feasibility table size", "entries"),
            Self::TableSteps => Maximum::new(1_500_000_000, "feasibility work", "steps"),
            Self::NormalSymbols => Maximum::new(1_000_000, "normal form size", "symbols"),
            Self::ListedTexts => Maximum::new(100_000, "list size", "texts"),
            Self::EvaluationSteps => Maximum::new(1_000_000, "evaluation", "steps"),
            Self::NumberSize => Maximum::new(1_000, "the size of a number", "digits"),
            Self::ValueSize => Maximum::new(10_000, "the size of a value", "characters or items"),
            Self::ListedSteps => Maximum::new(1_000, "listed steps", "steps"),
            Self::ListedStepBytes => Maximum::new(MEBIBYTE, "listed steps", "bytes"),
            Self::Exercises => Maximum::new(100_000, "sheet size", "exercises"),
        }
    }

    pub fn value(self) -> u64 {
        self.maximum().value
    }

    pub fn check(self, amount: usize) -> Result<(), Stop> {
        if amount as u64 > self.value() {
            Err(Stop::Past(self, self.value()))
        } else {
            Ok(())
        }
    }
}

/// Why work ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Cancelled,
    /// The limit, and its value for this piece of work.
    Past(Limit, u64),
}

impl fmt::Display for Stop {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Cancelled => write!(out, "the work was cancelled"),
            Self::Past(limit, value) => {
                let in_force = Maximum {
                    value,
                    ..limit.maximum()
                };
                out.write_str(&in_force.past())
            }
        }
    }
}
