//! What else comes from the operating system: the user's folders, seeds, and reasons for errors.

use std::path::PathBuf;
use std::time::UNIX_EPOCH;
use std::{env, io};

/// A random seed is less than this, so that it is short enough to type.
const SEED_COUNT: u32 = 1_000_000_000;

/// An I/O error as part of a sentence: in lower case, and without the system's number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let words = text.split(" (os error").next().unwrap_or_default();
    let mut letters = words.chars();
    match letters.next() {
        Some(first) => first.to_lowercase().chain(letters).collect(),
        None => String::new(),
    }
}

/// A new seed. Where the system has no randomness to give, the clock will do.
pub fn random_seed() -> u64 {
    let from_clock = || UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos();
    let random = getrandom::u32().unwrap_or_else(|_| from_clock());
    u64::from(random % SEED_COUNT)
}

/// The user's folder for settings. `XDG_CONFIG_HOME` is honoured on every system.
pub fn config_folder() -> Option<PathBuf> {
    own_folder("XDG_CONFIG_HOME", dirs::config_dir())
}

/// The user's folder for history and unsaved work. `XDG_STATE_HOME` is honoured on every system.
pub fn state_folder() -> Option<PathBuf> {
    let usual = dirs::state_dir().or_else(dirs::data_local_dir);
    own_folder("XDG_STATE_HOME", usual)
}

/// Our folder within the one that `variable` names, or else within the system's `usual` one.
fn own_folder(variable: &str, usual: Option<PathBuf>) -> Option<PathBuf> {
    let named = env::var_os(variable).map(PathBuf::from);
    let parent = named.filter(|path| path.is_absolute()).or(usual)?;
    Some(parent.join("gramlab"))
}
