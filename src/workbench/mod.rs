//! The terminal UI. [`App`] is all of its state and knows no terminal or thread; this file connects it to both.

mod action;
mod app;
mod clipboard;
mod config;
mod editor;
mod keys;
mod paint;
mod panes;
mod popup;
mod recovery;
mod results;
mod revision;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod worker;

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use app::{App, Effect, Message};
use clipboard::Clip;
use config::Config;
use crossterm::clipboard::CopyToClipboard;
use notify::Watcher;
use recovery::{Journal, Snapshot};
use terminal::Screen;
use worker::{Job, Worker};

use crate::files::{self, Project};
use crate::source::{Diagnostic, Failure};

/// How long the screen waits for a job's answer, so that an edit and its results come in one drawing.
/// The worker then leaves the processor to that drawing for as long.
const GRACE: Duration = Duration::from_millis(3);
/// How long the recorder holds back, so that it does not compete with that drawing.
const COURTESY: Duration = Duration::from_millis(10);

pub fn run(project: Project, theme: Option<&str>) -> Result<(), Failure> {
    let wants_no_colour = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let config = Config::load(
        files::config_folder(),
        theme,
        wants_no_colour.then_some("plain"),
    )?;
    let mut app = App::new(project, config);
    let journal = files::state_folder().map(|folder| Journal::new(&folder));
    if let Some(orphan) = journal
        .as_ref()
        .and_then(|journal| journal.orphan(app.opened().as_deref()))
    {
        app.offer(orphan);
    }
    let (messages, inbox) = channel();
    let (snapshots, recorder) = spawn_recorder(journal, messages.clone());
    let outcome = Connections::new(messages, snapshots)
        .and_then(|connections| connections.serve(&mut app, &inbox));
    // The last snapshot is on disk before the process ends.
    drop(recorder.join());
    Ok(outcome.map_err(|error| {
        Diagnostic::error(format!(
            "the workbench has stopped: {}",
            files::reason(&error)
        ))
    })?)
}

/// The last of the things that have been sent, once there is any.
fn newest<T>(receiver: &Receiver<T>) -> Option<T> {
    receiver
        .recv()
        .ok()
        .map(|first| receiver.try_iter().last().unwrap_or(first))
}

fn spawn_recorder(
    mut journal: Option<Journal>,
    messages: Sender<Message>,
) -> (Sender<Option<Box<Snapshot>>>, thread::JoinHandle<()>) {
    let (snapshots, receiver) = channel::<Option<Box<Snapshot>>>();
    let recorder = thread::spawn(move || {
        let mut has_told = false;
        while let Some((first, journal)) = receiver.recv().ok().zip(journal.as_mut()) {
            thread::sleep(COURTESY);
            let snapshot = receiver.try_iter().last().unwrap_or(first);
            if let Some(error) = journal
                .record(snapshot.as_deref())
                .err()
                .filter(|_| !std::mem::replace(&mut has_told, true))
            {
                drop(messages.send(Message::Trouble(format!(
                    "Unsaved work cannot be recovered after a crash: {}",
                    error.summary()
                ))));
            }
        }
    });
    (snapshots, recorder)
}

/// One thread does all copying, so that the last copy is the one that stays.
fn spawn_copier(messages: Sender<Message>) -> io::Result<Sender<Clip>> {
    let (clips, receiver) = channel::<Clip>();
    spawn(move || {
        while let Some(clip) = newest(&receiver) {
            let delivery = clipboard::deliver(&clip.text);
            drop(messages.send(Message::Copied(clip, delivery)));
        }
    })?;
    Ok(clips)
}

/// Ends the workbench if its thread ends, be it by a panic.
struct Alarm(Sender<Message>);

impl Drop for Alarm {
    fn drop(&mut self) {
        drop(self.0.send(Message::Terminate));
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new()
        .stack_size(8 << 20)
        .spawn(work)
        .map(drop)
}

fn await_answer(app: &mut App, inbox: &Receiver<Message>) {
    let deadline = Instant::now() + GRACE;
    while let Some(message) = deadline
        .checked_duration_since(Instant::now())
        .and_then(|left| inbox.recv_timeout(left).ok())
    {
        let is_answer = matches!(&message, Message::Update(_, update) if update.is_answer());
        app.receive(message);
        if is_answer {
            break;
        }
    }
}

struct Connections {
    messages: Sender<Message>,
    jobs: Sender<Job>,
    clips: Sender<Clip>,
    snapshots: Sender<Option<Box<Snapshot>>>,
    /// Without one, a change by another editor is still noticed at the next save.
    watcher: Option<notify::RecommendedWatcher>,
    watched: BTreeSet<PathBuf>,
}

impl Connections {
    fn new(
        messages: Sender<Message>,
        snapshots: Sender<Option<Box<Snapshot>>>,
    ) -> io::Result<Self> {
        let ((jobs, queue), alarm) = (channel::<Job>(), Alarm(messages.clone()));
        spawn(move || {
            let (alarm, mut worker) = (alarm, Worker::default());
            while let Some(job) = newest(&queue) {
                let revision = job.revision;
                worker.work(job, &mut |update| {
                    let is_answer = update.is_answer();
                    drop(alarm.0.send(Message::Update(revision, update)));
                    if is_answer {
                        thread::sleep(GRACE);
                    }
                });
            }
        })?;
        #[cfg(unix)]
        {
            use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
            let (mut signals, alarm) = (
                signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?,
                Alarm(messages.clone()),
            );
            spawn(move || drop((signals.forever().next(), alarm)))?;
        }
        let changes = messages.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            event
                .into_iter()
                .filter(|event| !event.kind.is_access())
                .for_each(|event| drop(changes.send(Message::Disk(event.paths))));
        });
        Ok(Self {
            clips: spawn_copier(messages.clone())?,
            messages,
            jobs,
            snapshots,
            watcher: watcher.ok(),
            watched: BTreeSet::new(),
        })
    }

    fn serve(mut self, app: &mut App, inbox: &Receiver<Message>) -> io::Result<()> {
        let (mut screen, alarm) = (Screen::take()?, Alarm(self.messages.clone()));
        spawn(move || {
            let alarm = alarm;
            while crossterm::event::read()
                .is_ok_and(|event| alarm.0.send(Message::Input(event)).is_ok())
            {}
        })?;
        let mut has_waited = false;
        loop {
            let (mut is_over, mut has_asked) = (false, false);
            for effect in app.effects() {
                is_over |= matches!(effect, Effect::Exit);
                has_asked |= matches!(effect, Effect::Work(_));
                self.perform(effect)?;
            }
            if screen.is_lost() {
                return Err(io::Error::other(
                    "this is a fault in gramlab; the next start offers any unsaved work",
                ));
            } else if is_over {
                return Ok(());
            }
            has_waited = has_asked && !has_waited;
            if has_waited {
                await_answer(app, inbox);
                continue;
            }
            if app.needs_drawing() {
                screen.0.draw(|frame| panes::draw(app, frame))?;
            }
            // With nothing to wait for, this sleeps until there is a message.
            let first = match app.deadline() {
                Some(deadline) => {
                    inbox.recv_timeout(deadline.saturating_duration_since(Instant::now()))
                }
                None => inbox.recv().map_err(RecvTimeoutError::from),
            };
            first
                .ok()
                .into_iter()
                .chain(inbox.try_iter().take(256))
                .for_each(|message| app.receive(message));
            app.tick(Instant::now());
        }
    }

    fn perform(&mut self, effect: Effect) -> io::Result<()> {
        match effect {
            Effect::Work(job) => drop(self.jobs.send(*job)),
            Effect::Record(snapshot) => drop(self.snapshots.send(snapshot)),
            Effect::Copy(clip) => {
                crossterm::execute!(io::stdout(), CopyToClipboard::to_clipboard_from(&clip.text))
                    .ok();
                drop(self.clips.send(clip));
            }
            Effect::Task(task) => {
                let messages = self.messages.clone();
                spawn(move || drop(messages.send(task())))?;
            }
            Effect::Watch(folders) => {
                // An editor that saves by renaming replaces the file, so it is the folder that is watched.
                if let Some(watcher) = &mut self.watcher {
                    self.watched
                        .difference(&folders)
                        .for_each(|folder| drop(watcher.unwatch(folder)));
                    folders.difference(&self.watched).for_each(|folder| {
                        drop(watcher.watch(folder, notify::RecursiveMode::NonRecursive))
                    });
                }
                self.watched = folders;
            }
            Effect::Exit => {}
        }
        Ok(())
    }
}
