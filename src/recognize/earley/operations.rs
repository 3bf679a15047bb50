//! Earley's three operations, predict, scan and complete, and adding an item to the current set.
//!
//! A nonterminal with an empty text is completed in the very set in which it is wanted, so the two
//! can happen in either order. The set therefore keeps both sides for each nullable nonterminal,
//! and whichever comes later is joined with all of the other side.

use std::cmp::Reverse;
use std::ops::Range;

use super::{FarScan, Run, Waiting};
use crate::grammar::{NonterminalId, TerminalId};
use crate::recognize::forest::{Advance, Item, Link};
use crate::recognize::ids::{ItemId, Maybe, SlotId};
use crate::source::Stop;

/// Joining sets of nonterminals goes a few machine words at a time, so this many bits are one step.
const BITS_PER_STEP: usize = 256;

impl Run<'_> {
    /// The move of an item's dot over its next symbol.
    pub(super) fn advance_of(&self, id: ItemId) -> Advance {
        let Item { slot, origin, .. } = self.forest.item(id);
        let is_at_start = self.tables.slot(slot).dot == 0;
        Advance {
            slot: slot.after_symbol(),
            origin,
            previous: if is_at_start {
                Maybe::NONE
            } else {
                Maybe::some(id)
            },
        }
    }

    /// Adds an item to the current set, unless lookahead rules it out. If the set has that item
    /// already, it gets another link.
    #[inline]
    pub(super) fn add(&mut self, advance: Advance, child: Maybe<ItemId>) {
        let Advance { slot, origin, .. } = advance;
        self.steps += 1;
        if !self.tables.is_viable(slot, self.next_class) {
            return;
        }
        let link = Link::new(advance.previous, child);
        let fresh = ItemId::at(self.forest.items.len());
        // A slot seldom comes with two origins in one set, so an array spares most of the hashing.
        let id = match self.scratch.claim_slot(slot, fresh) {
            None => fresh,
            Some(first) if self.forest.item(first).origin == origin => first,
            Some(_) => *self.later_items.entry((slot, origin)).or_insert(fresh),
        };
        if id == fresh {
            self.forest.items.push(Item {
                slot,
                origin,
                end: self.position,
                link,
            });
        } else {
            self.forest.add_link(id, link);
        }
    }

    /// Predicts `wanted`, and lets the item `id` wait for it.
    #[inline]
    pub(super) fn wait_for(&mut self, wanted: NonterminalId, id: ItemId) {
        self.waiting.push(Waiting { wanted, item: id });
        self.predict(wanted);
        if !self.tables.nullable[wanted.index()] {
            return;
        }
        self.scratch.empty_matches(wanted).waiting.push(id);
        for at in 0..self.scratch.empty_matches(wanted).complete.len() {
            let complete = self.scratch.empty_matches(wanted).complete[at];
            self.add(self.advance_of(id), Maybe::some(complete));
        }
    }

    /// Marks `wanted` and all that it can start with as predicted. Of those that are new, the
    /// productions with an explicit start get their items.
    pub(super) fn predict(&mut self, wanted: NonterminalId) {
        if self.predicted[wanted.index()] {
            return;
        }
        let tables = self.tables;
        let predictions = tables.predictions(wanted);
        self.steps += predictions.len() / BITS_PER_STEP;
        // The three sets of bits are combined a word at a time, so that no fourth is allocated.
        let with_starts = tables.has_explicit_starts.as_slice();
        let words = predictions.as_slice().iter().zip(with_starts);
        for (at, (now_predicted, has_starts)) in words.enumerate() {
            let mut heads = now_predicted & has_starts & !self.predicted.as_slice()[at];
            while heads != 0 {
                let lowest = at * usize::BITS as usize + heads.trailing_zeros() as usize;
                self.add_explicit_starts(NonterminalId::at(lowest));
                // This clears the lowest bit that is set.
                heads &= heads - 1;
            }
        }
        self.predicted.union_with(predictions);
    }

    #[inline]
    fn add_explicit_starts(&mut self, head: NonterminalId) {
        for slot in self.tables.explicit_starts(head) {
            let start = Advance {
                slot,
                origin: self.position,
                previous: Maybe::NONE,
            };
            self.add(start, Maybe::NONE);
        }
    }

    /// Makes `advance` happen wherever a match of `terminal` from here ends.
    pub(super) fn scan(&mut self, terminal: TerminalId, advance: Advance) {
        let input = self.input;
        let position = self.position as usize;
        let terminal = self.cfg.terminal(terminal);
        let attempt = input.matches(terminal, position, &mut |end| match end - position {
            0 => self.add(advance, Maybe::NONE),
            1 => self.next_scans.push(advance),
            _ => self.far_scans.push(Reverse(FarScan {
                end: end as u32,
                advance,
            })),
        });
        self.steps += attempt.read;
    }

    /// Scans for the predicted productions that start with a terminal, which have no item yet.
    #[inline]
    pub(super) fn scan_predictions(&mut self) -> Result<(), Stop> {
        let tables = self.tables;
        let gaps = self.recognizer.gaps.as_ref();
        for terminal in tables.classes.terminals(self.next_class) {
            if let Some(gap) = gaps.and_then(|gaps| gaps.gap(terminal)) {
                self.scan_gap(terminal, gap)?;
                continue;
            }
            for start in tables.started_by_terminal(terminal) {
                if self.predicted[tables.slot(start).head.index()] {
                    self.scan(terminal, Advance::from_start(start, self.position));
                }
            }
        }
        Ok(())
    }

    /// Moves on all that wanted `head` at `origin`, now that the item `id` has found one.
    pub(super) fn complete(
        &mut self,
        id: ItemId,
        head: NonterminalId,
        origin: u32,
    ) -> Result<(), Stop> {
        let written = self.recognizer.cfg.nonterminals.get(head.index());
        let is_refused = match written.map(|own| own.role.barred()) {
            Some(None) => false,
            Some(Some(barred)) => self.check_exception(head, barred, origin)?,
            None => !self.meets_condition(head, origin),
        };
        if is_refused {
            return Ok(());
        }
        if origin == self.position {
            self.complete_empty(id, head);
            return Ok(());
        }
        match self.leo_shortcut(origin, head) {
            Some(top) => self.add(top, Maybe::some(id)),
            None => self.complete_from_earlier_set(id, head, origin),
        }
        Ok(())
    }

    #[inline]
    fn complete_empty(&mut self, id: ItemId, head: NonterminalId) {
        self.scratch.empty_matches(head).complete.push(id);
        for at in 0..self.scratch.empty_matches(head).waiting.len() {
            let waiting = self.scratch.empty_matches(head).waiting[at];
            self.add(self.advance_of(waiting), Maybe::some(id));
        }
    }

    #[inline]
    fn complete_from_earlier_set(&mut self, id: ItemId, head: NonterminalId, origin: u32) {
        for at in self.waiting_for(origin, head) {
            self.add(self.advance_of(self.waiting[at].item), Maybe::some(id));
        }
        for start in self.tables.started_by_nonterminal(head) {
            if self.was_predicted(origin, start) {
                self.add(Advance::from_start(start, origin), Maybe::some(id));
            }
        }
    }

    /// The part of `self.waiting` with the items of an earlier set that wait for `wanted`.
    pub(super) fn waiting_for(&self, position: u32, wanted: NonterminalId) -> Range<usize> {
        let set = self.sets[position as usize];
        let of_set = &self.waiting[set.waiting_start as usize..set.waiting_end as usize];
        let skipped = of_set.partition_point(|waiting| waiting.wanted < wanted);
        let rest = of_set[skipped..].iter();
        let count = rest.take_while(|waiting| waiting.wanted == wanted).count();
        let first = set.waiting_start as usize + skipped;
        first..first + count
    }

    /// Whether the production of `start` was predicted in an earlier set.
    pub(super) fn was_predicted(&self, position: u32, start: SlotId) -> bool {
        let set = self.sets[position as usize];
        let head = self.tables.slot(start).head;
        self.scratch.predictions(set.predicted)[head.index()]
    }
}
