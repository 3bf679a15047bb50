//! Leo's shortcut (1991), which makes right recursion take linear time and space.
//!
//! Under `s → 'a' s | 'a'`, each `a` ends every `s` that has begun. After the third, the plain
//! recognizer completes all of these, each from the one before. An item's number is its origin,
//! the position at which it began:
//!
//! ```text
//! [s → 'a' •, 2]      completes s from 2, where only [s → 'a' • s, 1] waits
//! [s → 'a' s •, 1]    completes s from 1, where only [s → 'a' • s, 0] waits
//! [s → 'a' s •, 0]
//! ```
//!
//! The chain is one longer after each `a`, so `n` of them make about `n²/2` items. But there is no
//! choice along it: one item waits, and is complete once it moves. And the chain depends only on
//! sets that are finished, so it can be remembered. Each of its completions is kept once, as a
//! [`LeoStep`] that knows its parent and the top. Completing `s` from 2 then adds the top item,
//! `[s → 'a' s •, 0]`, straight away. The fourth `a` adds one step below the known ones.
//!
//! A tree needs the items in between. So the top item's link names the chain's lowest step, and
//! [`Forest::unfold`] makes them once the text is accepted, for the few chains that the root uses.

use fixedbitset::FixedBitSet;

use super::Run;
use crate::grammar::NonterminalId;
use crate::recognize::forest::{Advance, Forest, Item, LeoStep, Link, LinkPlace};
use crate::recognize::ids::{ItemId, LeoId, Maybe};
use crate::source::{Budget, Limit, Stop};

/// Until it is unfolded, a link that skips a chain holds the lowest step where its `previous` item
/// would be. This bit tells the two apart, and `Limit::Chart` keeps it clear in every real id.
const SKIPS_CHAIN: u32 = 1 << 31;

fn in_place_of_previous(lowest: LeoId) -> Maybe<ItemId> {
    Maybe::some(ItemId(SKIPS_CHAIN | lowest.0))
}

/// The lowest step of the chain that `link` skips, if it skips one.
fn skipped_chain(link: Link) -> Option<LeoId> {
    let ItemId(bits) = link.previous.get()?;
    (bits & SKIPS_CHAIN != 0).then_some(LeoId(bits & !SKIPS_CHAIN))
}

impl Run<'_> {
    /// The top of the chain that completing `head` from `origin` sets off, if that skips an item.
    #[inline]
    pub(super) fn leo_shortcut(&mut self, origin: u32, head: NonterminalId) -> Option<Advance> {
        if !self.tables.right_recursive[head.index()] {
            return None;
        }
        let lowest = self.chain_from(origin, head)?;
        let step = self.forest.leo_step(lowest);
        if step.parent == Maybe::NONE {
            return None;
        }
        Some(Advance {
            previous: in_place_of_previous(lowest),
            ..self.forest.leo_step(step.top).advance
        })
    }

    /// The lowest step of that chain. This climbs until the chain ends or meets a known one, and
    /// then keeps the new steps from the top down.
    fn chain_from(&mut self, mut origin: u32, mut head: NonterminalId) -> Option<LeoId> {
        let mut new_steps = Vec::new();
        let mut above = loop {
            if let Some(known) = self.leo_chains.get(&(origin, head)) {
                break Some(*known);
            }
            let Some(advance) = self.sole_completion(origin, head) else {
                break None;
            };
            new_steps.push(((origin, head), advance));
            origin = advance.origin;
            head = self.tables.slot(advance.slot).head;
        };
        for (key, advance) in new_steps.into_iter().rev() {
            let id = self.forest.add_leo_step(advance, above);
            self.leo_chains.insert(key, id);
            above = Some(id);
        }
        above
    }

    /// The item that completing `head` from `origin` leads to, if it is the only one, and is itself
    /// complete and right-recursive.
    fn sole_completion(&self, origin: u32, head: NonterminalId) -> Option<Advance> {
        let of_items = self
            .waiting_for(origin, head)
            .map(|at| self.advance_of(self.waiting[at].item));
        let starts = self.tables.started_by_nonterminal(head);
        let of_predictions = starts
            .filter(|start| self.was_predicted(origin, *start))
            .map(|start| Advance::from_start(start, origin));
        let mut all = of_items.chain(of_predictions);
        let first = all.next()?;
        let slot = self.tables.slot(first.slot);
        if slot.next.is_some() || !self.tables.right_recursive[slot.head.index()] {
            return None;
        }
        let is_sole = all.next().is_none();
        is_sole.then_some(first)
    }
}

impl Forest {
    fn leo_step(&self, id: LeoId) -> LeoStep {
        self.leo_steps[id.index()]
    }

    fn add_leo_step(&mut self, advance: Advance, parent: Option<LeoId>) -> LeoId {
        let id = LeoId::at(self.leo_steps.len());
        self.leo_steps.push(LeoStep {
            advance,
            parent: parent.map_or(Maybe::NONE, Maybe::some),
            top: parent.map_or(id, |parent| self.leo_step(parent).top),
        });
        id
    }

    /// Makes the items that the shortcut skipped, as far as the root needs them. That visits every
    /// link of every tree, so it also says whether there are several trees.
    pub fn unfold(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let is_top = |step: &LeoStep| step.parent == Maybe::NONE;
        if !self.has_further_links() && self.leo_steps.iter().all(is_top) {
            return Ok(false);
        }
        let mut is_ambiguous = false;
        let mut seen = FixedBitSet::new();
        let mut open = vec![self.root];
        while let Some(id) = open.pop() {
            seen.grow(self.items.len());
            let was_seen = seen.put(id.index());
            if was_seen {
                continue;
            }
            budget.check(Limit::Chart, self.size())?;
            let mut place = LinkPlace::NONE;
            loop {
                let link = self.unfold_link(id, place);
                open.extend(link.parts().filter(|part| !seen.contains(part.index())));
                if link.more == Maybe::NONE {
                    break;
                }
                is_ambiguous = true;
                place = link.more;
            }
        }
        Ok(is_ambiguous)
    }

    /// Turns a link that skips a chain into a plain one, and returns the link as it then is. Each
    /// step below the top becomes an item, which is the child of the next.
    #[inline]
    fn unfold_link(&mut self, id: ItemId, place: LinkPlace) -> Link {
        let mut link = *self.link_mut(id, place);
        let Some(lowest) = skipped_chain(link) else {
            return link;
        };
        let end = self.item(id).end;
        let mut step = self.leo_step(lowest);
        while let Some(parent) = step.parent.get() {
            let skipped = ItemId::at(self.items.len());
            self.items.push(Item {
                slot: step.advance.slot,
                origin: step.advance.origin,
                end,
                link: Link::new(step.advance.previous, link.child),
            });
            link.child = Maybe::some(skipped);
            step = self.leo_step(parent);
        }
        link.previous = step.advance.previous;
        *self.link_mut(id, place) = link;
        link
    }
}
