//! The file that a workbook is kept in.

use super::stored::Stored;
use crate::source::{Diagnostic, Failure, SourceFile};
use crate::workbook::{Workbook, embedded_workbook};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Home {
    Toml(Stored),
    /// A Rust module that `gramlab export` wrote.
    Module(Stored),
}

impl Home {
    /// The kind of workbook file that `stored` is by its name. Any other file is given back.
    pub fn of(stored: Stored) -> Result<Self, Stored> {
        match stored.path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("toml") => Ok(Self::Toml(stored)),
            Some(extension) if extension.eq_ignore_ascii_case("rs") => Ok(Self::Module(stored)),
            _ => Err(stored),
        }
    }

    pub fn stored(&self) -> &Stored {
        match self {
            Self::Toml(stored) | Self::Module(stored) => stored,
        }
    }

    /// The workbook's text. It is `None` for a module that has none in it.
    pub fn toml(&self) -> Option<&str> {
        match self {
            Self::Toml(stored) => Some(&stored.text),
            Self::Module(stored) => embedded_workbook(&stored.text),
        }
    }

    pub fn workbook(&self) -> Result<Workbook, Failure> {
        let name = self.stored().path.display().to_string();
        let Some(toml) = self.toml() else {
            let message = format!("`{name}` was not written by `gramlab export`");
            return Err(Diagnostic::error(message).into());
        };
        Workbook::read(&SourceFile::grammar(name, toml))
    }
}
