//! The saved TOML document: a grammar, its constraints, kept expressions and tests.

mod builtin;
mod comments;
mod constraints;
mod export;
mod expression;
mod junit;
mod origins;
mod read;
mod save;
mod suite;
#[cfg(test)]
mod tests;
mod values;
mod version;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use builtin::{BUILTINS, Builtin};
use constraints::{ConstraintsSection, PoolsSection};
pub use export::{embedded_workbook, rust_module, updated_module};
pub use expression::{Expression, Recipe};
pub use junit::{TestResult, junit};
pub use read::toml_failure;
use serde::{Deserialize, Serialize};
pub use suite::{Expectation, Test, TestOutcome};
pub use values::Number;
use values::is_default;
#[cfg(feature = "server")]
pub use values::{KnownKey, read_setting};
use version::Version;

use crate::generate::Constraints;
use crate::grammar::{Grammar, Whitespace};
use crate::meaning::{self, Meaning};
use crate::notation::{Habit, Notation, Options, Readers, Switch};
use crate::source::{Diagnostic, SourceFile};
use crate::tree::{Abstraction, Treatment};

/// What messages call an inline grammar that has no name.
pub const UNNAMED_GRAMMAR: &str = "grammar";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct Workbook {
    /// The version that it was read in.
    version: Version,
    /// The typed text that the workbench opens with. Unlike a kept one, it is on no sheet.
    pub typed: Option<String>,
    /// The declarations that the typed text was saved with.
    #[serde(default, skip_serializing_if = "is_default")]
    pub typed_given: Vec<String>,
    pub grammar: GrammarSection,
    #[serde(default, skip_serializing_if = "is_default")]
    constraints: ConstraintsSection,
    #[serde(default, skip_serializing_if = "is_default")]
    pools: PoolsSection,
    /// What a rule becomes in the abstract tree, where the automatic choice is not wanted.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tree: BTreeMap<String, Treatment>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub meaning: MeaningSection,
    #[serde(default, skip_serializing_if = "is_default")]
    pub expressions: Vec<Expression>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub tests: Vec<Test>,
}

/// Exactly one of `path` and `source` is given.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GrammarSection {
    /// Relative to the workbook's folder.
    pub path: Option<String>,
    /// What messages call an inline grammar.
    pub name: Option<String>,
    pub notation: Option<Notation>,
    pub start: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub readers: Readers,
    /// `None` leaves it to the notation and the rules.
    pub skip_whitespace: Option<bool>,
    /// The habits that the user has settled. Of two switches for one habit, the later counts.
    #[serde(default, skip_serializing_if = "is_default")]
    pub assume: Vec<Switch>,
    pub source: Option<String>,
    /// The regexes of tokens that have no rule, by their names.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tokens: BTreeMap<String, String>,
    /// The other files of an inline grammar, by their names.
    #[serde(default, skip_serializing_if = "is_default")]
    pub files: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MeaningSection {
    /// It wins over the grammar's `@meaning`.
    pub language: Option<String>,
    /// The formulas of the instructor's own shapes, by those shapes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub formulas: BTreeMap<String, String>,
}

impl GrammarSection {
    /// How the grammar is to be read.
    pub fn options(&self) -> Options {
        let switches = self.assume.iter();
        Options {
            notation: self.notation,
            whitespace: self.skip_whitespace.map(|is_skipped| match is_skipped {
                true => Whitespace::Skipped,
                false => Whitespace::Significant,
            }),
            switches: switches.map(|own| (own.habit, own.is_on)).collect(),
            tokens: self.tokens.clone(),
            readers: self.readers,
        }
    }

    pub fn has_settled(&self, habit: Habit) -> bool {
        let has_own_key = habit == Habit::Spaces && self.skip_whitespace.is_some();
        has_own_key || self.assume.iter().any(|own| own.habit == habit)
    }

    /// Settles a habit, whatever was said of it before. Spaces have a key of their own.
    pub fn settle(&mut self, switch: Switch) {
        self.assume.retain(|own| own.habit != switch.habit);
        if switch.habit == Habit::Spaces {
            self.skip_whitespace = Some(switch.is_on);
        } else {
            self.assume.push(switch);
        }
    }
}

impl Workbook {
    /// How the grammar is to be read.
    pub fn options(&self) -> Options {
        self.grammar.options()
    }

    /// The files of an inline grammar, the main one first.
    pub fn inline_files(&self) -> Vec<SourceFile> {
        let mut files = Vec::new();
        if let Some(source) = &self.grammar.source {
            let name = self.grammar.name.as_deref().unwrap_or(UNNAMED_GRAMMAR);
            files.push(SourceFile::grammar(name, source));
        }
        for (name, source) in &self.grammar.files {
            files.push(SourceFile::grammar(name, source));
        }
        files
    }

    /// Puts a grammar's files, the main one first, into the workbook itself.
    pub fn embed(&mut self, files: &[SourceFile]) {
        let main = files.first();
        let others = files.iter().skip(1);
        self.grammar.path = None;
        self.grammar.name = main
            .map(name_without_folder)
            .filter(|name| name != UNNAMED_GRAMMAR);
        self.grammar.source = main.map(|file| file.text.clone());
        self.grammar.files = others
            .map(|file| (name_without_folder(file), file.text.clone()))
            .collect();
    }

    pub fn constraints(&self) -> Constraints {
        self.constraints.with_pools(&self.pools)
    }

    pub fn set_constraints(&mut self, constraints: Constraints) {
        self.constraints = ConstraintsSection::new(&constraints, self.constraints.seed);
        self.pools = constraints.pools;
    }

    pub fn seed(&self) -> Option<u64> {
        self.constraints.seed.map(|seed| seed.0)
    }

    pub fn set_seed(&mut self, seed: Option<u64>) {
        self.constraints.seed = seed.map(Number);
    }

    /// How this workbook makes abstract trees for `grammar`.
    pub fn abstraction(&self, grammar: &Grammar) -> Result<Abstraction, Diagnostic> {
        let mut treatments = Vec::new();
        for (name, treatment) in &self.tree {
            let rule = grammar.find(name).map_err(|error| Diagnostic {
                message: format!("in the workbook's `[tree]`: {}", error.message),
                ..error
            })?;
            treatments.push((rule, *treatment));
        }
        Ok(Abstraction::new(grammar, &treatments))
    }

    /// What the texts of `grammar` mean, if the workbook or the grammar says.
    pub fn meaning(&self, grammar: &Grammar) -> Result<Option<Arc<Meaning>>, Diagnostic> {
        if is_default(&self.meaning) && meaning::declared(grammar).is_none() {
            return Ok(None);
        }
        let MeaningSection { language, formulas } = &self.meaning;
        let abstraction = self.abstraction(grammar)?;
        let meaning = Meaning::of(grammar, language.as_deref(), formulas, abstraction)?;
        Ok(meaning.map(Arc::new))
    }
}

/// Either system's separator counts, as a workbook may move from one to the other.
fn name_without_folder(file: &SourceFile) -> String {
    match file.name.rsplit_once(['/', '\\']) {
        Some((_, name)) => name.to_owned(),
        None => file.name.clone(),
    }
}
