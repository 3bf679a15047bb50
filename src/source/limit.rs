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
}

/// A limit's value, and the words with which a message names it.
struct LimitFacts {
    value: u64,
    name: &'static str,
    unit: &'static str,
}

impl Limit {
    fn facts(self) -> LimitFacts {
        let facts = |value, name, unit| LimitFacts { value, name, unit };
        match self {
            Self::GrammarBytes => facts(8 * MEBIBYTE, "grammar size", "bytes"),
            Self::GrammarFiles => facts(200, "grammar files", "files"),
            Self::GrammarSymbols => facts(4_000_000, "grammar size", "symbols"),
            Self::Nesting => facts(100, "nesting", "levels"),
            Self::TextBytes => facts(64 * MEBIBYTE, "text size", "bytes"),
            Self::LexerStates => facts(40_000_000, "lexer size", "table entries"),
            Self::LexerSteps => facts(1_000_000_000, "lexer work", "steps"),
            Self::Automaton => facts(20_000_000, "LR automaton size", "entries"),
            Self::Chart => facts(40_000_000, "chart size", "entries"),
            Self::ShownChart => facts(2_000_000, "listed chart size", "items"),
            Self::OutputSteps => facts(4_000_000, "output size", "derivation steps"),
            Self::OutputBytes => facts(16 * MEBIBYTE, "output size", "bytes"),
            Self::Depth => facts(100_000, "depth", "levels"),
            Self::Repetitions => facts(1_000_000, "repetitions", "rounds"),
            Self::MinTokens => facts(5_000, "minimum tokens", "tokens"),
            Self::MaxTokens => facts(1_000_000, "maximum tokens", "tokens"),
            Self::Includes => facts(8, "included rules", "rules"),
            Self::PoolValues => facts(100_000, "pool size", "values"),
            Self::Tables => facts(60_000_000, "feasibility table size", "entries"),
            Self::TableSteps => facts(1_500_000_000, "feasibility work", "steps"),
            Self::NormalSymbols => facts(1_000_000, "normal form size", "symbols"),
            Self::ListedTexts => facts(100_000, "list size", "texts"),
            Self::Exercises => facts(100_000, "sheet size", "exercises"),
        }
    }

    pub fn value(self) -> u64 {
        self.facts().value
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
                let LimitFacts { name, unit, .. } = limit.facts();
                write!(out, "past the limit on {name}: {} {unit}", grouped(value))
            }
        }
    }
}
