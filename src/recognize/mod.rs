//! Whether a text is in a grammar's language, and with which trees.
//!
//! A text goes through these files in turn:
//!
//! 1. `lexer` cuts it into tokens, if the grammar has a lexer, and `input` hides whether it had.
//! 2. `earley` recognizes it, with the help of `tables` that are made once for a grammar.
//!    Without a lexer, `gaps` gives it productions for what is skipped around lexemes.
//! 3. If it is accepted, the recognizer's items are the `forest` of its trees. `choose` settles
//!    which tree comes first, and `derivation` reads any of them out. `parse` is the result.
//! 4. If not, `reject` and `exception` work out why, and `rejection` is the result.
//!
//! In a yacc grammar with conflicts, `lr` takes the place of `earley`, `choose` and `reject`.
//!
//! `saved` tries again without what an editor may have added to a file. `chart` stands apart: it is
//! a second, plain recognizer, whose work is shown to students.

mod chart;
mod choose;
mod derivation;
mod earley;
mod exception;
mod forest;
mod gaps;
mod ids;
mod input;
pub mod lexer;
mod lr;
mod parse;
mod reject;
mod rejection;
mod saved;
mod tables;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use regex_automata::util::pool::{Pool, PoolGuard};

pub use self::chart::{Chart, ChartItem};
use self::earley::{Recognition, Run, Scratch};
pub use self::forest::Count;
use self::gaps::{Gap, Gaps};
use self::input::Input;
use self::lexer::{Dfa, Lexer, Tokens};
use self::lr::LrParser;
pub use self::parse::{Cycle, Parse};
pub use self::rejection::Rejection;
use self::tables::Tables;
use crate::grammar::{
    Cfg, Grammar, Level, Lexemes, NonterminalId, Precedence, RuleId, Symbol, Whitespace,
};
use crate::notation::Reading;
use crate::source::{Budget, Diagnostic, Failure, Fix, Limit, Stop};

pub type Verdict = Result<Parse, Rejection>;

/// The lookahead tables have a bit for each symbol and token type. The bits for this many types
/// take about as much memory as the rest of a symbol, so they count as one more against the limit.
const TOKEN_TYPES_PER_SYMBOL: usize = 1024;

/// A grammar made ready for one start rule. Any number of threads may use it at once.
#[derive(Debug)]
pub struct Recognizer {
    pub grammar: Arc<Grammar>,
    pub cfg: Cfg,
    pub lexer: Option<Lexer>,
    pub lexemes: Lexemes,
    gaps: Option<Gaps>,
    tables: Tables,
    lr: Option<LrParser>,
    dfa: Pool<Dfa>,
    scratch: Pool<Scratch>,
}

impl Recognizer {
    pub fn new(grammar: Arc<Grammar>, start: RuleId, budget: &Budget) -> Result<Self, Diagnostic> {
        let mut cfg = Cfg::new(
            &grammar,
            start,
            &grammar.skipped,
            Precedence::Applied,
            budget,
        )?;
        let lexer = match cfg.level {
            Level::Tokens => Some(Lexer::new(&grammar)?),
            Level::Characters => None,
        };
        let token_types = grammar.vocabulary().len();
        let productions = cfg.productions.iter();
        let symbols: usize = productions.map(|own| own.body.len() + 1).sum();
        let weight = token_types / TOKEN_TYPES_PER_SYMBOL + 1;
        budget.check(Limit::GrammarSymbols, symbols * weight)?;
        let lexemes = Lexemes::new(&grammar, &cfg);
        let gaps = Gaps::new(&grammar, &cfg, &lexemes);
        let tables = match &gaps {
            Some(gaps) => Tables::new(&gaps.cfg, token_types, &gaps.roots),
            None => Tables::new(&cfg, token_types, &[]),
        };
        let lr = LrParser::new(&grammar, &mut cfg, &tables, budget)?;
        Ok(Self {
            grammar,
            cfg,
            lexer,
            lexemes,
            gaps,
            tables,
            lr,
            dfa: Pool::new(Dfa::default),
            scratch: Pool::new(Scratch::default),
        })
    }

    /// For the given start rule of a grammar that has just been read, or else for its default one.
    pub fn of(
        reading: &Reading,
        start: Option<&str>,
        budget: &Budget,
    ) -> Result<Arc<Self>, Failure> {
        let grammar = reading.usable()?;
        let located = |error| Failure::new(error, &reading.sources);
        let forgettable = |error: Diagnostic| match start {
            Some(_) => error.fix(Fix::StartFrom(None)),
            None => error,
        };
        let start = grammar.start(start).map_err(forgettable).map_err(located)?;
        let recognizer = Self::new(grammar, start, budget).map_err(located)?;
        Ok(Arc::new(recognizer))
    }

    /// A cache of the lexer's automaton, for this thread to use.
    pub fn dfa(&self) -> PoolGuard<'_, Dfa, fn() -> Dfa> {
        self.dfa.get()
    }

    /// The verdict alone.
    pub fn accepts(&self, text: &str, budget: &Budget) -> Result<bool, Stop> {
        let tokens = self.tokenize(text, budget)?;
        if let (Some(lr), Some(tokens)) = (&self.lr, &tokens) {
            return lr.accepts(tokens, budget);
        }
        let input = self.input(text, tokens.as_ref());
        let recognition = self.run(NonterminalId::TOP, input, None, budget)?;
        Ok(recognition.is_accepted())
    }

    /// Whether `text` is taken away by the exception whose right side is `barred`.
    pub fn is_barred(
        &self,
        barred: NonterminalId,
        text: &str,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let recognition = self.run(barred, self.input(text, None), None, budget)?;
        Ok(recognition.is_accepted())
    }

    /// Whether a grammar with lexemes skips the whole of `text`.
    pub fn skips(&self, text: &str, budget: &Budget) -> Result<bool, Stop> {
        let Some(gaps) = &self.gaps else {
            return Ok(false);
        };
        let ends = self.ends_of_gap(&gaps.usual, text, 0, budget)?;
        Ok(ends.contains(&text.len()))
    }

    /// Whether, in a grammar with lexemes, a space before `symbol` would be taken for its start.
    pub fn takes_space(&self, symbol: Symbol) -> bool {
        let gaps = self.gaps.as_ref();
        gaps.is_some_and(|gaps| gaps.taking_spaces.contains(&symbol))
    }

    /// The trees of `text`, or why it has none.
    pub fn parse(&self, text: &str, budget: &Budget) -> Result<Verdict, Stop> {
        let tokens = match (&self.lr, self.tokenize(text, budget)?) {
            (Some(lr), Some(tokens)) => return lr.parse(self, text, tokens, budget),
            (_, tokens) => tokens,
        };
        let input = self.input(text, tokens.as_ref());
        match self.run(NonterminalId::TOP, input, None, budget)? {
            Recognition::Accepted(forest) => Parse::new(self, text, tokens, forest, budget).map(Ok),
            Recognition::Rejected(stop) => self.reject(text, input, stop.position, budget).map(Err),
        }
    }

    /// `None` if the grammar is matched on characters.
    fn tokenize(&self, text: &str, budget: &Budget) -> Result<Option<Tokens>, Stop> {
        budget.check(Limit::TextBytes, text.len())?;
        match &self.lexer {
            Some(lexer) => lexer.tokenize(&mut self.dfa(), text, budget).map(Some),
            None => Ok(None),
        }
    }

    fn input<'t>(&self, text: &'t str, tokens: Option<&'t Tokens>) -> Input<'t> {
        match tokens {
            Some(tokens) => Input::Tokens(text, tokens),
            None if self.gaps.is_some() => Input::Characters(text, Whitespace::Significant),
            None => Input::Characters(text, self.grammar.semantics.whitespace),
        }
    }

    /// The productions that the tables and the forest speak of, hidden ones included.
    fn full_cfg(&self) -> &Cfg {
        self.gaps.as_ref().map_or(&self.cfg, |gaps| &gaps.cfg)
    }

    /// Each place after `position` at which `gap` can end, if it starts there.
    fn ends_of_gap(
        &self,
        gap: &Gap,
        text: &str,
        position: usize,
        budget: &Budget,
    ) -> Result<Vec<usize>, Stop> {
        let mut scratch = self.scratch.get();
        let mut run = Run::with_room_for(0, self, self.input(text, None), &mut scratch, budget);
        run.ends_of_gap(gap, position)
    }

    /// See [`Run::recognize`].
    fn run(
        &self,
        root: NonterminalId,
        input: Input<'_>,
        no_lookahead_at: Option<usize>,
        budget: &Budget,
    ) -> Result<Recognition, Stop> {
        let mut scratch = self.scratch.get();
        Run::new(self, input, &mut scratch, budget).recognize(root, no_lookahead_at)
    }
}
