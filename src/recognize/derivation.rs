//! Reading one tree out of a forest, as the steps of its leftmost derivation.
//!
//! A tree is a choice of one link at each item. Tree 0 takes every first link. For the others, an
//! item's trees are numbered link by link, and within a link like two digits, of which the child's
//! tree is the lower. Say the first link has 4 trees, and the second has a `previous` with 2 and a
//! `child` with 3. Then tree 9 is number 5 of the second link, which is tree 1 of `previous` with
//! tree 2 of `child`. So any tree is found without going through those before it.

use super::Recognizer;
use super::forest::{Forest, Item, Link};
use super::ids::{ItemId, Maybe};
use super::input::Input;
use crate::grammar::{Derivation, Step, Symbol, Terminal, TerminalId};
use crate::source::{Limit, Stop};

/// Room is made beforehand for at most this many steps, since a tree may use little of its forest.
const RESERVED_STEPS: usize = 1 << 12;

pub enum WantedTree<'a> {
    First,
    /// The first tree, but once round the first cycle on the way.
    WithCycle,
    Numbered {
        number: u64,
        /// For each item, the number of its trees without a cycle.
        counts: &'a [u64],
    },
}

/// A child whose steps are still to be written.
enum PendingChild {
    /// A complete item, and which of its trees.
    Subtree { item: ItemId, number: u64 },
    /// A terminal between two positions.
    Leaf {
        terminal: TerminalId,
        from: u32,
        to: u32,
    },
}

/// The link that a tree takes at an item, and which trees of the link's two parts.
struct ChosenLink {
    link: Link,
    of_previous: u64,
    of_child: u64,
}

impl ChosenLink {
    fn with_first_trees(link: Link) -> Self {
        Self {
            link,
            of_previous: 0,
            of_child: 0,
        }
    }
}

struct TreeReader<'a> {
    recognizer: &'a Recognizer,
    forest: &'a Forest,
    /// Empty unless the tree is a numbered one.
    counts: &'a [u64],
    /// Whether a cycle is still to be taken.
    seeks_cycle: bool,
}

pub fn derivation(
    recognizer: &Recognizer,
    forest: &Forest,
    input: Input<'_>,
    wanted: WantedTree<'_>,
) -> Result<Derivation, Stop> {
    let (number, counts) = match wanted {
        WantedTree::Numbered { number, counts } => (number, counts),
        WantedTree::First | WantedTree::WithCycle => (0, &[][..]),
    };
    let mut reader = TreeReader {
        recognizer,
        forest,
        counts,
        seeks_cycle: matches!(wanted, WantedTree::WithCycle),
    };
    let mut steps = Vec::with_capacity(forest.items.len().min(RESERVED_STEPS));
    let item = forest.root;
    let mut pending = vec![PendingChild::Subtree { item, number }];
    while let Some(child) = pending.pop() {
        // Empty subtrees are shared, so a tree can be far larger than its forest.
        Limit::Chart.check(steps.len())?;
        match child {
            PendingChild::Subtree { item, number } => {
                let slot = recognizer.tables.slot(forest.item(item).slot);
                steps.push(Step::Expand(slot.production));
                reader.push_children(item, number, &mut pending);
            }
            PendingChild::Leaf { terminal, from, to } => {
                steps.push(leaf(recognizer, input, terminal, from, to));
            }
        }
    }
    if let Some(gaps) = &recognizer.gaps {
        steps.retain(|step| !gaps.is_hidden_step(*step));
    }
    Ok(steps)
}

impl TreeReader<'_> {
    /// The links give the children from right to left, so the leftmost ends on top of the stack.
    #[inline]
    fn push_children(&mut self, mut id: ItemId, mut number: u64, pending: &mut Vec<PendingChild>) {
        loop {
            let item = self.forest.item(id);
            if self.recognizer.tables.slot(item.slot).dot == 0 {
                return;
            }
            let chosen = self.choose_link(id, number);
            pending.push(self.child_before_dot(item, &chosen));
            let Some(previous) = chosen.link.previous.get() else {
                return;
            };
            id = previous;
            number = chosen.of_previous;
        }
    }

    #[inline]
    fn child_before_dot(&self, item: Item, chosen: &ChosenLink) -> PendingChild {
        let symbol = self.recognizer.tables.slot(item.slot.before_symbol()).next;
        let Some(Symbol::Terminal(terminal)) = symbol else {
            return PendingChild::Subtree {
                item: chosen.link.child.known(),
                number: chosen.of_child,
            };
        };
        let from = match chosen.link.previous.get() {
            Some(previous) => self.forest.item(previous).end,
            None => item.origin,
        };
        let to = item.end;
        PendingChild::Leaf { terminal, from, to }
    }

    #[inline]
    fn choose_link(&mut self, id: ItemId, number: u64) -> ChosenLink {
        if self.seeks_cycle
            && let Some(link) = self.forest.cyclic_link(id, &self.recognizer.tables)
        {
            self.seeks_cycle = false;
            return ChosenLink::with_first_trees(link);
        }
        if number > 0
            && let Some(chosen) = self.numbered_link(id, number)
        {
            return chosen;
        }
        ChosenLink::with_first_trees(self.forest.item(id).link)
    }

    /// `None` if the item has no tree of this number.
    fn numbered_link(&self, id: ItemId, mut number: u64) -> Option<ChosenLink> {
        for (_, link) in self.forest.finite_links(id, &self.recognizer.tables) {
            let child_trees = self.trees_of(link.child);
            let trees = self.trees_of(link.previous).saturating_mul(child_trees);
            if number < trees {
                return Some(ChosenLink {
                    link,
                    of_previous: number / child_trees,
                    of_child: number % child_trees,
                });
            }
            number -= trees;
        }
        None
    }

    /// An item always has the tree of its first links, even if each of its links is on a cycle.
    fn trees_of(&self, part: Maybe<ItemId>) -> u64 {
        part.get().map_or(1, |id| self.counts[id.index()].max(1))
    }
}

/// The step for a terminal between two positions, with its bytes in the text.
fn leaf(
    recognizer: &Recognizer,
    input: Input<'_>,
    terminal: TerminalId,
    from: u32,
    to: u32,
) -> Step {
    let from = from as usize;
    match (input, recognizer.full_cfg().terminal(terminal)) {
        (Input::Tokens(text, _), Terminal::Eof) => Step::Match {
            terminal,
            start: text.len() as u32,
            end: text.len() as u32,
        },
        (Input::Tokens(_, tokens), _) => {
            let token = tokens.list[from];
            Step::Token {
                token: token.kind,
                start: token.start,
                end: token.end,
            }
        }
        (Input::Characters(..), matched) => {
            // The forest does not say how many spaces were skipped, so the match is made again.
            let follows_spaces = input.bytes_at(from).start > from;
            let start = if follows_spaces {
                input.matches(matched, from, &mut |_| {}).start
            } else {
                from
            };
            Step::Match {
                terminal,
                start: to.min(start as u32),
                end: to,
            }
        }
    }
}
