//! Opening, following what other programs write, and coming back from a crash.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{App, Buffer, Document, Effect, Form, Pane, Place, Results, TabView, TreeView};
use crate::files::{self, Home, Project, Stored};
use crate::notation::stem;
use crate::source::{Failure, Limit, SourceFile};
use crate::workbench::editor::Change;
use crate::workbench::popup::Intent;
use crate::workbench::recovery::{self, Orphan, Snapshot};
use crate::workbench::results::Compiled;
use crate::workbook::Workbook;

/// An editor may empty a file before it writes it, so a change is looked at only once it has settled.
const SETTLING: Duration = Duration::from_millis(100);

impl Document {
    fn stored(&self) -> impl Iterator<Item = &Stored> {
        self.files
            .iter()
            .filter_map(|file| file.stored.as_ref())
            .chain(self.home.iter().map(Home::stored))
            .chain(&self.text_file)
    }

    fn stored_mut(&mut self) -> impl Iterator<Item = &mut Stored> {
        let home = self
            .home
            .iter_mut()
            .map(|(Home::Toml(stored) | Home::Module(stored))| stored);
        self.files
            .iter_mut()
            .filter_map(|file| file.stored.as_mut())
            .chain(home)
            .chain(&mut self.text_file)
    }

    /// What is open of a deleted file is its only copy, and so counts as unsaved. Gives such a file's path.
    fn notice_deleted(&mut self) -> Option<PathBuf> {
        let is_gone = |stored: &&Stored| stored.path.try_exists().is_ok_and(|exists| !exists);
        let mut deleted = self
            .home
            .as_ref()
            .map(Home::stored)
            .filter(is_gone)
            .map(|stored| stored.path.clone());
        let is_home_gone = deleted.is_some();
        if is_home_gone {
            self.saved_workbook = Workbook::default();
        }
        for file in &mut self.files {
            let own = file
                .stored
                .as_ref()
                .filter(is_gone)
                .map(|stored| stored.path.clone());
            if own.is_some() || (is_home_gone && file.stored.is_none()) {
                file.saved.clear();
            }
            deleted = deleted.or(own);
        }
        deleted
    }
}

impl App {
    /// The file that was opened, if it was one.
    pub fn opened(&self) -> Option<PathBuf> {
        Some(files::located(
            &self
                .document
                .home
                .as_ref()
                .map(Home::stored)
                .or(self.document.files[0].stored.as_ref())?
                .path,
        ))
    }

    pub(super) fn open(&mut self, project: Result<Project, Failure>) {
        match project {
            Ok(project) => self.document = Document::new(project),
            Err(failure) => return self.complain(failure.summary()),
        }
        self.revision.change_document();
        self.stop_normalizing();
        (self.form, self.results, self.place) =
            (Form::of(&self.document), Results::default(), Place::Whole);
        (self.tree, self.inspector) = (
            TreeView {
                kind: self.tree.kind,
                style: self.tree.style,
                ..TreeView::default()
            },
            TabView::default(),
        );
        self.set_focus(Pane::Grammar);
        self.watch();
        self.changed();
    }

    /// A typed text that this replaces can be recalled, or brought back by undoing.
    pub(super) fn open_text(&mut self, path: &Path) {
        match Stored::read(path, Limit::GrammarBytes) {
            Ok(file) => {
                self.recall(&file.text, None);
                self.document.text_file = Some(file);
                self.set_focus(Pane::Expression);
                self.watch();
            }
            Err(error) => self.complain(error.summary()),
        }
    }

    /// Gives a buffer to each file that the grammar has come to need, and drops those that it no longer does.
    pub(super) fn adopt_files(&mut self, compiled: &Compiled) {
        let (document, reading) = (&mut self.document, &compiled.reading);
        let (shown, count) = (
            document.files[document.current].name.clone(),
            document.files.len(),
        );
        let is_needed = |file: &Buffer| {
            reading
                .sources
                .files()
                .iter()
                .any(|source| source.name == file.name)
        };
        document.files.retain(|file| {
            reading.grammar.is_none()
                || file.stored.is_none()
                || file.is_changed()
                || is_needed(file)
        });
        for source in reading.sources.files() {
            if document.files.iter().all(|file| file.name != source.name) {
                let stored = Stored::read(Path::new(&source.name), Limit::GrammarBytes).ok();
                document.files.push(Buffer::new(
                    &stored
                        .as_ref()
                        .map_or_else(|| source.clone(), Stored::source),
                    stored,
                    reading.notation,
                ));
            }
        }
        document
            .files
            .iter_mut()
            .for_each(|file| file.editor.set_notation(reading.notation));
        document.current = document
            .files
            .iter()
            .position(|file| file.name == shown)
            .unwrap_or(0);
        if document.files.len() != count {
            self.watch();
        }
    }

    /// Watches the folder of each open file, and of each link that leads to one.
    pub(super) fn watch(&mut self) {
        let mut watched = BTreeSet::new();
        for stored in self.document.stored() {
            let route = files::route(&stored.path);
            watched.extend(
                route
                    .iter()
                    .filter_map(|name| name.parent())
                    .map(Path::to_owned),
            );
            // A folder hears nothing of what is written through a hard link elsewhere.
            if files::has_hard_links(&stored.path) {
                watched.insert(files::resolved(&stored.path));
            }
        }
        self.effects.push(Effect::Watch(watched));
    }

    pub(super) fn notice_disk(&mut self, paths: &[PathBuf]) {
        let names: Vec<PathBuf> = self
            .document
            .stored()
            .flat_map(|stored| files::route(&stored.path))
            .collect();
        let is_open = |path: &PathBuf| {
            names
                .iter()
                .any(|name| name.file_name() == path.file_name())
        };
        // It may be the lexer or the import that the grammar lacks.
        let may_mend = |path: &PathBuf| {
            self.results.is_outdated()
                && path.extension().is_some_and(|extension| extension == "g4")
        };
        if paths.iter().any(|path| is_open(path) || may_mend(path)) {
            self.check_disk_at = Some(Instant::now() + SETTLING);
        }
    }

    /// Reloads each clean file that has changed on disk. Says whether one is left that a save must not replace.
    pub(super) fn check_disk(&mut self) -> bool {
        // A link may lead into another folder by now.
        self.watch();
        if let Some(path) = self.document.notice_deleted() {
            self.say(format!(
                "{} has been deleted. Saving writes it again.",
                path.display()
            ));
            self.effects.push(Effect::Record(self.snapshot()));
        }
        let has_changed = |stored: &&Stored| {
            Stored::read(&stored.path, Limit::GrammarBytes).is_ok_and(|now| now.text != stored.text)
        };
        for path in self
            .document
            .stored()
            .filter(has_changed)
            .map(|stored| stored.path.clone())
            .collect::<Vec<_>>()
        {
            let document = &self.document;
            let is_changed = match document.files.iter().find(|file| {
                file.stored
                    .as_ref()
                    .is_some_and(|stored| stored.path == path)
            }) {
                Some(file) => file.is_changed(),
                None if document
                    .text_file
                    .as_ref()
                    .is_some_and(|file| file.path == path) =>
                {
                    document.has_unsaved_text()
                }
                None => document.has_unsaved_workbook(),
            };
            if is_changed {
                let text = format!(
                    "Another program has changed `{}`, and you have unsaved changes to it.",
                    path.display()
                );
                let (reload, keep) = (Intent::Reload(path.clone()), Intent::KeepMine(path));
                self.question(
                    text,
                    vec![
                        ("Reload", reload),
                        ("Keep mine", keep),
                        ("Later", Intent::Nothing),
                    ],
                );
                return true;
            } else if !self.reload(&path) {
                return true;
            }
        }
        if self.results.is_outdated() {
            self.disk_epoch += 1;
            self.changed();
        }
        false
    }

    /// Takes note of what is on disk now, and gives the buffer that it belongs to, if it is a grammar's.
    fn restock(&mut self, path: &Path) -> Option<(Stored, Option<usize>)> {
        let (now, document) = (
            Stored::read(path, Limit::GrammarBytes).ok()?,
            &mut self.document,
        );
        let at = document.files.iter().position(|file| {
            file.stored
                .as_ref()
                .is_some_and(|stored| stored.path == path)
        });
        match at {
            Some(at) => {
                (document.files[at].saved, document.files[at].stored) =
                    (now.text.clone(), Some(now.clone()))
            }
            None if document
                .text_file
                .as_ref()
                .is_some_and(|file| file.path == path) =>
            {
                document.text_file = Some(now.clone())
            }
            None => document.home = Home::of(now.clone()).ok(),
        }
        Some((now, at))
    }

    pub(super) fn keep_mine(&mut self, path: &Path) {
        self.restock(path);
        self.check_disk_at = Some(Instant::now());
        self.say("Your version stays. Saving it will replace the other.");
    }

    /// Says whether the file could be taken over. A workbook with an error stays a change that has not been.
    pub(super) fn reload(&mut self, path: &Path) -> bool {
        let is_home = self
            .document
            .home
            .as_ref()
            .is_some_and(|home| home.stored().path == path);
        let project = match is_home.then(|| Project::open(path)).transpose() {
            Ok(project) => project,
            Err(failure) => {
                self.complain(failure.summary());
                return false;
            }
        };
        let Some((now, at)) = self.restock(path) else {
            return false;
        };
        // Other files may have changed with it.
        self.check_disk_at = Some(Instant::now());
        self.say(format!(
            "Reloaded {}, which another program has changed.",
            path.display()
        ));
        match at {
            Some(at) => self.document.files[at]
                .editor
                .set_text(&now.text, Change::Single),
            None if self.document.text_file.as_ref() == Some(&now) && self.document.is_typed => {
                self.document.expression.set_text(&now.text, Change::Single)
            }
            None if self.document.text_file.as_ref() == Some(&now) => {}
            None => project
                .into_iter()
                .for_each(|project| self.take_workbook(Document::new(project))),
        }
        self.changed();
        true
    }

    /// Takes over the workbook of `other` and the grammar inside it. Changes to files of their own stay.
    fn take_workbook(&mut self, other: Document) {
        let document = &mut self.document;
        let is_same_main = other.files[0].stored.as_ref().map(|stored| &stored.path)
            == document.files[0].stored.as_ref().map(|stored| &stored.path);
        for (at, file) in other.files.into_iter().enumerate() {
            let own = if at == 0 && is_same_main {
                Some(0)
            } else {
                document
                    .files
                    .iter()
                    .position(|own| at > 0 && own.name == file.name)
            };
            match own {
                Some(_) if file.stored.is_some() => {}
                Some(own) => {
                    document.files[own]
                        .editor
                        .set_text(file.editor.text(), Change::Single);
                    document.files[own].saved = file.saved;
                }
                None => document.files.insert(at.min(document.files.len()), file),
            }
        }
        (document.workbook, document.saved_workbook) = (other.workbook, other.saved_workbook);
        self.form = Form::of(document);
    }

    /// All that would be lost if the process ended now.
    pub(super) fn snapshot(&self) -> Option<Box<Snapshot>> {
        let document = &self.document;
        (!document.unsaved().is_empty()).then(|| {
            Box::new(Snapshot {
                version: recovery::VERSION,
                workbook: document.whole_workbook(),
                opened: self.opened(),
                changed: document
                    .files
                    .iter()
                    .filter(|file| file.is_changed())
                    .map(|file| stem(&file.name).to_owned())
                    .collect(),
                on_disk: document
                    .stored()
                    .map(|stored| (files::located(&stored.path), stored.text.clone()))
                    .collect(),
                typed: document
                    .is_typed
                    .then(|| document.expression.text().to_owned()),
            })
        })
    }

    pub fn offer(&mut self, orphan: Orphan) {
        let snapshot = &orphan.snapshot;
        let name = snapshot
            .opened
            .as_ref()
            .map(|path| path.display().to_string())
            .or(snapshot.workbook.grammar.name.clone())
            .unwrap_or_default();
        let (text, orphan) = (
            format!("There is unsaved work on `{name}` from a workbench that did not quit."),
            Arc::new(orphan),
        );
        self.question(
            text,
            vec![
                ("Restore", Intent::Restore(orphan.clone())),
                ("Discard", Intent::Discard(orphan)),
                ("Later", Intent::Nothing),
            ],
        );
    }

    /// Opens what was open, and makes the unsaved changes again, so that they can be undone too.
    pub(super) fn restore(&mut self, orphan: &Orphan) {
        let Snapshot {
            workbook,
            opened,
            changed,
            on_disk,
            typed,
            ..
        } = &orphan.snapshot;
        let (sources, inline) = (
            workbook.inline_files(),
            Project {
                workbook: workbook.clone(),
                home: None,
                file: None,
            },
        );
        self.open(Ok(opened
            .as_deref()
            .and_then(|path| Project::open(path).ok())
            .unwrap_or_else(|| inline.clone())));
        let (recovered, document) = (Document::new(inline), &mut self.document);
        let (folder, path) = (document.folder(), document.workbook.grammar.path.take());
        let saved = document.workbook.grammar.name.take();
        (document.workbook, document.seed) = (recovered.workbook, recovered.seed);
        (
            document.workbook.grammar.path,
            document.workbook.grammar.name,
        ) = (path, saved);
        if document.home.is_none() {
            document.saved_workbook = Workbook::default();
        }
        for (at, SourceFile { name, text }) in sources
            .iter()
            .enumerate()
            .filter(|(_, file)| changed.iter().any(|name| name == stem(&file.name)))
        {
            let own = document
                .files
                .iter()
                .position(|file| at == 0 || stem(&file.name) == stem(name))
                .unwrap_or_else(|| {
                    let found = crate::notation::Resolver::grammar(&folder, stem(name))
                        .unwrap_or_else(|_| SourceFile::grammar(name, ""));
                    document.files.push(Buffer::new(
                        &found,
                        Stored::read(Path::new(&found.name), Limit::GrammarBytes).ok(),
                        crate::notation::Notation::of_path(Path::new(name)).unwrap_or_default(),
                    ));
                    document.files.len() - 1
                });
            let file = &mut document.files[own];
            file.editor.set_text(text, Change::Single);
            if file.stored.is_none() && !file.is_changed() {
                file.saved.clear();
            }
        }
        // A file that has changed since the snapshot is asked about, like any change by another program.
        for stored in document.stored_mut() {
            let known = on_disk
                .iter()
                .find(|(path, _)| files::is_same(path, &stored.path));
            known
                .into_iter()
                .for_each(|(_, text)| stored.text.clone_from(text));
        }
        (self.form, self.check_disk_at) = (Form::of(&self.document), Some(Instant::now()));
        typed.iter().for_each(|text| self.recall(text, None));
        self.effects.push(Effect::Record(self.snapshot()));
        orphan.discard();
        self.say("Your unsaved work is back.");
    }
}
