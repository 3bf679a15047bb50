//! What the worker is asked to do.

use std::any::Any;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::{Attempt, Language};
use crate::files::{Folder, Stored};
use crate::generate::{Constraints, Generator};
use crate::notation::{self, Options, Reading};
use crate::recognize::Recognizer;
use crate::report::assumed::Assumed;
use crate::source::{Budget, Limit, Stop};
use crate::tree::Treatment;
use crate::workbench::results::Compiled;
use crate::workbench::revision::Revision;
use crate::workbook::{Expression, MeaningSection, Recipe, Test};

pub type Treatments = BTreeMap<String, Treatment>;

pub struct Job {
    pub revision: Revision,
    pub grammar: GrammarInput,
    pub constraints: Constraints,
    pub seed: u64,
    /// The text to judge, if it is not the generated one.
    pub typed: Option<Arc<str>>,
    /// The lists of declarations that hold for that text, of which an earlier one wins.
    pub typed_given: Vec<Vec<String>>,
    /// How that text was once made, if it is a recalled one.
    pub recalled: Option<Recipe>,
    pub tree_number: u64,
    pub treatments: Treatments,
    pub meaning: MeaningSection,
    pub kept: Vec<Expression>,
    pub tests: Vec<Test>,
    pub extra: Option<Extra>,
    pub budget: Budget,
}

/// Work that a tab adds to each job while it is shown.
pub enum Extra {
    /// On the text. It is done as soon as that is known, with the last grammar that worked.
    OnText(Box<TextWork>),
    /// On the grammar. It is done after the tests and lints, and only if there are no errors.
    OnGrammar(Box<GrammarWork>),
    /// On the grammar and the constraints. It too is done only if the grammar has no errors.
    WithGenerator(Box<GeneratorWork>),
}

type Finding = Result<Box<dyn Any + Send>, Stop>;
type TextWork = dyn Fn(&Arc<Recognizer>, &Arc<str>, &Budget) -> Finding + Send;
type GeneratorWork = dyn Fn(&Language, &Attempt<Generator>, &Job) -> Finding + Send;
type GrammarWork = dyn Fn(&Arc<Recognizer>, &Budget) -> Finding + Send;

/// All that decides what the grammar is.
#[derive(Clone, PartialEq)]
pub struct GrammarInput {
    /// The main file is the first that is held.
    pub folder: Folder,
    pub options: Options,
    pub start: Option<String>,
    /// Goes up when a file on disk may have changed.
    pub disk_epoch: u64,
}

impl GrammarInput {
    /// This may read files and take long, so it is not for the thread that draws.
    pub fn compile(&self, budget: &Budget) -> Compiled {
        let reading = notation::read(self.folder.main(), &self.options, &self.folder);
        let mut errors = Vec::new();
        let mut recognizer = None;
        if reading.grammar.is_some() {
            match Recognizer::of(&reading, self.start.as_deref(), budget) {
                Ok(built) => recognizer = Some(built),
                Err(failure) => errors = failure.errors,
            }
        }
        Compiled {
            found: self.found_on_disk(&reading),
            assumed: Assumed::of(&reading, self.start.as_deref()).clauses(),
            reading,
            errors,
            recognizer,
        }
    }

    fn found_on_disk(&self, reading: &Reading) -> Vec<Stored> {
        let is_held = |name: &str| self.folder.held.iter().any(|held| held.name == name);
        let sources = reading.sources.files().iter();
        sources
            .filter(|source| !is_held(&source.name))
            .filter_map(|source| Stored::read(Path::new(&source.name), Limit::GrammarBytes).ok())
            .collect()
    }
}
