//! A handle that long work carries, by which it is cancelled and held to the limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Limit, Stop};

/// A handle on one piece of work. Its clones share the cancellation.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    cancelled: Arc<AtomicBool>,
    /// How often each limit is halved for this work.
    halvings: u32,
}

impl Budget {
    /// A budget with an eighth of each limit on memory and work, for jobs that run side by side.
    #[cfg(any(test, feature = "server"))]
    pub fn reduced() -> Self {
        Self {
            halvings: 3,
            ..Self::default()
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Fails if the work has been cancelled.
    pub fn poll(&self) -> Result<(), Stop> {
        if self.cancelled.load(Ordering::Relaxed) {
            Err(Stop::Cancelled)
        } else {
            Ok(())
        }
    }

    /// Polls, and holds `amount` against this budget's share of `limit`.
    pub fn check(&self, limit: Limit, amount: usize) -> Result<(), Stop> {
        let share = limit.value() >> self.halvings;
        if amount as u64 > share {
            Err(Stop::Past(limit, share))
        } else {
            self.poll()
        }
    }
}
