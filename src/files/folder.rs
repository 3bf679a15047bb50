//! Finds the files that a grammar imports.

use std::fs;
use std::path::{Path, PathBuf};

use super::stored::Stored;
use crate::notation::{Resolver, import_extensions};
use crate::source::{Limit, SourceFile};
use crate::workbook::UNNAMED_GRAMMAR;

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
            (Err(_), Some(folder)) => read_grammar(folder, name, &import_extensions(&self.held)),
            (held, _) => held,
        }
    }

    fn file(&self, path: &str) -> Result<SourceFile, String> {
        match (self.held.file(path), &self.path) {
            (Err(_), Some(folder)) => read_first(&[folder.join(path)], path),
            (held, _) => held,
        }
    }

    fn neighbours(&self) -> Vec<String> {
        let mut names = self.held.neighbours();
        if let Some(folder) = &self.path {
            names.extend(grammars_in(folder, &import_extensions(&self.held)));
        }
        names
    }
}

fn read_grammar(folder: &Path, name: &str, extensions: &[&str]) -> Result<SourceFile, String> {
    let mut candidates = Vec::new();
    for extension in extensions {
        let file = format!("{name}.{extension}");
        candidates.extend([folder.join(&file), folder.join("imports").join(&file)]);
    }
    read_first(&candidates, &format!("{name}.{}", extensions[0]))
}

/// Reads the first of the places for `file` that exists.
fn read_first(candidates: &[PathBuf], file: &str) -> Result<SourceFile, String> {
    let Some(path) = candidates.iter().find(|path| path.exists()) else {
        return Err(format!("put `{file}` in the same folder as this grammar"));
    };
    let stored = Stored::read(path, Limit::GrammarBytes).map_err(|error| error.summary())?;
    Ok(stored.source())
}

/// The names of the grammars in `folder`, in order. A folder that cannot be listed has none.
fn grammars_in(folder: &Path, extensions: &[&str]) -> Vec<String> {
    // The folder of a bare file name is the empty path, which the system does not know.
    let Ok(entries) = fs::read_dir(Path::new(".").join(folder)) else {
        return Vec::new();
    };
    let mut names = Vec::new();
    for entry in entries.flatten() {
        let file = entry.file_name();
        if let Some((name, extension)) = file.to_str().and_then(|file| file.rsplit_once('.'))
            && extensions.contains(&extension)
        {
            names.push(name.to_owned());
        }
    }
    names.sort();
    names
}
