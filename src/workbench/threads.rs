//! The threads that carry out the app's effects. Each answers with messages.
//!
//! A send fails only if the other side has ended, which is while the workbench does, so such a
//! failure is passed over.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossterm::clipboard::CopyToClipboard;
use crossterm::{event, execute};
use notify::{RecommendedWatcher, RecursiveMode, Watcher};
#[cfg(unix)]
use signal_hook::{consts::signal, iterator::Signals};

use super::clipboard::{self, Clip};
use super::journal::{Journal, Snapshot};
use super::model::{Effect, FileWork, Message};
use super::worker::{Job, Worker};

/// How long the screen waits for a job's answer. The worker then leaves the processor to the
/// drawing for as long.
pub const GRACE: Duration = Duration::from_millis(3);
/// How long the recorder holds back, so that it does not compete with that drawing.
const RECORDING_DELAY: Duration = Duration::from_millis(10);
/// As much as the main thread has, which the limits on nesting are made for.
const STACK_BYTES: usize = 8 << 20;

pub struct Threads {
    messages: Sender<Message>,
    jobs: Sender<Job>,
    file_work: Sender<FileWork>,
    snapshots: Sender<Option<Box<Snapshot>>>,
    clips: Sender<Clip>,
    /// The threads that write, and so have to finish before the process does.
    writers: [JoinHandle<()>; 2],
}

impl Threads {
    pub fn start(messages: Sender<Message>, journal: Option<Journal>) -> io::Result<Self> {
        #[cfg(unix)]
        listen_for_signals(&messages)?;
        let (jobs, _) = serve(&messages, work)?;
        let (clips, _) = serve(&messages, copy)?;
        let (file_work, filer) = serve(&messages, do_file_work)?;
        let (snapshots, recorder) = serve(&messages, |snapshots, messages| {
            record(journal, snapshots, messages)
        })?;
        Ok(Self {
            messages,
            jobs,
            file_work,
            snapshots,
            clips,
            writers: [filer, recorder],
        })
    }

    /// The terminal has to be taken first.
    pub fn start_reading_input(&self) -> io::Result<()> {
        spawn_vital(&self.messages, |messages| {
            while let Ok(event) = event::read() {
                messages.send(Message::Input(event)).ok();
            }
        })?;
        Ok(())
    }

    pub fn perform(&self, effect: Effect) -> io::Result<()> {
        match effect {
            Effect::Work(job) => self.jobs.send(*job).ok(),
            Effect::File(work) => self.file_work.send(work).ok(),
            Effect::Record(snapshot) => self.snapshots.send(snapshot).ok(),
            Effect::Copy(clip) => {
                execute!(io::stdout(), CopyToClipboard::to_clipboard_from(&clip.text)).ok();
                self.clips.send(clip).ok()
            }
            Effect::Task(task) => {
                let messages = self.messages.clone();
                spawn(move || {
                    messages.send(task()).ok();
                })?;
                None
            }
        };
        Ok(())
    }

    /// Waits until all file work that was asked for, and the last snapshot, are on disk.
    pub fn finish(self) {
        drop(self.file_work);
        drop(self.snapshots);
        for writer in self.writers {
            writer.join().ok();
        }
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<JoinHandle<()>> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn(work)
}

/// Ends the workbench when it is dropped.
struct Alarm(Sender<Message>);

impl Drop for Alarm {
    fn drop(&mut self) {
        self.0.send(Message::Terminate).ok();
    }
}

/// Starts a thread whose end, be it by a panic, is the end of the workbench.
fn spawn_vital(
    messages: &Sender<Message>,
    work: impl FnOnce(&Sender<Message>) + Send + 'static,
) -> io::Result<JoinHandle<()>> {
    let messages = messages.clone();
    spawn(move || {
        let alarm = Alarm(messages);
        work(&alarm.0);
    })
}

/// Starts a vital thread that works through a queue, and returns the way into that queue.
fn serve<T: Send + 'static>(
    messages: &Sender<Message>,
    work: impl FnOnce(&Receiver<T>, &Sender<Message>) + Send + 'static,
) -> io::Result<(Sender<T>, JoinHandle<()>)> {
    let (sender, queue) = channel();
    let thread = spawn_vital(messages, move |messages| work(&queue, messages))?;
    Ok((sender, thread))
}

#[cfg(unix)]
fn listen_for_signals(messages: &Sender<Message>) -> io::Result<()> {
    let mut signals = Signals::new([
        signal::SIGHUP,
        signal::SIGINT,
        signal::SIGQUIT,
        signal::SIGTERM,
    ])?;
    spawn_vital(messages, move |_| {
        signals.forever().next();
    })?;
    Ok(())
}

/// The last of the things that have been sent, once there is any.
fn newest<T>(queue: &Receiver<T>) -> Option<T> {
    let first = queue.recv().ok()?;
    Some(queue.try_iter().last().unwrap_or(first))
}

fn work(jobs: &Receiver<Job>, messages: &Sender<Message>) {
    let mut worker = Worker::default();
    while let Some(job) = newest(jobs) {
        worker.work(&job, &mut |update| {
            let is_answer = update.is_answer();
            messages.send(Message::Update(job.revision, update)).ok();
            if is_answer {
                thread::sleep(GRACE);
            }
        });
    }
}

/// One thread does all copying, so that the last copy is the one that stays.
fn copy(clips: &Receiver<Clip>, messages: &Sender<Message>) {
    while let Some(clip) = newest(clips) {
        let delivery = clipboard::deliver(&clip.text);
        messages.send(Message::Copied(clip, delivery)).ok();
    }
}

/// Keeps the newest snapshot on disk. The user is told once if that fails.
fn record(
    mut journal: Option<Journal>,
    snapshots: &Receiver<Option<Box<Snapshot>>>,
    messages: &Sender<Message>,
) {
    let mut has_told = false;
    for first in snapshots {
        let Some(journal) = &mut journal else {
            continue;
        };
        thread::sleep(RECORDING_DELAY);
        let outcome = journal.record(snapshots.try_iter().last().unwrap_or(first));
        if let Err(error) = outcome
            && !has_told
        {
            let text = format!(
                "Unsaved work cannot be recovered after a crash: {}",
                error.summary()
            );
            messages.send(Message::Trouble(text)).ok();
            has_told = true;
        }
    }
}

fn do_file_work(queue: &Receiver<FileWork>, messages: &Sender<Message>) {
    // Without a watcher, a change by another program is still noticed at the next save.
    let mut watcher = watcher(messages.clone()).ok();
    let mut watched = BTreeSet::<PathBuf>::new();
    for work in queue {
        match (work, &mut watcher) {
            (FileWork::Run(work), _) => {
                messages.send(work()).ok();
            }
            (FileWork::Watch(paths), Some(watcher)) => {
                for path in watched.difference(&paths) {
                    watcher.unwatch(path).ok();
                }
                for path in paths.difference(&watched) {
                    watcher.watch(path, RecursiveMode::NonRecursive).ok();
                }
                watched = paths;
            }
            (FileWork::Watch(_), None) => {}
        }
    }
}

fn watcher(messages: Sender<Message>) -> notify::Result<RecommendedWatcher> {
    notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        if let Ok(event) = event
            && !event.kind.is_access()
        {
            messages.send(Message::Disk(event.paths)).ok();
        }
    })
}
