//! Which terminals can match at the same place of a text, when no lexer keeps them apart.
//!
//! Two do if a text of one starts with a text of the other: `'a'` and `'ab'`, or `[a-z]` and
//! `'if'`, but not `'if'` and `'in'`. Where the answer is not exact, as for a regex with anchors,
//! it errs towards an overlap.

use super::automaton::TerminalAutomaton;
use crate::grammar::{Case, CharSet, Relation, Terminal, Whitespace};
use crate::source::{Budget, Limit, Stop};

/// Most pairs of terminals differ at their first character, so this many count as one symbol of
/// work.
const PAIRS_A_SYMBOL: usize = 64;

/// Terminals are numbered as in their `Cfg`, and the end of the text comes after the last.
pub struct Overlaps {
    automata: Vec<TerminalAutomaton>,
    /// From each terminal to the others that it overlaps.
    pub rivals: Relation,
}

impl Overlaps {
    pub fn new(
        terminals: &[Terminal],
        whitespace: Whitespace,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let skipped = match whitespace {
            Whitespace::Skipped => CharSet::property("White_Space").unwrap_or_default(),
            Whitespace::Significant => CharSet::default(),
        };
        let automata: Vec<TerminalAutomaton> = terminals
            .iter()
            .chain([&Terminal::Eof])
            .map(|terminal| TerminalAutomaton::new(terminal, &skipped))
            .collect();
        let pairs = overlapping_pairs(terminals, &automata, budget)?;
        let both_ways = pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
        Ok(Self {
            rivals: Relation::new(automata.len(), both_ways),
            automata,
        })
    }

    /// Whether `terminal`, having matched, could also match on into a text of `next`.
    pub fn runs_into(&self, terminal: usize, next: usize) -> bool {
        self.automata[terminal].runs_into(&self.automata[next])
    }

    /// Whether `terminal` can match at two lengths from one place.
    pub fn has_several_ends(&self, terminal: usize) -> bool {
        self.automata[terminal].has_several_ends()
    }
}

/// Each pair once. A grammar may list thousands of plain words, so those are sorted rather than
/// compared pair by pair.
fn overlapping_pairs(
    terminals: &[Terminal],
    automata: &[TerminalAutomaton],
    budget: &Budget,
) -> Result<Vec<(usize, usize)>, Stop> {
    let word = |at: usize| match terminals.get(at) {
        Some(Terminal::Literal(text, Case::Sensitive)) if !automata[at].reads_skipped => {
            Some(text.as_str())
        }
        _ => None,
    };
    let all = 0..automata.len();
    let words = all.clone().filter_map(|at| Some((word(at)?, at)));
    let mut pairs = prefix_pairs(words.collect());

    let others: Vec<usize> = all.clone().filter(|at| word(*at).is_none()).collect();
    let work = others.len().saturating_mul(all.len()) / PAIRS_A_SYMBOL;
    budget.check(Limit::GrammarSymbols, work)?;
    for one in others {
        for other in all.clone().filter(|at| *at > one || word(*at).is_some()) {
            if automata[one].overlaps(&automata[other]) {
                pairs.push((one, other));
                budget.check(Limit::GrammarSymbols, pairs.len())?;
            }
        }
        budget.poll()?;
    }
    Ok(pairs)
}

/// The numbers of each two words of which one starts with the other.
fn prefix_pairs(mut words: Vec<(&str, usize)>) -> Vec<(usize, usize)> {
    words.sort_unstable();
    let mut pairs = Vec::new();
    for (at, (prefix, number)) in words.iter().enumerate() {
        let longer = words[at + 1..]
            .iter()
            .take_while(|(word, _)| word.starts_with(prefix));
        pairs.extend(longer.map(|(_, other)| (*number, *other)));
    }
    pairs
}
