//! The main loop. The [`App`] holds all state, and touches neither the terminal nor the disk.
//!
//! ```text
//!            keys, results, file work that is done
//!    threads ─────────────── messages ───────────────▶ App ──▶ fit ──▶ draw ──▶ screen
//!       ▲                                               │
//!       └──────────────────── effects ──────────────────┘
//!        a job, file work, a task, a snapshot, a copy
//! ```
//!
//! Each turn sends out the effects that the app has asked for, draws if anything has changed, and
//! sleeps until there is a message or one of the app's deadlines has come.
//!
//! Say that the user types a letter into the grammar. [`App::receive`] hands the key to that pane,
//! which edits the document. [`App::effects`] then gives a *job*: all that the worker needs to
//! compile the grammar, and to generate or judge the text. The results come back as updates, and
//! are dropped if the document has changed again. A *task* is long work that the user asks for,
//! such as a sheet, and a *snapshot* is the unsaved work, kept in case of a crash.

use std::io;
use std::sync::mpsc::Receiver;
use std::time::Instant;

use ratatui::Frame;

use super::app::App;
use super::model::{Effect, Message};
use super::terminal::Screen;
use super::threads::{GRACE, Threads};

/// Messages that have piled up are taken in one turn, but a flood must not keep off the drawing.
const MOST_MESSAGES_A_TURN: usize = 256;

pub fn run(app: &mut App, threads: &Threads, inbox: &Receiver<Message>) -> io::Result<()> {
    let mut screen = Screen::take()?;
    threads.start_reading_input()?;
    loop {
        let has_sent_job = send_effects(app, threads)?;
        if has_sent_job {
            await_answer(app, inbox);
            // What came in meanwhile may have effects too, which must not wait out the sleep below.
            send_effects(app, threads)?;
        }
        if screen.is_lost() {
            let fault = "this is a fault in gramlab; the next start offers any unsaved work";
            return Err(io::Error::other(fault));
        }
        if app.model.is_ending() {
            return Ok(());
        }
        if app.needs_drawing() {
            screen.draw(|frame| draw(app, frame))?;
        }
        await_messages(app, inbox);
        app.tick(Instant::now());
    }
}

/// Hands the app's effects to the threads, and says whether a job for the worker was among them.
fn send_effects(app: &mut App, threads: &Threads) -> io::Result<bool> {
    let mut has_sent_job = false;
    for effect in app.effects() {
        has_sent_job |= matches!(effect, Effect::Work(_));
        threads.perform(effect)?;
    }
    Ok(has_sent_job)
}

/// Gives the worker a moment to answer, so that an edit and its results come in one drawing.
fn await_answer(app: &mut App, inbox: &Receiver<Message>) {
    let deadline = Instant::now() + GRACE;
    while Instant::now() < deadline {
        let Some(message) = next_message(inbox, Some(deadline)) else {
            return;
        };
        let is_answer = matches!(&message, Message::Update(_, update) if update.is_answer());
        app.receive(message);
        if is_answer {
            return;
        }
    }
}

/// The layout and all scrolling are settled first, so that the drawing itself changes nothing. It
/// gives back its spots, which say what a click on each part of the screen means.
pub fn draw(app: &mut App, frame: &mut Frame<'_>) {
    app.fit(frame.area());
    let spots = app.draw(frame);
    app.take_spots(spots);
}

/// Sleeps until there is something to do. An idle workbench has no deadline, and so never wakes.
fn await_messages(app: &mut App, inbox: &Receiver<Message>) {
    if let Some(first) = next_message(inbox, app.deadline()) {
        app.receive(first);
    }
    for message in inbox.try_iter().take(MOST_MESSAGES_A_TURN) {
        app.receive(message);
    }
}

/// `None` if the deadline comes first.
fn next_message(inbox: &Receiver<Message>, deadline: Option<Instant>) -> Option<Message> {
    match deadline {
        Some(deadline) => inbox
            .recv_timeout(deadline.saturating_duration_since(Instant::now()))
            .ok(),
        None => inbox.recv().ok(),
    }
}
