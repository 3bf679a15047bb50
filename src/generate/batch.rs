//! Many texts from one seed: on all cores, in order, and if asked each only once.

use std::ops::ControlFlow;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::constraints::Refusal;
use super::draw::{Draw, Odometer, item_seed};
use super::numbering::{Decoder, seed_of};
use super::sample::{Draft, Sampler, Temper};
use super::verify::{Misses, Verified, verify};
use super::{Generated, Generator};
use crate::source::{Budget, Stop};

/// A batch goes through no more derivations in turn than this, even while they bring new texts.
const MOST_DERIVATIONS: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeats {
    Allowed,
    Skipped,
}

/// Why a batch ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    /// There are no other texts under these constraints.
    RanOut,
    /// No other text was found, but there may be some.
    NotFound,
}

/// What the receiver of a batch did with an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Acceptance {
    Taken,
    /// It does not count, as it is too much like an earlier one.
    Passed,
    Enough,
}

#[derive(Clone, Copy, Debug)]
pub struct Batch {
    pub seed: u64,
    pub count: u64,
    pub repeats: Repeats,
}

impl Generator {
    /// Makes texts until `count` have gone through `prepare`, on any thread, and then to `take`, in order.
    /// A text that `prepare` gives nothing for does not count.
    pub(crate) fn batch<T: Send>(
        &self,
        Batch {
            seed,
            count,
            repeats,
        }: Batch,
        budget: &Budget,
        prepare: impl Fn(Generated) -> Result<Option<T>, Stop> + Sync,
        mut take: impl FnMut(T) -> Acceptance,
    ) -> Result<Ending, Refusal> {
        let (mut seen, mut taken) = (FxHashSet::<Arc<str>>::default(), 0);
        // Says whether the item was new and wanted, or else that the batch is over.
        let mut offer = |text: Arc<str>, item: Option<T>| {
            let Some(item) = item.filter(|_| repeats == Repeats::Allowed || seen.insert(text))
            else {
                return ControlFlow::Continue(false);
            };
            match take(item) {
                Acceptance::Taken => taken += 1,
                Acceptance::Passed => return ControlFlow::Continue(false),
                Acceptance::Enough => return ControlFlow::Break(()),
            }
            if taken < count {
                ControlFlow::Continue(true)
            } else {
                ControlFlow::Break(())
            }
        };
        let (mut next, mut found, mut in_vain) = (0u64, 0u64, 0u64);
        while found < count && in_vain < 300 + found / 8 {
            // The first items come at once, and later ones in chunks that keep all cores busy.
            let wanted = if next == found {
                count - found
            } else {
                u64::MAX
            };
            let chunk = next..next + (next / 2).clamp(1, 8192).min(wanted);
            let make = |index: u64| {
                let generated = self.run(item_seed(seed, index), budget)?;
                // A text that misses a constraint is no stand-in for a new one that meets them all.
                let is_usable = repeats == Repeats::Allowed
                    || index == 0
                    || generated.conflicts.len() == self.stage.conflicts.len();
                Ok((
                    generated.verified.text.clone(),
                    if is_usable { prepare(generated)? } else { None },
                ))
            };
            let items: Vec<Result<_, Refusal>> = if chunk.end - chunk.start < 4 {
                chunk.clone().map(make).collect()
            } else {
                chunk.clone().into_par_iter().map(make).collect()
            };
            for item in items {
                let (text, item) = item?;
                let ControlFlow::Continue(is_new) = offer(text, item) else {
                    return Ok(Ending::Complete);
                };
                (found, in_vain) = if is_new {
                    (found + 1, 0)
                } else {
                    (found, in_vain + 1)
                };
                if in_vain >= 300 + found / 8 {
                    break;
                }
            }
            next = chunk.end;
        }
        if count == 0 {
            return Ok(Ending::Complete);
        }
        let mut odometer = Odometer::default();
        let (mut work, mut allowed) = (0, 2_000_000 + found as usize * 400);
        // A text that no seed would give again is not offered.
        let mut without_seed = FxHashSet::default();
        for _ in 0..MOST_DERIVATIONS {
            let draft = self.draft(Draw::InTurn(&mut odometer), &mut work, budget)?;
            if let Some(verified) = self.accept(draft, &mut work, budget)? {
                let text = verified.text.clone();
                if let Some(seed) = seed_of(odometer.choices()) {
                    let generated =
                        self.finish(self.stage.clone(), verified, &Misses::default(), seed);
                    let ControlFlow::Continue(is_new) = offer(text, prepare(generated)?) else {
                        return Ok(Ending::Complete);
                    };
                    allowed += 400 * usize::from(is_new);
                } else {
                    without_seed.insert(text);
                }
            }
            if work > allowed {
                break;
            }
            if !odometer.turn() {
                let may_have_more = self.stage.has_longer || self.stage.plan().lexicon.has_more;
                if may_have_more || !without_seed.is_subset(&seen) {
                    break;
                }
                return Ok(Ending::RanOut);
            }
        }
        Ok(Ending::NotFound)
    }

    /// The text of a seed that spells out a derivation, if it does and that derivation has a text.
    pub(super) fn numbered(
        &self,
        seed: u64,
        work: &mut usize,
        budget: &Budget,
    ) -> Result<Option<Generated>, Stop> {
        let Some(mut decoder) = Decoder::new(seed) else {
            return Ok(None);
        };
        let draft = self.draft(Draw::Decoded(&mut decoder), work, budget)?;
        if !decoder.is_exact() {
            return Ok(None);
        }
        let verified = self.accept(draft, work, budget)?;
        Ok(verified
            .map(|verified| self.finish(self.stage.clone(), verified, &Misses::default(), seed)))
    }

    /// One run with the choices of `draw`. `None` if its text cannot be written.
    fn draft(
        &self,
        draw: Draw<'_>,
        work: &mut usize,
        budget: &Budget,
    ) -> Result<Option<Draft>, Stop> {
        let mut dfa = self.recognizer().dfa();
        let sampler = Sampler::new(&self.stage, draw, Temper::Usual, &mut dfa, budget);
        Ok(sampler.run(work)?.ok())
    }

    /// The draft, if it parses to a tree that meets the constraints.
    fn accept(
        &self,
        draft: Option<Draft>,
        work: &mut usize,
        budget: &Budget,
    ) -> Result<Option<Verified>, Stop> {
        let Some(draft) = draft else {
            return Ok(None);
        };
        let plan = self.stage.plan();
        let misses = |verified: &Verified| Misses::of(plan, verified, &self.stage.granted);
        let verified = verify(plan, draft, work, budget)?.ok();
        Ok(verified.filter(|verified| misses(verified).worst().is_none()))
    }
}
