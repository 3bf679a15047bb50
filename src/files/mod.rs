//! The file system, for the front ends: reading text, saving it safely, and opening what a user names.

mod project;

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
pub use project::{Folder, Home, Project, Stored};

use crate::source::{Decoded, Diagnostic, Limit, decode};

/// An I/O error without the number that the system gives it.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let text = text.split(" (os error").next().unwrap_or_default();
    text.chars()
        .take(1)
        .flat_map(char::to_lowercase)
        .chain(text.chars().skip(1))
        .collect()
}

/// The text of `input`, which messages call `name`.
pub fn read_stream(input: impl Read, name: &str, limit: Limit) -> Result<Decoded, Diagnostic> {
    let fail = |why: String| Diagnostic::error(format!("cannot read `{name}`: {why}"));
    let mut bytes = Vec::new();
    input
        .take(limit.value() + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| fail(reason(&error)))?;
    limit
        .check(bytes.len())
        .map_err(|stop| fail(format!("it is {stop}")))?;
    decode(&bytes).map_err(|error| fail(error.to_string()))
}

pub fn read(path: &Path, limit: Limit) -> Result<Decoded, Diagnostic> {
    let name = path.display().to_string();
    if path.is_dir() {
        return Err(Diagnostic::error(format!("`{name}` is a folder")).help("name a file in it"));
    }
    let file = fs::File::open(path)
        .map_err(|error| Diagnostic::error(format!("cannot read `{name}`: {}", reason(&error))))?;
    read_stream(file, &name, limit)
}

/// `path` without links, also if the file does not exist yet.
pub fn resolved(path: &Path) -> PathBuf {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let within =
        || Ok::<_, io::Error>(fs::canonicalize(folder)?.join(path.file_name().unwrap_or_default()));
    fs::canonicalize(path)
        .or_else(|_| within())
        .unwrap_or_else(|_| path.to_owned())
}

/// A file that keeps its old content, its permissions and the links to it until it is complete.
pub enum NewFile {
    Regular(Box<AtomicWriteFile>),
    /// A device or a pipe, which cannot be replaced.
    Special(fs::File),
}

impl NewFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(found) if !found.is_file() => fs::OpenOptions::new()
                .write(true)
                .open(path)
                .map(Self::Special),
            Ok(found) if found.permissions().readonly() => {
                Err(io::Error::other("the file is read-only"))
            }
            _ => AtomicWriteFile::open(resolved(path)).map(|file| Self::Regular(Box::new(file))),
        }
    }

    pub fn commit(self) -> io::Result<()> {
        match self {
            Self::Regular(file) => file.commit(),
            Self::Special(_) => Ok(()),
        }
    }

    fn file(&mut self) -> &mut fs::File {
        match self {
            Self::Regular(file) => file.as_file_mut(),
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

pub fn unwritable(path: &Path, why: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot write `{}`: {why}", path.display()))
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let attempt = || {
        let mut file = NewFile::create(path)?;
        file.write_all(bytes)?;
        file.commit()
    };
    attempt().map_err(|error| unwritable(path, reason(&error)))
}

/// Where the key of the sheet at `path` goes: `quiz.html` has `quiz-answers.html`.
pub fn key_beside(path: &Path) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push("-answers");
    path.extension()
        .into_iter()
        .flat_map(|extension| [".".as_ref(), extension])
        .for_each(|part| name.push(part));
    path.with_file_name(name)
}

/// A seed that is short enough to type.
pub fn random_seed() -> u64 {
    let from_clock = || {
        std::time::UNIX_EPOCH
            .elapsed()
            .map_or(0, |time| time.subsec_nanos())
    };
    u64::from(getrandom::u32().unwrap_or_else(|_| from_clock()) % 1_000_000_000)
}

/// The user's folder for settings. `XDG_CONFIG_HOME` is honoured on every system.
pub fn config_folder() -> Option<PathBuf> {
    own_folder("XDG_CONFIG_HOME", dirs::config_dir())
}

/// The user's folder for history and unsaved work. `XDG_STATE_HOME` is honoured on every system.
pub fn state_folder() -> Option<PathBuf> {
    own_folder(
        "XDG_STATE_HOME",
        dirs::state_dir().or_else(dirs::data_local_dir),
    )
}

fn own_folder(variable: &str, usual: Option<PathBuf>) -> Option<PathBuf> {
    Some(
        std::env::var_os(variable)
            .map(PathBuf::from)
            .filter(|path| path.is_absolute())
            .or(usual)?
            .join("gramlab"),
    )
}
