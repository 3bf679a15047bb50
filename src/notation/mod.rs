//! The notations: each is read into, and written from, the one grammar model.

mod antlr;
mod arrow;
mod bnf;
mod builder;
mod detect;
mod ebnf;
mod grambler;
mod listing;
mod syntax;
#[cfg(test)]
mod tests;
mod textbook;
mod writing;

use std::sync::Arc;

use crate::grammar::{Grammar, Notation, Whitespace};
use crate::source::{Diagnostic, Failure, FileId, Limit, SourceFile, Sources};
use builder::Builder;
pub use detect::detect;
pub use listing::listing;
pub use writing::Document;

/// How a front end supplies the other files of an ANTLR grammar.
pub trait Resolver {
    /// The file of the grammar `name`, or why there is none.
    fn grammar(&self, name: &str) -> Result<SourceFile, String>;

    /// The names of the grammars among which a lexer's parser may be.
    fn neighbours(&self) -> Vec<String> {
        Vec::new()
    }
}

/// Files held in memory, found by their name less its folder and extension.
impl Resolver for Vec<SourceFile> {
    fn grammar(&self, name: &str) -> Result<SourceFile, String> {
        let file = self.iter().find(|file| stem(&file.name) == name);
        file.cloned()
            .ok_or_else(|| format!("`{name}.g4` was not given with this grammar"))
    }

    fn neighbours(&self) -> Vec<String> {
        self.iter()
            .map(|file| stem(&file.name).to_owned())
            .collect()
    }
}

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
        let errors = || {
            self.diagnostics
                .iter()
                .filter(|diagnostic| diagnostic.is_error())
                .cloned()
                .collect()
        };
        self.grammar.clone().ok_or_else(|| Failure {
            errors: errors(),
            sources: self.sources.clone(),
        })
    }
}

pub fn stem(path: &str) -> &str {
    std::path::Path::new(path)
        .file_stem()
        .and_then(|stem| stem.to_str())
        .unwrap_or(path)
}

pub fn read(file: SourceFile, options: Options, resolver: &dyn Resolver) -> Reading {
    let notation = options.notation.unwrap_or_else(|| detect(&file));
    let text = file.text.clone();
    let mut builder = Builder::new(notation, file);
    let outcome = Limit::GrammarBytes
        .check(text.len())
        .map_err(Diagnostic::from)
        .and_then(|()| match notation {
            _ if text.trim().is_empty() => Err(builder.no_rules()),
            Notation::Antlr => antlr::read(&mut builder, resolver),
            Notation::Ebnf => ebnf::read(&mut builder, &text),
            Notation::Bnf => bnf::read(&mut builder, &text),
            Notation::Arrow => arrow::read(&mut builder, &text),
            Notation::Grambler => grambler::read(&mut builder, &text),
        });
    match outcome {
        Ok(()) => builder.finish(options.whitespace),
        Err(error) => {
            let other = detect::by_content(&text).filter(|other| *other != notation);
            let in_opened_file = error
                .span
                .is_some_and(|span| span.file == FileId::default());
            builder.fail(match other {
                Some(other) if in_opened_file && !detect::are_alike(other, notation) => {
                    error.help(format!("this is read as {notation} but looks like {other}: try `--notation {other}`"))
                }
                _ => error,
            })
        }
    }
}
