//! Bringing back the unsaved work of a workbench that did not quit.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use super::opening::replace_document;
use crate::files::{self, Home, Project, Stored};
use crate::notation::{Notation, Resolver, stem};
use crate::source::{Limit, SourceFile};
use crate::workbench::document::{Buffer, Document};
use crate::workbench::editor::EditKind;
use crate::workbench::journal::{Orphan, Snapshot};
use crate::workbench::model::{Model, Then};
use crate::workbench::popups::Question;
use crate::workbook::Workbook;

pub fn offer(model: &mut Model, orphan: Orphan) {
    let snapshot = &orphan.snapshot;
    let name = match &snapshot.opened {
        Some(path) => path.display().to_string(),
        None => snapshot.workbook.grammar.name.clone().unwrap_or_default(),
    };
    let text = format!("There is unsaved work on `{name}` from a workbench that did not quit.");
    let orphan = Arc::new(orphan);
    let unwanted = orphan.clone();
    let question = Question::new("Unsaved work", text)
        .unasked()
        .answer("Restore", Then::new(|model| restore(model, orphan)))
        .risky_answer("Discard", Then::new(|model| discard(model, unwanted)))
        .or("Later");
    model.show(question);
}

fn discard(model: &mut Model, orphan: Arc<Orphan>) {
    model.on_disk(move || orphan.discard(), |_, ()| {});
}

fn restore(model: &mut Model, orphan: Arc<Orphan>) {
    let snapshot = orphan.snapshot.clone();
    let finish = Then::new(|model| {
        if let Some(text) = &orphan.snapshot.typed {
            model.recall_text(text);
            let declarations = &orphan.snapshot.typed_given;
            model.document.hold_declarations(declarations);
        }
        model.disk.check_at = Some(Instant::now());
        model.say("Your unsaved work is back.");
        discard(model, orphan);
    });
    replace_document(model, move || Ok(recovered(&snapshot)), finish);
}

/// Opens what was open, and makes the unsaved changes again, so that they can be undone too.
fn recovered(snapshot: &Snapshot) -> Document {
    let inline = Project {
        workbook: snapshot.workbook.clone(),
        home: None,
        file: None,
    };
    let opened = snapshot
        .opened
        .as_deref()
        .and_then(|path| reopened(path, snapshot));
    let mut document = Document::new(opened.unwrap_or_else(|| inline.clone()));
    take_settings(&mut document, Document::new(inline));
    for (at, source) in snapshot.workbook.inline_files().iter().enumerate() {
        if !snapshot
            .changed
            .iter()
            .any(|name| name == stem(&source.name))
        {
            continue;
        }
        let own = if at == 0 {
            0
        } else {
            open_companion(&mut document, &source.name)
        };
        let file = &mut document.files[own];
        file.editor.set_text(&source.text, EditKind::Single);
        if file.stored.is_none() && !file.is_changed() {
            // It came from the snapshot itself, and so is saved nowhere.
            file.saved.clear();
        }
    }
    rewind_stored(&mut document, snapshot);
    document
}

/// A file that had only been begun is begun again.
fn reopened(path: &Path, snapshot: &Snapshot) -> Option<Project> {
    let mut known = snapshot.on_disk.iter();
    let was_empty = known.any(|(own, text)| own == path && text.is_empty());
    if was_empty && !path.exists() {
        Project::begin(path).ok()
    } else {
        Project::open(path).ok()
    }
}

/// Takes the workbook and the seed of `other`, but not where its grammar is or what it is called.
fn take_settings(document: &mut Document, mut other: Document) {
    other.workbook.grammar.path = document.workbook.grammar.path.take();
    other.workbook.grammar.name = document.workbook.grammar.name.take();
    document.workbook = other.workbook;
    document.seed = other.seed;
    if document.home.is_none() {
        document.saved_workbook = Workbook::default();
    }
}

/// The number of the grammar's file with this name, which is opened if need be.
fn open_companion(document: &mut Document, name: &str) -> usize {
    let mut open = document.files.iter();
    if let Some(at) = open.position(|file| stem(&file.name) == stem(name)) {
        return at;
    }
    let found = document.folder().grammar(stem(name));
    let source = found.unwrap_or_else(|_| SourceFile::grammar(name, ""));
    let stored = Stored::read(Path::new(&source.name), Limit::GrammarBytes).ok();
    let notation = Notation::of_path(Path::new(name)).unwrap_or_default();
    document.files.push(Buffer::new(&source, stored, notation));
    document.files.len() - 1
}

/// Makes the document know each file as the snapshot did. One that has changed since is then
/// asked about, like any change by another program.
fn rewind_stored(document: &mut Document, snapshot: &Snapshot) {
    let grammar = document
        .files
        .iter_mut()
        .filter_map(|file| file.stored.as_mut());
    let home = document
        .home
        .as_mut()
        .map(|(Home::Toml(stored) | Home::Module(stored))| stored);
    for stored in grammar.chain(home) {
        let mut known = snapshot.on_disk.iter();
        if let Some((_, text)) = known.find(|(path, _)| files::is_same(path, &stored.path)) {
            stored.text.clone_from(text);
        }
    }
}
