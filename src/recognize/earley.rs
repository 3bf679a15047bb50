//! Earley's recognizer (1970), with one symbol of lookahead and Leo's shortcut for right recursion (1991).
//!
//! An item is Earley's `[A → α • β, i]` in the set `j`: `slot` is the dotted production, `origin` is
//! `i` and `end` is `j`. Its links say how it came about, and together they are the shared forest.
//! Most predictions are not items but a set of nonterminals for each position; see [`Tables`].

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Recognizer;
use super::exception::{Refusal, Refusals};
use super::forest::{Forest, Item, Leo, Link, NONE, VIA_LEO};
use super::input::Input;
use super::tables::{Class, Tables};
use crate::grammar::{NonterminalId, Role, Symbol, TerminalId};
use crate::source::{Budget, Limit, Stop};

pub enum Outcome {
    Accepted(Forest),
    /// The last position that was reached, and what could have come there if lookahead was off for it.
    Rejected {
        position: usize,
        expected: Vec<TerminalId>,
        could_end: bool,
    },
}

/// Buffers whose size depends on the grammar, kept from run to run. An entry counts only while its stamp is current.
#[derive(Debug, Default)]
pub struct Scratch {
    stamp: u64,
    /// For each slot, its first item in the current set.
    first_items: Vec<(u64, u32)>,
    nullables: Vec<Nullable>,
    prediction_sets: Vec<FixedBitSet>,
    known_predictions: FxHashMap<FixedBitSet, u32>,
}

/// In the current set, the items that wait for a nonterminal and those that complete it without text.
#[derive(Clone, Debug, Default)]
struct Nullable {
    stamp: u64,
    waiting: Vec<u32>,
    empty: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Set {
    /// Its part of `Run::waiting`, which is sorted.
    waiting: (u32, u32),
    predicted: u32,
}

/// An item that is about to exist: its slot, its origin, and the item before it.
type Advance = (u32, u32, u32);

pub struct Run<'a> {
    recognizer: &'a Recognizer,
    tables: &'a Tables,
    input: Input<'a>,
    budget: &'a Budget,
    scratch: &'a mut Scratch,
    forest: Forest,
    sets: Vec<Set>,
    waiting: Vec<(NonterminalId, u32)>,
    position: u32,
    class: Class,
    predicted: FixedBitSet,
    /// The items of the current set that are not the first with their slot.
    later_items: FxHashMap<(u32, u32), u32>,
    /// Scans that end at the next position, and those that end further on.
    next_scans: Vec<Advance>,
    far_scans: BinaryHeap<Reverse<(u32, Advance)>>,
    leos: FxHashMap<(u32, NonterminalId), u32>,
    /// The number of exceptions that this run is inside of.
    nesting: usize,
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
        const MOST_KEPT_BITS: usize = 1 << 26;
        let (tables, nonterminals) = (&recognizer.tables, recognizer.cfg.nonterminals.len());
        if scratch.prediction_sets.len() * nonterminals > MOST_KEPT_BITS {
            *scratch = Scratch::default();
        }
        scratch.first_items.resize(tables.slots.len(), (0, 0));
        scratch.nullables.resize(nonterminals, Nullable::default());
        Self {
            recognizer,
            tables,
            input,
            budget,
            scratch,
            forest: Forest::with_capacity(input.end().min(1 << 12) * 6),
            sets: Vec::with_capacity(input.end() + 1),
            waiting: Vec::with_capacity(input.end().min(1 << 12)),
            position: 0,
            class: None,
            predicted: FixedBitSet::with_capacity(nonterminals),
            later_items: FxHashMap::default(),
            next_scans: Vec::new(),
            far_scans: BinaryHeap::new(),
            leos: FxHashMap::default(),
            nesting: 0,
            steps: 0,
            refusals: Refusals::Enforced,
        }
    }

    /// `root` has one production and is in no other. At the position `blind`, lookahead is off.
    pub fn recognize(
        &mut self,
        root: NonterminalId,
        blind: Option<usize>,
    ) -> Result<Outcome, Stop> {
        let first_final = self.input.first_final();
        let (mut accepted, mut scans) = (None, Vec::new());
        loop {
            let (position, first) = (self.position as usize, self.forest.items.len());
            self.class = if blind == Some(position) {
                None
            } else {
                self.tables.class(self.input, position)
            };
            self.scratch.stamp += 1;
            self.predicted.clear();
            if !self.later_items.is_empty() {
                self.later_items =
                    FxHashMap::with_capacity_and_hasher(self.later_items.len(), Default::default());
            }
            std::mem::swap(&mut scans, &mut self.next_scans);
            while self
                .far_scans
                .peek()
                .is_some_and(|Reverse((end, _))| *end == self.position)
            {
                scans.extend(self.far_scans.pop().map(|Reverse((_, advance))| advance));
            }
            scans.drain(..).for_each(|advance| self.add(advance, NONE));
            if position == 0 {
                self.predict(root);
            }
            let whole = self.fill_set(first, root)?;
            accepted = whole
                .filter(|_| first_final.is_some_and(|end| position >= end))
                .or(accepted);
            self.position = match self.far_scans.peek() {
                _ if !self.next_scans.is_empty() => self.position + 1,
                Some(Reverse((end, _))) => *end,
                None => {
                    return Ok(match accepted {
                        Some(root) => {
                            Outcome::Accepted(std::mem::take(&mut self.forest).rooted(root))
                        }
                        None => Outcome::Rejected {
                            position,
                            expected: self.expected(first),
                            could_end: whole.is_some(),
                        },
                    });
                }
            };
        }
    }

    /// Works through the items from `first` on. Returns the one that completes `root`.
    fn fill_set(&mut self, first: usize, root: NonterminalId) -> Result<Option<u32>, Stop> {
        let (tables, first_waiting) = (self.tables, self.waiting.len());
        let (mut next, mut whole) = (first, None);
        while let Some(&Item { slot, origin, .. }) = self.forest.items.get(next) {
            let id = next as u32;
            next += 1;
            match tables.slot(slot).next {
                Some(Symbol::Terminal(terminal)) => self.scan(terminal, self.advance_of(id)),
                Some(Symbol::Nonterminal(wanted)) => {
                    self.waiting.push((wanted, id));
                    self.predict(wanted);
                    if tables.nullable[wanted.index()] {
                        self.nullable(wanted).waiting.push(id);
                        for at in 0..self.nullable(wanted).empty.len() {
                            let empty = self.nullable(wanted).empty[at];
                            self.add(self.advance_of(id), empty);
                        }
                    }
                }
                None if tables.slot(slot).head == root => whole = Some(id),
                None => self.complete(id, tables.slot(slot).head, origin)?,
            }
            if next % 64 == 0 {
                self.check_size()?;
            }
        }
        for terminal in tables.terminals(self.class) {
            for start in tables.started_by_terminal.successors(terminal) {
                if self.predicted[tables.slots[start].head.index()] {
                    self.scan(
                        TerminalId::at(terminal),
                        (start as u32 + 1, self.position, NONE),
                    );
                }
            }
        }
        self.waiting[first_waiting..].sort_unstable();
        let predicted = match self.scratch.known_predictions.get(&self.predicted) {
            Some(id) => *id,
            None => {
                self.steps += self.predicted.len();
                self.scratch.prediction_sets.push(self.predicted.clone());
                let id = self.scratch.prediction_sets.len() as u32 - 1;
                *self
                    .scratch
                    .known_predictions
                    .entry(self.predicted.clone())
                    .or_insert(id)
            }
        };
        self.sets.resize(self.position as usize, Set::default());
        self.sets.push(Set {
            waiting: (first_waiting as u32, self.waiting.len() as u32),
            predicted,
        });
        self.check_size().map(|()| whole)
    }

    /// Steps that leave nothing behind count too, so that the limit bounds time as well as memory.
    fn check_size(&self) -> Result<(), Stop> {
        self.budget.check(
            Limit::Chart,
            self.forest.size() + self.far_scans.len() + self.steps / 64,
        )
    }

    fn nullable(&mut self, nonterminal: NonterminalId) -> &mut Nullable {
        let entry = &mut self.scratch.nullables[nonterminal.index()];
        if entry.stamp != self.scratch.stamp {
            entry.stamp = self.scratch.stamp;
            entry.waiting.clear();
            entry.empty.clear();
        }
        entry
    }

    fn advance_of(&self, id: u32) -> Advance {
        let Item { slot, origin, .. } = self.forest.items[id as usize];
        (
            slot + 1,
            origin,
            if self.tables.slot(slot).dot == 0 {
                NONE
            } else {
                id
            },
        )
    }

    #[inline]
    fn add(&mut self, (slot, origin, previous): Advance, child: u32) {
        self.steps += 1;
        if !self.tables.is_viable(slot, self.class) {
            return;
        }
        let (link, fresh) = (
            Link {
                previous,
                child,
                more: NONE,
            },
            self.forest.items.len() as u32,
        );
        let first = &mut self.scratch.first_items[slot as usize];
        let id = if first.0 != self.scratch.stamp {
            *first = (self.scratch.stamp, fresh);
            fresh
        } else if self.forest.items[first.1 as usize].origin == origin {
            first.1
        } else {
            *self.later_items.entry((slot, origin)).or_insert(fresh)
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

    fn predict(&mut self, wanted: NonterminalId) {
        if self.predicted[wanted.index()] {
            return;
        }
        let tables = self.tables;
        let predictions = tables.predictions(wanted);
        self.steps += predictions.len() / 256;
        let words = predictions
            .as_slice()
            .iter()
            .zip(tables.has_explicit_starts.as_slice());
        for (at, (all, explicit)) in words.enumerate() {
            let mut fresh = all & explicit & !self.predicted.as_slice()[at];
            while fresh != 0 {
                let head = at * usize::BITS as usize + fresh.trailing_zeros() as usize;
                fresh &= fresh - 1;
                tables
                    .explicit_starts
                    .successors(head)
                    .for_each(|start| self.add((start as u32, self.position, NONE), NONE));
            }
        }
        self.predicted.union_with(predictions);
    }

    fn scan(&mut self, terminal: TerminalId, advance: Advance) {
        let (input, position) = (self.input, self.position as usize);
        let (_, read) = input.matches(
            self.recognizer.cfg.terminal(terminal),
            position,
            &mut |end| match end - position {
                0 => self.add(advance, NONE),
                1 => self.next_scans.push(advance),
                _ => self.far_scans.push(Reverse((end as u32, advance))),
            },
        );
        self.steps += read;
    }

    fn complete(&mut self, id: u32, head: NonterminalId, origin: u32) -> Result<(), Stop> {
        if let Role::Except(barred) = self.recognizer.cfg.nonterminal(head).role
            && self.is_barred(barred, origin)?
        {
            let is_upheld = self.refusals.uphold(Refusal {
                exception: head,
                origin: origin as usize,
                end: self.position as usize,
            });
            if is_upheld {
                return Ok(());
            }
        }
        if origin == self.position {
            self.nullable(head).empty.push(id);
            for at in 0..self.nullable(head).waiting.len() {
                let waiting = self.nullable(head).waiting[at];
                self.add(self.advance_of(waiting), id);
            }
        } else if let Some(leo) = self
            .leo(origin, head)
            .filter(|leo| self.forest.leos[*leo as usize].parent != NONE)
        {
            let top = self.forest.leos[self.forest.leos[leo as usize].top as usize];
            self.add((top.slot, top.origin, VIA_LEO | leo), id);
        } else {
            for at in self.waiting_for(origin, head) {
                self.add(self.advance_of(self.waiting[at].1), id);
            }
            for start in self.tables.started_by_nonterminal.successors(head.index()) {
                if self.was_predicted(origin, start) {
                    self.add((start as u32 + 1, origin, NONE), id);
                }
            }
        }
        Ok(())
    }

    fn waiting_for(&self, position: u32, wanted: NonterminalId) -> std::ops::Range<usize> {
        let (start, end) = self.sets[position as usize].waiting;
        let all = &self.waiting[start as usize..end as usize];
        let first = all.partition_point(|(nonterminal, _)| *nonterminal < wanted);
        let count = all[first..]
            .iter()
            .take_while(|(nonterminal, _)| *nonterminal == wanted)
            .count();
        start as usize + first..start as usize + first + count
    }

    fn was_predicted(&self, position: u32, slot: usize) -> bool {
        self.scratch.prediction_sets[self.sets[position as usize].predicted as usize]
            [self.tables.slots[slot].head.index()]
    }

    /// The one item that completing `head` from `origin` leads to, if it is complete and right-recursive too.
    fn sole_completion(&self, origin: u32, head: NonterminalId) -> Option<Advance> {
        let explicit = self
            .waiting_for(origin, head)
            .map(|at| self.advance_of(self.waiting[at].1));
        let starts = self.tables.started_by_nonterminal.successors(head.index());
        let implicit = starts
            .filter(|start| self.was_predicted(origin, *start))
            .map(|start| (start as u32 + 1, origin, NONE));
        let mut all = explicit.chain(implicit);
        let only = all.next()?;
        let slot = self.tables.slot(only.0);
        (slot.next.is_none()
            && self.tables.right_recursive[slot.head.index()]
            && all.next().is_none())
        .then_some(only)
    }

    /// Leo's transitive item: the chain of sole completions that starts here.
    fn leo(&mut self, origin: u32, head: NonterminalId) -> Option<u32> {
        if !self.tables.right_recursive[head.index()] {
            return None;
        }
        let (mut key, mut chain) = ((origin, head), Vec::new());
        let mut parent = loop {
            if let Some(known) = self.leos.get(&key) {
                break *known;
            }
            let Some(advance) = self.sole_completion(key.0, key.1) else {
                break NONE;
            };
            chain.push((key, advance));
            key = (advance.1, self.tables.slot(advance.0).head);
        };
        for (key, (slot, origin, previous)) in chain.into_iter().rev() {
            let id = self.forest.leos.len() as u32;
            let top = self
                .forest
                .leos
                .get(parent as usize)
                .map_or(id, |parent| parent.top);
            self.forest.leos.push(Leo {
                slot,
                origin,
                previous,
                parent,
                top,
            });
            self.leos.insert(key, id);
            parent = id;
        }
        (parent != NONE).then_some(parent)
    }

    /// Whether the text from `origin` to here is one that an exception takes away.
    fn is_barred(&mut self, barred: NonterminalId, origin: u32) -> Result<bool, Stop> {
        let Input::Characters(text, whitespace) = self.input else {
            return Ok(false);
        };
        Limit::Nesting.check(self.nesting + 1)?;
        let input = Input::Characters(&text[origin as usize..self.position as usize], whitespace);
        let mut scratch = self.recognizer.scratch.get();
        let mut inner = Run {
            nesting: self.nesting + 1,
            steps: self.steps,
            ..Run::new(self.recognizer, input, &mut scratch, self.budget)
        };
        let outcome = inner.recognize(barred, None)?;
        self.steps = inner.steps + 64 * (4 + inner.sets.len());
        Ok(matches!(outcome, Outcome::Accepted(_)))
    }

    /// The head and the origin of each item at the last position that a rejected text reached.
    pub fn last_items(&self) -> impl Iterator<Item = (NonterminalId, usize)> + '_ {
        let latest_first = self.forest.items.iter().rev();
        latest_first
            .take_while(|item| item.end == self.position)
            .map(|item| (self.tables.slot(item.slot).head, item.origin as usize))
    }

    /// The terminals that the items from `first` on and the predictions wait for.
    fn expected(&self, first: usize) -> Vec<TerminalId> {
        let explicit = self.forest.items[first..]
            .iter()
            .map(|item| self.tables.slot(item.slot));
        let starts = self
            .tables
            .slots
            .iter()
            .filter(|slot| slot.dot == 0 && self.predicted[slot.head.index()]);
        let terminal = |next| {
            if let Some(Symbol::Terminal(terminal)) = next {
                Some(terminal)
            } else {
                None
            }
        };
        explicit
            .chain(starts.copied())
            .filter(|_| self.class.is_none())
            .filter_map(|slot| terminal(slot.next))
            .collect()
    }
}
