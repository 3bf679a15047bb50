//! Many texts from one seed: on all cores, in order, and if asked each only once.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::constraints::Refusal;
use super::draw::{Draw, Odometer, item_seed};
use super::sample::Temper;
use super::search::attempt;
use super::verify::Misses;
use super::{Generated, Generator};
use crate::source::{Budget, Stop};

/// These seeds number the derivations in a fixed order, so that a text which no random run has
/// come upon still has a seed that reproduces it. They are exact in a JSON reader's doubles.
const NUMBERED: Range<u64> = 1 << 52..(1 << 52) + 2_000_000;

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
pub enum Receipt {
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
        mut take: impl FnMut(T) -> Receipt,
    ) -> Result<Ending, Refusal> {
        let (mut seen, mut taken) = (FxHashSet::<Arc<str>>::default(), 0);
        // Says whether the item was new and wanted, or else that the batch is over.
        let mut offer = |text: Arc<str>, item: Option<T>| {
            let Some(item) = item.filter(|_| repeats == Repeats::Allowed || seen.insert(text))
            else {
                return ControlFlow::Continue(false);
            };
            match take(item) {
                Receipt::Taken => taken += 1,
                Receipt::Passed => return ControlFlow::Continue(false),
                Receipt::Enough => return ControlFlow::Break(()),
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
        let mut numbered = Numbered::default();
        let (mut work, mut allowed) = (0, 2_000_000 + found as usize * 400);
        while let Some(generated) = numbered.next(self, &mut work, budget)? {
            if let Some(generated) = generated {
                let ControlFlow::Continue(is_new) =
                    offer(generated.verified.text.clone(), prepare(generated)?)
                else {
                    return Ok(Ending::Complete);
                };
                allowed += 400 * usize::from(is_new);
            }
            if work > allowed || !NUMBERED.contains(&numbered.seed()) {
                return Ok(Ending::NotFound);
            }
        }
        Ok(
            if self.stage.has_longer || self.stage.plan().lexicon.has_more {
                Ending::NotFound
            } else {
                Ending::RanOut
            },
        )
    }

    /// The text of a seed that numbers a derivation, if it is one and that derivation has a text.
    pub(super) fn numbered(&self, seed: u64, budget: &Budget) -> Result<Option<Generated>, Stop> {
        let mut numbered = Numbered::default();
        while NUMBERED.contains(&seed) {
            let is_it = numbered.seed() == seed;
            match numbered.next(self, &mut 0, budget)? {
                Some(_) if !is_it => {}
                found => return Ok(found.flatten()),
            }
        }
        Ok(None)
    }
}

/// All derivations that the constraints allow, one after another.
#[derive(Default)]
struct Numbered {
    odometer: Odometer,
    count: u64,
}

impl Numbered {
    fn seed(&self) -> u64 {
        NUMBERED.start + self.count
    }

    /// `None` after the last derivation; `Some(None)` for one whose text does not meet the constraints.
    fn next(
        &mut self,
        generator: &Generator,
        work: &mut usize,
        budget: &Budget,
    ) -> Result<Option<Option<Generated>>, Stop> {
        if self.count > 0 && !self.odometer.turn() {
            return Ok(None);
        }
        let (stage, seed) = (&generator.stage, self.seed());
        self.count += 1;
        let verified = attempt(
            stage,
            Draw::InTurn(&mut self.odometer),
            Temper::Usual,
            work,
            budget,
        )?
        .ok()
        .map(|(verified, _)| verified);
        let verified = verified.filter(|verified| {
            Misses::of(stage.plan(), verified, &stage.granted)
                .worst()
                .is_none()
        });
        Ok(Some(verified.map(|verified| {
            generator.finish(stage.clone(), verified, &Misses::default(), seed)
        })))
    }
}
