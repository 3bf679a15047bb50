//! A walk through the texts of a language, shortest first, within a bound on work.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::enumerate::{Enumerator, NextLength};
use super::graph::WordGraph;
use super::speller::{Letter, Speller, Unit};
use crate::generate::Spacing;
use crate::grammar::{Cfg, Precedence};
use crate::source::{Budget, Limit, Stop};

/// How much work a search may do. It is counted in steps, so a result is the same on every machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// For a search that comes with another answer, and must not hold it up.
    Glance,
    /// For a search that is asked for, or runs in the background.
    Thorough,
    /// For a search whose texts are the answer.
    Utmost,
}

impl Effort {
    fn steps(self) -> usize {
        match self {
            Self::Glance => 400_000,
            Self::Thorough => 12_000_000,
            Self::Utmost => 150_000_000,
        }
    }
}

/// How far a search came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reach {
    pub unit: Unit,
    /// All texts up to this length were seen.
    pub length: Option<u64>,
    pub texts: usize,
    /// Whether there is no longer text.
    pub is_all: bool,
    /// Whether it ended at a length with more words than it keeps.
    pub(super) had_too_many_words: bool,
}

/// A length from here on may be a sum that has saturated, and is not reported.
const UNTOLD_LENGTH: u64 = 1 << 32;

pub struct TextSearch<'a> {
    pub speller: &'a Speller<'a>,
    /// The search ends after this many words of one length.
    pub most_words: usize,
    pub effort: Effort,
}

impl TextSearch<'_> {
    /// Gives `visit` each text with its length, in order, until it breaks.
    pub fn run(
        &self,
        budget: &Budget,
        mut visit: impl FnMut(u64, String) -> Result<ControlFlow<()>, Stop>,
    ) -> Result<Reach, Stop> {
        let recognizer = self.speller.recognizer;
        let start = recognizer.cfg.start;
        let cfg = Cfg::new(&recognizer.grammar, start, &[], Precedence::Ignored, budget)?;
        let WordGraph { nodes, letters } = WordGraph::new(&cfg, self.speller, self.most_words);
        let mut enumerator = Enumerator::new(nodes, self.most_words, self.effort.steps());
        let mut reach = self.reach_at_start(enumerator.least())?;
        let mut seen = FxHashSet::default();
        loop {
            let (length, words) = match enumerator.next_length(budget)? {
                NextLength::Words(length, words) => (length, words.clone()),
                NextLength::OutOfWork => return Ok(reach),
                NextLength::End => {
                    reach.is_all = self.speller.spells_all(&cfg);
                    return Ok(reach);
                }
            };
            for word in &words.first {
                let is_out_of_work = enumerator.spend(parsing_work(word.len())).is_none();
                if is_out_of_work {
                    return Ok(reach);
                }
                let word = word.iter().map(|number| &letters[*number as usize]);
                let text = self.accepted_text(word, budget)?;
                let Some(text) = text.filter(|text| !seen.contains(text)) else {
                    continue;
                };
                seen.insert(text.clone());
                reach.texts += 1;
                let flow = visit(length, text)?;
                if flow.is_break() {
                    return Ok(reach);
                }
            }
            if words.is_cut {
                reach.had_too_many_words = true;
                return Ok(reach);
            }
            reach.length = Some(length);
        }
    }

    /// The text of a word, if the recognizer accepts it. A lexeme may take a space for its own, so
    /// a word with lexemes is tried without the needless spaces too.
    fn accepted_text<'l>(
        &self,
        word: impl Iterator<Item = &'l Letter> + Clone,
        budget: &Budget,
    ) -> Result<Option<String>, Stop> {
        let recognizer = self.speller.recognizer;
        let usual = self.speller.spell(word.clone());
        if let Some(text) = &usual
            && recognizer.accepts(text, budget)?
        {
            return Ok(usual);
        }
        if !recognizer.lexemes.are_tokens() {
            return Ok(None);
        }
        match self.speller.spell_marked(word, Spacing::None) {
            Some(text) if recognizer.accepts(&text, budget)? => Ok(Some(text)),
            _ => Ok(None),
        }
    }

    /// No text is shorter than the shortest word, so those lengths are covered without any work.
    fn reach_at_start(&self, least: Option<u64>) -> Result<Reach, Stop> {
        if let Some(least) = least
            && self.effort == Effort::Utmost
        {
            Limit::OutputSteps.check(usize::try_from(least).unwrap_or(usize::MAX))?;
        }
        let covered = least.and_then(|least| least.checked_sub(1));
        Ok(Reach {
            unit: self.speller.unit,
            length: covered.filter(|length| *length < UNTOLD_LENGTH),
            texts: 0,
            is_all: false,
            had_too_many_words: false,
        })
    }
}

/// The steps that are charged for parsing a word. That costs more than making it, and in an
/// ambiguous grammar each letter costs more the longer the word is.
fn parsing_work(letters: usize) -> usize {
    /// Setting up the chart.
    const PER_WORD: usize = 32;
    /// Scanning and predicting.
    const PER_LETTER: usize = 8;
    /// A letter is charged one more step for each so many others that it may be completed with.
    const LETTERS_PER_STEP: usize = 4;
    /// The charge stops growing here, or a single long text would use up a search.
    const LONG_WORD: usize = 200;
    PER_WORD + letters * (PER_LETTER + letters.min(LONG_WORD) / LETTERS_PER_STEP)
}
