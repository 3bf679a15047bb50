//! The files of a grammar: a split pair, and imports.

use rustc_hash::FxHashSet;

use super::options::{case_of, option};
use super::reader::Reader;
use super::{AntlrParser, Pair, Rule};
use crate::grammar::Case;
use crate::notation::syntax::{self, children, span_of};
use crate::notation::{Builder, Resolver, stem};
use crate::source::{Diagnostic, FileId, Limit, SourceFile, Span};

/// The word before `grammar` in the header.
fn kind<'t>(file: &Pair<'t>) -> Option<&'t str> {
    children(file, Rule::header)
        .flat_map(|header| children(&header, Rule::kind))
        .next()
        .map(|kind| kind.as_str())
}

fn vocabulary(file: &Pair<'_>, id: FileId) -> Option<(String, Span)> {
    let value = option(file, "tokenVocab")?;
    Some((
        value
            .as_str()
            .trim_matches('\'')
            .rsplit('/')
            .next()?
            .to_owned(),
        span_of(&value, id),
    ))
}

/// The names of the grammars that `file` imports, as a stack to pop them from.
fn imports_last_first(file: &Pair<'_>, id: FileId) -> Vec<(String, Span)> {
    let imports = children(file, Rule::imports).flat_map(|list| children(&list, Rule::import));
    let mut names: Vec<_> = imports
        .filter_map(|import| import.into_inner().last())
        .map(|name| (name.as_str().to_owned(), span_of(&name, id)))
        .collect();
    names.reverse();
    names
}

/// The parser grammar that takes its tokens from the lexer `name`. One named like the lexer comes first.
fn parser_of(name: &str, resolver: &dyn Resolver) -> Option<SourceFile> {
    let mut names = resolver.neighbours();
    let usual = name.replace("Lexer", "Parser").replace("lexer", "parser");
    names.sort_by_key(|other| *other != usual);
    let files = names
        .iter()
        .filter(|other| *other != name)
        .filter_map(|other| resolver.grammar(other).ok());
    files
        .into_iter()
        .filter(|file| file.text.contains("tokenVocab") && file.text.contains(name))
        .find(|file| {
            match syntax::parse::<AntlrParser, _>(Rule::file, &file.text, FileId::default()) {
                Ok(pair) => {
                    kind(&pair) != Some("lexer")
                        && vocabulary(&pair, FileId::default()).is_some_and(|(of, _)| of == name)
                }
                Err(_) => stem(&file.name) == usual,
            }
        })
}

pub fn read(builder: &mut Builder, resolver: &dyn Resolver) -> Result<(), Diagnostic> {
    let opened = FileId::default();
    let name = builder.name.clone();
    let mut files = Files {
        reader: Reader::new(builder),
        resolver,
        seen: FxHashSet::from_iter([name.clone()]),
    };
    match files.unit(opened)? {
        Wants::Parser => {
            if let Some(parser) = parser_of(&name, resolver) {
                files.seen.insert(stem(&parser.name).to_owned());
                let id = files.reader.builder.sources.add(parser);
                files.unit(id)?;
            }
        }
        Wants::Lexer(name, span) => {
            if let Some(id) = files.load(&name, span, "the lexer")? {
                files.unit(id)?;
            }
        }
        Wants::Nothing => {}
    }
    files.reader.finish();
    Ok(())
}

/// The other half of a split pair.
enum Wants {
    Parser,
    Lexer(String, Span),
    Nothing,
}

struct Files<'a> {
    reader: Reader<'a>,
    resolver: &'a dyn Resolver,
    seen: FxHashSet<String>,
}

impl Files<'_> {
    /// `None` if the grammar was loaded before, which ends a cycle of imports.
    fn load(&mut self, name: &str, span: Span, role: &str) -> Result<Option<FileId>, Diagnostic> {
        if !self.seen.insert(name.to_owned()) {
            return Ok(None);
        }
        Limit::GrammarFiles
            .check(self.seen.len())
            .map_err(|stop| Diagnostic::from(stop).at(span))?;
        let file = (self.resolver.grammar(name)).map_err(|reason| {
            Diagnostic::error(format!("cannot read {role} `{name}`"))
                .at(span)
                .help(reason)
        })?;
        let sources = &mut self.reader.builder.sources;
        let bytes = sources
            .files()
            .iter()
            .chain([&file])
            .map(|file| file.text.len())
            .sum();
        Limit::GrammarBytes
            .check(bytes)
            .map_err(|stop| Diagnostic::from(stop).at(span))?;
        Ok(Some(sources.add(file)))
    }

    /// Reads a file and then, depth first, all that it imports. Its options hold for them all.
    fn unit(&mut self, root: FileId) -> Result<Wants, Diagnostic> {
        let text = self.text(root);
        let file = syntax::parse::<AntlrParser, _>(Rule::file, &text, root)?;
        let case = case_of(&file, Case::Sensitive);
        let wants = self.header(&file, root);
        self.reader.note_parameters(&file);
        let imported = self.load_imports(&file, root)?;
        self.reader.file(&file, root, case);
        for id in imported {
            let text = self.text(id);
            let file = syntax::parse::<AntlrParser, _>(Rule::file, &text, id)?;
            self.reader.file(&file, id, case);
        }
        Ok(wants)
    }

    /// Loads all that `file` imports, depth first. Any file may pass arguments to a rule of any
    /// other, so the reader learns of all parameters here, before it reads a rule.
    fn load_imports(&mut self, file: &Pair<'_>, id: FileId) -> Result<Vec<FileId>, Diagnostic> {
        let mut loaded = Vec::new();
        let mut open = imports_last_first(file, id);
        while let Some((name, span)) = open.pop() {
            let Some(id) = self.load(&name, span, "the imported grammar")? else {
                continue;
            };
            let text = self.text(id);
            let file = syntax::parse::<AntlrParser, _>(Rule::file, &text, id)?;
            self.reader.note_parameters(&file);
            open.extend(imports_last_first(&file, id));
            loaded.push(id);
        }
        Ok(loaded)
    }

    fn text(&self, id: FileId) -> String {
        self.reader.builder.sources.text(id).to_owned()
    }

    fn header(&mut self, file: &Pair<'_>, id: FileId) -> Wants {
        let builder = &mut *self.reader.builder;
        match children(file, Rule::header)
            .flat_map(|header| children(&header, Rule::name))
            .next()
        {
            Some(name) if kind(file) != Some("lexer") || id == FileId::default() => {
                builder.name = name.as_str().to_owned()
            }
            Some(_) => {}
            None => {
                let note = Diagnostic::note("there is no `grammar` header").at(Span::new(id, 0..0));
                builder.report(note.help("ANTLR itself needs one, such as `grammar Name;`"));
            }
        }
        let names =
            || children(file, Rule::rule).filter_map(|rule| children(&rule, Rule::name).next());
        let has_lexer = || names().any(|name| name.as_str().starts_with(char::is_uppercase));
        match (kind(file), vocabulary(file, id)) {
            (Some("lexer"), _) => Wants::Parser,
            (_, Some((name, span))) if !has_lexer() => Wants::Lexer(name, span),
            _ => Wants::Nothing,
        }
    }
}
