//! The whole workbench, with no terminal and no thread. [`App`] hands each message to the part
//! that it is for, passes the news round, and gives out the effects that were asked for.

mod footer;
mod keyboard;
mod mouse;
mod screen;

use std::collections::VecDeque;
use std::mem;
use std::time::Instant;

use crossterm::event::{Event, KeyEventKind};
use mouse::Mouse;
use screen::Layout;

use super::config::Config;
use super::document::Document;
use super::model::{Component, Effect, Message, Model, News};
use super::panes::{Finder, Panes};
use super::results::Update;
use super::store;
use super::surface::Pane;
use crate::files::Project;
use crate::source::unify_line_ends;

pub struct App {
    pub model: Model,
    panes: Panes,
    finder: Finder,
    layout: Layout,
    mouse: Mouse,
    /// Input that waits for file work.
    held: VecDeque<Event>,
    needs_drawing: bool,
}

impl App {
    pub fn new(project: Project, config: Config) -> Self {
        let mut model = Model::new(Document::new(project), config);
        store::watch(&mut model);
        Self {
            panes: Panes::new(&model),
            model,
            finder: Finder::new(),
            layout: Layout::default(),
            mouse: Mouse::default(),
            held: VecDeque::new(),
            needs_drawing: true,
        }
    }

    /// Takes in one message, unless it is about a revision or a document that has been replaced.
    pub fn receive(&mut self, message: Message) {
        let model = &mut self.model;
        let revision = model.revision();
        match message {
            _ if model.is_ending() => return,
            Message::Input(event) => {
                self.held.push_back(event);
                return self.settle();
            }
            Message::Disk(paths) => return store::notice_change(model, &paths),
            Message::Update(made_at, _) if made_at != revision => return,
            Message::Update(_, update) => self.take_update(update),
            Message::FileWorkDone(asked_at, then) => model.finish_file_work(asked_at, then),
            Message::TaskDone(then) => then.run(model),
            Message::Copied(clip, _) if !clip.revision.has_document_of(revision) => return,
            Message::Copied(clip, delivery) => model.say(delivery.in_words(&clip.name)),
            Message::Trouble(text) => model.complain(text),
            Message::Terminate => return self.terminate(),
        }
        self.needs_drawing = true;
        self.settle();
    }

    /// A grammar that has been compiled may have opened or closed some of its files.
    fn take_update(&mut self, update: Update) {
        let file_count = self.model.document.files.len();
        self.model.update(update);
        if self.model.document.files.len() != file_count {
            store::watch(&mut self.model);
        }
    }

    /// What has been typed is part of the unsaved work, even if it was waiting.
    fn terminate(&mut self) {
        while let Some(event) = self.held.pop_front() {
            self.take_input(event);
            self.spread_news();
        }
        if !self.model.is_ending() {
            self.model.terminate();
        }
    }

    /// Does all that has become possible: news first, and then input unless it has to wait.
    fn settle(&mut self) {
        self.spread_news();
        while !self.model.disk.holds_keys() && !self.model.is_ending() {
            self.show_postponed();
            let Some(event) = self.held.pop_front() else {
                break;
            };
            self.take_input(event);
            self.spread_news();
        }
    }

    fn show_postponed(&mut self) {
        if self.model.popup.is_some() {
            return;
        }
        if let Some(postponed) = self.model.postponed.take() {
            postponed.run(&mut self.model);
            self.needs_drawing = true;
        }
    }

    fn spread_news(&mut self) {
        while let Some(news) = self.model.news.pop_front() {
            if let News::Chosen(action) = news {
                self.run(action);
            }
            self.finder.hear(&news, &mut self.model);
            for pane in Pane::ALL.into_iter().chain([Pane::Presentation]) {
                self.panes.get_mut(pane).hear(&news, &mut self.model);
            }
        }
    }

    fn take_input(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.press(key.into()),
            Event::Paste(text) => self.paste(&unify_line_ends(&text)),
            Event::Mouse(event) => return self.take_mouse(event),
            Event::Resize(..) => self.model.follow(),
            _ => return,
        }
        self.needs_drawing = true;
    }

    /// What has to be done outside, since this was last asked. Many changes make one job.
    pub fn effects(&mut self) -> Vec<Effect> {
        if self.model.jobs.is_due() && !self.model.is_ending() {
            self.model.send_job(self.panes.inspector.extra());
        }
        mem::take(&mut self.model.effects)
    }

    /// When [`Self::tick`] next has something to do. An idle workbench has no such time.
    pub fn deadline(&self) -> Option<Instant> {
        let deadlines = [self.model.deadline(), store::check_deadline(&self.model)];
        deadlines.into_iter().flatten().min()
    }

    pub fn tick(&mut self, now: Instant) {
        if self.model.is_ending() || self.deadline().is_none_or(|deadline| now < deadline) {
            return;
        }
        self.model.tick(now);
        store::check_if_due(&mut self.model, now);
        self.needs_drawing = true;
        self.settle();
    }
}
