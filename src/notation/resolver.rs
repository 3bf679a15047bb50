//! How a reader gets at the other files of a grammar, without knowing of a file system.

use std::path::Path;

use super::registry::Notation;
use crate::source::SourceFile;

/// A front end supplies this, for imports and for the other half of a split grammar.
pub trait Resolver {
    /// The file of the grammar `name`, or why there is none.
    fn grammar(&self, name: &str) -> Result<SourceFile, String>;

    /// The file at `path` from the folder of the opened grammar, or why there is none.
    fn file(&self, path: &str) -> Result<SourceFile, String>;

    /// The names of the grammars among which a lexer's parser may be.
    fn neighbours(&self) -> Vec<String> {
        Vec::new()
    }
}

/// Files held in memory, found by their name less its folder and extension.
impl Resolver for Vec<SourceFile> {
    fn grammar(&self, name: &str) -> Result<SourceFile, String> {
        let file = self.iter().find(|file| stem(&file.name) == name);
        file.cloned().ok_or_else(|| {
            let extension = import_extensions(self)[0];
            format!("`{name}.{extension}` was not given with this grammar")
        })
    }

    /// The first file is the opened one. Another may have been given without its folder.
    fn file(&self, path: &str) -> Result<SourceFile, String> {
        let is_wanted = |file: &&SourceFile| {
            Path::new(&file.name).ends_with(path) || Path::new(path).ends_with(&file.name)
        };
        let file = self.iter().skip(1).find(is_wanted);
        file.cloned()
            .ok_or_else(|| format!("`{path}` was not given with this grammar"))
    }

    fn neighbours(&self) -> Vec<String> {
        self.iter()
            .map(|file| stem(&file.name).to_owned())
            .collect()
    }
}

/// The extensions of the files that the first of `files` may import, the likeliest first.
///
/// They are those of its own notation, and then those of the default one, which a file of any name
/// may be read in.
pub fn import_extensions(files: &[SourceFile]) -> Vec<&'static str> {
    let own = files
        .first()
        .and_then(|main| Notation::of_path(Path::new(&main.name)))
        .filter(|own| *own != Notation::default());
    let notations = own.into_iter().chain([Notation::default()]);
    notations
        .flat_map(|notation| notation.detection.extensions)
        .copied()
        .collect()
}

/// The name of a file, less its folder and extension.
pub fn stem(path: &str) -> &str {
    Path::new(path)
        .file_stem()
        .and_then(|stem| stem.to_str())
        .unwrap_or(path)
}
