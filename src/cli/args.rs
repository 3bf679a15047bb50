//! The arguments by which a command is told its grammar.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::files::Project;
use crate::notation::Notation;
use crate::operations::Loaded;
use crate::source::{Budget, Failure};

#[derive(Args, Clone, Copy, Default)]
pub struct ReadingFlags {
    /// Read the grammar in this notation, whatever its extension and content
    #[arg(long)]
    pub notation: Option<Notation>,
    /// Let a grammar without a lexer skip spaces between its terminals
    #[arg(long)]
    pub skip_whitespace: bool,
}

impl ReadingFlags {
    /// Opens what `path` names. A flag wins over what a workbook says.
    pub fn open(self, path: &Path) -> Result<Project, Failure> {
        let mut project = Project::open(path)?;
        let grammar = &mut project.workbook.grammar;
        grammar.notation = self.notation.or(grammar.notation);
        grammar.skip_whitespace |= self.skip_whitespace;
        Ok(project)
    }

    pub fn load(self, path: &Path, start: Option<&str>) -> Result<Loaded, Failure> {
        Loaded::new(self.open(path)?, start, &Budget::default())
    }
}

#[derive(Args)]
pub struct GrammarArgument {
    /// A grammar file, a workbook, or the name of a built-in
    #[arg(value_name = "GRAMMAR")]
    pub path: PathBuf,
    #[command(flatten)]
    pub flags: ReadingFlags,
}

impl GrammarArgument {
    pub fn open(&self) -> Result<Project, Failure> {
        self.flags.open(&self.path)
    }

    pub fn load(&self, start: Option<&str>) -> Result<Loaded, Failure> {
        self.flags.load(&self.path, start)
    }
}
