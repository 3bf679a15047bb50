//! The recognizer's buffers whose size depends on the grammar. They are kept from run to run.
//!
//! Clearing an entry for each slot at each position would cost more than all the rest. So each set
//! has a *stamp* of its own, and an entry counts only while it bears the current one.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::grammar::NonterminalId;
use crate::recognize::ids::{ItemId, SlotId};
use crate::source::id_type;

/// The sets of predictions are forgotten between runs once they pass 8 MiB, so that a long-lived
/// recognizer does not grow without end.
const MOST_KEPT_BITS: usize = 1 << 26;

id_type! {
    /// A set of predicted nonterminals. Most positions have one of a few, so each is kept once.
    PredictionsId
}

#[derive(Debug, Default)]
pub struct Scratch {
    stamp: u64,
    /// By slot.
    first_items: Vec<FirstItem>,
    /// By nonterminal.
    empty_matches: Vec<EmptyMatches>,
    predictions: Vec<FixedBitSet>,
    prediction_ids: FxHashMap<FixedBitSet, PredictionsId>,
}

/// The first item with some slot in the current set.
#[derive(Clone, Copy, Debug, Default)]
struct FirstItem {
    stamp: u64,
    item: ItemId,
}

/// The two sides of a nullable nonterminal in the current set.
#[derive(Clone, Debug, Default)]
pub(super) struct EmptyMatches {
    stamp: u64,
    /// The items that wait for it.
    pub waiting: Vec<ItemId>,
    /// The items that complete it without any text.
    pub complete: Vec<ItemId>,
}

impl Scratch {
    /// Makes it ready for a run with a grammar of this size.
    #[inline]
    pub(super) fn prepare(&mut self, slots: usize, nonterminals: usize) {
        if self.predictions.len() * nonterminals > MOST_KEPT_BITS {
            *self = Self::default();
        }
        self.first_items.resize(slots, FirstItem::default());
        let no_matches = EmptyMatches::default();
        self.empty_matches.resize(nonterminals, no_matches);
    }

    #[inline]
    pub(super) fn begin_set(&mut self) {
        self.stamp += 1;
    }

    /// Makes `item` the first with `slot` in the current set, or else returns the one that is.
    #[inline]
    pub(super) fn claim_slot(&mut self, slot: SlotId, item: ItemId) -> Option<ItemId> {
        let first = &mut self.first_items[slot.index()];
        if first.stamp == self.stamp {
            return Some(first.item);
        }
        first.stamp = self.stamp;
        first.item = item;
        None
    }

    #[inline]
    pub(super) fn empty_matches(&mut self, nonterminal: NonterminalId) -> &mut EmptyMatches {
        let entry = &mut self.empty_matches[nonterminal.index()];
        if entry.stamp != self.stamp {
            entry.stamp = self.stamp;
            entry.waiting.clear();
            entry.complete.clear();
        }
        entry
    }

    #[inline]
    pub(super) fn predictions(&self, id: PredictionsId) -> &FixedBitSet {
        &self.predictions[id.index()]
    }

    #[inline]
    pub(super) fn find_predictions(&self, predicted: &FixedBitSet) -> Option<PredictionsId> {
        self.prediction_ids.get(predicted).copied()
    }

    pub(super) fn keep_predictions(&mut self, predicted: &FixedBitSet) -> PredictionsId {
        let id = PredictionsId::at(self.predictions.len());
        self.predictions.push(predicted.clone());
        self.prediction_ids.insert(predicted.clone(), id);
        id
    }
}
