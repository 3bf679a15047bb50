//! Writing a file so that a failure leaves its old content.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

use super::links::{has_hard_links, resolved};
use super::system::reason;
use crate::source::{Diagnostic, DiagnosticKind};

/// A file that keeps its old content until the new one is complete. Its permissions and the links
/// to it stay.
pub enum NewFile {
    /// A draft beside the file, which takes its place in one step.
    Regular(Box<AtomicWriteFile>),
    /// A file with several names. Replacing it would part one from the others, so the draft is
    /// copied into it.
    HardLinked {
        draft: Box<AtomicWriteFile>,
        file: File,
    },
    /// A device or a pipe, which cannot be replaced.
    Special(File),
}

impl NewFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let existing = || File::options().write(true).open(path);
        let draft = || {
            AtomicWriteFile::options()
                .read(true)
                .open(resolved(path))
                .map(Box::new)
                .map_err(|error| blame_folder(path, error))
        };
        match fs::metadata(path) {
            Ok(found) if !found.is_file() => existing().map(Self::Special),
            Ok(found) if found.permissions().readonly() => {
                Err(io::Error::other("the file is read-only"))
            }
            Ok(_) if has_hard_links(path) => Ok(Self::HardLinked {
                file: existing()?,
                draft: draft()?,
            }),
            // A loop of links ends here, and is not replaced by a file.
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => draft().map(Self::Regular),
        }
    }

    /// Puts the new content in place of the old.
    pub fn commit(self) -> io::Result<()> {
        match self {
            Self::Regular(draft) => draft.commit(),
            Self::HardLinked {
                mut draft,
                mut file,
            } => {
                // If the machine stops during the copy, the draft still has all new content.
                draft.sync_all()?;
                overwrite(&mut file, draft.as_file_mut())?;
                draft.discard()
            }
            Self::Special(_) => Ok(()),
        }
    }

    fn file(&mut self) -> &mut File {
        match self {
            Self::Regular(draft) | Self::HardLinked { draft, .. } => draft.as_file_mut(),
            Self::Special(file) => file,
        }
    }
}

impl Write for NewFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file().flush()
    }
}

/// A draft is a new file, so one that cannot be made is the folder's fault, even where the file
/// itself may be written.
pub(super) fn blame_folder(path: &Path, error: io::Error) -> io::Error {
    let file = resolved(path);
    let Some(folder) = file.parent() else {
        return error;
    };
    let why = match error.kind() {
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => "is read-only",
        io::ErrorKind::NotFound if !folder.exists() => "does not exist",
        _ => return error,
    };
    let message = format!("the folder `{}` {why}", folder.display());
    io::Error::new(error.kind(), message)
}

/// Copies `draft` into `file`. The part that makes `file` longer is written first, so that a full
/// disk shows before any old byte is gone.
fn overwrite(file: &mut File, draft: &mut File) -> io::Result<()> {
    let old_length = file.metadata()?.len();
    let new_length = draft.metadata()?.len();
    file.seek(SeekFrom::Start(old_length))?;
    draft.seek(SeekFrom::Start(old_length))?;
    if let Err(error) = io::copy(draft, file) {
        file.set_len(old_length)?;
        return Err(error);
    }
    file.rewind()?;
    draft.rewind()?;
    io::copy(&mut draft.take(old_length), file)?;
    file.set_len(new_length)?;
    file.sync_all()
}

/// Whether writing to `path` gives a regular file. It does not if that is a device or a pipe.
pub fn is_regular(path: &Path) -> bool {
    path.is_file() || !path.exists()
}

/// Where the key of the sheet at `path` goes: `quiz.html` has `quiz-answers.html`.
pub fn key_beside(path: &Path) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push("-answers");
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}

pub fn unwritable(path: &Path, why: impl Display) -> Diagnostic {
    Diagnostic::error(format!("cannot write `{}`: {why}", path.display()))
}

/// What the system said when `path` was being written.
pub fn write_error(path: &Path, error: &io::Error) -> Diagnostic {
    let diagnostic = unwritable(path, reason(error));
    match error.kind() {
        io::ErrorKind::BrokenPipe => diagnostic.of_kind(DiagnosticKind::PipeClosed),
        _ => diagnostic,
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    write_together(&[(path, bytes)])
}

/// Writes files that belong together, such as a sheet and its key. None changes until all have a
/// complete draft, and the first changes last: whoever finds it new finds the others new too.
pub fn write_together(files: &[(&Path, &[u8])]) -> Result<(), Diagnostic> {
    let mut drafts = Vec::new();
    for &(path, bytes) in files {
        let draft = NewFile::create(path).map_err(|error| write_error(path, &error))?;
        drafts.push((path, bytes, draft));
    }
    drafts.reverse();
    for (path, bytes, draft) in &mut drafts {
        draft
            .write_all(bytes)
            .map_err(|error| write_error(path, &error))?;
    }
    for (path, _, draft) in drafts {
        draft.commit().map_err(|error| write_error(path, &error))?;
    }
    Ok(())
}
