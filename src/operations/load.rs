//! Loading: from a grammar's text to a recognizer that is ready for use.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::files::{self, Project};
use crate::grammar::Grammar;
use crate::notation::{self, Options, Reading, Resolver};
use crate::recognize::Recognizer;
use crate::report::assumed::Assumed;
use crate::report::tree::TreeKind;
use crate::source::{Budget, Diagnostic, Failure, SourceFile};
use crate::tree::{AbstractTree, Tree};

/// A grammar that has been read, whether or not it can be used.
pub struct Compilation {
    pub reading: Reading,
    /// The recognizer, or all errors that stand in its way, the reading's among them.
    pub recognizer: Result<Arc<Recognizer>, Failure>,
    /// The start rule that the user has named.
    given_start: Option<String>,
}

impl Compilation {
    /// Reads `main`, and asks `resolver` for the files that it imports.
    pub fn new(
        main: SourceFile,
        options: Options,
        resolver: &dyn Resolver,
        start: Option<&str>,
        budget: &Budget,
    ) -> Self {
        let mut reading = notation::read(main, &options, resolver);
        if start.is_some() {
            reading.drop_doubt_of_start();
        }
        let recognizer = Recognizer::of(&reading, start, budget);
        Self {
            reading,
            recognizer,
            given_start: start.map(str::to_owned),
        }
    }

    pub fn assumed(&self) -> Assumed<'_> {
        Assumed::of(&self.reading, self.given_start.as_deref())
    }

    /// Reads a project's grammar. `start` wins over the workbook's start rule.
    pub fn of(project: &Project, start: Option<&str>, budget: &Budget) -> Self {
        let workbook = &project.workbook;
        let start = start.or(workbook.grammar.start.as_deref());
        let folder = project.folder();
        Self::new(folder.main(), workbook.options(), &folder, start, budget)
    }
}

/// A project whose grammar can be used.
pub struct Loaded {
    pub project: Project,
    pub reading: Reading,
    pub recognizer: Arc<Recognizer>,
}

impl Loaded {
    /// `start` wins over the workbook's start rule.
    pub fn new(project: Project, start: Option<&str>, budget: &Budget) -> Result<Self, Failure> {
        let compilation = Compilation::of(&project, start, budget);
        Ok(Self {
            project,
            reading: compilation.reading,
            recognizer: compilation.recognizer?,
        })
    }

    pub fn grammar(&self) -> &Arc<Grammar> {
        &self.recognizer.grammar
    }

    /// An error, with the grammar's files that it may point into.
    pub fn failure(&self, error: impl Into<Diagnostic>) -> Failure {
        Failure::new(error, &self.reading.sources)
    }

    /// The abstract tree that the workbook makes of `tree`, if that is the kind which is wanted.
    pub fn abstracted(
        &self,
        tree: &Tree,
        kind: TreeKind,
    ) -> Result<Option<AbstractTree>, Diagnostic> {
        if kind == TreeKind::Concrete {
            return Ok(None);
        }
        let abstraction = self.project.workbook.abstraction(self.grammar())?;
        Ok(Some(abstraction.apply(tree)))
    }

    /// Refuses to let an output replace a file that was read, or another output. `None` stands for
    /// an output that goes to no file.
    pub fn check_outputs(&self, outputs: &[Option<&Path>]) -> Result<(), Diagnostic> {
        let mut taken = self.input_paths();
        for path in outputs.iter().flatten() {
            if !files::is_regular(path) {
                continue;
            }
            if taken.iter().any(|other| files::is_same(other, path)) {
                let why = "it is another input or output of this command";
                return Err(files::unwritable(path, why).help("choose another name"));
            }
            taken.push(files::resolved(path));
        }
        Ok(())
    }

    fn input_paths(&self) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        // The name of an inline or built-in grammar is no path.
        if self.project.file.is_some() {
            for file in self.reading.sources.files() {
                paths.push(files::resolved(Path::new(&file.name)));
            }
        }
        if let Some(home) = &self.project.home {
            paths.push(files::resolved(&home.stored().path));
        }
        paths
    }
}

/// The name of the rule that `recognizer` starts from.
pub fn start_rule(recognizer: &Recognizer) -> &str {
    &recognizer.grammar.rule(recognizer.cfg.start).name
}
