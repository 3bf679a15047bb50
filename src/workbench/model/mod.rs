//! The state that all components share: what is open, what the worker has found out about it, and
//! what the user is looking at.
//!
//! A component changes the model and never another component. What the others must hear of is
//! announced as [`News`], and what has to be done outside this thread is asked for as an
//! [`Effect`].

mod component;
mod disk;
mod expression;
mod jobs;
mod lists;
mod messages;
mod pointer;
mod presenting;
mod reducing;
mod remembered;
mod settings;
mod tasks;

use std::any::Any;
use std::collections::VecDeque;
use std::ops::Range;
use std::time::{Duration, Instant};

pub use component::{Component, KeyHint, Popup, Wheel};
use disk::Disk;
use jobs::Jobs;
pub use messages::{Effect, FileWork, Message, News, Then};
use pointer::Pointer;
pub use pointer::{Derived, NO_STEPS, Progress};
pub use reducing::{NO_MEANING, NO_VALUE, Stepping};
use remembered::Remembered;
pub use remembered::{SheetSource, SheetValues};
pub use tasks::{HAS_ERRORS, Task, TaskKind};

use super::action::Action;
use super::config::Config;
use super::document::Document;
use super::results::Results;
use super::surface::Pane;
use super::theme::Role;

/// How long other threads may take before the screen says so. Anything shorter seems immediate.
const PATIENCE: Duration = Duration::from_millis(200);

/// A message at the foot of the screen, until the next key.
#[derive(Clone)]
pub struct Notice {
    pub role: Role,
    pub text: String,
}

/// What the bar for finding takes from the editor that it is in, and marks there.
#[derive(Default)]
pub struct Search {
    pub bar_rows: usize,
    pub matches: Vec<Range<usize>>,
}

pub struct Model {
    pub config: Config,
    pub document: Document,
    pub results: Results,
    pub pointer: Pointer,
    pub stepping: Stepping,
    pub search: Search,
    focus: Pane,
    focus_before_presenting: Pane,
    was_zoomed_before_presenting: bool,
    pub is_zoomed: bool,
    pub popup: Option<Box<dyn Popup>>,
    pub remembered: Remembered,
    pub notice: Option<Notice>,
    /// What was last copied here.
    pub clipboard: String,
    pub jobs: Jobs,
    pub disk: Disk,
    pub task: Option<Task>,
    /// What a task has to show once no popup is in its way.
    pub postponed: Option<Then>,
    pub news: VecDeque<News>,
    pub effects: Vec<Effect>,
    is_ending: bool,
}

impl Model {
    pub fn new(document: Document, config: Config) -> Self {
        Self {
            config,
            jobs: Jobs::new(&document),
            document,
            results: Results::default(),
            pointer: Pointer::default(),
            stepping: Stepping::default(),
            search: Search::default(),
            focus: Pane::Grammar,
            focus_before_presenting: Pane::Grammar,
            was_zoomed_before_presenting: false,
            is_zoomed: false,
            popup: None,
            remembered: Remembered::default(),
            notice: None,
            clipboard: String::new(),
            disk: Disk::default(),
            task: None,
            postponed: None,
            news: VecDeque::new(),
            effects: Vec::new(),
            is_ending: false,
        }
    }

    pub fn announce(&mut self, news: News) {
        self.news.push_back(news);
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice {
            role: Role::Text,
            text: text.into(),
        });
    }

    /// Adds a sentence to the notice, if there is one.
    pub fn say_also(&mut self, text: &str) {
        match &mut self.notice {
            Some(notice) => notice.text = format!("{} {text}", notice.text),
            None => self.say(text),
        }
    }

    pub fn complain(&mut self, text: impl Into<String>) {
        let text = format!("✗ {}", text.into());
        self.notice = Some(Notice {
            role: Role::Error,
            text,
        });
    }

    /// How a message tells the user to do something.
    pub fn hint(&self, action: Action) -> String {
        self.config.keymap.hint(action)
    }

    pub fn focus(&self) -> Pane {
        self.focus
    }

    pub fn set_focus(&mut self, pane: Pane) {
        if self.focus != pane {
            self.focus = pane;
            self.announce(News::FocusMoved);
        }
    }

    /// Whether keys go to this pane: it has the focus, and no popup lies over it.
    pub fn takes_keys(&self, pane: Pane) -> bool {
        self.focus == pane && self.popup.is_none()
    }

    pub fn show(&mut self, popup: impl Popup) {
        self.popup = Some(Box::new(popup));
    }

    /// The popup that is open, if it is of this type.
    pub fn popup_of<P: Popup>(&mut self) -> Option<&mut P> {
        let popup: &mut dyn Any = self.popup.as_deref_mut()?;
        popup.downcast_mut()
    }

    /// Whether the text and its trees come from an earlier grammar or earlier constraints.
    pub fn is_stale(&self) -> bool {
        self.results.is_outdated() || (self.results.refusal.is_some() && !self.document.is_typed)
    }

    /// Ends the workbench. What is unsaved is offered at the next start.
    pub fn terminate(&mut self) {
        self.effects.push(Effect::Record(self.document.snapshot()));
        self.is_ending = true;
    }

    /// Ends the workbench, and forgets what is unsaved.
    pub fn exit(&mut self) {
        self.effects.push(Effect::Record(None));
        self.is_ending = true;
    }

    pub fn is_ending(&self) -> bool {
        self.is_ending
    }

    /// When [`Self::tick`] next has something to do.
    pub fn deadline(&self) -> Option<Instant> {
        let deadlines = [
            self.pointer.deadline(),
            self.jobs.wait.deadline(),
            self.disk.wait.deadline(),
            self.popup.as_ref().and_then(|popup| popup.deadline()),
        ];
        deadlines.into_iter().flatten().min()
    }

    pub fn tick(&mut self, now: Instant) {
        self.jobs.wait.tick(now);
        self.disk.wait.tick(now);
        if let Some(popup) = &mut self.popup {
            popup.tick(now);
        }
        self.play_on(now);
        self.play_evaluation_on(now);
    }
}

/// How long another thread has kept the workbench waiting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Wait {
    #[default]
    Over,
    Since(Instant),
    /// For longer than [`PATIENCE`].
    Long,
}

impl Wait {
    fn begin(&mut self) {
        if *self == Self::Over {
            *self = Self::Since(Instant::now());
        }
    }

    fn deadline(self) -> Option<Instant> {
        match self {
            Self::Since(start) => Some(start + PATIENCE),
            Self::Over | Self::Long => None,
        }
    }

    fn tick(&mut self, now: Instant) {
        if self.deadline().is_some_and(|deadline| deadline <= now) {
            *self = Self::Long;
        }
    }
}
