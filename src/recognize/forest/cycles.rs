//! Which links of a forest go round a cycle.
//!
//! Under `s → s | 'k'`, the text `k` has the trees `(s k)`, `(s (s k))` and so on without end: the
//! item `[s → s •, 0..1]` is its own child. To choose or number trees, we leave out the links that
//! let a nonterminal stand above itself with the same text. The others are the *finite* links.
//! Every item was first made from earlier items, so the text still has a tree.

use rustc_hash::FxHashSet;

use super::{Forest, Link, LinkPlace};
use crate::recognize::ids::ItemId;
use crate::recognize::tables::Tables;

impl Forest {
    /// Notes the complete items of a cyclic nonterminal that are not the first for their text.
    /// [`Self::finite_links`] needs this to have been done.
    pub fn find_repeats(&mut self, tables: &Tables) {
        let mut seen = FxHashSet::default();
        for (at, item) in self.items.iter().enumerate() {
            let slot = tables.slot(item.slot);
            if slot.next.is_some() || !tables.cyclic[slot.head.index()] {
                continue;
            }
            let is_first = seen.insert((slot.head, item.origin, item.end));
            if !is_first {
                self.repeats.grow_and_insert(at);
            }
        }
    }

    /// The links of an item that are part of no cycle. Among these, an item never needs a later one
    /// with the same text.
    pub fn finite_links<'a>(
        &'a self,
        id: ItemId,
        tables: &Tables,
    ) -> impl Iterator<Item = (LinkPlace, Link)> + use<'a> {
        let item = self.item(id);
        let may_cycle = tables.cyclic[tables.slot(item.slot).head.index()];
        let has_same_text = move |part: ItemId| {
            let part = self.item(part);
            part.origin == item.origin && part.end == item.end
        };
        let turns_back = move |part: ItemId| part >= id && has_same_text(part);
        let is_repeat = move |child: ItemId| self.repeats.contains(child.index());
        let goes_round = move |link: Link| {
            link.child.get().is_some_and(is_repeat) || (may_cycle && link.parts().any(turns_back))
        };
        self.links(id).filter(move |(_, link)| !goes_round(*link))
    }

    /// A link that leads round a cycle, if the item has one.
    pub fn cyclic_link(&self, id: ItemId, tables: &Tables) -> Option<Link> {
        let is_finite = |place: LinkPlace| {
            let mut finite = self.finite_links(id, tables);
            finite.any(|(other, _)| other == place)
        };
        let (_, link) = self.links(id).find(|(place, _)| !is_finite(*place))?;
        Some(link)
    }
}
