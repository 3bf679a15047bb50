//! Which tree comes first: the one that ANTLR's parser would build.
//!
//! That parser reads from left to right, and at each choice takes the first alternative with which
//! the whole text can still be parsed. We walk as it does, and the forest is our foresight: every
//! item that the root needs is part of some tree, so no move along the links is a dead end.
//!
//! The parser enters a nonterminal without knowing where it will end. So we keep a [`Visit`] for
//! each nonterminal that it is inside of, with *all* the complete items by which it might leave.
//! The choices inside narrow these down. Below, `a[0..1]` is a complete item of `a` that covers the
//! text from 0 to 1. Take `xxx` under these rules:
//!
//! ```text
//! s: a b;    a: 'x' | 'x' 'x';    b: 'x'+;
//! ```
//!
//! 1. At the start of `s` there are two moves over `a`, through `a[0..1]` and through `a[0..2]`.
//!    We visit `a` with these two as its exits.
//! 2. Both alternatives of `a` lead to an exit, so the first wins. We leave by `a[0..1]`.
//! 3. Back in `s`, the move through that exit is taken, and only `b[1..3]` can follow.
//!
//! A loop and an ANTLR operator are left-recursive productions, but the parser decides on another
//! round only after the one before. So all their rounds belong to one visit, and a move leads from
//! a complete round into the next. A greedy loop goes on while it can, and a lazy one leaves first.
//!
//! Each move that is taken makes its link the first of its item. The first links are then the tree.

use rustc_hash::FxHashSet;

use super::forest::{Forest, Link};
use super::ids::{ItemId, Maybe};
use super::tables::Tables;
use crate::grammar::{Cfg, Greed, Production, Role};
use crate::source::{Budget, Limit, Stop};

/// Moves are freed as their visit ends, so this many count as one entry against `Limit::Chart`.
const MOVES_PER_ENTRY: usize = 8;

/// Where the walk stands within a nonterminal: at an item, or with none at its start.
type Point = Maybe<ItemId>;

/// A move within a nonterminal: over a symbol, or from one round of a loop into the next.
#[derive(Clone, Copy)]
struct Move {
    from: Point,
    to: ItemId,
    /// The link of `to` that this move follows.
    link: Link,
    /// The complete item to go through on the way, if the move is over a nonterminal.
    through: Maybe<ItemId>,
}

/// The walk through one nonterminal.
struct Visit {
    /// The complete items with which the text can go on, sorted.
    exits: Vec<ItemId>,
    /// All moves that lead to an exit, sorted by where they start.
    moves: Vec<Move>,
    /// Where the choices so far have led. These differ only in how much text they have taken.
    here: Vec<Point>,
    /// The moves among which the next is being chosen.
    candidates: Vec<Move>,
}

/// What the innermost visit does next.
enum Decision {
    /// It takes its candidates.
    Move,
    /// Its candidates go through these items of a nonterminal, which must be visited to choose.
    Enter(Vec<ItemId>),
    /// It ends, by one of these exits.
    Leave(Vec<ItemId>),
}

struct Chooser<'a> {
    forest: &'a mut Forest,
    cfg: &'a Cfg,
    tables: &'a Tables,
    /// The number of trees of each item.
    counts: Vec<u64>,
}

/// Makes the links of the first tree the first links of their items.
pub fn choose(
    forest: &mut Forest,
    cfg: &Cfg,
    tables: &Tables,
    budget: &Budget,
) -> Result<(), Stop> {
    forest.find_repeats(tables);
    let chooser = Chooser {
        counts: forest.finite_counts(tables),
        forest,
        cfg,
        tables,
    };
    let mut visits = vec![chooser.visit(vec![chooser.forest.root])];
    let mut moves = 0;
    while let Some(visit) = visits.last_mut() {
        budget.check(Limit::Chart, moves / MOVES_PER_ENTRY)?;
        match chooser.decide(visit) {
            Decision::Move => visit.take_candidates(chooser.forest),
            Decision::Enter(children) => {
                let inner = chooser.visit(children);
                moves += inner.moves.len();
                visits.push(inner);
            }
            Decision::Leave(exits) => {
                visits.pop();
                if let Some(outer) = visits.last_mut() {
                    outer.keep_candidates_through(&exits);
                    outer.take_candidates(chooser.forest);
                }
            }
        }
    }
    Ok(())
}

impl Chooser<'_> {
    /// Starts a visit. Its moves are found by following the links back from its exits.
    fn visit(&self, exits: Vec<ItemId>) -> Visit {
        let mut moves = Vec::new();
        let mut seen: FxHashSet<ItemId> = exits.iter().copied().collect();
        let mut open = exits.clone();
        while let Some(to) = open.pop() {
            for step in self.moves_to(to) {
                moves.push(step);
                let Some(from) = step.from.get() else {
                    continue;
                };
                let is_new = seen.insert(from);
                if is_new {
                    open.push(from);
                }
            }
        }
        moves.sort_unstable_by_key(|step| (step.from, step.to, step.through));
        Visit {
            exits,
            moves,
            here: vec![Point::NONE],
            candidates: Vec::new(),
        }
    }

    fn moves_to(&self, to: ItemId) -> impl Iterator<Item = Move> {
        let slot = self.tables.slot(self.forest.item(to).slot);
        // The child of such an item is the round before, which belongs to the same visit.
        let is_next_round = slot.dot == 1 && self.cfg.production(slot.production).continues;
        let links = self.forest.finite_links(to, self.tables);
        links.map(move |(_, link)| {
            if is_next_round {
                Move {
                    from: link.child,
                    to,
                    link,
                    through: Maybe::NONE,
                }
            } else {
                Move {
                    from: link.previous,
                    to,
                    link,
                    through: link.child,
                }
            }
        })
    }

    /// Makes the moves of the first alternative the candidates, and says what becomes of them.
    fn decide(&self, visit: &mut Visit) -> Decision {
        visit.candidates = visit.moves_from_here().collect();
        let exits = visit.exits_here();
        let rank = |step: &Move| self.production(step.to).rank;
        let Some(best) = visit.candidates.iter().map(rank).min() else {
            return Decision::Leave(exits);
        };
        if exits.first().is_some_and(|exit| self.is_lazy(*exit)) {
            return Decision::Leave(exits);
        }
        visit.candidates.retain(|step| rank(step) == best);
        let children = visit.children_of_candidates();
        match children[..] {
            [] => {
                self.keep_longest(&mut visit.candidates);
                Decision::Move
            }
            [only] if self.counts[only.index()] == 1 => Decision::Move,
            _ => Decision::Enter(children),
        }
    }

    /// A regex that matches at several lengths takes the longest.
    fn keep_longest(&self, moves: &mut Vec<Move>) {
        let end = |step: &Move| self.forest.item(step.to).end;
        let longest = moves.iter().map(end).max();
        moves.retain(|step| Some(end(step)) == longest);
    }

    fn production(&self, id: ItemId) -> &Production {
        let slot = self.tables.slot(self.forest.item(id).slot);
        self.cfg.production(slot.production)
    }

    fn is_lazy(&self, id: ItemId) -> bool {
        let nonterminal = self.cfg.nonterminal(self.production(id).head);
        matches!(nonterminal.role, Role::Repeat(_, Greed::Lazy))
    }
}

impl Visit {
    fn moves_from_here(&self) -> impl Iterator<Item = Move> {
        self.here.iter().flat_map(|&from| {
            let first = self.moves.partition_point(|step| step.from < from);
            let rest = self.moves[first..].iter().copied();
            rest.take_while(move |step| step.from == from)
        })
    }

    fn exits_here(&self) -> Vec<ItemId> {
        let items = self.here.iter().filter_map(|point| point.get());
        let is_exit = |id: &ItemId| self.exits.binary_search(id).is_ok();
        items.filter(is_exit).collect()
    }

    /// The items that the candidates go through, sorted.
    fn children_of_candidates(&self) -> Vec<ItemId> {
        let candidates = self.candidates.iter();
        let mut children: Vec<ItemId> = candidates.filter_map(|step| step.through.get()).collect();
        children.sort_unstable();
        children.dedup();
        children
    }

    /// `children` is sorted.
    fn keep_candidates_through(&mut self, children: &[ItemId]) {
        let is_kept = |step: &Move| children.binary_search(&step.through.known()).is_ok();
        self.candidates.retain(is_kept);
    }

    /// Goes on by the candidates. Of several that lead to one item, the first counts.
    fn take_candidates(&mut self, forest: &mut Forest) {
        self.candidates.sort_by_key(|step| step.to);
        self.candidates.dedup_by_key(|step| step.to);
        self.here.clear();
        for step in self.candidates.drain(..) {
            forest.prefer(step.to, step.link);
            self.here.push(Point::some(step.to));
        }
    }
}
