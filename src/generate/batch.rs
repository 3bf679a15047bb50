//! Many texts from one seed: on all cores, in order, and if asked each only once.
//!
//! Each item has a seed of its own, so items can be made on any thread. When random items bring
//! nothing new for long, the batch goes through the derivations in order. That finds the rare
//! texts, and can tell that there are no more.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::attempt::{Attempt, Setback};
use super::constraints::Refusal;
use super::draw::{ChoiceCounter, Draw, item_seed};
use super::misses::Misses;
use super::numbering::{Decoder, seed_of};
use super::sample::{Caution, Strategy};
use super::verify::Verified;
use super::{Generated, Generator};
use crate::grammar::Weight;
use crate::source::{Budget, Stop};

/// Random items are given up after this many in a row that bring nothing. New texts are then so
/// rare that going through the derivations is quicker.
const PATIENCE: u64 = 300;

/// The patience grows by one for so many texts found, as an enumeration must pass them all again.
const TEXTS_PER_EXTRA_TRY: u64 = 8;

/// The most items that are made at once. They wait in memory until all of them are done.
const LARGEST_CHUNK: u64 = 8192;

/// A smaller chunk is not worth waking other threads for.
const SMALLEST_PARALLEL_CHUNK: u64 = 4;

/// A batch goes through no more derivations in order than this, even while they bring new texts.
const MOST_DERIVATIONS: usize = 2_000_000;

/// The steps that an enumeration may take without bringing anything, before the user waits long.
const ENUMERATION_WORK: usize = 2_000_000;

/// Each text of the batch earns it this many steps more, which pays for making a short text.
const WORK_PER_TEXT: usize = 400;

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
    /// The receiver wants no more.
    Enough,
}

#[derive(Clone, Copy, Debug)]
pub struct Batch {
    pub seed: u64,
    pub count: u64,
    pub repeats: Repeats,
}

/// A text, and what the batch's `prepare` made of it.
struct Prepared<T> {
    text: Arc<str>,
    item: Option<T>,
}

/// Hands items to the receiver of a batch, and counts those that it takes.
struct Delivery<Take> {
    batch: Batch,
    take: Take,
    seen: FxHashSet<Arc<str>>,
    taken: u64,
    /// The offers in a row that have brought nothing.
    in_vain: u64,
    is_complete: bool,
}

impl<Take> Delivery<Take> {
    fn offer<T>(&mut self, prepared: Prepared<T>)
    where
        Take: FnMut(T) -> Acceptance,
    {
        self.in_vain += 1;
        let Some(item) = prepared.item else {
            return;
        };
        if self.batch.repeats == Repeats::Skipped {
            let is_new = self.seen.insert(prepared.text);
            if !is_new {
                return;
            }
        }
        match (self.take)(item) {
            Acceptance::Taken => {
                self.taken += 1;
                self.in_vain = 0;
                self.is_complete = self.taken >= self.batch.count;
            }
            Acceptance::Passed => {}
            Acceptance::Enough => self.is_complete = true,
        }
    }

    fn wants_random_items(&self) -> bool {
        !self.is_complete && self.in_vain < PATIENCE + self.taken / TEXTS_PER_EXTRA_TRY
    }

    /// The indices of the items to make next, after `made` of them. The first come at once, and
    /// later ones in growing chunks that keep all cores busy.
    fn next_chunk(&self, made: u64) -> Range<u64> {
        let mut length = (made / 2).clamp(1, LARGEST_CHUNK);
        // As long as every item has counted, it is known how many more are needed.
        if made == self.taken {
            length = length.min(self.batch.count - self.taken);
        }
        made..made + length
    }
}

impl Generator {
    /// Makes texts until `count` have gone through `prepare`, on any thread, and then to `take`, in
    /// order. A text that `prepare` gives nothing for does not count.
    pub(crate) fn batch<T: Send>(
        &self,
        batch: Batch,
        budget: &Budget,
        prepare: impl Fn(Generated) -> Result<Option<T>, Stop> + Sync,
        take: impl FnMut(T) -> Acceptance,
    ) -> Result<Ending, Refusal> {
        let mut delivery = Delivery {
            batch,
            take,
            seen: FxHashSet::default(),
            taken: 0,
            in_vain: 0,
            is_complete: batch.count == 0,
        };
        let mut made = 0;
        while delivery.wants_random_items() {
            let chunk = delivery.next_chunk(made);
            made = chunk.end;
            let make = |index| self.random_item(batch, index, &prepare, budget);
            let items: Vec<_> = if chunk.end - chunk.start < SMALLEST_PARALLEL_CHUNK {
                chunk.map(make).collect()
            } else {
                chunk.into_par_iter().map(make).collect()
            };
            for item in items {
                delivery.offer(item?);
                if !delivery.wants_random_items() {
                    break;
                }
            }
        }
        if delivery.is_complete {
            return Ok(Ending::Complete);
        }
        Ok(self.enumerate(&mut delivery, &prepare, budget)?)
    }

    fn random_item<T>(
        &self,
        batch: Batch,
        index: u64,
        prepare: &impl Fn(Generated) -> Result<Option<T>, Stop>,
        budget: &Budget,
    ) -> Result<Prepared<T>, Refusal> {
        let generated = self.run(item_seed(batch.seed, index), budget)?;
        let text = generated.verified.text.clone();
        // A text that misses a constraint is no stand-in for a new one that meets them all.
        let misses_more = generated.conflicts.len() != self.space.conflicts.len();
        if misses_more && batch.repeats == Repeats::Skipped && index > 0 {
            return Ok(Prepared { text, item: None });
        }
        let item = prepare(generated)?;
        Ok(Prepared { text, item })
    }

    /// Goes through the derivations in order, and offers the text of each.
    fn enumerate<T>(
        &self,
        delivery: &mut Delivery<impl FnMut(T) -> Acceptance>,
        prepare: &impl Fn(Generated) -> Result<Option<T>, Stop>,
        budget: &Budget,
    ) -> Result<Ending, Stop> {
        let mut counter = ChoiceCounter::default();
        let mut work = 0;
        // A text that no seed would give again is not offered.
        let mut without_seed = FxHashSet::default();
        let mut has_passed_over = false;
        for _ in 0..MOST_DERIVATIONS {
            let accepted = self.accept(Draw::Enumerated(&mut counter), &mut work, budget)?;
            has_passed_over |= accepted.is_none();
            if let Some(verified) = accepted {
                let text = verified.text.clone();
                if let Some(seed) = seed_of(counter.decisions()) {
                    let item = prepare(self.finish_exact(verified, seed))?;
                    delivery.offer(Prepared { text, item });
                } else {
                    without_seed.insert(text);
                }
            }
            if delivery.is_complete {
                return Ok(Ending::Complete);
            }
            if work > ENUMERATION_WORK + delivery.taken as usize * WORK_PER_TEXT {
                break;
            }
            let has_next = counter.advance();
            if !has_next {
                // With other values for its variables, a text that was passed over might have done.
                let draws_values = self
                    .space
                    .plan()
                    .refined()
                    .is_some_and(|own| own.draws_values);
                let is_proven = self.space.granted.is_known_to_tables()
                    && !(has_passed_over && draws_values)
                    && !self.may_have_unlisted_texts()
                    && without_seed.is_subset(&delivery.seen);
                if !is_proven {
                    break;
                }
                return Ok(Ending::RanOut);
            }
        }
        Ok(Ending::NotFound)
    }

    /// Whether there can be texts that an enumeration does not come to.
    fn may_have_unlisted_texts(&self) -> bool {
        let plan = self.space.plan();
        let mut productions = plan.cfg().productions.iter();
        self.space.has_longer
            || plan.lexicon.has_more
            || productions.any(|production| production.weight == Some(Weight::NEVER))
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
        let verified = self.accept(Draw::Decoded(&mut decoder), work, budget)?;
        let verified = verified.filter(|_| decoder.is_exact());
        Ok(verified.map(|verified| self.finish_exact(verified, seed)))
    }

    /// The text of one run with the choices of `draw`, if it has one that meets the constraints.
    fn accept(
        &self,
        draw: Draw<'_>,
        work: &mut usize,
        budget: &Budget,
    ) -> Result<Option<Verified>, Stop> {
        let attempt = Attempt {
            space: &self.space,
            strategy: Strategy::Usual,
            caution: Caution::TakesRisks,
            budget,
            work,
        };
        let verified = match attempt.make(draw) {
            Ok(drawn) => drawn.verified,
            Err(Setback::Failure(_)) => return Ok(None),
            Err(Setback::Stop(stop)) => return Err(stop),
        };
        let misses = Misses::of(self.space.plan(), &verified, &self.space.granted);
        Ok(misses.is_empty().then_some(verified))
    }

    /// The result for a text that `accept` has let through.
    fn finish_exact(&self, verified: Verified, seed: u64) -> Generated {
        self.finish(self.space.clone(), verified, &Misses::default(), seed)
    }
}
