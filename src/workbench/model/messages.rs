//! All that passes between the parts of the workbench.

use std::any::Any;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use crossterm::event::Event;

use super::Model;
use crate::workbench::action::Action;
use crate::workbench::clipboard::{Clip, Delivery};
use crate::workbench::journal::Snapshot;
use crate::workbench::results::Update;
use crate::workbench::revision::Revision;
use crate::workbench::worker::Job;

/// What other threads tell the workbench.
pub enum Message {
    Input(Event),
    /// A part of the worker's answer.
    Update(Revision, Update),
    /// A piece of file work is done. These come in the order in which they were asked for.
    FileWorkDone(Revision, Then),
    /// A long task that the user asked for has ended.
    TaskDone(Then),
    /// Something has happened to these paths in a watched folder.
    Disk(Vec<PathBuf>),
    Copied(Clip, Delivery),
    Trouble(String),
    /// The process has to end, with no chance to ask.
    Terminate,
}

/// What the workbench asks of other threads.
pub enum Effect {
    /// For the worker, which drops it for a newer one.
    Work(Box<Job>),
    /// For the one thread that does all file work, in order.
    File(FileWork),
    /// For a thread of its own.
    Task(Box<dyn FnOnce() -> Message + Send>),
    /// Keeps unsaved work for the next start, or forgets it.
    Record(Option<Box<Snapshot>>),
    Copy(Clip),
}

pub enum FileWork {
    Run(Box<dyn FnOnce() -> Message + Send>),
    /// Watches these paths from now on, and no others.
    Watch(BTreeSet<PathBuf>),
}

/// What every component hears of, once the one that caused it has returned.
pub enum News {
    /// The test at this place was turned round, as its text was added again.
    TestTurned(usize),
    /// Another document is open.
    Opened,
    /// The workbook has been read from disk again.
    WorkbookReloaded,
    /// The seed has changed, other than by typing it.
    SeedChanged,
    /// Another text is shown, or another of its trees.
    NewVerdict,
    /// The derivation is at a step that rewrites this node of the concrete tree.
    Stepped(usize),
    /// The evaluation is at a step that is about this node of the abstract tree.
    Reduced(usize),
    /// Each pane is to scroll to its part of what is pointed at.
    Follow,
    FocusMoved,
    /// The user has chosen this action in a popup.
    Chosen(Action),
    /// A value of a type that only one component knows, from its popup or its work on the worker.
    Private(Box<dyn Any + Send>),
}

impl News {
    pub fn private<T: Any>(&self) -> Option<&T> {
        match self {
            Self::Private(value) => value.downcast_ref(),
            _ => None,
        }
    }
}

type Continuation = Box<dyn FnOnce(&mut Model) + Send>;

/// What is to be done later, such as after an answer or a save. Several answers may lead to the
/// same thing, so it can be cloned; it is done once at most. The default does nothing.
#[derive(Clone, Default)]
pub struct Then(Arc<Mutex<Option<Continuation>>>);

impl Then {
    pub fn new(continuation: impl FnOnce(&mut Model) + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(Some(Box::new(continuation)))))
    }

    pub fn run(self, model: &mut Model) {
        let continuation = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        if let Some(continuation) = continuation {
            continuation(model);
        }
    }
}
