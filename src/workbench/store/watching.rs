//! Following what other programs do to the open files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::reloading::{FileState, take_changes};
use crate::files;
use crate::notation::Notation;
use crate::workbench::model::{Effect, FileWork, Model, Then};

/// An editor may empty a file before it writes it, so a change is looked at once it has settled.
const SETTLING: Duration = Duration::from_millis(100);

/// Where the open files are on disk.
#[derive(Default)]
struct Whereabouts {
    /// Each file, and each link that leads to one.
    routes: Vec<PathBuf>,
    watched: BTreeSet<PathBuf>,
}

impl Whereabouts {
    fn of(paths: &[PathBuf]) -> Self {
        let routes: Vec<PathBuf> = paths.iter().flat_map(|path| files::route(path)).collect();
        // An editor that saves by renaming replaces the file, so it is the folder that is watched.
        let folders = routes
            .iter()
            .filter_map(|name| name.parent())
            .map(Path::to_owned);
        // A folder hears nothing of what is written through a hard link elsewhere.
        let linked = paths.iter().filter(|path| files::has_hard_links(path));
        let watched = folders
            .chain(linked.map(|path| files::resolved(path)))
            .collect();
        Self { routes, watched }
    }
}

fn open_paths(model: &Model) -> Vec<PathBuf> {
    model
        .document
        .stored()
        .map(|stored| stored.path.clone())
        .collect()
}

/// Watches the files that are open now.
pub fn watch(model: &mut Model) {
    let paths = open_paths(model);
    model.on_disk(
        move || Whereabouts::of(&paths),
        |model, found| {
            let disk = &mut model.disk;
            disk.routes = found.routes;
            if disk.watched != found.watched {
                disk.watched.clone_from(&found.watched);
                model
                    .effects
                    .push(Effect::File(FileWork::Watch(found.watched)));
                // A file may have changed after it was read and before it was watched.
                check_in_passing(model);
            }
        },
    );
}

/// Takes note that something has happened to these paths in a watched folder.
pub fn notice_change(model: &mut Model, paths: &[PathBuf]) {
    let routes = &model.disk.routes;
    let is_open = |path: &PathBuf| {
        routes
            .iter()
            .any(|name| name.file_name() == path.file_name())
    };
    // It may be the lexer or the import that the grammar lacks.
    let may_mend =
        |path: &PathBuf| model.results.is_outdated() && Notation::of_path(path).is_some();
    if paths.iter().any(|path| is_open(path) || may_mend(path)) {
        model.disk.check_at = Some(Instant::now() + SETTLING);
    }
}

/// When [`check_if_due`] next has something to do. A check may ask, so it waits for a popup.
pub fn check_deadline(model: &Model) -> Option<Instant> {
    model.disk.check_at.filter(|_| model.popup.is_none())
}

pub fn check_if_due(model: &mut Model, now: Instant) {
    if check_deadline(model).is_some_and(|deadline| deadline <= now) {
        model.disk.check_at = None;
        // A link may lead into another folder by now.
        watch(model);
        check_in_passing(model);
    }
}

/// A check that the user has not asked for. It gives way to a popup that has opened meanwhile.
fn check_in_passing(model: &mut Model) {
    survey(model, |model, states| {
        if model.popup.is_some() {
            model.disk.check_at = Some(Instant::now());
        } else {
            take_changes(model, states, Then::default());
        }
    });
}

/// Takes over what other programs have written. Does `then` unless a change is left that a save
/// must not replace.
pub fn check(model: &mut Model, then: Then) {
    survey(model, |model, states| take_changes(model, states, then));
}

fn survey(model: &mut Model, then: impl FnOnce(&mut Model, Vec<FileState>) + Send + 'static) {
    let paths = open_paths(model);
    let home = model.document.home_path().map(Path::to_owned);
    let read = move |path| FileState::read(path, home.as_deref());
    model.on_disk(move || paths.into_iter().map(read).collect(), then);
}
