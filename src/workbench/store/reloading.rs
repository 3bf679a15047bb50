//! What becomes of the document when a file has changed on disk: without unsaved changes it is
//! reloaded, and with them the user decides.

use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::files::{Home, Project, Stored};
use crate::source::{Failure, Limit};
use crate::workbench::document::{Buffer, Document};
use crate::workbench::editor::EditKind;
use crate::workbench::model::{Effect, Model, News, Then};
use crate::workbench::popups::Question;
use crate::workbook::Workbook;

/// An open file as it is on disk.
pub struct FileState {
    path: PathBuf,
    is_gone: bool,
    /// `None` if it cannot be read.
    now: Option<Stored>,
    /// What it holds, if it is the workbook's file.
    project: Option<Result<Project, Failure>>,
}

impl FileState {
    /// This is for the thread for files.
    pub fn read(path: PathBuf, home: Option<&Path>) -> Self {
        Self {
            is_gone: path.try_exists().is_ok_and(|exists| !exists),
            now: Stored::read(&path, Limit::GrammarBytes).ok(),
            project: (home == Some(&path)).then(|| Project::open(&path)),
            path,
        }
    }
}

/// What a file is to the document.
#[derive(Clone, Copy)]
enum FileRole {
    Grammar(usize),
    Text,
    Workbook,
}

fn role_of(document: &Document, path: &Path) -> Option<FileRole> {
    if let Some(at) = document
        .files
        .iter()
        .position(|file| file.path() == Some(path))
    {
        Some(FileRole::Grammar(at))
    } else if document
        .text_file
        .as_ref()
        .is_some_and(|file| file.path == path)
    {
        Some(FileRole::Text)
    } else if document.home_path() == Some(path) {
        Some(FileRole::Workbook)
    } else {
        None
    }
}

/// Reloads each file that has changed. Does `then` unless one of them could not be taken over.
pub fn take_changes(model: &mut Model, states: Vec<FileState>, then: Then) {
    notice_deleted(model, &states);
    for state in states {
        if !has_changed(&model.document, &state) {
            continue;
        }
        if has_unsaved_changes(&model.document, &state.path) {
            return ask_which_stays(model, state.path);
        }
        let is_taken = reload(model, state);
        if !is_taken {
            return;
        }
    }
    if model.results.is_outdated() {
        model.document.disk_epoch += 1;
        model.changed();
    }
    then.run(model);
}

fn has_changed(document: &Document, state: &FileState) -> bool {
    let Some(now) = &state.now else {
        return false;
    };
    document
        .stored()
        .any(|known| known.path == now.path && known.text != now.text)
}

fn has_unsaved_changes(document: &Document, path: &Path) -> bool {
    match role_of(document, path) {
        Some(FileRole::Grammar(at)) => document.files[at].is_changed(),
        Some(FileRole::Text) => document.has_unsaved_text(),
        Some(FileRole::Workbook) => document.has_unsaved_workbook(),
        None => false,
    }
}

/// What is open of a deleted file is its only copy, and so counts as unsaved.
fn notice_deleted(model: &mut Model, states: &[FileState]) {
    // A file that has only been begun was never there.
    let written = model.document.stored().filter(|own| !own.text.is_empty());
    let gone: Vec<PathBuf> = written
        .filter(|own| {
            states
                .iter()
                .any(|state| state.is_gone && state.path == own.path)
        })
        .map(|own| own.path.clone())
        .collect();
    let is_gone = |path: &&Path| gone.iter().any(|own| own == path);
    let document = &mut model.document;
    let mut first_gone = document.home_path().filter(is_gone).map(Path::to_owned);
    let is_home_gone = first_gone.is_some();
    if is_home_gone {
        document.saved_workbook = Workbook::default();
    }
    for file in &mut document.files {
        let own = file.path().filter(is_gone).map(Path::to_owned);
        if own.is_some() || (is_home_gone && file.stored.is_none()) {
            file.saved.clear();
        }
        first_gone = first_gone.or(own);
    }
    if let Some(path) = first_gone {
        model.say(format!(
            "{} has been deleted. Saving writes it again.",
            path.display()
        ));
        model
            .effects
            .push(Effect::Record(model.document.snapshot()));
    }
}

fn ask_which_stays(model: &mut Model, path: PathBuf) {
    let text = format!(
        "Another program has changed `{}`, and you have unsaved changes to it.",
        path.display()
    );
    let take_theirs = with_fresh_state(path.clone(), |model, state| {
        reload(model, state);
    });
    let question = Question::new("Changed on disk", text)
        .unasked()
        .risky_answer("Reload", take_theirs)
        .risky_answer("Keep mine", with_fresh_state(path, keep_mine))
        .or("Later");
    model.show(question);
}

/// The file may have changed again by the time that the user answers.
fn with_fresh_state(path: PathBuf, then: fn(&mut Model, FileState)) -> Then {
    Then::new(move |model| {
        let home = model.document.home_path().map(Path::to_owned);
        model.on_disk(move || FileState::read(path, home.as_deref()), then);
    })
}

/// Keeps what is open, so that the next save replaces what the other program wrote.
fn keep_mine(model: &mut Model, state: FileState) {
    if let (Some(role), Some(now)) = (role_of(&model.document, &state.path), state.now) {
        note_on_disk(&mut model.document, role, now);
    }
    model.disk.check_at = Some(Instant::now());
    model.say("Your version stays. Saving it will replace the other.");
}

fn note_on_disk(document: &mut Document, role: FileRole, now: Stored) {
    match role {
        FileRole::Grammar(at) => {
            document.files[at].saved.clone_from(&now.text);
            document.files[at].stored = Some(now);
        }
        FileRole::Text => document.text_file = Some(now),
        FileRole::Workbook => document.home = Home::of(now).ok(),
    }
}

/// Says whether the file could be taken over. A workbook with an error cannot.
fn reload(model: &mut Model, state: FileState) -> bool {
    let project = match state.project.transpose() {
        Ok(project) => project,
        Err(failure) => {
            model.complain(failure.summary());
            return false;
        }
    };
    let document = &mut model.document;
    let (Some(role), Some(now)) = (role_of(document, &state.path), state.now) else {
        return false;
    };
    match role {
        FileRole::Grammar(at) => document.files[at]
            .editor
            .set_text(&now.text, EditKind::Single),
        FileRole::Text if document.is_typed => {
            document.expression.set_text(&now.text, EditKind::Single);
        }
        FileRole::Text | FileRole::Workbook => {}
    }
    note_on_disk(document, role, now);
    if let Some(project) = project {
        take_workbook(document, Document::new(project));
        model.announce(News::WorkbookReloaded);
    }
    // Other files may have changed with it.
    model.disk.check_at = Some(Instant::now());
    model.say(format!(
        "Reloaded {}, which another program has changed.",
        state.path.display()
    ));
    model.changed();
    true
}

/// Takes over the workbook of `other` and the grammar inside it. Changes to files of their own
/// stay.
fn take_workbook(document: &mut Document, other: Document) {
    let is_same_main = other.files[0].path() == document.files[0].path();
    for (at, file) in other.files.into_iter().enumerate() {
        let own = match at {
            0 if is_same_main => Some(0),
            0 => None,
            _ => document.file_named(&file.name),
        };
        match own {
            Some(own) => take_inline_text(&mut document.files[own], file),
            None => document.files.insert(at.min(document.files.len()), file),
        }
    }
    document.void_settings();
    document.kept_history = Default::default();
    document.test_history = Default::default();
    document.workbook = other.workbook;
    document.saved_workbook = other.saved_workbook;
}

fn take_inline_text(own: &mut Buffer, other: Buffer) {
    if other.stored.is_none() {
        own.editor.set_text(other.editor.text(), EditKind::Single);
        own.saved = other.saved;
    }
}
