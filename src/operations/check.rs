//! Checking: a grammar's errors and warnings, and what its analysis finds.

use std::sync::Arc;

use serde_json::{Value, json};

use super::load::{Compilation, start_rule};
use crate::analysis::{Ambiguity, Analysis, lint};
use crate::files::Project;
use crate::language::Effort;
use crate::meaning::Meaning;
use crate::recognize::Recognizer;
use crate::report::analysis as words;
use crate::source::{Budget, Diagnostic, Stop};

/// A file of noise has an error at nearly every character, and nobody reads more than these.
const MOST_DIAGNOSTICS_IN_JSON: usize = 10_000;

/// A project's grammar and its meaning, whether or not they can be used.
pub struct Checked {
    pub compilation: Compilation,
    /// A grammar that cannot be used has none.
    meaning: Result<Option<Arc<Meaning>>, Diagnostic>,
}

impl Checked {
    /// `start` wins over the workbook's start rule.
    pub fn of(project: &Project, start: Option<&str>, budget: &Budget) -> Self {
        let compilation = Compilation::of(project, start, budget);
        let meaning = match &compilation.recognizer {
            Ok(recognizer) => project.workbook.meaning(&recognizer.grammar),
            Err(_) => Ok(None),
        };
        Self {
            compilation,
            meaning,
        }
    }

    pub fn is_usable(&self) -> bool {
        self.compilation.recognizer.is_ok() && self.meaning.is_ok()
    }

    pub fn meaning_name(&self) -> Option<&'static str> {
        Some(self.meaning.as_ref().ok()?.as_ref()?.name())
    }

    /// All that the reader, the lints and the meaning have to say, the most severe first.
    pub fn diagnostics(&self, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
        let mut diagnostics = self.compilation.reading.diagnostics.clone();
        // The reading's errors come with the recognizer's.
        diagnostics.retain(|diagnostic| !diagnostic.is_error());
        match &self.compilation.recognizer {
            Ok(recognizer) => diagnostics.extend(lint(recognizer, budget)?),
            Err(failure) => diagnostics.extend_from_slice(&failure.errors),
        }
        diagnostics.extend(self.meaning.as_ref().err().cloned());
        diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
        Ok(diagnostics)
    }

    /// The diagnostics, and for a usable grammar all findings.
    pub fn to_json(&self, budget: &Budget) -> Result<Value, Stop> {
        let compilation = &self.compilation;
        let diagnostics = self.diagnostics(budget)?;
        let recognizer = compilation.recognizer.as_deref().ok();
        let mut answer = match recognizer {
            Some(recognizer) => {
                let findings = Findings::new(recognizer, Effort::Thorough, budget)?;
                words::to_json(&recognizer.grammar, &findings.analysis, &findings.ambiguity)
            }
            None => json!({}),
        };
        answer["ok"] = json!(self.is_usable());
        answer["notation"] = json!(compilation.reading.notation);
        answer["start"] = json!(recognizer.map(start_rule));
        answer["meaning"] = json!(self.meaning_name());
        answer["assumed"] = compilation.assumed().to_json();
        answer["diagnostics"] = diagnostics
            .iter()
            .take(MOST_DIAGNOSTICS_IN_JSON)
            .map(|diagnostic| diagnostic.to_json(&compilation.reading.sources))
            .collect();
        Ok(answer)
    }
}

/// What is found out about a usable grammar.
pub struct Findings {
    pub analysis: Analysis,
    pub ambiguity: Ambiguity,
}

impl Findings {
    /// `effort` is how far to search for an ambiguous text.
    pub fn new(recognizer: &Recognizer, effort: Effort, budget: &Budget) -> Result<Self, Stop> {
        let ambiguity = Ambiguity::search(recognizer, effort, budget)?;
        let analysis = Analysis::new(recognizer, budget)?;
        Ok(Self {
            analysis,
            ambiguity,
        })
    }
}
