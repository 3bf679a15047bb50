//! Earley's recognizer (1970), with one symbol of lookahead.
//!
//! The recognizer goes through a text once, and makes a *set* of items at each position. The item
//! `[A → α • β, i]` in the set `j` says that `α` matches the text from `i` to `j`, and that an `A`
//! was wanted at `i`. In the code the dotted production is `slot`, `i` is `origin` and `j` is
//! `end`. What stands after its dot decides what an item does:
//!
//! - A nonterminal is *predicted*: its productions may start here, and the item waits for it.
//! - A terminal is *scanned*: if it matches, the item goes on in a later set, with its dot moved.
//! - With nothing there the item is *complete*: all that waited for `A` at `i` go on in this set.
//!
//! Under `s → s '+' N | N`, the text `1+2` makes these items:
//!
//! ```text
//! set 0               s is predicted
//! set 1, after 1      [s → N •, 0]        which completes to [s → s • '+' N, 0]
//! set 2, after +      [s → s '+' • N, 0]
//! set 3, after 2      [s → s '+' N •, 0]  so the text is an s
//! ```
//!
//! This file has the loop over the sets, and `operations` the three operations. Most predictions
//! make no item, as `tables` explains, and `leo` keeps right recursion cheap. Each item records how
//! it came about, so the items are also the `forest`.

mod hidden;
mod leo;
mod operations;
mod refusal;
mod scratch;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub use self::refusal::{Refusal, Refusals};
use self::scratch::PredictionsId;
pub use self::scratch::Scratch;
use super::Recognizer;
use super::forest::{Advance, Forest};
use super::ids::{ItemId, LeoId, Maybe, SlotId};
use super::input::Input;
use super::tables::{NextClass, Slot, Tables};
use crate::grammar::{Cfg, NonterminalId, Symbol};
use crate::source::{Budget, Limit, Stop};

/// Steps that leave nothing behind count against `Limit::Chart` too, so that it bounds time as well
/// as memory. A step takes a few instructions, so this many count as one entry.
const STEPS_PER_ENTRY: usize = 64;

/// What setting up a run within a run costs, in entries of `Limit::Chart`. Without it, a great many
/// runs on short texts would count as no work.
const ENTRIES_PER_RUN: usize = 4;

/// Often enough to stop soon within one huge set, and seldom enough to cost nothing.
const ITEMS_BETWEEN_CHECKS: usize = 64;

/// Room is made beforehand for this many positions. That spares a short text all growing, and a
/// long one that is soon rejected claims little memory.
const RESERVED_POSITIONS: usize = 1 << 12;

/// A guess at the size of a set, for the room that is made beforehand.
const RESERVED_ITEMS_PER_POSITION: usize = 6;

pub enum Recognition {
    Accepted(Forest),
    Rejected(Standstill),
}

/// Where a run could go no further.
pub struct Standstill {
    pub position: usize,
    /// The slots that wait for a symbol there. They are known only if lookahead was off for that
    /// position.
    pub waiting: Vec<Slot>,
    /// Whether the text could have ended there.
    pub could_end: bool,
}

impl Recognition {
    pub fn is_accepted(&self) -> bool {
        matches!(self, Self::Accepted(_))
    }
}

/// What completions need to know of the set at an earlier position.
#[derive(Clone, Copy, Default)]
struct FinishedSet {
    /// Its part of `Run::waiting`, which is sorted.
    waiting_start: u32,
    waiting_end: u32,
    predicted: PredictionsId,
}

/// An item whose dot is before a nonterminal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    wanted: NonterminalId,
    item: ItemId,
}

/// A match of a terminal that ends beyond the next position, as a literal of several bytes does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct FarScan {
    end: u32,
    advance: Advance,
}

/// The recognizer at work on one text.
pub struct Run<'a> {
    recognizer: &'a Recognizer,
    /// With the hidden productions, if there are any.
    cfg: &'a Cfg,
    tables: &'a Tables,
    input: Input<'a>,
    budget: &'a Budget,
    scratch: &'a mut Scratch,

    /// All items so far. Those of one set are in a row, and the current set comes last.
    forest: Forest,
    /// The sets before the current one, by position.
    sets: Vec<FinishedSet>,
    /// The waiting items of all sets, one set after another.
    waiting: Vec<Waiting>,
    /// Where the chain of Leo's shortcut starts, by an origin and the nonterminal completed from
    /// it.
    leo_chains: FxHashMap<(u32, NonterminalId), LeoId>,

    /// The position of the current set.
    position: u32,
    next_class: NextClass,
    /// The nonterminals that are predicted in the current set.
    predicted: FixedBitSet,
    /// The items of the current set that are not the first with their slot, by slot and origin.
    later_items: FxHashMap<(SlotId, u32), ItemId>,

    /// Scans that end at the next position.
    next_scans: Vec<Advance>,
    /// Scans that end further on, the nearest first.
    far_scans: BinaryHeap<Reverse<FarScan>>,

    /// The number of exceptions that this run is inside of.
    nesting: usize,
    /// The work so far; see [`STEPS_PER_ENTRY`].
    steps: usize,
    pub refusals: Refusals,
}

impl<'a> Run<'a> {
    pub fn new(
        recognizer: &'a Recognizer,
        input: Input<'a>,
        scratch: &'a mut Scratch,
        budget: &'a Budget,
    ) -> Self {
        Self::with_room_for(input.end(), recognizer, input, scratch, budget)
    }

    /// A run that is expected to read so many `positions` of its input.
    pub fn with_room_for(
        positions: usize,
        recognizer: &'a Recognizer,
        input: Input<'a>,
        scratch: &'a mut Scratch,
        budget: &'a Budget,
    ) -> Self {
        let tables = &recognizer.tables;
        let nonterminals = recognizer.full_cfg().nonterminals.len();
        scratch.prepare(tables.slots.len(), nonterminals);
        let reserved = positions.min(RESERVED_POSITIONS);
        Self {
            recognizer,
            cfg: recognizer.full_cfg(),
            tables,
            input,
            budget,
            scratch,
            forest: Forest::with_capacity(reserved * RESERVED_ITEMS_PER_POSITION),
            sets: Vec::with_capacity(positions + 1),
            waiting: Vec::with_capacity(reserved),
            leo_chains: FxHashMap::default(),
            position: 0,
            next_class: None,
            predicted: FixedBitSet::with_capacity(nonterminals),
            later_items: FxHashMap::default(),
            next_scans: Vec::new(),
            far_scans: BinaryHeap::new(),
            nesting: 0,
            steps: 0,
            refusals: Refusals::Enforced,
        }
    }

    /// Whether the input is a text of `root`, which has one production and is in no other.
    ///
    /// Lookahead drops the very items that say what was expected, so a caller who wants to know
    /// that turns it off at one position.
    pub fn recognize(
        &mut self,
        root: NonterminalId,
        no_lookahead_at: Option<usize>,
    ) -> Result<Recognition, Stop> {
        self.recognize_prefixes(root, no_lookahead_at, |_| {})
    }

    /// The same, and tells `found` of each position at which `root` is complete on the way.
    fn recognize_prefixes(
        &mut self,
        root: NonterminalId,
        no_lookahead_at: Option<usize>,
        mut found: impl FnMut(usize),
    ) -> Result<Recognition, Stop> {
        let first_final = self.input.first_final();
        let mut accepted = None;
        let mut spare_scans = Vec::new();
        loop {
            let position = self.position as usize;
            let first_item = self.forest.items.len();
            self.begin_set(no_lookahead_at);
            self.add_scanned_items(&mut spare_scans);
            if position == 0 {
                self.predict(root);
            }
            let whole = self.fill_set(first_item, root)?;
            if whole.is_some() {
                found(position);
            }
            if whole.is_some() && first_final.is_some_and(|end| position >= end) {
                accepted = whole;
            }
            if let Some(next) = self.next_position() {
                self.position = next;
                continue;
            }
            return Ok(match accepted {
                Some(root) => Recognition::Accepted(mem::take(&mut self.forest).rooted(root)),
                None => Recognition::Rejected(Standstill {
                    position,
                    waiting: self.waiting_slots(first_item),
                    could_end: whole.is_some(),
                }),
            });
        }
    }

    #[inline]
    fn begin_set(&mut self, no_lookahead_at: Option<usize>) {
        let position = self.position as usize;
        self.next_class = if no_lookahead_at == Some(position) {
            None
        } else {
            self.tables.classes.next_at(self.input, position)
        };
        self.scratch.begin_set();
        self.predicted.clear();
        if !self.later_items.is_empty() {
            // Clearing would keep the capacity, and one huge set would slow all that follow it.
            let capacity = self.later_items.len();
            self.later_items = FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher);
        }
    }

    /// Adds the items whose scans end here. `scans` is an empty buffer, kept to spare allocations.
    #[inline]
    fn add_scanned_items(&mut self, scans: &mut Vec<Advance>) {
        mem::swap(scans, &mut self.next_scans);
        while let Some(&Reverse(scan)) = self.far_scans.peek()
            && scan.end == self.position
        {
            scans.push(scan.advance);
            self.far_scans.pop();
        }
        for &advance in scans.iter() {
            self.add(advance, Maybe::NONE);
        }
        scans.clear();
    }

    /// Works through the current set, which starts at `first_item` and grows on the way. Returns
    /// the item that completes `root`.
    fn fill_set(&mut self, first_item: usize, root: NonterminalId) -> Result<Option<ItemId>, Stop> {
        let tables = self.tables;
        let first_waiting = self.waiting.len();
        let mut whole = None;
        let mut next = first_item;
        while let Some(&item) = self.forest.items.get(next) {
            let id = ItemId::at(next);
            let slot = tables.slot(item.slot);
            match slot.next {
                Some(Symbol::Terminal(terminal)) => self.scan(terminal, self.advance_of(id)),
                Some(Symbol::Nonterminal(wanted)) => self.wait_for(wanted, id),
                None if slot.head == root => whole = Some(id),
                None => self.complete(id, slot.head, item.origin)?,
            }
            next += 1;
            if next.is_multiple_of(ITEMS_BETWEEN_CHECKS) {
                self.check_size()?;
            }
        }
        self.scan_predictions()?;
        self.finish_set(first_waiting);
        self.check_size()?;
        Ok(whole)
    }

    /// Keeps what later completions need: who waits here, and what is predicted.
    #[inline]
    fn finish_set(&mut self, first_waiting: usize) {
        self.waiting[first_waiting..].sort_unstable();
        let predicted = match self.scratch.find_predictions(&self.predicted) {
            Some(known) => known,
            None => {
                self.steps += self.predicted.len();
                self.scratch.keep_predictions(&self.predicted)
            }
        };
        // The positions that every scan jumped over have empty sets.
        let position = self.position as usize;
        self.sets.resize(position, FinishedSet::default());
        self.sets.push(FinishedSet {
            waiting_start: first_waiting as u32,
            waiting_end: self.waiting.len() as u32,
            predicted,
        });
    }

    /// The nearest position at which a scan ends.
    #[inline]
    fn next_position(&self) -> Option<u32> {
        if self.next_scans.is_empty() {
            self.far_scans.peek().map(|Reverse(scan)| scan.end)
        } else {
            Some(self.position + 1)
        }
    }

    fn check_size(&self) -> Result<(), Stop> {
        let entries = self.forest.size() + self.far_scans.len();
        let work = self.steps / STEPS_PER_ENTRY;
        self.budget.check(Limit::Chart, entries + work)
    }

    /// The slots of the current set, which starts at `first_item`, that wait for a symbol.
    fn waiting_slots(&self, first_item: usize) -> Vec<Slot> {
        if self.next_class.is_some() {
            return Vec::new();
        }
        let items = self.forest.items[first_item..].iter();
        let of_items = items.map(|item| self.tables.slot(item.slot));
        let slots = self.tables.slots.iter().copied();
        let predicted = slots.filter(|slot| slot.dot == 0 && self.predicted[slot.head.index()]);
        let all = of_items.chain(predicted);
        all.filter(|slot| slot.next.is_some()).collect()
    }

    /// The head and the origin of each item at the last position that a rejected text reached.
    pub fn last_items(&self) -> impl Iterator<Item = (NonterminalId, usize)> + '_ {
        let latest_first = self.forest.items.iter().rev();
        latest_first
            .take_while(|item| item.end == self.position)
            .map(|item| (self.tables.slot(item.slot).head, item.origin as usize))
    }
}
