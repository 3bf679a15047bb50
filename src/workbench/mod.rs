//! The terminal UI. Start reading at `main_loop.rs`. From the top down:
//!
//! | Part | Job |
//! |---|---|
//! | `main_loop`, `threads`, `terminal` | connect the app to terminal, disk and worker |
//! | `app` | hands messages to the components, and puts the screen together |
//! | `commands`, `panes`, `tabs` | what the user can do and see; each owns its state and keys |
//! | `hints` | offers the fixes that diagnostics carry, and applies them |
//! | `store` | opening, saving, reloading and recovering, as chains of file work |
//! | `popups` | pickers, prompts, questions and pages |
//! | `model` | the state that all of these share, and the effects that they ask for |
//! | `document`, `results`, `worker` | what is open, what is known of it, and who finds that out |

mod action;
mod app;
mod clipboard;
mod commands;
mod config;
mod document;
mod editor;
mod evaluated;
mod given;
mod hints;
mod input;
mod journal;
mod keys;
mod main_loop;
mod model;
mod paint;
mod pair;
mod panes;
mod popups;
mod results;
mod revision;
mod stepper;
mod store;
mod surface;
mod tabs;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod threads;
mod worker;

use std::sync::mpsc::channel;
use std::{env, io};

use app::App;
use config::Config;
use journal::Journal;
use threads::Threads;

use crate::files::{self, Project};
use crate::source::{Diagnostic, Failure};

pub fn run(project: Project, theme: Option<&str>) -> Result<(), Failure> {
    let wants_no_colour = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let config = Config::load(
        files::config_folder(),
        theme,
        wants_no_colour.then_some("plain"),
    )?;
    let mut app = App::new(project, config);
    let journal = files::state_folder().map(|folder| Journal::new(&folder));
    if let Some(journal) = &journal
        && let Some(orphan) = journal.orphan(app.model.document.opened())
    {
        store::offer(&mut app.model, orphan);
    }
    serve(&mut app, journal).map_err(|error| {
        let reason = files::reason(&error);
        Diagnostic::error(format!("the workbench has stopped: {reason}")).into()
    })
}

fn serve(app: &mut App, journal: Option<Journal>) -> io::Result<()> {
    let (messages, inbox) = channel();
    let threads = Threads::start(messages, journal)?;
    let outcome = main_loop::run(app, &threads, &inbox);
    threads.finish();
    outcome
}
