//! The values of the bounds that have no public field in `Constraints`.

use std::collections::BTreeMap;

/// Numbers under their constraints' keys. What is not set has no entry, so that stores which ask
/// for the same are equal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Store(BTreeMap<&'static str, u64>);

#[allow(dead_code, reason = "each registered constraint has a public field")]
impl Store {
    pub(super) fn number(&self, key: &str) -> Option<u64> {
        self.0.get(key).copied()
    }

    pub(super) fn set_number(&mut self, key: &'static str, number: Option<u64>) {
        match number {
            Some(number) => self.0.insert(key, number),
            None => self.0.remove(key),
        };
    }
}
