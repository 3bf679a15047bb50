//! Reading a file or a stream as text, within a limit on its size.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::system::reason;
use crate::source::{Decoded, Diagnostic, Limit, decode};

pub fn read(path: &Path, limit: Limit) -> Result<Decoded, Diagnostic> {
    let name = path.display().to_string();
    if path.is_dir() {
        return Err(Diagnostic::error(format!("`{name}` is a folder")).help("name a file in it"));
    }
    let file = File::open(path).map_err(|error| unreadable(&name, reason(&error)))?;
    read_stream(file, &name, limit)
}

/// The text of `input`, which messages call `name`.
pub fn read_stream(input: impl Read, name: &str, limit: Limit) -> Result<Decoded, Diagnostic> {
    // One byte past the limit shows that the input is too long, even if it has no end.
    let mut input = input.take(limit.value() + 1);
    let mut bytes = Vec::new();
    input
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(name, reason(&error)))?;
    limit
        .check(bytes.len())
        .map_err(|stop| unreadable(name, format_args!("it is {stop}")))?;
    decode(&bytes).map_err(|error| unreadable(name, error))
}

fn unreadable(name: &str, why: impl Display) -> Diagnostic {
    Diagnostic::error(format!("cannot read `{name}`: {why}"))
}
