//! Opening a document, or a text to check.

use std::path::PathBuf;

use super::saving::guard;
use super::watching::watch;
use crate::files::{Project, Stored};
use crate::source::{Failure, Limit};
use crate::workbench::document::Document;
use crate::workbench::model::{Model, Then};
use crate::workbench::popups::PathPrompt;
use crate::workbench::surface::Pane;
use crate::workbook::Builtin;

pub fn ask_to_open(model: &mut Model) {
    let note = "A grammar, a workbook (.toml) or an exported parser (.rs). Tab completes.";
    PathPrompt::open(model, "Open", "", note, |model, path| {
        open(model, move || Project::open(&path));
    });
}

pub fn open_builtin(model: &mut Model, builtin: Builtin) {
    open(model, move || Ok(Project::of(builtin)));
}

/// Opens an empty page.
pub fn open_new(model: &mut Model) {
    open(model, || Ok(Project::untitled()));
}

fn open(model: &mut Model, read: impl FnOnce() -> Result<Project, Failure> + Send + 'static) {
    let load = || read().map(Document::new);
    guard(
        model,
        Then::new(|model| replace_document(model, load, Then::default())),
    );
}

/// Puts what `load` gives in the place of the document, and does `then`. The user has agreed to
/// lose what is unsaved now, but not what may be typed while the disk is at work.
pub fn replace_document(
    model: &mut Model,
    load: impl FnOnce() -> Result<Document, Failure> + Send + 'static,
    then: Then,
) {
    let given_up = model.document.snapshot();
    model.on_disk(load, |model, loaded| {
        let document = match loaded {
            Ok(document) => document,
            Err(failure) => return model.complain(failure.summary()),
        };
        model.when_disk_is_idle(Then::new(move |model| {
            let unsaved = model.document.snapshot();
            if unsaved.is_some() && unsaved != given_up {
                return model.complain("Not opened, as you have made changes in the meantime.");
            }
            model.replace_document(document);
            watch(model);
            then.run(model);
        }));
    });
}

pub fn ask_to_open_text(model: &mut Model) {
    PathPrompt::open(model, "Open a text", "", "Tab completes.", open_text);
}

/// A typed text that this replaces can be recalled, or brought back by undoing.
fn open_text(model: &mut Model, path: PathBuf) {
    let read = move || Stored::read(&path, Limit::GrammarBytes);
    model.on_disk(read, |model, outcome| match outcome {
        Ok(file) => {
            model.recall(&file.text, None);
            model.document.text_file = Some(file);
            model.set_focus(Pane::Expression);
            watch(model);
        }
        Err(error) => model.complain(error.summary()),
    });
}
