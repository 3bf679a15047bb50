//! The ids by which the recognizer's tables and the forest refer to their entries.

use crate::source::id_type;

id_type! {
    /// A production with a dot in it. Those of one production are numbered in a row.
    SlotId
}

id_type! {
    /// An item of the forest. An item that was made later has a higher id.
    ItemId
}

id_type! {
    /// A link of the forest that is not the first of its item.
    LinkId
}

id_type! {
    /// A step of a chain of Leo's shortcut.
    LeoId
}

impl SlotId {
    /// The same production, with the dot one symbol further on.
    #[inline]
    pub fn after_symbol(self) -> Self {
        Self(self.0 + 1)
    }

    /// The same production, with the dot one symbol earlier.
    #[inline]
    pub fn before_symbol(self) -> Self {
        Self(self.0 - 1)
    }
}

/// An id with a value that the limits keep every real entry far below.
pub trait SpareValue: Copy + Eq {
    const SPARE: Self;
}

impl SpareValue for ItemId {
    const SPARE: Self = Self(u32::MAX);
}

impl SpareValue for LinkId {
    const SPARE: Self = Self(u32::MAX);
}

impl SpareValue for LeoId {
    const SPARE: Self = Self(u32::MAX);
}

/// An optional id in four bytes. `Option` would take eight, and a forest has millions of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Maybe<Id>(Id);

impl<Id: SpareValue> Maybe<Id> {
    pub const NONE: Self = Self(Id::SPARE);

    #[inline]
    pub fn some(id: Id) -> Self {
        debug_assert!(id != Id::SPARE);
        Self(id)
    }

    #[inline]
    pub fn get(self) -> Option<Id> {
        (self != Self::NONE).then_some(self.0)
    }

    /// The id, where the caller knows that there is one.
    #[inline]
    pub fn known(self) -> Id {
        debug_assert!(self != Self::NONE);
        self.0
    }
}
