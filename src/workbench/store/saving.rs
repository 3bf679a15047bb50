//! What to save and in which order, and asking before anything unsaved would be lost.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::exports::TextFile;
use super::grammar_file::{GrammarFile, write_buffer};
use super::target::{Target, ask_for_path};
use super::watching::check;
use super::workbook_file::WorkbookFile;
use crate::source::words::listed;
use crate::workbench::action::Action;
use crate::workbench::model::{Model, Then};
use crate::workbench::popups::Question;
use crate::workbench::surface::Pane;

/// Does `then`, but asks first if that would lose work. A save that is under way is waited for.
pub fn guard(model: &mut Model, then: Then) {
    model.when_disk_is_idle(Then::new(|model| ask_if_unsaved(model, then)));
}

fn ask_if_unsaved(model: &mut Model, then: Then) {
    let unsaved = model.document.unsaved();
    if unsaved.is_empty() {
        return then.run(model);
    }
    let text = format!("There are unsaved changes to {}.", listed(unsaved, "and"));
    let discard = then.clone();
    let save = Then::new(|model| save_all(model, then));
    model.show(
        Question::new("Unsaved changes", text)
            .after_file_work(model)
            .answer("Save", save)
            .risky_answer("Discard", discard)
            .or("Cancel"),
    );
}

/// Saves all that is unsaved. Only in the Expression pane does it ask for a file for a typed text.
pub fn save(model: &mut Model) {
    model.when_disk_is_idle(Then::new(save_now));
}

fn save_now(model: &mut Model) {
    let document = &model.document;
    let has_place = document.home.is_some() || document.text_file.is_some();
    if document.has_unsaved_text() && (has_place || model.focus() == Pane::Expression) {
        return save_all(model, Then::default());
    }
    if document.unsaved().is_empty() {
        if let Some(home) = document.home_path().map(Path::to_owned) {
            // Only the seed can have changed.
            return save_over(model, WorkbookFile, home, Then::default());
        }
        if document.files[0].stored.is_none() {
            return ask_for_path(model, Arc::new(GrammarFile), Then::default());
        }
    }
    save_grammar_files(
        model,
        Then::new(|model| {
            let has_started = start_on_workbook(model, Then::new(say_what_is_left));
            if !has_started {
                say_what_is_left(model);
            }
        }),
    );
}

fn say_what_is_left(model: &mut Model) {
    if model.document.has_unsaved_text() {
        let key = model.hint(Action::Save);
        model.say_also(&format!(
            "The typed text is not saved: {key} in the Expression pane saves it."
        ));
    } else if model.notice.is_none() {
        model.say("There is nothing to save.");
    }
}

/// Saves one thing after another, asking for paths as it goes, until nothing is unsaved. Then it
/// does `then`.
fn save_all(model: &mut Model, then: Then) {
    save_grammar_files(model, Then::new(|model| save_the_rest(model, then)));
}

fn save_the_rest(model: &mut Model, then: Then) {
    let finish = then.clone();
    let again = Then::new(|model| save_all(model, then));
    let has_started = start_on_workbook(model, again.clone());
    if has_started {
        return;
    }
    if model.document.has_unsaved_text() {
        save_text(model, again);
    } else if model
        .document
        .changed_files()
        .any(|file| file.stored.is_some())
    {
        // It has been edited while it was being written.
        again.run(model);
    } else {
        finish.run(model);
    }
}

/// Saves each changed file of the grammar that has a path.
fn save_grammar_files(model: &mut Model, then: Then) {
    let changed = model.document.changed_files();
    let paths: Vec<PathBuf> = changed
        .filter_map(|file| file.path())
        .map(Path::to_owned)
        .collect();
    if paths.is_empty() {
        return then.run(model);
    }
    let write_all = paths.into_iter().rfold(then, |rest, path| {
        Then::new(|model| write_if_changed(model, path, rest))
    });
    check(model, write_all);
}

fn write_if_changed(model: &mut Model, path: PathBuf, then: Then) {
    let mut files = model.document.files.iter();
    match files.position(|file| file.path() == Some(&path) && file.is_changed()) {
        Some(at) => write_buffer(model, at, path, then),
        None => then.run(model),
    }
}

/// Starts to save the workbook, or a grammar that has no file yet. Says whether there was either.
fn start_on_workbook(model: &mut Model, then: Then) -> bool {
    let document = &model.document;
    let takes_text = document.home.is_some() && document.has_text_for_workbook();
    if document.has_unsaved_workbook() || takes_text {
        match document.home_path().map(Path::to_owned) {
            Some(home) => save_over(model, WorkbookFile, home, then),
            None => ask_for_path(model, Arc::new(WorkbookFile), then),
        }
        return true;
    }
    let main = &document.files[0];
    if main.stored.is_none() && main.is_changed() {
        ask_for_path(model, Arc::new(GrammarFile), then);
        return true;
    }
    false
}

pub fn save_text(model: &mut Model, then: Then) {
    match &model.document.text_file {
        Some(file) => save_over(model, TextFile, file.path.clone(), then),
        None => ask_for_path(model, Arc::new(TextFile), then),
    }
}

/// Writes over a file that is open, unless another program has changed it and the user has to
/// decide first.
fn save_over(model: &mut Model, target: impl Target + 'static, path: PathBuf, then: Then) {
    check(
        model,
        Then::new(move |model| target.write(model, path, then)),
    );
}
