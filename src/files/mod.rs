//! The file system, for the front ends: reading text, saving it safely, and opening what a user names.

mod links;
mod project;
#[cfg(test)]
#[cfg(unix)]
mod tests;
mod writing;

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub use links::{has_hard_links, is_same, located, resolved, route};
pub use project::{Folder, Home, Project, Stored};
pub use writing::{NewFile, is_regular, unwritable, write, write_error, write_together};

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
