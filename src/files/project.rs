//! What `GRAMMAR` names: a grammar file, a workbook, an exported module or a built-in.

use std::path::{Path, is_separator};

use super::folder::Folder;
use super::home::Home;
use super::links::resolved;
use super::stored::Stored;
use crate::source::words::likely;
use crate::source::{Diagnostic, Failure, Limit, SavedForm, SourceFile};
use crate::workbook::{BUILTINS, Builtin, Workbook};

/// The name of a grammar that has no file yet. Its extension leaves the notation to the text.
pub const UNTITLED: &str = "untitled.txt";

/// A workbook, with the files that it and its grammar came from.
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

    /// An empty grammar that has no file yet.
    pub fn untitled() -> Self {
        let mut workbook = Workbook::default();
        workbook.embed(&[SourceFile::grammar(UNTITLED, "")]);
        Self::inline(workbook)
    }

    /// An empty grammar or workbook, which a save will write to `path`. Nothing is there yet.
    pub fn begin(path: &Path) -> Result<Self, Failure> {
        let name = path.to_string_lossy();
        // The folder of a bare file name is the empty path, which the system does not know.
        let folder = path.parent().filter(|own| !own.as_os_str().is_empty());
        let folder = if name.ends_with(is_separator) {
            Some(path)
        } else {
            folder
        };
        if let Some(folder) = folder.filter(|folder| !folder.is_dir()) {
            let message = format!("there is no folder `{}`", folder.display());
            let help = format!("make it first, to begin `{name}`");
            return Err(Diagnostic::error(message).help(help).into());
        }
        let empty = Stored {
            path: path.to_owned(),
            format: SavedForm::default(),
            text: String::new(),
        };
        match Home::of(empty) {
            Ok(Home::Module(_)) => Err(not_found(&name).into()),
            Ok(home) => Ok(Self {
                home: Some(home),
                ..Self::untitled()
            }),
            Err(grammar) => Ok(Self {
                workbook: Workbook::default(),
                home: None,
                file: Some(grammar),
            }),
        }
    }

    /// A file wins over a built-in of the same name.
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let name = path.to_string_lossy();
        if !path.is_file()
            && let Ok(builtin) = Builtin::find(&name)
        {
            return Ok(Self::of(builtin));
        }
        if !path.exists() {
            return Err(not_found(&name).into());
        }
        match Home::of(Stored::read(path, Limit::GrammarBytes)?) {
            Ok(home) => Self::kept_in(home),
            Err(grammar) => Ok(Self {
                workbook: Workbook::default(),
                home: None,
                file: Some(grammar),
            }),
        }
    }

    fn kept_in(home: Home) -> Result<Self, Failure> {
        let workbook = home.workbook()?;
        let file = match &workbook.grammar.path {
            Some(relative) => Some(read_grammar_of(&home.stored().path, relative)?),
            None => None,
        };
        Ok(Self {
            workbook,
            home: Some(home),
            file,
        })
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

fn not_found(name: &str) -> Diagnostic {
    let help = match likely(name, BUILTINS.iter().map(|builtin| builtin.name())) {
        Some(builtin) => format!("did you mean the built-in `{builtin}`?"),
        None => "`gramlab grammars` lists the built-ins".to_owned(),
    };
    Diagnostic::error(format!("there is no file or built-in grammar `{name}`")).help(help)
}

/// Reads the file that the workbook at `workbook` names as `relative`. If `workbook` is a link, the
/// file is looked for beside the link, and then beside the workbook itself.
fn read_grammar_of(workbook: &Path, relative: &str) -> Result<Stored, Diagnostic> {
    let mut path = workbook.with_file_name(relative);
    if workbook.is_symlink() && !path.exists() {
        path = resolved(workbook).with_file_name(relative);
    }
    Stored::read(&path, Limit::GrammarBytes).map_err(|error| {
        let name = workbook.display();
        error.help(format!("`{name}` gives this as the `path` of its grammar"))
    })
}
