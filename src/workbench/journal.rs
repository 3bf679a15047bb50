//! Unsaved work, kept on disk as it changes so that a kill or a closed terminal loses none of it.
//!
//! Each running workbench holds a lock beside its snapshot. A snapshot whose lock is free was left
//! behind.

use std::fs::{self, File};
use std::io;
#[cfg(unix)]
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::files;
use crate::source::Diagnostic;
use crate::workbook::Workbook;

/// That of the newest workbook which a snapshot may hold, so that an older gramlab leaves it alone.
pub const VERSION: u32 = 2;

/// All that would be lost if the process ended. On disk its paths are absolute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub version: u32,
    /// With all files of its grammar inline.
    pub workbook: Workbook,
    /// What was opened; `None` for a built-in.
    pub opened: Option<PathBuf>,
    /// The names of the files that had unsaved changes.
    pub changed: Vec<String>,
    /// The text of each open file, as it was last read or written.
    pub on_disk: Vec<(PathBuf, String)>,
    pub typed: Option<String>,
    /// The declarations that the typed text uses.
    #[serde(default)]
    pub typed_given: Vec<String>,
}

impl Snapshot {
    /// The next workbench may be started in another folder.
    fn make_paths_absolute(&mut self) {
        let on_disk = self.on_disk.iter_mut().map(|(path, _)| path);
        for path in on_disk.chain(&mut self.opened) {
            *path = files::located(path);
        }
    }
}

/// Where this workbench keeps its snapshot.
pub struct Journal {
    folder: PathBuf,
    path: PathBuf,
    /// Held for as long as there is a snapshot.
    lock: Option<File>,
}

impl Journal {
    pub fn new(state: &Path) -> Self {
        let folder = state.join("recovery");
        let name = format!("{}-{}.json", std::process::id(), files::random_seed());
        Self {
            path: folder.join(name),
            folder,
            lock: None,
        }
    }

    /// The snapshot to offer: one of `opened` if there is any, and else the newest.
    pub fn orphan(&self, opened: Option<&Path>) -> Option<Orphan> {
        let opened = opened.map(files::located);
        let entries = fs::read_dir(&self.folder).ok()?.flatten();
        entries
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|own| own == "json"))
            .filter_map(Orphan::claim)
            .max_by_key(|orphan| {
                let modified = fs::metadata(&orphan.path).and_then(|found| found.modified());
                (orphan.snapshot.opened == opened, modified.ok())
            })
    }

    /// Keeps `snapshot`, or with none, forgets the last one.
    pub fn record(&mut self, snapshot: Option<Box<Snapshot>>) -> Result<(), Diagnostic> {
        let Some(mut snapshot) = snapshot else {
            if self.lock.is_some() {
                remove(&self.path);
                self.lock = None;
            }
            return Ok(());
        };
        if self.lock.is_none() {
            let unwritable = |error| files::unwritable(&self.folder, files::reason(&error));
            create_private_folder(&self.folder).map_err(unwritable)?;
            self.lock = Some(lock(&self.path).map_err(unwritable)?);
        }
        snapshot.make_paths_absolute();
        let json = serde_json::to_vec(&snapshot);
        let json = json.map_err(|error| files::unwritable(&self.path, error))?;
        files::write(&self.path, &json)
    }
}

/// A snapshot that was left behind. No other workbench offers it while this is held.
#[derive(Debug)]
pub struct Orphan {
    pub snapshot: Snapshot,
    path: PathBuf,
    _lock: File,
}

impl Orphan {
    fn claim(path: PathBuf) -> Option<Self> {
        let lock = lock(&path).ok()?;
        let snapshot: Snapshot = serde_json::from_slice(&fs::read(&path).ok()?).ok()?;
        (snapshot.version <= VERSION).then_some(Self {
            snapshot,
            path,
            _lock: lock,
        })
    }

    pub fn discard(&self) {
        remove(&self.path);
    }
}

fn create_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    builder.mode(0o700);
    builder.recursive(true).create(folder)
}

fn lock(snapshot: &Path) -> io::Result<File> {
    let file = File::create(snapshot.with_extension("lock"))?;
    match file.try_lock() {
        Err(fs::TryLockError::WouldBlock) => Err(io::ErrorKind::WouldBlock.into()),
        // Where the file system has no locks, offering too much is better than losing it.
        _ => Ok(file),
    }
}

/// A snapshot that cannot be removed is only offered once more.
fn remove(snapshot: &Path) {
    fs::remove_file(snapshot).ok();
    fs::remove_file(snapshot.with_extension("lock")).ok();
}
