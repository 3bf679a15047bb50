//! Remembers the last result of a computation, so that a job redoes only what has changed.

use std::sync::{Arc, Mutex, PoisonError};

use crate::source::{Budget, Stop};

/// The last result of a computation, and what it was computed from. Its clones share that, so a
/// tab can keep one and send a clone along with each job.
pub struct Memo<K, V>(Arc<Mutex<Option<(K, V)>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<K, V> Clone for Memo<K, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K: PartialEq, V: Clone> Memo<K, V> {
    /// A result whose work was cancelled is not kept.
    pub fn get(&self, key: K, budget: &Budget, compute: impl FnOnce() -> V) -> Result<V, Stop> {
        let mut last = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((known, value)) = &*last
            && *known == key
        {
            return Ok(value.clone());
        }
        budget.poll()?;
        let value = compute();
        budget.poll()?;
        *last = Some((key, value.clone()));
        Ok(value)
    }

    /// The last result, whatever it was computed from.
    pub fn last(&self) -> Option<V> {
        let last = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        last.as_ref().map(|(_, value)| value.clone())
    }
}

/// A key that is equal only to the very same value, which is quick to check.
pub struct Same<T>(Arc<T>);

impl<T> Same<T> {
    pub fn of(value: &Arc<T>) -> Self {
        Self(value.clone())
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
