//! What `GRAMMAR` names: a grammar file, a workbook, an exported module or a built-in.

use std::path::{Path, PathBuf};

use crate::notation::Resolver;
use crate::source::words::likely;
use crate::source::{Diagnostic, Failure, Limit, SavedForm, SourceFile};
use crate::workbook::{BUILTINS, Builtin, Workbook, embedded_workbook};

/// A text file as it was last read or written. Its lines end in LF here, whatever they do on disk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stored {
    pub path: PathBuf,
    pub format: SavedForm,
    pub text: String,
}

impl Stored {
    pub fn read(path: &Path, limit: Limit) -> Result<Self, Diagnostic> {
        let decoded = super::read(path, limit)?;
        Ok(Self {
            path: path.to_owned(),
            format: decoded.format,
            text: crate::source::unify_line_ends(&decoded.text),
        })
    }

    pub fn write(&self) -> Result<(), Diagnostic> {
        super::write(
            &self.path,
            &self
                .format
                .encode(&self.text)
                .map_err(|error| super::unwritable(&self.path, error))?,
        )
    }

    pub fn source(&self) -> SourceFile {
        SourceFile::grammar(self.path.display().to_string(), &self.text)
    }
}

/// The file that a workbook is kept in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Home {
    Toml(Stored),
    Module(Stored),
}

impl Home {
    /// The kind of workbook file that `stored` is by its name, if any.
    pub fn of(stored: Stored) -> Result<Self, Stored> {
        match stored
            .path
            .extension()
            .and_then(|extension| extension.to_str())
            .map(str::to_lowercase)
            .as_deref()
        {
            Some("toml") => Ok(Self::Toml(stored)),
            Some("rs") => Ok(Self::Module(stored)),
            _ => Err(stored),
        }
    }

    pub fn stored(&self) -> &Stored {
        let (Self::Toml(stored) | Self::Module(stored)) = self;
        stored
    }

    pub fn toml(&self) -> Option<&str> {
        match self {
            Self::Toml(stored) => Some(&stored.text),
            Self::Module(stored) => embedded_workbook(&stored.text),
        }
    }

    pub fn workbook(&self) -> Result<Workbook, Failure> {
        let name = self.stored().path.display().to_string();
        let toml = self.toml().ok_or_else(|| {
            Diagnostic::error(format!("`{name}` was not written by `gramlab export`"))
        })?;
        Workbook::read(&SourceFile::grammar(name, toml))
    }
}

#[derive(Clone, Debug)]
pub struct Project {
    /// For a plain grammar file, one with nothing set.
    pub workbook: Workbook,
    pub home: Option<Home>,
    /// The grammar's own file, unless it is inline or built in.
    pub file: Option<Stored>,
}

impl Project {
    pub fn of(builtin: Builtin) -> Self {
        Self::inline(builtin.workbook())
    }

    /// A workbook that holds its grammar, and is kept in no file.
    pub fn inline(workbook: Workbook) -> Self {
        Self {
            workbook,
            home: None,
            file: None,
        }
    }

    /// A file wins over a built-in of the same name.
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let name = path.to_string_lossy();
        if let Some(builtin) = Builtin::find(&name).ok().filter(|_| !path.is_file()) {
            return Ok(Self::of(builtin));
        }
        if !path.exists() {
            let help = match likely(&name, BUILTINS.iter().map(|builtin| builtin.name())) {
                Some(builtin) => format!("did you mean the built-in `{builtin}`?"),
                None => "`gramlab grammars` lists the built-ins".to_owned(),
            };
            return Err(Diagnostic::error(format!(
                "there is no file or built-in grammar `{name}`"
            ))
            .help(help)
            .into());
        }
        match Home::of(Stored::read(path, Limit::GrammarBytes)?) {
            Err(file) => Ok(Self {
                workbook: Workbook::default(),
                home: None,
                file: Some(file),
            }),
            Ok(home) => {
                let workbook = home.workbook()?;
                let beside = |relative: &String| {
                    Stored::read(&named_in(path, relative), Limit::GrammarBytes)
                };
                let file = workbook.grammar.path.as_ref().map(beside).transpose();
                let file = file.map_err(|error| {
                    error.help(format!("`{name}` gives this as the `path` of its grammar"))
                })?;
                Ok(Self {
                    workbook,
                    home: Some(home),
                    file,
                })
            }
        }
    }

    /// The grammar's files that are at hand, and where the others are looked for.
    pub fn folder(&self) -> Folder {
        let mut held = Vec::from_iter(self.file.as_ref().map(Stored::source));
        held.extend(self.workbook.inline_files());
        let nearest = self.file.as_ref().or(self.home.as_ref().map(Home::stored));
        let path = nearest.and_then(|file| file.path.parent());
        Folder {
            path: path.map(Path::to_owned),
            held,
        }
    }
}

/// The file that the workbook at `path` names. If `path` is a link, that is looked for beside the link, and
/// then beside the workbook itself.
fn named_in(path: &Path, relative: &str) -> PathBuf {
    let beside = path.with_file_name(relative);
    if path.is_symlink() && !beside.exists() {
        super::resolved(path).with_file_name(relative)
    } else {
        beside
    }
}

/// Finds grammars among texts held in memory, and then in a folder and its `imports`.
#[derive(Clone, Debug, PartialEq)]
pub struct Folder {
    pub path: Option<PathBuf>,
    pub held: Vec<SourceFile>,
}

impl Folder {
    /// The first file that is held.
    pub fn main(&self) -> SourceFile {
        self.held
            .first()
            .cloned()
            .unwrap_or_else(|| SourceFile::grammar("grammar", ""))
    }
}

impl Resolver for Folder {
    fn grammar(&self, name: &str) -> Result<SourceFile, String> {
        self.held.grammar(name).or_else(|not_held| {
            let (folder, file) = (self.path.as_ref().ok_or(not_held)?, format!("{name}.g4"));
            let found = [folder.join(&file), folder.join("imports").join(&file)]
                .into_iter()
                .find(|path| path.exists());
            let path =
                found.ok_or_else(|| format!("put `{file}` in the same folder as this grammar"))?;
            Stored::read(&path, Limit::GrammarBytes)
                .map(|stored| stored.source())
                .map_err(|error| error.summary())
        })
    }

    fn neighbours(&self) -> Vec<String> {
        let entries = self
            .path
            .iter()
            .flat_map(|folder| std::fs::read_dir(Path::new(".").join(folder)))
            .flatten()
            .flatten();
        let mut names: Vec<String> = entries
            .filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".g4")?.to_owned()))
            .collect();
        names.sort();
        self.held.neighbours().into_iter().chain(names).collect()
    }
}
