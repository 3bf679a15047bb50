//! Skipped text, in a grammar that has no lexer, but has lexemes or rules to skip.
//!
//! The recognizer reads such a grammar with nothing skipped. Instead, each terminal and lexeme of a
//! phrase is wrapped in a *hidden* nonterminal that takes the gap before it. So
//! `decl = "new" name` becomes:
//!
//! ```text
//! decl  → new' name'
//! new'  → "new" | gap "new"
//! name' → edge name edge | gap name edge
//! edge  → ε                                  but not within a word
//! ```
//!
//! A gap is a hidden terminal that is never empty, and `edge` has a [`Condition`]. All that is
//! hidden is numbered after what is written, and each written production keeps its number and its
//! symbols' places. So a derivation without its hidden steps is one of the grammar as written.

mod hide;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use super::input::Input;
use crate::grammar::{
    Cfg, CharSet, NonterminalId, RuleId, Step, Symbol, TerminalId, Whitespace, splits_word,
};

/// The text that a hidden terminal takes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Gap {
    /// Spaces, up to the first that is one of these, with which a lexeme can start.
    Spaces(CharSet),
    /// Spaces, until this terminal matches.
    SpacesBefore(TerminalId),
    /// Any text of this nonterminal, which derives one or more of the skipped rules in a row.
    Skipped(NonterminalId),
}

/// What must hold of the text of a hidden nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// It does not stand within a word.
    WordEdge,
    Empty,
    NotEmpty,
}

impl Condition {
    pub fn holds(self, text: &str, origin: usize, end: usize) -> bool {
        match self {
            Self::WordEdge => !splits_word(&text[..end], &text[end..]),
            Self::Empty => origin == end,
            Self::NotEmpty => origin < end,
        }
    }
}

/// How a phrase takes a lexeme.
#[derive(Clone, Debug)]
pub struct LexemeUse {
    pub gap: Gap,
    pub has_word_edges: bool,
}

#[derive(Debug)]
pub struct Gaps {
    /// The productions as written, with the hidden ones worked in.
    pub cfg: Cfg,
    /// The hidden nonterminals that no other leads to.
    pub roots: Vec<NonterminalId>,
    /// What may stand at the end of a text, and before most terminals.
    pub usual: Gap,
    /// The terminals and lexemes that are matched at a space, and not after it.
    pub taking_spaces: FxHashSet<Symbol>,
    written: WrittenCounts,
    /// For each hidden terminal. One of them is no gap.
    gaps: Vec<Option<Gap>>,
    /// For each hidden nonterminal.
    conditions: Vec<Option<Condition>>,
    /// For each lexeme that a phrase uses.
    uses: FxHashMap<RuleId, LexemeUse>,
}

/// The size of the grammar as written, which is where the hidden numbers start.
#[derive(Clone, Copy, Debug)]
struct WrittenCounts {
    nonterminals: usize,
    productions: usize,
    terminals: usize,
}

impl Gaps {
    pub fn is_hidden(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(id) => id.index() >= self.written.terminals,
            Symbol::Nonterminal(id) => id.index() >= self.written.nonterminals,
        }
    }

    pub fn is_hidden_step(&self, step: Step) -> bool {
        match step {
            Step::Expand(id) => id.index() >= self.written.productions,
            Step::Match { terminal, .. } => self.is_hidden(Symbol::Terminal(terminal)),
            Step::Token { .. } | Step::Pooled { .. } => false,
        }
    }

    pub fn gap(&self, id: TerminalId) -> Option<&Gap> {
        self.gaps[id.index().checked_sub(self.written.terminals)?].as_ref()
    }

    pub fn condition(&self, id: NonterminalId) -> Option<Condition> {
        self.conditions[id.index().checked_sub(self.written.nonterminals)?]
    }

    pub fn use_of(&self, lexeme: RuleId) -> Option<&LexemeUse> {
        self.uses.get(&lexeme)
    }

    /// Where the spaces from `position` on end, if the first of `stops` ends them.
    pub fn end_of_spaces(text: &str, position: usize, stops: &CharSet) -> usize {
        let is_skipped = |c: char| c.is_whitespace() && !stops.contains(c);
        text.len() - text[position..].trim_start_matches(is_skipped).len()
    }

    /// Where `terminal` first matches among the spaces from `position` on, or else where they end.
    pub fn end_of_spaces_before(&self, text: &str, position: usize, terminal: TerminalId) -> usize {
        let terminal = self.cfg.terminal(terminal);
        let input = Input::Characters(text, Whitespace::Skipped);
        input.matches(terminal, position, &mut |_| {}).start
    }
}
