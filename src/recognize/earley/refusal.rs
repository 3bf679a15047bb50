//! Exceptions, such as `[a-z]+ - 'do'`, which no context-free production can express.
//!
//! The recognizer reads only the left side. Each time that is complete, a second run tries the
//! right side on just the text that it matched. If that accepts, the completion is *refused*.

use super::{ENTRIES_PER_RUN, Run, STEPS_PER_ENTRY};
use crate::grammar::NonterminalId;
use crate::recognize::input::Input;
use crate::source::{Limit, Stop};

/// An exception's refusal of the bytes from `origin` to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub exception: NonterminalId,
    pub origin: usize,
    pub end: usize,
}

/// What a run does with refusals. All but the first serve to explain a rejection.
#[derive(Debug)]
pub enum Refusals {
    Enforced,
    Recorded(Vec<Refusal>),
    EnforcedBut(Refusal),
    /// All hold but those that end at this position.
    WaivedAt(usize),
}

impl Refusals {
    /// Takes note of `refusal`, and says whether it holds.
    fn uphold(&mut self, refusal: Refusal) -> bool {
        match self {
            Self::Enforced => true,
            Self::Recorded(all) => {
                all.push(refusal);
                true
            }
            Self::EnforcedBut(waived) => refusal != *waived,
            Self::WaivedAt(position) => refusal.end != *position,
        }
    }

    pub fn into_recorded(self) -> Vec<Refusal> {
        match self {
            Self::Recorded(all) => all,
            Self::Enforced | Self::EnforcedBut(_) | Self::WaivedAt(_) => Vec::new(),
        }
    }
}

impl Run<'_> {
    /// Whether `exception`, whose right side is `barred`, refuses the text from `origin` to here.
    pub(super) fn check_exception(
        &mut self,
        exception: NonterminalId,
        barred: NonterminalId,
        origin: u32,
    ) -> Result<bool, Stop> {
        let is_barred = self.run_right_side(barred, origin)?;
        if !is_barred {
            return Ok(false);
        }
        Ok(self.refusals.uphold(Refusal {
            exception,
            origin: origin as usize,
            end: self.position as usize,
        }))
    }

    /// Whether `barred` matches the text from `origin` to here. That work counts as this run's.
    fn run_right_side(&mut self, barred: NonterminalId, origin: u32) -> Result<bool, Stop> {
        let Input::Characters(text, whitespace) = self.input else {
            return Ok(false);
        };
        Limit::Nesting.check(self.nesting + 1)?;
        let matched = &text[origin as usize..self.position as usize];
        let input = Input::Characters(matched, whitespace);
        let mut scratch = self.recognizer.scratch.get();
        let mut inner = Run::new(self.recognizer, input, &mut scratch, self.budget);
        inner.nesting = self.nesting + 1;
        inner.steps = self.steps;
        let recognition = inner.recognize(barred, None)?;
        self.steps = inner.steps + STEPS_PER_ENTRY * (ENTRIES_PER_RUN + inner.sets.len());
        Ok(recognition.is_accepted())
    }
}
