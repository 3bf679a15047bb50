//! Whether an exception is why a text is rejected.
//!
//! That an exception took something away proves little: `'"' (char - '"')* '"'` does so at the end
//! of every string. It is blamed only where the recognizer got stuck, and only if the text would be
//! accepted without that one refusal, or if nothing outside the exception came as far and the
//! recognizer would have got further without it. So `[a-z]+ - 'if'` is not blamed for `if_`, which
//! stops at the `_` either way. If the refusal leaves nothing at all that could come next, the text
//! was lost before its next character, and the exception is blamed whatever that is.

use super::Recognizer;
use super::earley::{Recognition, Refusal, Refusals, Run};
use super::input::Input;
use super::rejection::RuledOut;
use crate::grammar::NonterminalId;
use crate::source::{Budget, Position, Stop};

/// Each trial recognizes the whole text again, so only the latest few refusals get one.
const MOST_TRIALS: usize = 4;

/// A run that got no further than `position`.
struct Stuck {
    position: usize,
    refusals: Vec<Refusal>,
    /// The head and the origin of each item there.
    items: Vec<(NonterminalId, usize)>,
}

impl Recognizer {
    /// The part of a text that an exception rules out, if that is why it is stuck at `position`.
    /// `expected` is what could have come there.
    pub(super) fn ruled_out(
        &self,
        text: &str,
        input: Input<'_>,
        position: usize,
        expected: &[String],
        budget: &Budget,
    ) -> Result<Option<RuledOut>, Stop> {
        let mut roles = self.cfg.nonterminals.iter().map(|own| own.role);
        if !roles.any(|role| role.barred().is_some()) {
            return Ok(None);
        }
        let stuck = self.stuck_at(input, position, budget)?;
        if let Some(refusal) = self.only_obstacle(input, &stuck, budget)? {
            return self.describe(text, input, refusal, budget).map(Some);
        }
        let Some(refusal) = self.dead_end(&stuck) else {
            return Ok(None);
        };
        let is_cause = expected.is_empty() || self.gets_past(input, position, budget)?;
        let described = is_cause.then(|| self.describe(text, input, refusal, budget));
        described.transpose()
    }

    /// Recognizes the text again with other `refusals`. A trial that reaches a limit shows nothing,
    /// and the rejection still stands.
    fn trial(
        &self,
        input: Input<'_>,
        refusals: Refusals,
        budget: &Budget,
    ) -> Result<Option<Recognition>, Stop> {
        let mut scratch = self.scratch.get();
        let mut run = Run::new(self, input, &mut scratch, budget);
        run.refusals = refusals;
        let recognition = run.recognize(NonterminalId::TOP, None).ok();
        budget.poll()?;
        Ok(recognition)
    }

    /// Whether the recognizer gets past `position` if no exception refuses what ends there.
    fn gets_past(&self, input: Input<'_>, position: usize, budget: &Budget) -> Result<bool, Stop> {
        let trial = self.trial(input, Refusals::WaivedAt(position), budget)?;
        Ok(trial.is_some_and(|recognition| match recognition {
            Recognition::Accepted(_) => true,
            Recognition::Rejected(standstill) => standstill.position > position,
        }))
    }

    fn stuck_at(&self, input: Input<'_>, position: usize, budget: &Budget) -> Result<Stuck, Stop> {
        let mut scratch = self.scratch.get();
        let mut run = Run::new(self, input, &mut scratch, budget);
        run.refusals = Refusals::Recorded(Vec::new());
        run.recognize(NonterminalId::TOP, Some(position))?;
        Ok(Stuck {
            position,
            items: run.last_items().collect(),
            refusals: run.refusals.into_recorded(),
        })
    }

    /// A refusal without which the text is accepted.
    fn only_obstacle(
        &self,
        input: Input<'_>,
        stuck: &Stuck,
        budget: &Budget,
    ) -> Result<Option<Refusal>, Stop> {
        let outermost = stuck.items.iter().map(|(_, origin)| *origin).min();
        let is_near =
            |refusal: &Refusal| refusal.end == stuck.position || Some(refusal.origin) == outermost;
        // Where something is missing before more text, what was expected there says it better.
        let is_telling = |refusal: &Refusal| {
            refusal.origin < refusal.end || input.bytes_at(refusal.end).is_empty()
        };
        let latest_first = stuck.refusals.iter().rev().copied();
        let suspects = latest_first.filter(is_near).filter(is_telling);
        for refusal in suspects.take(MOST_TRIALS) {
            let trial = self.trial(input, Refusals::EnforcedBut(refusal), budget)?;
            if trial.is_some_and(|recognition| recognition.is_accepted()) {
                return Ok(Some(refusal));
            }
        }
        Ok(None)
    }

    /// A refusal at the last position, if all that came so far is inside its exception.
    fn dead_end(&self, stuck: &Stuck) -> Option<Refusal> {
        let refusal = stuck
            .refusals
            .iter()
            .filter(|refusal| refusal.end == stuck.position && refusal.origin < refusal.end)
            .min_by_key(|refusal| refusal.origin)?;
        let inside = self
            .full_cfg()
            .children()
            .reachable([refusal.exception.index()]);
        stuck
            .items
            .iter()
            .all(|(head, origin)| inside[head.index()] && *origin >= refusal.origin)
            .then_some(*refusal)
    }

    /// Where the text of `refusal` starts, after all that is skipped.
    fn after_gap(
        &self,
        input: Input<'_>,
        refusal: Refusal,
        budget: &Budget,
    ) -> Result<usize, Stop> {
        match &self.gaps {
            Some(gaps) if !self.lexemes.contains(refusal.exception) => {
                let ends = self.ends_of_gap(&gaps.usual, input.text(), refusal.origin, budget)?;
                Ok(ends.last().copied().unwrap_or(refusal.origin))
            }
            _ => Ok(input.bytes_at(refusal.origin).start),
        }
    }

    fn describe(
        &self,
        text: &str,
        input: Input<'_>,
        refusal: Refusal,
        budget: &Budget,
    ) -> Result<RuledOut, Stop> {
        let after_spaces = self.after_gap(input, refusal, budget)?;
        let start = if after_spaces < refusal.end {
            after_spaces
        } else {
            refusal.origin
        };
        let exception = self.cfg.nonterminal(refusal.exception);
        let written = self.grammar.sources.slice(exception.span);
        Ok(RuledOut {
            position: Position::of(text, start),
            text: text[start..refusal.end].to_owned(),
            rule: self.grammar.rule(exception.owner).name.clone(),
            exception: written.split_whitespace().collect::<Vec<_>>().join(" "),
        })
    }
}
