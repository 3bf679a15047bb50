//! Counting the trees of a forest without listing them.
//!
//! A link has a tree for each tree of its `previous` with each tree of its `child`, and an item has
//! the trees of all its links. So an item with two links, whose parts have 1 and 2 trees and 2 and
//! 1 trees, has 1 × 2 + 2 × 1 = 4. One pass from the leaves to the root gives every count. If there
//! is no such order, an item needs itself, and the trees have no end.

use std::f64::consts::LOG10_2;
use std::fmt;

use fixedbitset::FixedBitSet;
use num_bigint::BigUint;

use super::{Forest, Link, LinkPlace};
use crate::recognize::ids::{ItemId, Maybe};
use crate::recognize::tables::Tables;
use crate::source::words::counted;
use crate::source::{Budget, Limit, Stop};

/// Multiplying two machine words is far cheaper than making an item, so this many products count as
/// one entry against `Limit::Chart`.
const PRODUCTS_PER_ENTRY: usize = 128;

/// How many trees a text has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Count {
    Finite(BigUint),
    Infinite,
}

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(out),
            Self::Infinite => out.write_str("infinite"),
        }
    }
}

impl Count {
    /// `1 tree`, `42 trees`, `about 10^95 trees` or `infinitely many trees`.
    pub fn in_words(&self) -> String {
        match self {
            Self::Infinite => "infinitely many trees".to_owned(),
            Self::Finite(count) => match usize::try_from(count) {
                Ok(count) => counted(count, "tree"),
                Err(_) => format!("about 10^{:.0} trees", count.bits() as f64 * LOG10_2),
            },
        }
    }
}

impl Forest {
    /// The exact number of trees of the root.
    pub fn count(&self, budget: &Budget) -> Result<Count, Stop> {
        let Ok(order) = self.bottom_up(|id| self.links(id)) else {
            return Ok(Count::Infinite);
        };
        // A count can have as many digits as the text has characters, so each is freed after its
        // last use.
        let mut uses_left = self.uses(&order);
        let mut counts = vec![BigUint::ZERO; self.items.len()];
        let one = BigUint::from(1u8);
        let mut products = 0;
        for id in order {
            let mut sum = BigUint::ZERO;
            for (_, link) in self.links(id) {
                let trees = |part: Maybe<ItemId>| part.get().map_or(&one, |id| &counts[id.index()]);
                let previous = trees(link.previous);
                let child = trees(link.child);
                products += machine_words(previous) * machine_words(child);
                sum += previous * child;
                for part in link.parts() {
                    uses_left[part.index()] -= 1;
                    if uses_left[part.index()] == 0 {
                        counts[part.index()] = BigUint::ZERO;
                    }
                }
            }
            counts[id.index()] = sum;
            budget.check(Limit::Chart, products / PRODUCTS_PER_ENTRY)?;
        }
        Ok(Count::Finite(counts.swap_remove(self.root.index())))
    }

    /// For each item, the number of its trees that hold no cycle, or `u64::MAX` if there are more.
    pub fn finite_counts(&self, tables: &Tables) -> Vec<u64> {
        let mut counts = vec![0u64; self.items.len()];
        let order = self.bottom_up(|id| self.finite_links(id, tables));
        debug_assert!(order.is_ok(), "the finite links hold a cycle");
        for id in order.unwrap_or_default() {
            let mut sum = 0u64;
            for (_, link) in self.finite_links(id, tables) {
                let of_parts = link.parts().map(|part| counts[part.index()]);
                sum = sum.saturating_add(of_parts.fold(1, u64::saturating_mul));
            }
            counts[id.index()] = sum;
        }
        counts
    }

    /// If the trees have no end, items of which each needs the next, and the last the first.
    pub fn cycle(&self) -> Option<Vec<ItemId>> {
        self.bottom_up(|id| self.links(id)).err()
    }

    /// For each item, how often the links of `users` name it.
    fn uses(&self, users: &[ItemId]) -> Vec<u32> {
        let mut uses = vec![0; self.items.len()];
        for user in users {
            for (_, link) in self.links(*user) {
                for part in link.parts() {
                    uses[part.index()] += 1;
                }
            }
        }
        uses
    }

    /// The items that the root needs through `links`, each after its parts. The error is a cycle
    /// among them. This is a depth-first search, with the path on the heap.
    fn bottom_up<I>(&self, links: impl Fn(ItemId) -> I) -> Result<Vec<ItemId>, Vec<ItemId>>
    where
        I: Iterator<Item = (LinkPlace, Link)>,
    {
        let parts_of = |id: ItemId| links(id).flat_map(|(_, link)| link.parts());
        let mut entered = FixedBitSet::with_capacity(self.items.len());
        let mut done = entered.clone();
        let mut order = Vec::new();
        let mut path = vec![(self.root, parts_of(self.root))];
        entered.insert(self.root.index());
        while let Some((id, parts_left)) = path.last_mut() {
            let Some(part) = parts_left.find(|part| !done[part.index()]) else {
                done.insert(id.index());
                order.push(*id);
                path.pop();
                continue;
            };
            let is_on_path = entered.put(part.index());
            if is_on_path {
                let items = path.into_iter().map(|(id, _)| id);
                return Err(items.skip_while(|id| *id != part).collect());
            }
            path.push((part, parts_of(part)));
        }
        Ok(order)
    }
}

fn machine_words(number: &BigUint) -> usize {
    (number.bits() / u64::from(u64::BITS) + 1) as usize
}
