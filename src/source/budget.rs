//! What ends long work early: a caller's cancellation, or a stated limit.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::words::grouped;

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

impl Limit {
    fn facts(self) -> (u64, &'static str, &'static str) {
        match self {
            Self::GrammarBytes => (8 << 20, "grammar size", "bytes"),
            Self::GrammarFiles => (200, "grammar files", "files"),
            Self::GrammarSymbols => (4_000_000, "grammar size", "symbols"),
            Self::Nesting => (100, "nesting", "levels"),
            Self::TextBytes => (64 << 20, "text size", "bytes"),
            Self::LexerStates => (40_000_000, "lexer size", "table entries"),
            Self::LexerSteps => (1_000_000_000, "lexer work", "steps"),
            Self::Chart => (40_000_000, "chart size", "entries"),
            Self::ShownChart => (2_000_000, "listed chart size", "items"),
            Self::OutputSteps => (4_000_000, "output size", "derivation steps"),
            Self::OutputBytes => (16 << 20, "output size", "bytes"),
            Self::Depth => (100_000, "depth", "levels"),
            Self::Repetitions => (1_000_000, "repetitions", "rounds"),
            Self::MinTokens => (5_000, "minimum tokens", "tokens"),
            Self::MaxTokens => (1_000_000, "maximum tokens", "tokens"),
            Self::Includes => (8, "included rules", "rules"),
            Self::PoolValues => (100_000, "pool size", "values"),
            Self::Tables => (60_000_000, "feasibility table size", "entries"),
            Self::TableSteps => (1_500_000_000, "feasibility work", "steps"),
            Self::NormalSymbols => (1_000_000, "normal form size", "symbols"),
            Self::ListedTexts => (100_000, "list size", "texts"),
            Self::Exercises => (100_000, "sheet size", "exercises"),
        }
    }

    pub fn value(self) -> u64 {
        self.facts().0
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
                let (_, name, unit) = limit.facts();
                write!(out, "past the limit on {name}: {} {unit}", grouped(value))
            }
        }
    }
}

/// A handle on one piece of work. Its clones share the cancellation.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    cancelled: Arc<AtomicBool>,
    halvings: u32,
}

impl Budget {
    /// A budget with an eighth of each limit on memory and work, for jobs that run side by side.
    #[cfg(any(test, feature = "server"))]
    pub fn reduced() -> Self {
        Self {
            halvings: 3,
            ..Self::default()
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn poll(&self) -> Result<(), Stop> {
        if self.cancelled.load(Ordering::Relaxed) {
            Err(Stop::Cancelled)
        } else {
            Ok(())
        }
    }

    /// Polls, and holds `amount` against this budget's share of `limit`.
    pub fn check(&self, limit: Limit, amount: usize) -> Result<(), Stop> {
        let share = limit.value() >> self.halvings;
        if amount as u64 > share {
            Err(Stop::Past(limit, share))
        } else {
            self.poll()
        }
    }
}
