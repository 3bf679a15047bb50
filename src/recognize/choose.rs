//! Which tree comes first: the one that ANTLR's parser would build.
//!
//! That parser reads from left to right, and at each choice takes the first alternative with which
//! the whole text can still be parsed. So does this, with the forest as its foresight. It does not
//! know where a nonterminal ends until it has been through it, so it carries sets of items.

use rustc_hash::FxHashSet;

use super::forest::{Forest, Link, NONE};
use super::tables::Tables;
use crate::grammar::{Cfg, Greed, Role};
use crate::source::{Budget, Limit, Stop};

/// A move through one nonterminal: over a symbol, or from one round of a loop into the next.
#[derive(Clone, Copy)]
struct Move {
    /// `NONE` is the start of the nonterminal.
    from: u32,
    to: u32,
    link: Link,
    /// The complete item to go through on the way, if any.
    through: u32,
}

struct Frame {
    /// The complete items with which the text can go on, sorted.
    exits: Vec<u32>,
    /// All moves that lead to an exit, sorted by where they start.
    moves: Vec<Move>,
    /// Where the choices so far have led.
    here: Vec<u32>,
    /// The moves among which the frame above this one is deciding.
    open: Vec<Move>,
}

/// Makes the links of the first tree the first links of their items.
pub fn choose(
    forest: &mut Forest,
    cfg: &Cfg,
    tables: &Tables,
    budget: &Budget,
) -> Result<(), Stop> {
    forest.find_repeats(tables);
    let counts = forest.finite_counts(tables);
    let production =
        |forest: &Forest, id: u32| cfg.production(tables.slot(forest.item(id).slot).production);
    let mut frames = vec![Frame::new(vec![forest.root], forest, cfg, tables)];
    let (mut returned, mut work): (Option<Vec<u32>>, usize) = (None, 0);
    while let Some(frame) = frames.last_mut() {
        budget.check(Limit::Chart, work / 8)?;
        if let Some(children) = returned.take() {
            frame
                .open
                .retain(|step| children.binary_search(&step.through).is_ok());
            frame.take_open_moves(forest);
        }
        let moves_from = |from: &u32| {
            let first = frame.moves.partition_point(|step| step.from < *from);
            let from = *from;
            frame.moves[first..]
                .iter()
                .take_while(move |step| step.from == from)
                .copied()
        };
        frame.open = frame.here.iter().flat_map(moves_from).collect();
        let exits: Vec<u32> = frame
            .here
            .iter()
            .copied()
            .filter(|id| frame.exits.binary_search(id).is_ok())
            .collect();
        let is_lazy = |id: &u32| {
            matches!(
                cfg.nonterminal(production(forest, *id).head).role,
                Role::Repeat(_, Greed::Lazy)
            )
        };
        let best = frame
            .open
            .iter()
            .map(|step| production(forest, step.to).rank)
            .min();
        if best.is_none() || exits.first().is_some_and(is_lazy) {
            returned = Some(exits);
            frames.pop();
            continue;
        }
        frame
            .open
            .retain(|step| Some(production(forest, step.to).rank) == best);
        let mut children: Vec<u32> = frame.open.iter().map(|step| step.through).collect();
        children.sort_unstable();
        children.dedup();
        match children[..] {
            [NONE] => {
                // A regex that matches at several lengths takes the longest.
                let longest = frame.open.iter().map(|step| forest.item(step.to).end).max();
                frame
                    .open
                    .retain(|step| Some(forest.item(step.to).end) == longest);
                frame.take_open_moves(forest);
            }
            [only] if counts[only as usize] == 1 => frame.take_open_moves(forest),
            _ => {
                let inner = Frame::new(children, forest, cfg, tables);
                work += inner.moves.len();
                frames.push(inner);
            }
        }
    }
    Ok(())
}

impl Frame {
    fn new(exits: Vec<u32>, forest: &Forest, cfg: &Cfg, tables: &Tables) -> Self {
        let (mut moves, mut open) = (Vec::new(), exits.clone());
        let mut seen: FxHashSet<u32> = exits.iter().copied().chain([NONE]).collect();
        while let Some(to) = open.pop() {
            let slot = tables.slot(forest.item(to).slot);
            let is_next_round = slot.dot == 1 && cfg.production(slot.production).continues;
            for (_, link) in forest.finite_links(to, tables) {
                let (from, through) = if is_next_round {
                    (link.child, NONE)
                } else {
                    (link.previous, link.child)
                };
                moves.push(Move {
                    from,
                    to,
                    link,
                    through,
                });
                open.extend(seen.insert(from).then_some(from));
            }
        }
        moves.sort_unstable_by_key(|step| (step.from, step.to, step.through));
        Self {
            exits,
            moves,
            here: vec![NONE],
            open: Vec::new(),
        }
    }

    fn take_open_moves(&mut self, forest: &mut Forest) {
        self.open.sort_by_key(|step| step.to);
        self.open.dedup_by_key(|step| step.to);
        self.open
            .iter()
            .for_each(|step| forest.prefer(step.to, step.link.previous, step.link.child));
        self.here = self.open.drain(..).map(|step| step.to).collect();
    }
}
