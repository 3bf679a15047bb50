//! A bar on the terminal, once a batch of texts has shown itself to be long.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Often enough to look live, and seldom enough to cost nothing.
const UPDATE_INTERVAL: Duration = Duration::from_millis(50);

/// A batch that ends sooner would only flash its bar.
const TIME_BEFORE_BAR: Duration = Duration::from_millis(400);

const TEMPLATE: &str = "{wide_bar} {human_pos}/{human_len} texts, {eta} left";

pub struct Progress {
    bar: ProgressBar,
    /// Whether the bar is hidden now, and is to appear if the batch takes long.
    is_waiting: bool,
    done: usize,
    started: Instant,
    updated: Instant,
}

impl Progress {
    /// Counts up to `total`, with no bar.
    pub fn new(total: u64) -> Self {
        let style =
            ProgressStyle::with_template(TEMPLATE).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden());
        Self {
            bar: bar.with_style(style),
            is_waiting: false,
            done: 0,
            started: Instant::now(),
            updated: Instant::now(),
        }
    }

    pub fn allow_bar(&mut self) {
        self.is_waiting = true;
    }

    pub fn done(&self) -> usize {
        self.done
    }

    pub fn count_one(&mut self) {
        self.done += 1;
    }

    /// Whether it is time to let the reader see what there is. The first text is shown at once.
    pub fn is_update_due(&self) -> bool {
        self.done == 1 || self.updated.elapsed() >= UPDATE_INTERVAL
    }

    pub fn update(&mut self) {
        self.updated = Instant::now();
        if self.is_waiting && self.started.elapsed() > TIME_BEFORE_BAR {
            self.is_waiting = false;
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(self.done as u64);
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }
}
