//! The values of the constraints that have no public field in `Constraints`.

use std::collections::BTreeMap;

/// Values under their constraints' keys. What is not set has no entry, so that stores which ask
/// for the same are equal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Store {
    numbers: BTreeMap<&'static str, u64>,
    lists: BTreeMap<&'static str, Vec<String>>,
}

impl Store {
    pub fn is_empty(&self) -> bool {
        self.numbers.is_empty() && self.lists.is_empty()
    }
}

#[allow(dead_code, reason = "each registered constraint has a public field")]
impl Store {
    pub(super) fn number(&self, key: &str) -> Option<u64> {
        self.numbers.get(key).copied()
    }

    pub(super) fn set_number(&mut self, key: &'static str, number: Option<u64>) {
        match number {
            Some(number) => self.numbers.insert(key, number),
            None => self.numbers.remove(key),
        };
    }

    pub(super) fn list(&self, key: &str) -> &[String] {
        self.lists.get(key).map_or(&[], Vec::as_slice)
    }

    pub(super) fn set_list(&mut self, key: &'static str, list: Vec<String>) {
        if list.is_empty() {
            self.lists.remove(key);
        } else {
            self.lists.insert(key, list);
        }
    }
}
