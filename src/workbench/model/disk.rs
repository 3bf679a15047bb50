//! The queue of file work. One thread does all of it, in order, and each piece comes back as a
//! message, so a slow disk never stops the screen.
//!
//! Keys wait for file work for a moment, so that Ctrl+S and then Ctrl+Q do the same however fast
//! they are typed. After that they go through, so what follows a piece of work must allow for
//! edits that were made in the meantime.

use std::collections::{BTreeSet, VecDeque};
use std::path::PathBuf;
use std::time::Instant;

use super::{Effect, FileWork, Message, Model, Then, Wait};
use crate::workbench::revision::Revision;

#[derive(Default)]
pub struct Disk {
    /// The pieces of work that have not come back yet.
    pending: usize,
    pub(super) wait: Wait,
    /// What is to be done once there are none.
    when_idle: VecDeque<Then>,
    pub watched: BTreeSet<PathBuf>,
    /// Each open file, and each link that leads to one.
    pub routes: Vec<PathBuf>,
    /// When to look for changes by other programs.
    pub check_at: Option<Instant>,
}

impl Disk {
    pub fn is_idle(&self) -> bool {
        self.pending == 0
    }

    /// Whether keys are kept waiting, as file work is under way and has not yet proved slow.
    pub fn holds_keys(&self) -> bool {
        matches!(self.wait, Wait::Since(_))
    }

    pub fn is_slow(&self) -> bool {
        self.wait == Wait::Long
    }
}

impl Model {
    /// Has `work` done on the thread for files, and gives its result to `then` on this one.
    pub fn on_disk<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        self.disk.pending += 1;
        self.disk.wait.begin();
        let revision = self.revision();
        let run = move || {
            let result = work();
            Message::FileWorkDone(revision, Then::new(move |model| then(model, result)))
        };
        self.effects
            .push(Effect::File(FileWork::Run(Box::new(run))));
    }

    /// Does `then` once all file work has come back, with all that it has led to.
    pub fn when_disk_is_idle(&mut self, then: Then) {
        if self.disk.is_idle() {
            then.run(self);
        } else {
            self.disk.when_idle.push_back(then);
        }
    }

    pub fn finish_file_work(&mut self, revision: Revision, then: Then) {
        self.disk.pending -= 1;
        if revision.has_document_of(self.revision()) {
            then.run(self);
        }
        while self.disk.is_idle() {
            let Some(waiting) = self.disk.when_idle.pop_front() else {
                self.disk.wait = Wait::Over;
                break;
            };
            waiting.run(self);
        }
    }
}
