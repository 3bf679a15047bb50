//! The texts of one terminal as an automaton, and two such automata run side by side.
//!
//! A pair of states is reached if one text leads to both. Two terminals overlap if a pair is
//! reached in which either has matched, for then its text starts a text of the other.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::grammar::{Case, CharSet, Expr, ExprKind, Matching, Repeat, Terminal};

/// Past this many states, a regex's counted repetition is taken for a loop.
const MOST_STATES: usize = 256;

/// A search through more pairs of states than this gives up, and reports an overlap.
const MOST_PAIRS: usize = 20_000;

fn share_a_character(a: &CharSet, b: &CharSet) -> bool {
    a.ranges().iter().any(|&(low, high)| {
        let at = b.ranges().partition_point(|range| range.1 < low);
        b.ranges().get(at).is_some_and(|range| range.0 <= high)
    })
}

#[derive(Default)]
struct GlushkovState {
    /// The characters that lead here.
    entered_on: CharSet,
    next: BTreeSet<usize>,
    accepts: bool,
}

/// Glushkov's automaton: a state for each character or set that is written, and no empty moves.
pub struct TerminalAutomaton {
    states: Vec<GlushkovState>,
    /// Whether the terminal itself can start with a space that could also be skipped.
    pub reads_skipped: bool,
    /// The states in which it can be, with a way on, when it has just matched.
    resumptions: Vec<usize>,
}

/// The state before the terminal, in which spaces are skipped. It never accepts: the sets of a
/// choice already have what follows a terminal that can be empty.
const SKIPPING: usize = 0;

/// The state at the terminal's first character.
const START: usize = 1;

impl TerminalAutomaton {
    pub fn new(terminal: &Terminal, skipped: &CharSet) -> Self {
        let mut this = Self {
            states: vec![GlushkovState::default(), GlushkovState::default()],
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
        this.states[SKIPPING] = GlushkovState {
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
        self.states.push(GlushkovState {
            entered_on: set,
            ..GlushkovState::default()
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

    /// Whether this can match at two lengths from one place.
    pub fn has_several_ends(&self) -> bool {
        !self.resumptions.is_empty()
    }

    /// Whether this, having matched, could also match on into a text of `next`.
    pub fn runs_into(&self, next: &Self) -> bool {
        self.has_several_ends() && self.meets(&self.resumptions, next)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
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
                let is_new = seen.insert((a, b));
                if is_new {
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
                let is_new = seen.insert(next);
                if is_new {
                    open.push(next);
                }
            }
        }
        let beside_a_match = seen.iter().filter(|(a, _)| self.states[*a].accepts);
        let states: BTreeSet<usize> = beside_a_match.map(|(_, b)| *b).collect();
        states.into_iter().filter(goes_on).collect()
    }
}
