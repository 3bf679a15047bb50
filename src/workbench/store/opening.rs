//! Opening a document, or a text to check.

use std::fs;
use std::path::{Path, PathBuf};

use super::saving::guard;
use super::watching::watch;
use crate::files::{Project, Stored};
use crate::source::words::likely;
use crate::source::{Failure, Limit};
use crate::workbench::action::Action;
use crate::workbench::document::{Document, file_name};
use crate::workbench::model::{Model, Then};
use crate::workbench::popups::PathPrompt;
use crate::workbench::surface::Pane;
use crate::workbook::{BUILTINS, Builtin};

/// A huge folder is searched for a near name only in part.
const MOST_NEIGHBOURS: usize = 5_000;

pub fn ask_to_open(model: &mut Model) {
    let note = "A grammar, a workbook (.toml) or an exported parser (.rs). Tab completes.";
    PathPrompt::open(model, "Open", "", note, open_if_found);
}

/// Nobody is asked to give up their work for a file that is not there.
fn open_if_found(model: &mut Model, path: PathBuf) {
    let builtins = model.hint(Action::OpenBuiltin);
    let find = move || {
        if path.exists() || Builtin::find(&path.to_string_lossy()).is_ok() {
            return Ok(path);
        }
        let advice = match near_name(&path) {
            Some(near) => format!("Did you mean `{near}`?"),
            None => format!("{builtins} lists the built-in grammars."),
        };
        Err(format!("There is no file `{}`. {advice}", path.display()))
    };
    model.on_disk(find, |model, found| match found {
        Ok(path) => open(model, move || Project::open(&path)),
        Err(complaint) => model.complain(complaint),
    });
}

/// A file beside `path` or a built-in that has nearly its name, or its name and an extension.
fn near_name(path: &Path) -> Option<String> {
    let wrong = file_name(path);
    let entries = fs::read_dir(Path::new(".").join(path.parent()?)).ok()?;
    let entries = entries.flatten().take(MOST_NEIGHBOURS);
    let mut names: Vec<String> = entries.map(|entry| file_name(entry.file_name())).collect();
    names.sort();
    let files = names.iter().map(String::as_str);
    let has_stem = |name: &&str| Path::new(name).file_stem() == path.file_stem();
    let near = likely(&wrong, files.clone())
        .or_else(|| files.clone().find(has_stem))
        .or_else(|| likely(&wrong, BUILTINS.iter().map(|builtin| builtin.name())));
    near.map(str::to_owned)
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
            model.recall_text(&file.text);
            model.document.text_file = Some(file);
            model.set_focus(Pane::Expression);
            watch(model);
        }
        Err(error) => model.complain(error.summary()),
    });
}
