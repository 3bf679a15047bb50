//! Finds and reads all the files of a grammar.
//!
//! A grammar may be split into a parser and a lexer, and the user may open either. Each half may
//! import other grammars, which may import more. The first rule of a name that is read wins, so a
//! file is read before those that it imports.

use rustc_hash::FxHashSet;

use super::header::{self, GrammarName};
use super::options::case_of;
use super::parser::{Pair, Rule, is_token_name, parse};
use super::reader::AntlrReader;
use crate::grammar::Case;
use crate::notation::syntax::{child, children};
use crate::notation::{Builder, Resolver, stem};
use crate::source::{Diagnostic, FileId, Limit, SourceFile, Span};

pub fn read(builder: &mut Builder, resolver: &dyn Resolver) -> Result<(), Diagnostic> {
    let opened_name = builder.name.clone();
    let mut loader = FileLoader {
        reader: AntlrReader::new(builder),
        resolver,
        seen: FxHashSet::from_iter([opened_name.clone()]),
    };
    let other_half = match loader.read_with_imports(FileId::default())? {
        Some(OtherHalf::Parser) => loader.load_parser_of(&opened_name),
        Some(OtherHalf::Lexer(lexer)) => loader.load(&lexer, "the lexer")?,
        None => None,
    };
    if let Some(id) = other_half {
        loader.read_with_imports(id)?;
    }
    loader.reader.finish();
    Ok(())
}

/// What one half of a split grammar lacks.
enum OtherHalf {
    /// A lexer does not name its parser, which has to be looked for.
    Parser,
    Lexer(GrammarName),
}

impl OtherHalf {
    fn of(file: &Pair<'_>, id: FileId) -> Option<Self> {
        if header::is_lexer_grammar(file) {
            return Some(Self::Parser);
        }
        let lexer = header::token_vocabulary(file, id)?;
        let mut heads = children(file, Rule::rule).filter_map(|rule| child(&rule, Rule::name));
        let has_own_lexer = heads.any(|head| is_token_name(head.as_str()));
        (!has_own_lexer).then_some(Self::Lexer(lexer))
    }
}

struct FileLoader<'a> {
    reader: AntlrReader<'a>,
    resolver: &'a dyn Resolver,
    /// The names of the grammars that are loaded.
    seen: FxHashSet<String>,
}

impl FileLoader<'_> {
    /// Reads a file and then all that it imports. Its options hold for them all.
    fn read_with_imports(&mut self, root: FileId) -> Result<Option<OtherHalf>, Diagnostic> {
        let text = self.text(root);
        let file = parse(&text, root)?;
        let case = case_of(&file, Case::Sensitive);
        self.read_header(&file, root);
        self.reader.note_parameters(&file);
        let imported = self.load_imports(&file, root)?;
        self.reader.read_file(&file, root, case);
        for id in imported {
            let text = self.text(id);
            self.reader.read_file(&parse(&text, id)?, id, case);
        }
        Ok(OtherHalf::of(&file, root))
    }

    /// A split grammar goes by the name of its parser.
    fn read_header(&mut self, file: &Pair<'_>, id: FileId) {
        let builder = &mut *self.reader.builder;
        let Some(name) = header::name(file) else {
            let note = Diagnostic::note("there is no `grammar` header")
                .at(Span::new(id, 0..0))
                .help("ANTLR itself needs one, such as `grammar Name;`");
            builder.report(note);
            return;
        };
        if id == FileId::default() || !header::is_lexer_grammar(file) {
            builder.name = name.to_owned();
        }
    }

    /// Loads all that `file` imports, depth first. Any file may pass arguments to a rule of any
    /// other, so the reader learns of all parameters here, before it reads a rule.
    fn load_imports(&mut self, file: &Pair<'_>, id: FileId) -> Result<Vec<FileId>, Diagnostic> {
        let mut loaded = Vec::new();
        let mut stack = header::imports(file, id);
        stack.reverse();
        while let Some(import) = stack.pop() {
            let Some(id) = self.load(&import, "the imported grammar")? else {
                continue;
            };
            let text = self.text(id);
            let file = parse(&text, id)?;
            self.reader.note_parameters(&file);
            stack.extend(header::imports(&file, id).into_iter().rev());
            loaded.push(id);
        }
        Ok(loaded)
    }

    /// Adds a grammar to the sources. `role` is what an error calls it. Gives `None` if it was
    /// loaded before, which ends a cycle of imports.
    fn load(&mut self, grammar: &GrammarName, role: &str) -> Result<Option<FileId>, Diagnostic> {
        let GrammarName { name, span } = grammar;
        let is_new = self.seen.insert(name.clone());
        if !is_new {
            return Ok(None);
        }
        let past_limit = |stop| Diagnostic::from(stop).at(*span);
        Limit::GrammarFiles
            .check(self.seen.len())
            .map_err(past_limit)?;
        let file = self.resolver.grammar(name).map_err(|reason| {
            let error = Diagnostic::error(format!("cannot read {role} `{name}`"));
            error.at(*span).help(reason)
        })?;
        let sources = &mut self.reader.builder.sources;
        let bytes_so_far: usize = sources.files().iter().map(|file| file.text.len()).sum();
        Limit::GrammarBytes
            .check(bytes_so_far + file.text.len())
            .map_err(past_limit)?;
        Ok(Some(sources.add(file)))
    }

    fn load_parser_of(&mut self, lexer: &str) -> Option<FileId> {
        let parser = find_parser_of(lexer, self.resolver)?;
        self.seen.insert(stem(&parser.name).to_owned());
        Some(self.reader.builder.sources.add(parser))
    }

    /// A copy, as the sources may grow while a file is read.
    fn text(&self, id: FileId) -> String {
        self.reader.builder.sources.text(id).to_owned()
    }
}

/// The parser grammar that takes its tokens from `lexer`. One that is named like it comes first.
fn find_parser_of(lexer: &str, resolver: &dyn Resolver) -> Option<SourceFile> {
    let usual_name = lexer.replace("Lexer", "Parser").replace("lexer", "parser");
    let mut names = resolver.neighbours();
    names.retain(|name| name != lexer);
    names.sort_by_key(|name| *name != usual_name);
    names
        .iter()
        .filter_map(|name| resolver.grammar(name).ok())
        .find(|file| is_parser_of(file, lexer, &usual_name))
}

fn is_parser_of(file: &SourceFile, lexer: &str, usual_name: &str) -> bool {
    // This look at the text spares most neighbours from being parsed.
    if !file.text.contains("tokenVocab") || !file.text.contains(lexer) {
        return false;
    }
    let Ok(parsed) = parse(&file.text, FileId::default()) else {
        // A broken file of the usual name is taken, so that the user sees its error.
        return stem(&file.name) == usual_name;
    };
    let vocabulary = header::token_vocabulary(&parsed, FileId::default());
    !header::is_lexer_grammar(&parsed) && vocabulary.is_some_and(|own| own.name == lexer)
}
