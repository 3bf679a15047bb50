//! Finds the files that a grammar imports.

use std::fs;
use std::path::{Path, PathBuf};

use super::stored::Stored;
use crate::notation::Resolver;
use crate::source::{Limit, SourceFile};
use crate::workbook::UNNAMED_GRAMMAR;

/// What an imported grammar's name is followed by, in the name of its file.
const EXTENSION: &str = ".g4";

/// Finds grammars among texts held in memory, and then in a folder and its `imports`.
#[derive(Clone, Debug, PartialEq)]
pub struct Folder {
    pub path: Option<PathBuf>,
    pub held: Vec<SourceFile>,
}

impl Folder {
    /// The first file that is held, or else an empty one.
    pub fn main(&self) -> SourceFile {
        match self.held.first() {
            Some(file) => file.clone(),
            None => SourceFile::grammar(UNNAMED_GRAMMAR, ""),
        }
    }
}

impl Resolver for Folder {
    fn grammar(&self, name: &str) -> Result<SourceFile, String> {
        match (self.held.grammar(name), &self.path) {
            (Err(_), Some(folder)) => read_grammar(folder, name),
            (held, _) => held,
        }
    }

    fn neighbours(&self) -> Vec<String> {
        let mut names = self.held.neighbours();
        if let Some(folder) = &self.path {
            names.extend(grammars_in(folder));
        }
        names
    }
}

fn read_grammar(folder: &Path, name: &str) -> Result<SourceFile, String> {
    let file = format!("{name}{EXTENSION}");
    let candidates = [folder.join(&file), folder.join("imports").join(&file)];
    let Some(path) = candidates.iter().find(|path| path.exists()) else {
        return Err(format!("put `{file}` in the same folder as this grammar"));
    };
    let stored = Stored::read(path, Limit::GrammarBytes).map_err(|error| error.summary())?;
    Ok(stored.source())
}

/// The names of the grammars in `folder`, in order. A folder that cannot be listed has none.
fn grammars_in(folder: &Path) -> Vec<String> {
    // The folder of a bare file name is the empty path, which the system does not know.
    let Ok(entries) = fs::read_dir(Path::new(".").join(folder)) else {
        return Vec::new();
    };
    let mut names = Vec::new();
    for entry in entries.flatten() {
        let file = entry.file_name();
        if let Some(name) = file.to_str().and_then(|file| file.strip_suffix(EXTENSION)) {
            names.push(name.to_owned());
        }
    }
    names.sort();
    names
}
