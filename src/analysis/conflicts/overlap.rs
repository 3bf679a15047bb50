//! Which terminals can match at the same place of a text, when no lexer keeps them apart.
//!
//! Two do if a text of one starts with a text of the other: `'a'` and `'ab'`, or `[a-z]` and `'if'`, but not
//! `'if'` and `'in'`. Each terminal becomes an automaton, and two are run side by side until one accepts.
//! Where the answer is not exact, as for a regex with anchors, it errs towards an overlap.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::grammar::{
    Case, CharSet, Expr, ExprKind, Matching, Relation, Repeat, Terminal, Whitespace,
};
use crate::source::{Budget, Limit, Stop};

/// Past this many states, a regex's counted repetition is taken for a loop.
const MOST_STATES: usize = 256;

/// A search through more pairs of states than this gives up, and reports an overlap.
const MOST_PAIRS: usize = 20_000;

/// Most pairs of terminals differ at their first character, so this many count as one symbol of work.
const PAIRS_A_SYMBOL: usize = 64;

/// Terminals are numbered as in their `Cfg`, and the end of the text comes after the last.
pub struct Overlaps {
    automata: Vec<Automaton>,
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
        let automata: Vec<Automaton> = terminals
            .iter()
            .chain([&Terminal::Eof])
            .map(|terminal| Automaton::new(terminal, &skipped))
            .collect();
        // A grammar may list thousands of words, which are sorted rather than compared pair by pair.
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
        let both_ways = pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
        Ok(Self {
            rivals: Relation::new(automata.len(), both_ways),
            automata,
        })
    }

    /// Whether `terminal`, having matched, could also match on into a text of `next`.
    pub fn runs_into(&self, terminal: usize, next: usize) -> bool {
        let own = &self.automata[terminal];
        !own.resumptions.is_empty() && own.meets(&own.resumptions, &self.automata[next])
    }

    /// Whether `terminal` can match at two lengths from one place.
    pub fn has_several_ends(&self, terminal: usize) -> bool {
        !self.automata[terminal].resumptions.is_empty()
    }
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

fn share_a_character(a: &CharSet, b: &CharSet) -> bool {
    a.ranges().iter().any(|&(low, high)| {
        let at = b.ranges().partition_point(|range| range.1 < low);
        b.ranges().get(at).is_some_and(|range| range.0 <= high)
    })
}

#[derive(Default)]
struct State {
    /// The characters that lead here.
    entered_on: CharSet,
    next: BTreeSet<usize>,
    accepts: bool,
}

/// Glushkov's automaton: a state for each character or set that is written, and no empty moves.
struct Automaton {
    states: Vec<State>,
    /// Whether the terminal itself can start with a space that could also be skipped.
    reads_skipped: bool,
    /// The states in which it can be, with a way on, when it has just matched.
    resumptions: Vec<usize>,
}

/// The state before the terminal, in which spaces are skipped. It never accepts: the sets of a
/// choice already have what follows a terminal that can be empty.
const SKIPPING: usize = 0;

/// The state at the terminal's first character.
const START: usize = 1;

impl Automaton {
    fn new(terminal: &Terminal, skipped: &CharSet) -> Self {
        let mut this = Self {
            states: vec![State::default(), State::default()],
            reads_skipped: false,
            resumptions: Vec::new(),
        };
        let start = BTreeSet::from([START]);
        let ends = match terminal {
            Terminal::Literal(text, case) => this.add_literal(text, *case, start),
            Terminal::Set(set) => this.add_set(set.clone(), &start),
            Terminal::Pattern(pattern) => this.add(pattern.shape(), start),
            Terminal::Tokens(_) | Terminal::Eof => BTreeSet::new(),
        };
        for end in ends {
            this.states[end].accepts = true;
        }
        let reads_skipped = this.firsts().any(|set| share_a_character(set, skipped));
        this.reads_skipped = reads_skipped;
        let mut next = this.states[START].next.clone();
        next.insert(SKIPPING);
        this.states[SKIPPING] = State {
            entered_on: skipped.clone(),
            next,
            accepts: false,
        };
        if matches!(terminal, Terminal::Pattern(own) if own.matching() == Matching::EveryLength) {
            this.resumptions = this.find_resumptions();
        }
        this
    }

    /// Like the two below, this goes on from the states `from`, and gives those in which it ends.
    fn add_set(&mut self, set: CharSet, from: &BTreeSet<usize>) -> BTreeSet<usize> {
        let state = self.states.len();
        self.states.push(State {
            entered_on: set,
            ..State::default()
        });
        for before in from {
            self.states[*before].next.insert(state);
        }
        BTreeSet::from([state])
    }

    fn add_literal(&mut self, text: &str, case: Case, from: BTreeSet<usize>) -> BTreeSet<usize> {
        text.chars().fold(from, |from, c| match case {
            Case::Sensitive => self.add_set(CharSet::single(c), &from),
            Case::Insensitive => self.add_set(CharSet::either_case(c), &from),
        })
    }

    fn add(&mut self, expr: &Expr, from: BTreeSet<usize>) -> BTreeSet<usize> {
        match &expr.kind {
            ExprKind::Literal(text) => self.add_literal(text, Case::Sensitive, from),
            ExprKind::Set(set) => self.add_set(set.clone(), &from),
            ExprKind::Group(group) => {
                let mut ends = BTreeSet::new();
                for alternative in group {
                    let items = alternative.items.iter();
                    ends.extend(items.fold(from.clone(), |from, item| self.add(item, from)));
                }
                ends
            }
            ExprKind::Repeat(item, repeat, _) => self.add_repeat(item, *repeat, from),
            ExprKind::Times(item, count) => {
                let mut ends = from;
                for _ in 0..*count {
                    if self.states.len() > MOST_STATES {
                        return self.add_repeat(item, Repeat::Plus, ends);
                    }
                    ends = self.add(item, ends);
                }
                ends
            }
            // The shape of a regex has nothing else.
            _ => from,
        }
    }

    fn add_repeat(
        &mut self,
        item: &Expr,
        repeat: Repeat,
        from: BTreeSet<usize>,
    ) -> BTreeSet<usize> {
        let first_new = self.states.len();
        let mut ends = self.add(item, from.clone());
        if let (Repeat::Star | Repeat::Plus, Some(before)) = (repeat, from.first()) {
            let entries = self.states[*before].next.range(first_new..);
            let entries: Vec<usize> = entries.copied().collect();
            for end in ends.range(first_new..) {
                self.states[*end].next.extend(&entries);
            }
        }
        if repeat != Repeat::Plus {
            ends.extend(from);
        }
        ends
    }

    fn firsts(&self) -> impl Iterator<Item = &CharSet> {
        let next = self.states[START].next.iter();
        next.map(|state| &self.states[*state].entered_on)
    }

    /// The pairs of states that one character leads to, from a state of this and one of `other`.
    fn steps<'a>(
        &'a self,
        other: &'a Self,
        (own, theirs): (usize, usize),
    ) -> impl Iterator<Item = (usize, usize)> + 'a {
        let theirs = &other.states[theirs].next;
        let own = self.states[own].next.iter();
        own.flat_map(move |a| theirs.iter().map(move |b| (*a, *b)))
            .filter(|(a, b)| {
                share_a_character(&self.states[*a].entered_on, &other.states[*b].entered_on)
            })
    }

    fn overlaps(&self, other: &Self) -> bool {
        let can_start_alike = self.reads_skipped
            || other.reads_skipped
            || self.steps(other, (START, START)).next().is_some();
        can_start_alike && self.meets(&[SKIPPING], other)
    }

    /// Whether some text, which is not empty, takes this from one of `starts` and `other` from its
    /// beginning to where either accepts.
    fn meets(&self, starts: &[usize], other: &Self) -> bool {
        let mut open: Vec<_> = starts.iter().map(|start| (*start, SKIPPING)).collect();
        let mut seen = FxHashSet::default();
        while let Some(pair) = open.pop() {
            for (a, b) in self.steps(other, pair) {
                if self.states[a].accepts || other.states[b].accepts || seen.len() > MOST_PAIRS {
                    return true;
                }
                if seen.insert((a, b)) {
                    open.push((a, b));
                }
            }
        }
        false
    }

    /// In `a|ab`, the match ends in one state and goes on from another, so two copies are run.
    fn find_resumptions(&self) -> Vec<usize> {
        let goes_on = |state: &usize| !self.states[*state].next.is_empty();
        let mut open = vec![(START, START)];
        let mut seen = BTreeSet::from([(START, START)]);
        while let Some(pair) = open.pop() {
            if seen.len() > MOST_PAIRS {
                return (START..self.states.len()).filter(goes_on).collect();
            }
            for next in self.steps(self, pair) {
                if seen.insert(next) {
                    open.push(next);
                }
            }
        }
        let beside_a_match = seen.iter().filter(|(a, _)| self.states[*a].accepts);
        let states: BTreeSet<usize> = beside_a_match.map(|(_, b)| *b).collect();
        states.into_iter().filter(goes_on).collect()
    }
}
