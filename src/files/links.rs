//! Which file a name leads to, through symbolic links and as one of several hard links.

use std::fs;
#[cfg(unix)]
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// Linux gives up after as many, so only a loop has more.
const MOST_LINKS: usize = 40;

/// `path` with no link in its folder. Its last part stays, even if that is a link.
pub fn located(path: &Path) -> PathBuf {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    match (fs::canonicalize(folder), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path.to_owned(),
    }
}

/// `path` without links, also if the file that it leads to does not exist yet.
pub fn resolved(path: &Path) -> PathBuf {
    if let Ok(existing) = fs::canonicalize(path) {
        return existing;
    }
    let mut path = located(path);
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            break;
        };
        path = located(&path.with_file_name(target));
    }
    path
}

/// Every name whose replacement changes what `path` holds: each link on the way, and the file at
/// the end.
pub fn route(path: &Path) -> Vec<PathBuf> {
    let mut names = Vec::new();
    let mut unfollowed = vec![path.to_owned()];
    while let Some(path) = unfollowed.pop() {
        for link in path.ancestors().map(located) {
            if let Ok(target) = fs::read_link(&link)
                && !names.contains(&link)
            {
                unfollowed.push(link.with_file_name(target));
                names.push(link);
            }
        }
    }
    names.push(resolved(path));
    names
}

/// Whether writing to one path changes what the other holds.
pub fn is_same(one: &Path, other: &Path) -> bool {
    resolved(one) == resolved(other) || are_hard_linked(one, other)
}

#[cfg(unix)]
fn are_hard_linked(one: &Path, other: &Path) -> bool {
    match (fs::metadata(one), fs::metadata(other)) {
        (Ok(one), Ok(other)) => one.dev() == other.dev() && one.ino() == other.ino(),
        _ => false,
    }
}

#[cfg(unix)]
pub fn has_hard_links(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| found.nlink() > 1)
}

/// The standard library tells hard links apart only on Unix.
#[cfg(not(unix))]
fn are_hard_linked(_: &Path, _: &Path) -> bool {
    false
}

#[cfg(not(unix))]
pub fn has_hard_links(_: &Path) -> bool {
    false
}
