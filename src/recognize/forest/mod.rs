//! The shared forest: all the trees of a text at once, as the recognizer's items and their links.
//!
//! An *item* says that a production has been read up to its dot, from the position `origin` to the
//! position `end`. A *link* says how the dot got there. It names the `previous` item, whose dot is
//! one symbol earlier, and the `child`, which is the complete item for that symbol. To read a tree,
//! follow `previous` from a complete item, and collect the children from right to left.
//!
//! An item that came about in several ways has several links, and that is all that ambiguity is.
//! Under `s → s s | 'k'`, the text `kkk` has two trees, because one item has two links:
//!
//! ```text
//! [s → s s •, 0..3]    previous [s → s • s, 0..1]    child [s → s s •, 1..3]     k (k k)
//!                      previous [s → s • s, 0..2]    child [s → 'k' •, 2..3]     (k k) k
//! ```
//!
//! Trees share their items, so a forest stays small where its trees are beyond listing. `count`
//! counts them, and `cycles` deals with a text that has infinitely many.

mod count;
mod cycles;

use std::{iter, mem};

use fixedbitset::FixedBitSet;

pub use self::count::Count;
use super::ids::{ItemId, LeoId, LinkId, Maybe, SlotId};

#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub slot: SlotId,
    pub origin: u32,
    pub end: u32,
    /// The first way to this item, and after `choose` the preferred one. Most items have no other.
    pub link: Link,
}

/// One way to an item.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// The item with the dot one symbol earlier, unless that is the start of the production.
    pub previous: Maybe<ItemId>,
    /// The complete item for that symbol, unless it is a terminal.
    pub child: Maybe<ItemId>,
    /// The item's next link.
    pub more: Maybe<LinkId>,
}

/// Where one of an item's links is kept: under an id, or with none in the item itself.
pub type LinkPlace = Maybe<LinkId>;

/// An item that is about to exist, when the dot moves over a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Advance {
    /// The slot after the move.
    pub slot: SlotId,
    pub origin: u32,
    /// As [`Link::previous`].
    pub previous: Maybe<ItemId>,
}

/// A completion that the recognizer may skip over. `earley::leo` explains it.
#[derive(Clone, Copy, Debug)]
pub struct LeoStep {
    pub advance: Advance,
    /// The completion that this one leads to.
    pub parent: Maybe<LeoId>,
    /// The last completion of the chain.
    pub top: LeoId,
}

#[derive(Clone, Debug, Default)]
pub struct Forest {
    pub items: Vec<Item>,
    /// The links that are not the first of their item.
    further_links: Vec<Link>,
    pub leo_steps: Vec<LeoStep>,
    /// The complete item for the whole text.
    pub root: ItemId,
    /// The complete items of a cyclic nonterminal that are not the first for their text.
    repeats: FixedBitSet,
}

impl Link {
    #[inline]
    pub fn new(previous: Maybe<ItemId>, child: Maybe<ItemId>) -> Self {
        Self {
            previous,
            child,
            more: Maybe::NONE,
        }
    }

    /// The items that it names.
    pub fn parts(self) -> impl Iterator<Item = ItemId> {
        let both = [self.previous, self.child];
        both.into_iter().filter_map(Maybe::get)
    }
}

impl Advance {
    /// The move over the first symbol of a production that was predicted without an item.
    #[inline]
    pub fn from_start(start: SlotId, origin: u32) -> Self {
        Self {
            slot: start.after_symbol(),
            origin,
            previous: Maybe::NONE,
        }
    }
}

impl Forest {
    pub fn with_capacity(items: usize) -> Self {
        Self {
            items: Vec::with_capacity(items),
            ..Self::default()
        }
    }

    pub fn rooted(self, root: ItemId) -> Self {
        Self { root, ..self }
    }

    /// The number of entries, which `Limit::Chart` bounds.
    pub fn size(&self) -> usize {
        self.items.len() + self.further_links.len() + self.leo_steps.len()
    }

    pub fn item(&self, id: ItemId) -> Item {
        self.items[id.index()]
    }

    /// Whether any item has several links, be it one that the root needs or not.
    pub fn has_further_links(&self) -> bool {
        !self.further_links.is_empty()
    }

    /// Gives an item one more link, which comes straight after its first.
    pub fn add_link(&mut self, id: ItemId, link: Link) {
        let place = Maybe::some(LinkId::at(self.further_links.len()));
        let first = &mut self.items[id.index()].link;
        let more = mem::replace(&mut first.more, place);
        self.further_links.push(Link { more, ..link });
    }

    /// An item's links, each with its place.
    fn links(&self, id: ItemId) -> impl Iterator<Item = (LinkPlace, Link)> + '_ {
        let first = (LinkPlace::NONE, self.item(id).link);
        iter::successors(Some(first), |(_, link)| {
            let next = self.further_links[link.more.get()?.index()];
            Some((link.more, next))
        })
    }

    pub fn link_mut(&mut self, id: ItemId, place: LinkPlace) -> &mut Link {
        match place.get() {
            None => &mut self.items[id.index()].link,
            Some(link) => &mut self.further_links[link.index()],
        }
    }

    /// Makes the link with the parts of `wanted` the first of its item, by a swap with the first.
    pub fn prefer(&mut self, id: ItemId, wanted: Link) {
        let is_wanted =
            |link: &Link| link.previous == wanted.previous && link.child == wanted.child;
        let Some((place, link)) = self.links(id).find(|(_, link)| is_wanted(link)) else {
            return;
        };
        let first = self.item(id).link;
        *self.link_mut(id, place) = Link {
            more: link.more,
            ..first
        };
        *self.link_mut(id, LinkPlace::NONE) = Link {
            more: first.more,
            ..link
        };
    }
}
