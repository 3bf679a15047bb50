//! The shared forest: the recognizer's items and their links. Trees are counted here, not listed.

use std::fmt;

use fixedbitset::FixedBitSet;
use num_bigint::BigUint;

use super::tables::Tables;
use crate::source::{Budget, Limit, Stop};

pub const NONE: u32 = u32::MAX;

/// Marks a `previous` that is the index of a [`Leo`], until [`Forest::unfold`] has made its items.
pub const VIA_LEO: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub slot: u32,
    pub origin: u32,
    pub end: u32,
    /// The first way to this item, and after `choose` the preferred one.
    pub link: Link,
}

/// One way to an item.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// The item with the dot one symbol earlier, unless that is the start of the production.
    pub previous: u32,
    /// The complete item for that symbol, unless it is a terminal.
    pub child: u32,
    /// The item's next link, in `Forest::links`.
    pub more: u32,
}

/// A completion that the recognizer skipped over.
#[derive(Clone, Copy, Debug)]
pub struct Leo {
    pub slot: u32,
    pub origin: u32,
    pub previous: u32,
    pub parent: u32,
    pub top: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Forest {
    pub items: Vec<Item>,
    links: Vec<Link>,
    pub leos: Vec<Leo>,
    pub root: u32,
    /// The complete items of a cyclic nonterminal that are not the first for their text.
    repeats: FixedBitSet,
}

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
                Ok(count) => crate::source::words::counted(count, "tree"),
                Err(_) => format!(
                    "about 10^{:.0} trees",
                    count.bits() as f64 * std::f64::consts::LOG10_2
                ),
            },
        }
    }
}

impl Link {
    fn parts(self) -> impl Iterator<Item = u32> {
        [self.previous, self.child]
            .into_iter()
            .filter(|part| *part != NONE)
    }
}

impl Forest {
    pub fn with_capacity(items: usize) -> Self {
        Self {
            items: Vec::with_capacity(items),
            ..Self::default()
        }
    }

    pub fn rooted(self, root: u32) -> Self {
        Self { root, ..self }
    }

    pub fn size(&self) -> usize {
        self.items.len() + self.links.len() + self.leos.len()
    }

    pub fn item(&self, id: u32) -> Item {
        self.items[id as usize]
    }

    pub fn add_link(&mut self, id: u32, link: Link) {
        let more = std::mem::replace(
            &mut self.items[id as usize].link.more,
            self.links.len() as u32,
        );
        self.links.push(Link { more, ..link });
    }

    /// An item's links, each with its place: `NONE` for the first.
    fn links(&self, id: u32) -> impl Iterator<Item = (u32, Link)> + '_ {
        let next = |(_, link): &(u32, Link)| {
            self.links
                .get(link.more as usize)
                .map(|next| (link.more, *next))
        };
        std::iter::successors(Some((NONE, self.item(id).link)), next)
    }

    /// Notes the items that would let a nonterminal stand above itself with the same text.
    pub fn find_repeats(&mut self, tables: &Tables) {
        let mut seen = rustc_hash::FxHashSet::default();
        for (id, item) in self.items.iter().enumerate() {
            let slot = tables.slot(item.slot);
            if slot.next.is_none()
                && tables.cyclic[slot.head.index()]
                && !seen.insert((slot.head, item.origin, item.end))
            {
                self.repeats.grow_and_insert(id);
            }
        }
    }

    /// The links that are part of no cycle. Of the items with one span, an earlier one never needs a later.
    pub fn finite_links<'a>(
        &'a self,
        id: u32,
        tables: &Tables,
    ) -> impl Iterator<Item = (u32, Link)> + use<'a> {
        let item = self.item(id);
        let may_cycle = tables.cyclic[tables.slot(item.slot).head.index()];
        let turns_back = move |part: u32| {
            part >= id && (self.item(part).origin, self.item(part).end) == (item.origin, item.end)
        };
        let goes_round = move |link: Link| {
            self.repeats.contains(link.child as usize)
                || (may_cycle && link.parts().any(turns_back))
        };
        self.links(id).filter(move |(_, link)| !goes_round(*link))
    }

    /// A link that leads round a cycle, if the item has one.
    pub fn cyclic_link(&self, id: u32, tables: &Tables) -> Option<Link> {
        self.links(id)
            .find(|(place, _)| {
                self.finite_links(id, tables)
                    .all(|(other, _)| other != *place)
            })
            .map(|(_, link)| link)
    }

    fn link_mut(&mut self, id: u32, place: u32) -> &mut Link {
        if place == NONE {
            &mut self.items[id as usize].link
        } else {
            &mut self.links[place as usize]
        }
    }

    /// Makes the link with these parts the first of its item.
    pub fn prefer(&mut self, id: u32, previous: u32, child: u32) {
        let first = self.item(id).link;
        let found = self
            .links(id)
            .find(|(_, link)| (link.previous, link.child) == (previous, child));
        if let Some((place, link)) = found {
            *self.link_mut(id, place) = Link {
                more: link.more,
                ..first
            };
            *self.link_mut(id, NONE) = Link {
                more: first.more,
                ..link
            };
        }
    }

    /// Makes the items that Leo's shortcut skipped, as far as the root needs them. Says whether it has several trees.
    pub fn unfold(&mut self, budget: &Budget) -> Result<bool, Stop> {
        if self.links.is_empty() && self.leos.iter().all(|leo| leo.parent == NONE) {
            return Ok(false);
        }
        let (mut open, mut seen, mut is_ambiguous) = (vec![self.root], FixedBitSet::new(), false);
        while let Some(id) = open.pop() {
            seen.grow(self.items.len());
            if seen.put(id as usize) {
                continue;
            }
            budget.check(Limit::Chart, self.size())?;
            let mut place = NONE;
            loop {
                let (mut link, end) = (*self.link_mut(id, place), self.item(id).end);
                if link.previous != NONE && link.previous & VIA_LEO != 0 {
                    let mut leo = self.leos[(link.previous ^ VIA_LEO) as usize];
                    while let Some(parent) = self.leos.get(leo.parent as usize) {
                        let inner = Link {
                            previous: leo.previous,
                            child: link.child,
                            more: NONE,
                        };
                        self.items.push(Item {
                            slot: leo.slot,
                            origin: leo.origin,
                            end,
                            link: inner,
                        });
                        (link.child, leo) = (self.items.len() as u32 - 1, *parent);
                    }
                    link.previous = leo.previous;
                    *self.link_mut(id, place) = link;
                }
                open.extend(link.parts().filter(|part| !seen.contains(*part as usize)));
                if link.more == NONE {
                    break;
                }
                (place, is_ambiguous) = (link.more, true);
            }
        }
        Ok(is_ambiguous)
    }

    /// The items that the root needs through `links`, each after its parts; `None` if they hold a cycle.
    fn bottom_up<I: Iterator<Item = (u32, Link)>>(
        &self,
        links: impl Fn(u32) -> I,
    ) -> Option<Vec<u32>> {
        let mut entered = FixedBitSet::with_capacity(self.items.len());
        let mut done = entered.clone();
        let parts = |id: u32| (id, links(id).flat_map(|(_, link)| link.parts()));
        let (mut order, mut path) = (Vec::new(), vec![parts(self.root)]);
        entered.insert(self.root as usize);
        while let Some((id, rest)) = path.last_mut() {
            match rest.find(|part| !done[*part as usize]) {
                Some(part) if entered.put(part as usize) => return None,
                Some(part) => path.push(parts(part)),
                None => {
                    done.insert(*id as usize);
                    order.push(*id);
                    path.pop();
                }
            }
        }
        Some(order)
    }

    pub fn count(&self, budget: &Budget) -> Result<Count, Stop> {
        let Some(order) = self.bottom_up(|id| self.links(id)) else {
            return Ok(Count::Infinite);
        };
        // A count can have as many digits as the text has characters, so each is freed after its last use.
        let mut uses = vec![0u32; self.items.len()];
        order
            .iter()
            .flat_map(|id| self.links(*id))
            .flat_map(|(_, link)| link.parts())
            .for_each(|part| uses[part as usize] += 1);
        let (mut counts, one) = (vec![BigUint::ZERO; self.items.len()], BigUint::from(1u8));
        let mut work = 0;
        for id in order {
            let mut sum = BigUint::ZERO;
            for (_, link) in self.links(id) {
                let [previous, child] = [link.previous, link.child]
                    .map(|part| counts.get(part as usize).unwrap_or(&one));
                work += (previous.bits() / 64 + 1) as usize * (child.bits() / 64 + 1) as usize;
                sum += previous * child;
                for part in link.parts().map(|part| part as usize) {
                    uses[part] -= 1;
                    if uses[part] == 0 {
                        counts[part] = BigUint::ZERO;
                    }
                }
            }
            counts[id as usize] = sum;
            budget.check(Limit::Chart, work / 128)?;
        }
        Ok(Count::Finite(counts.swap_remove(self.root as usize)))
    }

    /// For each item, the number of its trees that hold no cycle, or `u64::MAX` if there are more.
    pub fn finite_counts(&self, tables: &Tables) -> Vec<u64> {
        let mut counts = vec![0u64; self.items.len()];
        for id in self
            .bottom_up(|id| self.finite_links(id, tables))
            .unwrap_or_default()
        {
            let product = |link: Link| {
                link.parts().fold(1u64, |product, part| {
                    product.saturating_mul(counts[part as usize])
                })
            };
            counts[id as usize] = self
                .finite_links(id, tables)
                .fold(0, |sum: u64, (_, link)| sum.saturating_add(product(link)));
        }
        counts
    }
}
