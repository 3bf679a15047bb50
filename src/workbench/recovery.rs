//! Unsaved work, kept on disk as it changes so that a kill or a closed terminal loses none of it.
//!
//! Each running workbench holds a lock beside its snapshot. A snapshot whose lock is free was left behind.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::files;
use crate::source::Diagnostic;
use crate::workbook::Workbook;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub version: u32,
    /// With all files of its grammar inline.
    pub workbook: Workbook,
    /// What was opened, as an absolute path; `None` for a built-in.
    pub opened: Option<PathBuf>,
    /// The names of the files that had unsaved changes.
    pub changed: Vec<String>,
    /// The text of each open file, as it was last read or written.
    pub on_disk: Vec<(PathBuf, String)>,
    pub typed: Option<String>,
}

pub const VERSION: u32 = 1;

pub struct Journal {
    folder: PathBuf,
    path: PathBuf,
    lock: Option<File>,
}

/// A snapshot that was left behind. No other workbench offers it while this is held.
#[derive(Debug)]
pub struct Orphan {
    pub snapshot: Snapshot,
    path: PathBuf,
    _lock: File,
}

fn lock(snapshot: &Path) -> std::io::Result<File> {
    let file = File::create(snapshot.with_extension("lock"))?;
    match file.try_lock() {
        Err(fs::TryLockError::WouldBlock) => Err(std::io::ErrorKind::WouldBlock.into()),
        // Where the file system has no locks, offering too much is better than losing it.
        _ => Ok(file),
    }
}

fn remove(snapshot: &Path) {
    [snapshot.to_owned(), snapshot.with_extension("lock")]
        .iter()
        .for_each(|path| drop(fs::remove_file(path)));
}

impl Journal {
    pub fn new(state: &Path) -> Self {
        let folder = state.join("recovery");
        Self {
            path: folder.join(format!(
                "{}-{}.json",
                std::process::id(),
                files::random_seed()
            )),
            folder,
            lock: None,
        }
    }

    /// The snapshot to offer: one of `opened` if there is any, and else the newest.
    pub fn orphan(&self, opened: Option<&Path>) -> Option<Orphan> {
        let paths = fs::read_dir(&self.folder)
            .ok()?
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|own| own == "json"));
        let read = |path: PathBuf| {
            let (lock, snapshot) = (
                lock(&path).ok()?,
                serde_json::from_slice::<Snapshot>(&fs::read(&path).ok()?).ok()?,
            );
            (snapshot.version == VERSION).then_some(Orphan {
                snapshot,
                path,
                _lock: lock,
            })
        };
        paths.filter_map(read).max_by_key(|orphan| {
            (
                orphan.snapshot.opened.as_deref() == opened,
                fs::metadata(&orphan.path)
                    .and_then(|found| found.modified())
                    .ok(),
            )
        })
    }

    /// Keeps `snapshot`, or with none, forgets the last one.
    pub fn record(&mut self, snapshot: Option<&Snapshot>) -> Result<(), Diagnostic> {
        let Some(snapshot) = snapshot else {
            self.lock.take().inspect(|_| remove(&self.path));
            return Ok(());
        };
        if self.lock.is_none() {
            let mut builder = fs::DirBuilder::new();
            #[cfg(unix)]
            std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
            let locked = builder
                .recursive(true)
                .create(&self.folder)
                .and_then(|()| lock(&self.path));
            self.lock = Some(
                locked.map_err(|error| files::unwritable(&self.folder, files::reason(&error)))?,
            );
        }
        files::write(
            &self.path,
            &serde_json::to_vec(snapshot).map_err(|error| files::unwritable(&self.path, error))?,
        )
    }
}

impl Orphan {
    pub fn discard(&self) {
        remove(&self.path);
    }
}
