//! From a file to a grammar, in whichever notation.

use std::sync::Arc;

use super::builder::Builder;
use super::detect::{are_alike, by_content, detect};
use super::registry::Notation;
use super::resolver::Resolver;
use crate::grammar::{Grammar, Whitespace};
use crate::source::{Diagnostic, Failure, FileId, Limit, SourceFile, Sources};

/// What a user can say about how a grammar is to be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub notation: Option<Notation>,
    pub whitespace: Whitespace,
}

/// A grammar if there was no error, and all that was found on the way.
#[derive(Clone, Debug)]
pub struct Reading {
    pub notation: Notation,
    pub sources: Sources,
    pub grammar: Option<Arc<Grammar>>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Reading {
    pub fn usable(&self) -> Result<Arc<Grammar>, Failure> {
        self.grammar.clone().ok_or_else(|| {
            let errors = self.diagnostics.iter().filter(|found| found.is_error());
            Failure {
                errors: errors.cloned().collect(),
                sources: self.sources.clone(),
            }
        })
    }
}

pub fn read(file: SourceFile, options: Options, resolver: &dyn Resolver) -> Reading {
    let notation = options.notation.unwrap_or_else(|| detect(&file));
    let mut builder = Builder::new(notation.name, notation.semantics, file);
    if options.whitespace == Whitespace::Skipped {
        builder.semantics.whitespace = Whitespace::Skipped;
    }
    let outcome = read_rules(&mut builder, notation, resolver);
    let sources = builder.sources.clone();
    let (grammar, diagnostics) = match outcome {
        Ok(()) => builder.finish(notation.check),
        Err(error) => (None, vec![error]),
    };
    Reading {
        notation,
        sources,
        grammar: grammar.map(Arc::new),
        diagnostics,
    }
}

/// Fails if the syntax is broken, or if there is no rule.
fn read_rules(
    builder: &mut Builder,
    notation: Notation,
    resolver: &dyn Resolver,
) -> Result<(), Diagnostic> {
    let text = builder.sources.text(FileId::default()).to_owned();
    Limit::GrammarBytes.check(text.len())?;
    if !text.trim().is_empty() {
        (notation.read)(builder, &text, resolver)
            .map_err(|error| with_likelier_notation(error, &text, notation))?;
    }
    if builder.has_rules() {
        return Ok(());
    }
    let file = builder.sources.name(FileId::default());
    let error = Diagnostic::error(format!("`{file}` has no rules"));
    Err(error.help(format!("write one, such as {}", notation.example)))
}

/// Adds a hint to a syntax error in a text that looks like another notation.
fn with_likelier_notation(error: Diagnostic, text: &str, notation: Notation) -> Diagnostic {
    let is_in_opened_file = error
        .span
        .is_some_and(|span| span.file == FileId::default());
    match by_content(text) {
        Some(other) if is_in_opened_file && !are_alike(other, notation) => error.help(format!(
            "this is read as {notation} but looks like {other}: try `--notation {other}`"
        )),
        _ => error,
    }
}
