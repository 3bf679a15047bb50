//! Checking: a grammar's errors and warnings, and what its analysis finds.

use serde_json::{Value, json};

use super::load::{Compilation, start_rule};
use crate::analysis::{Ambiguity, Analysis, lint};
use crate::language::Effort;
use crate::recognize::Recognizer;
use crate::report::analysis as words;
use crate::source::{Budget, Diagnostic, Stop};

/// A file of noise has an error at nearly every character, and nobody reads more than these.
const MOST_DIAGNOSTICS_IN_JSON: usize = 10_000;

impl Compilation {
    /// All that the reader and the lints have to say, the most severe first.
    pub fn diagnostics(&self, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
        let mut diagnostics = self.reading.diagnostics.clone();
        // The reading's errors come with the recognizer's.
        diagnostics.retain(|diagnostic| !diagnostic.is_error());
        match &self.recognizer {
            Ok(recognizer) => diagnostics.extend(lint(recognizer, budget)?),
            Err(failure) => diagnostics.extend_from_slice(&failure.errors),
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
        Ok(diagnostics)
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

/// The diagnostics, and for a usable grammar all findings.
pub fn check_json(compilation: &Compilation, budget: &Budget) -> Result<Value, Stop> {
    let diagnostics = compilation.diagnostics(budget)?;
    let recognizer = compilation.recognizer.as_deref().ok();
    let mut answer = match recognizer {
        Some(recognizer) => {
            let findings = Findings::new(recognizer, Effort::Thorough, budget)?;
            words::to_json(&recognizer.grammar, &findings.analysis, &findings.ambiguity)
        }
        None => json!({}),
    };
    answer["ok"] = json!(recognizer.is_some());
    answer["notation"] = json!(compilation.reading.notation);
    answer["start"] = json!(recognizer.map(start_rule));
    answer["assumed"] = compilation.assumed().to_json();
    answer["diagnostics"] = diagnostics
        .iter()
        .take(MOST_DIAGNOSTICS_IN_JSON)
        .map(|diagnostic| diagnostic.to_json(&compilation.reading.sources))
        .collect();
    Ok(answer)
}
