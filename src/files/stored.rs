//! A text file that can be written back in the encoding, and with the line ends, that it had.

use std::path::{Path, PathBuf};

use super::reading::read;
use super::writing::{unwritable, write};
use crate::source::{Diagnostic, Limit, SavedForm, SourceFile, unify_line_ends};

/// A text file as it was last read or written. Its lines end in LF here, whatever they do on disk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stored {
    pub path: PathBuf,
    pub format: SavedForm,
    pub text: String,
}

impl Stored {
    pub fn read(path: &Path, limit: Limit) -> Result<Self, Diagnostic> {
        let decoded = read(path, limit)?;
        Ok(Self {
            path: path.to_owned(),
            format: decoded.format,
            text: unify_line_ends(&decoded.text),
        })
    }

    pub fn write(&self) -> Result<(), Diagnostic> {
        let bytes = self
            .format
            .encode(&self.text)
            .map_err(|error| unwritable(&self.path, error))?;
        write(&self.path, &bytes)
    }

    pub fn source(&self) -> SourceFile {
        SourceFile::grammar(self.path.display().to_string(), &self.text)
    }
}
