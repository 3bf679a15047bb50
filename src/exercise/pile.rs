//! The fresh exercises that have been taken so far, and whether to take the next.
//!
//! Texts come in the order of their seeds. A weak exercise is passed over, and so is one more `true`
//! on a page that leans that way, but only for a while: some grammars have nothing else.

use rustc_hash::FxHashSet;

use super::draw::{Candidate, Merit};
use super::item::{Exercise, FactValue};
use crate::generate::Acceptance;
use crate::source::{Diagnostic, Limit};
use crate::tree::Piece;

/// Each step of a worked answer repeats most of its text. So that an ordinary class stays within
/// the limit on output, this many bytes of steps count as one.
const STEP_BYTES_COUNTED_AS_ONE: usize = 8;

/// A weak exercise is taken once so many in a row have been passed over.
const PATIENCE_WITH_WEAK: usize = 12;
/// The same for a truth value that the page has enough of. A batch gives up after 300.
const PATIENCE_WITH_LEANING: usize = 100;

/// If the wait for a good one is in vain so often in a row, the language hardly has any, and texts
/// are too dear to go on waiting.
const MOST_DISAPPOINTMENTS: usize = 3;

/// How many more of one truth value than of the other a page may have. With one, every second
/// answer would follow from the one before.
const MOST_LEAD: isize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standard {
    Choosy,
    /// For a language that has too few texts otherwise.
    Any,
}

/// An exercise, with the constraints that its text does not meet.
pub struct Offer {
    pub candidate: Candidate,
    pub warnings: Vec<Diagnostic>,
}

pub struct Pile {
    pub exercises: Vec<Exercise>,
    pub warnings: Vec<Diagnostic>,
    pub bytes: usize,
    standard: Standard,
    exercises_on_page: usize,
    /// The pieces of each tree that is shown. Texts that differ only in spacing have the same tree.
    trees: FxHashSet<Vec<Vec<Piece>>>,
    /// How many have been passed over since the last that was taken.
    passed: usize,
    /// The best of those.
    best: Option<Offer>,
    /// How many in a row have been taken that are not good.
    disappointments: usize,
    /// How many more answers on the present page are true than false.
    lead: isize,
}

impl Pile {
    pub fn new(standard: Standard, exercises_on_page: usize) -> Self {
        Self {
            exercises: Vec::new(),
            warnings: Vec::new(),
            bytes: 0,
            standard,
            exercises_on_page,
            trees: FxHashSet::default(),
            passed: 0,
            best: None,
            disappointments: 0,
            lead: 0,
        }
    }

    pub fn offer(&mut self, offer: Offer) -> Acceptance {
        let Some(Offer {
            candidate,
            warnings,
        }) = self.choose(offer)
        else {
            return Acceptance::Passed;
        };
        if let Some(tree) = candidate.exercise.tree() {
            let is_new = self.trees.insert(tree.pieces().cloned().collect());
            if !is_new {
                return Acceptance::Passed;
            }
        }
        for warning in warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        self.take(candidate);
        match Limit::OutputBytes.check(self.bytes) {
            Ok(()) => Acceptance::Taken,
            Err(_) => Acceptance::Enough,
        }
    }

    /// The best offer since the last was taken, unless it is worth waiting for a better one.
    fn choose(&mut self, offer: Offer) -> Option<Offer> {
        let rank = |own: &Offer| (!self.would_lean(&own.candidate), own.candidate.merit);
        let is_better = self
            .best
            .as_ref()
            .is_none_or(|best| rank(&offer) > rank(best));
        if is_better {
            self.best = Some(offer);
        }
        if self.passed < self.patience(&self.best.as_ref()?.candidate) {
            self.passed += 1;
            return None;
        }
        self.best.take()
    }

    fn lead_with(&self, candidate: &Candidate) -> isize {
        self.lead + candidate.truth.map_or(0, |own| if own { 1 } else { -1 })
    }

    fn would_lean(&self, candidate: &Candidate) -> bool {
        self.lead_with(candidate).abs() > MOST_LEAD.max(self.lead.abs())
    }

    /// How many must have been passed over before this one will do.
    fn patience(&self, candidate: &Candidate) -> usize {
        match candidate.merit {
            _ if self.standard == Standard::Any => 0,
            _ if self.would_lean(candidate) => PATIENCE_WITH_LEANING,
            Merit::Good => 0,
            Merit::Weak if self.disappointments >= MOST_DISAPPOINTMENTS => 0,
            Merit::Weak | Merit::Unwieldy => PATIENCE_WITH_WEAK,
        }
    }

    fn take(&mut self, candidate: Candidate) {
        self.passed = 0;
        self.disappointments = match candidate.merit {
            Merit::Good => 0,
            Merit::Weak | Merit::Unwieldy => self.disappointments + 1,
        };
        self.lead = self.lead_with(&candidate);
        self.bytes += counted_bytes(&candidate.exercise);
        self.exercises.push(candidate.exercise);
        // A short page cannot lean, so its lead goes on to the next.
        let is_page_full = self.exercises.len().is_multiple_of(self.exercises_on_page);
        if is_page_full && self.exercises_on_page > MOST_LEAD.unsigned_abs() {
            self.lead = 0;
        }
    }
}

/// What an exercise counts towards the limit on output.
pub fn counted_bytes(exercise: &Exercise) -> usize {
    let mut step_bytes = 0;
    for fact in &exercise.facts {
        if let FactValue::Steps(steps) = &fact.value {
            step_bytes += steps.iter().map(String::len).sum::<usize>();
        }
    }
    let given_bytes: usize = exercise.given.needed().into_iter().map(str::len).sum();
    exercise.text.len() + given_bytes + step_bytes / STEP_BYTES_COUNTED_AS_ONE
}
