//! Whether a text is in a grammar's language, and with which trees.

mod chart;
mod choose;
mod earley;
mod exception;
mod forest;
mod input;
pub mod lexer;
mod parse;
mod rejection;
mod tables;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

pub use chart::{Chart, ChartItem};
use earley::{Outcome, Run, Scratch};
pub use forest::Count;
use input::Input;
use lexer::{Dfa, Lexer, Tokens};
pub use parse::Parse;
use regex_automata::util::pool::{Pool, PoolGuard};
pub use rejection::Rejection;
use tables::Tables;

use crate::grammar::{Cfg, Grammar, Level, NonterminalId, Precedence, RuleId};
use crate::notation::Reading;
use crate::source::{Budget, Diagnostic, Failure, Limit, Position, Stop};

pub type Verdict = Result<Parse, Rejection>;

/// A grammar made ready for one start rule. Any number of threads may use it at once.
#[derive(Debug)]
pub struct Recognizer {
    pub grammar: Arc<Grammar>,
    pub cfg: Cfg,
    pub lexer: Option<Lexer>,
    tables: Tables,
    dfa: Pool<Dfa>,
    scratch: Pool<Scratch>,
}

impl Recognizer {
    pub fn new(grammar: Arc<Grammar>, start: RuleId, budget: &Budget) -> Result<Self, Diagnostic> {
        let cfg = Cfg::new(&grammar, start, &[], Precedence::Applied, budget)?;
        let lexer = (cfg.level == Level::Tokens)
            .then(|| Lexer::new(&grammar))
            .transpose()?;
        let types = grammar.vocabulary().len();
        // The lookahead sets have a bit for each symbol and token type.
        let symbols: usize = cfg
            .productions
            .iter()
            .map(|production| production.body.len() + 1)
            .sum();
        budget.check(Limit::GrammarSymbols, symbols * (types / 1024 + 1))?;
        let tables = Tables::new(&cfg, types);
        Ok(Self {
            grammar,
            cfg,
            lexer,
            tables,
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
        let recognizer = grammar
            .start(start)
            .and_then(|start| Self::new(grammar, start, budget));
        recognizer
            .map(Arc::new)
            .map_err(|error| Failure::new(error, &reading.sources))
    }

    /// A cache of the lexer's automaton, for this thread to use.
    pub fn dfa(&self) -> PoolGuard<'_, Dfa, fn() -> Dfa> {
        self.dfa.get()
    }

    fn tokenize(&self, text: &str, budget: &Budget) -> Result<Option<Tokens>, Stop> {
        budget.check(Limit::TextBytes, text.len())?;
        self.lexer
            .as_ref()
            .map(|lexer| lexer.tokenize(&mut self.dfa(), text, budget))
            .transpose()
    }

    fn input<'t>(&self, text: &'t str, tokens: Option<&'t Tokens>) -> Input<'t> {
        tokens.map_or(
            Input::Characters(text, self.grammar.semantics.whitespace),
            |tokens| Input::Tokens(text, tokens),
        )
    }

    fn run(
        &self,
        root: NonterminalId,
        input: Input<'_>,
        blind: Option<usize>,
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        Run::new(self, input, &mut self.scratch.get(), budget).recognize(root, blind)
    }

    /// The verdict alone.
    pub fn accepts(&self, text: &str, budget: &Budget) -> Result<bool, Stop> {
        let tokens = self.tokenize(text, budget)?;
        let outcome = self.run(
            NonterminalId::default(),
            self.input(text, tokens.as_ref()),
            None,
            budget,
        )?;
        Ok(matches!(outcome, Outcome::Accepted(_)))
    }

    /// Whether `text` is taken away by the exception whose right side is `barred`.
    pub fn is_barred(
        &self,
        barred: NonterminalId,
        text: &str,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        Ok(matches!(
            self.run(barred, self.input(text, None), None, budget)?,
            Outcome::Accepted(_)
        ))
    }

    pub fn parse(&self, text: &str, budget: &Budget) -> Result<Verdict, Stop> {
        let tokens = self.tokenize(text, budget)?;
        let input = self.input(text, tokens.as_ref());
        match self.run(NonterminalId::default(), input, None, budget)? {
            Outcome::Accepted(mut forest) => {
                let is_ambiguous = forest.unfold(budget)?;
                if is_ambiguous {
                    choose::choose(&mut forest, &self.cfg, &self.tables, budget)?;
                }
                Ok(Ok(Parse {
                    text: text.into(),
                    tokens,
                    forest,
                    is_ambiguous,
                    counts: OnceLock::new(),
                }))
            }
            Outcome::Rejected { position, .. } => {
                self.reject(text, input, position, budget).map(Err)
            }
        }
    }

    /// Lookahead has dropped the very items that say what was expected, so this runs again without it.
    fn reject(
        &self,
        text: &str,
        input: Input<'_>,
        position: usize,
        budget: &Budget,
    ) -> Result<Rejection, Stop> {
        let mut names = Vec::new();
        if let Outcome::Rejected {
            expected,
            could_end,
            ..
        } = self.run(NonterminalId::default(), input, Some(position), budget)?
        {
            let mut terminals: Vec<_> = expected
                .into_iter()
                .map(|id| self.cfg.terminal(id))
                .collect();
            terminals.retain(|terminal| {
                !terminal.may_be_empty()
                    || !matches!(input, Input::Tokens(..))
                    || position < input.end()
            });
            names.extend(
                terminals
                    .into_iter()
                    .flat_map(|terminal| self.grammar.show_terminal(terminal)),
            );
            names.extend(could_end.then(|| rejection::END.to_owned()));
        }
        names.sort_by(|a, b| (a == rejection::END, a).cmp(&(b == rejection::END, b)));
        names.dedup();
        let bytes = input.bytes_at(position);
        let is_unreadable = position == input.end() && input.first_final().is_none();
        let found = (bytes.start < text.len()).then(|| text[bytes.clone()].to_owned());
        Ok(Rejection {
            position: Position::of(text, bytes.start),
            found,
            expected: names,
            is_unreadable,
            ruled_out: self.ruled_out(text, input, position, budget)?.map(Box::new),
        })
    }

    /// Parses a text that comes from a file. If it is rejected only for how it was saved, the verdict
    /// is on the tidy text, and a note says what was overlooked.
    pub fn parse_saved(
        &self,
        text: &str,
        budget: &Budget,
    ) -> Result<(Verdict, Option<Diagnostic>), Stop> {
        let mut furthest = match self.parse(text, budget)? {
            Ok(parse) => return Ok((Ok(parse), None)),
            Err(rejection) => rejection,
        };
        type Tidy = fn(&str) -> String;
        const REPAIRS: [(&str, Tidy); 4] = [
            ("its CR or CRLF line ends", crate::source::unify_line_ends),
            ("its non-breaking spaces", |text| {
                text.replace(['\u{a0}', '\u{202f}', '\u{2007}'], " ")
            }),
            ("its tabs", |text| text.replace('\t', " ")),
            ("its final line end", |text| {
                text.strip_suffix("\r\n")
                    .or(text.strip_suffix(['\n', '\r']))
                    .unwrap_or(text)
                    .to_owned()
            }),
        ];
        // Each set of repairs, the smallest first: a grammar may need its tabs, but not its last line end.
        let needed: Vec<_> = REPAIRS
            .iter()
            .filter(|(_, repair)| repair(text) != text)
            .collect();
        let mut choices: Vec<usize> = (1..1 << needed.len()).collect();
        choices.sort_by_key(|choice| choice.count_ones());
        for choice in choices {
            let chosen = || {
                needed
                    .iter()
                    .enumerate()
                    .filter(|(at, _)| choice >> at & 1 == 1)
                    .map(|(_, repair)| repair)
            };
            let tidy = chosen().fold(text.to_owned(), |text, (_, repair)| repair(&text));
            match self.parse(&tidy, budget)? {
                Ok(parse) => {
                    let overlooked =
                        crate::source::words::listed(chosen().map(|(what, _)| what), "and");
                    return Ok((
                        Ok(parse),
                        Some(Diagnostic::note(format!(
                            "the text is accepted apart from {overlooked}"
                        ))),
                    ));
                }
                Err(later)
                    if (later.position.line, later.position.column)
                        > (furthest.position.line, furthest.position.column) =>
                {
                    furthest = later.same_place_in(text);
                }
                Err(_) => {}
            }
        }
        Ok((Err(furthest), None))
    }
}
