//! From a file to a grammar, in whichever notation.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::builder::Builder;
use super::detect::{by_content, detect};
use super::foreign;
use super::habit::{Habit, Switch, Switches};
use super::registry::Notation;
use super::resolver::Resolver;
use super::tokens::Declarations;
use super::unheeded::Unheeded;
use super::version1;
use crate::grammar::{DefaultStart, Grammar, Whitespace};
use crate::source::{
    Assumption, Diagnostic, DiagnosticKind, Failure, FileId, Fix, Limit, SourceFile, Sources,
};

/// What a user can say about how a grammar is to be read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub notation: Option<Notation>,
    /// Whether spaces are skipped, if that is not left to the notation and the rules.
    pub whitespace: Option<Whitespace>,
    pub switches: Switches,
    /// The regexes of tokens that have no rule, by their names.
    pub tokens: BTreeMap<String, String>,
    pub readers: Readers,
}

impl Options {
    /// The notation that `file` is read in.
    pub fn notation_of(&self, file: &SourceFile) -> Notation {
        self.notation.unwrap_or_else(|| match self.readers {
            Readers::Current => detect(file),
            Readers::Version1 => version1::detect(file),
        })
    }
}

/// Which readers take BNF, EBNF and arrows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Readers {
    #[default]
    #[serde(rename = "current")]
    Current,
    /// Those of a version 1 workbook, which assume nothing.
    #[serde(rename = "version-1")]
    Version1,
}

/// A grammar if there was no error, and all that was found on the way.
#[derive(Clone, Debug)]
pub struct Reading {
    pub notation: Notation,
    pub sources: Sources,
    pub grammar: Option<Arc<Grammar>>,
    pub diagnostics: Vec<Diagnostic>,
    /// The habits that the file was read by.
    pub assumed: Vec<Switch>,
    /// `Version1` only if those differ from today's in this notation.
    pub readers: Readers,
    /// The switches and tokens that were given to no effect. Each has a note among the diagnostics.
    pub unheeded: Vec<Unheeded>,
}

impl Reading {
    /// `notation` is the nearest, whose colours the file gets.
    fn refused(notation: Notation, file: SourceFile, refusal: Diagnostic) -> Self {
        Self {
            notation,
            sources: Sources::of(file),
            grammar: None,
            diagnostics: vec![refusal],
            assumed: Vec::new(),
            readers: Readers::Current,
            unheeded: Vec::new(),
        }
    }

    /// For when the user has named the start rule.
    pub fn drop_doubt_of_start(&mut self) {
        let doubt = DiagnosticKind::Assumption(Assumption::LaterStart);
        self.diagnostics.retain(|found| found.kind != doubt);
    }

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

pub fn read(file: SourceFile, options: &Options, resolver: &dyn Resolver) -> Reading {
    let notation = options.notation_of(&file);
    let is_detected = options.notation.is_none() && options.readers == Readers::Current;
    if is_detected && let Some(refusal) = foreign::refusal(&file) {
        return Reading::refused(notation, file, refusal);
    }
    let mut reading = read_as(notation, file, options, resolver);
    if reading.grammar.is_none() {
        hint_at_other_notation(&mut reading, options, resolver);
    }
    reading.unheeded = Unheeded::all(&reading, options);
    let notes = reading.unheeded.iter().map(Unheeded::note);
    reading.diagnostics.extend(notes);
    reading
}

fn read_as(
    notation: Notation,
    file: SourceFile,
    options: &Options,
    resolver: &dyn Resolver,
) -> Reading {
    let mut builder = Builder::new(notation.name, notation.semantics, file);
    builder.assumptions.switches = options.switches.clone();
    builder.assumptions.whitespace = options.whitespace;
    if options.readers == Readers::Current {
        builder.take_switches();
    }
    builder.assumptions.declarations = Declarations::new(&builder.sources, &options.tokens);
    let outcome = read_rules(&mut builder, notation, options.readers, resolver);
    if outcome.is_ok() {
        builder.settle();
    }
    let sources = builder.sources.clone();
    let mut assumed = builder.assumptions.decided.clone();
    let infers_spaces = builder.assumptions.infers_spaces;
    let readers = match version1::reader(notation) {
        Some(_) => options.readers,
        None => Readers::Current,
    };
    let (grammar, diagnostics) = match outcome {
        Ok(()) => builder.finish(notation.check),
        Err(error) => (None, vec![error]),
    };
    if infers_spaces && let Some(grammar) = &grammar {
        add_spaces(&mut assumed, grammar);
    }
    Reading {
        notation,
        sources,
        grammar: grammar.map(Arc::new),
        diagnostics,
        assumed,
        readers,
        unheeded: Vec::new(),
    }
}

/// Where the rules could have decided on spaces, that is an assumption whichever way it went.
fn add_spaces(assumed: &mut Vec<Switch>, grammar: &Grammar) {
    if assumed.iter().all(|switch| switch.habit != Habit::Spaces) {
        assumed.push(Switch {
            habit: Habit::Spaces,
            is_on: grammar.semantics.whitespace == Whitespace::Skipped,
        });
    }
}

/// Fails if the syntax is broken, or if there is no rule.
fn read_rules(
    builder: &mut Builder,
    notation: Notation,
    readers: Readers,
    resolver: &dyn Resolver,
) -> Result<(), Diagnostic> {
    let text = builder.sources.text(FileId::default()).to_owned();
    Limit::GrammarBytes.check(text.len())?;
    match version1::reader(notation).filter(|_| readers == Readers::Version1) {
        _ if text.trim().is_empty() => {}
        Some(read) => {
            builder.semantics.start = DefaultStart::FirstUnreferenced;
            read(builder, &text)?;
        }
        None => (notation.read)(builder, &text, resolver)?,
    }
    if builder.has_rules() {
        return Ok(());
    }
    let file = builder.sources.name(FileId::default());
    let error = Diagnostic::error(format!("`{file}` has no rules"));
    Err(error.help(format!("write one, such as {}", notation.example)))
}

/// Adds a hint to a syntax error, if the text looks like another notation and that one reads it.
fn hint_at_other_notation(reading: &mut Reading, options: &Options, resolver: &dyn Resolver) {
    let (Some(error), Some(file)) = (
        reading.diagnostics.first_mut(),
        reading.sources.files().first(),
    ) else {
        return;
    };
    let is_in_opened_file = error
        .span
        .is_some_and(|span| span.file == FileId::default());
    if error.kind != DiagnosticKind::Syntax || !is_in_opened_file {
        return;
    }
    let notation = reading.notation;
    let Some(other) = by_content(file).filter(|other| *other != notation) else {
        return;
    };
    if read_as(other, file.clone(), options, resolver)
        .grammar
        .is_some()
    {
        // What the syntax error says by itself may well be all that is wrong.
        if let Some(help) = error.help.clone().filter(|_| error.hint.is_none()) {
            *error = error.clone().advice(help);
        }
        *error = error.clone().fix(Fix::ReadAs(other.name));
        let hint =
            format!("this is read as {notation}, and `--notation {other}` reads it as it is");
        error.help = Some(match &error.help {
            Some(help) => format!("{help}; {hint}"),
            None => hint,
        });
    }
}
