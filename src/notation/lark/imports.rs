//! Reads a file's statements into [`Definitions`], with the files that it imports.
//!
//! `%import .json.value` takes the rule `value` from `json.lark`, and all that it uses. As in Lark,
//! those others get the file's name before theirs, so `pair` is `json__pair`. An imported file's
//! `%ignore` does not count.

use rustc_hash::FxHashMap;

use super::definitions::{Definitions, EntryId, NameTable, Origin, plain};
use super::library::{self, LibraryTerminal};
use super::parser;
use super::syntax::{Choice, Definition, Form, Import, Item, Name, Statement, is_terminal};
use crate::notation::{Builder, Resolver};
use crate::source::words::likely;
use crate::source::{Diagnostic, DiagnosticKind, FileId, Fix, Limit, Span};

/// All that the opened file has.
pub struct Gathered {
    pub definitions: Definitions,
    pub scope: NameTable,
    pub ignored: Vec<EntryId>,
}

/// How the names of an imported file become those of the file that imports it.
struct Renaming {
    prefix: String,
    /// The names that are asked for, and what each is to be called.
    asked: FxHashMap<String, Name>,
}

struct Importer<'a> {
    builder: &'a mut Builder,
    resolver: &'a dyn Resolver,
    definitions: Definitions,
    /// One for each import that is under way, the innermost last.
    renamings: Vec<Renaming>,
    /// The paths of the files of those imports.
    open_paths: Vec<String>,
    ignored: Vec<(Choice, Span)>,
    /// A file counts each time that it is imported, as it is then read again.
    files_read: usize,
    bytes_read: usize,
}

pub fn gather(builder: &mut Builder, resolver: &dyn Resolver) -> Result<Gathered, Diagnostic> {
    let mut importer = Importer {
        builder,
        resolver,
        definitions: Definitions::default(),
        renamings: Vec::new(),
        open_paths: Vec::new(),
        ignored: Vec::new(),
        files_read: 0,
        bytes_read: 0,
    };
    let scope = importer.read_file(FileId::default())?;
    let mut definitions = importer.definitions;
    let mut ignored = Vec::new();
    for (number, (body, span)) in importer.ignored.into_iter().enumerate() {
        ignored.push(ignored_terminal(
            &mut definitions,
            &scope,
            body,
            number,
            span,
        ));
    }
    Ok(Gathered {
        definitions,
        scope,
        ignored,
    })
}

/// The terminal that an `%ignore` names, or else a new one, with the name that Lark gives it.
fn ignored_terminal(
    definitions: &mut Definitions,
    scope: &NameTable,
    body: Choice,
    number: usize,
    span: Span,
) -> EntryId {
    if let Some(Form::Name(name)) = body.sole_item().map(|item| &item.form)
        && let Some(id) = scope.get(name).filter(|_| is_terminal(name))
    {
        return *id;
    }
    let name = Name {
        text: format!("__IGNORE_{number}"),
        span: body.span,
    };
    let definition = Definition {
        span,
        ..plain(name, body)
    };
    let id = definitions.add(definition, Origin::Opened);
    definitions.complete(scope, id);
    id
}

impl Renaming {
    fn apply(&self, name: &str) -> String {
        match (self.asked.get(name), name.strip_prefix('_')) {
            (Some(alias), _) => alias.text.clone(),
            (None, Some(bare)) => format!("_{}__{bare}", self.prefix),
            (None, None) => format!("{}__{name}", self.prefix),
        }
    }
}

impl Importer<'_> {
    /// What a name of the present file is called in the opened one.
    fn renamed(&self, name: &str) -> String {
        let outwards = self.renamings.iter().rev();
        outwards.fold(name.to_owned(), |name, renaming| renaming.apply(&name))
    }

    fn read_file(&mut self, file: FileId) -> Result<NameTable, Diagnostic> {
        let statements = parser::parse(self.builder.sources.text(file), file)?;
        let is_opened = self.renamings.is_empty();
        let mut scope = NameTable::default();
        for import in joined_imports(&statements) {
            self.import(&import, &mut scope)?;
        }
        let mut changed = Vec::new();
        for statement in statements {
            if is_opened {
                self.builder.add_statement(span_of(&statement));
            }
            match statement {
                Statement::Define(manner, mut definition) => {
                    self.rename(&mut definition)?;
                    let origin = if is_opened {
                        Origin::Opened
                    } else {
                        Origin::Imported
                    };
                    let id = self
                        .definitions
                        .define(&mut scope, manner, definition, origin);
                    changed.extend(id);
                }
                Statement::Declare(names, _) => {
                    for mut name in names {
                        name.text = self.renamed(&name.text);
                        self.definitions.declare(&mut scope, name);
                    }
                }
                Statement::Ignore(body, span) if is_opened => self.ignored.push((body, span)),
                Statement::Ignore(..) | Statement::Import(_) => {}
            }
        }
        changed.sort_unstable();
        changed.dedup();
        for id in changed {
            self.definitions.complete(&scope, id);
        }
        Ok(scope)
    }

    /// What the names grow by counts as text that is read.
    fn rename(&mut self, definition: &mut Definition) -> Result<(), Diagnostic> {
        let mut bytes = self.bytes_read;
        let mut rename = |name: &mut String| {
            if Limit::GrammarBytes.check(bytes).is_ok() {
                let renamed = self.renamed(name);
                bytes += renamed.len().saturating_sub(name.len());
                *name = renamed;
            }
        };
        rename(&mut definition.name.text);
        for parameter in &mut definition.parameters {
            rename(&mut parameter.text);
        }
        definition.body.names(&mut rename);
        self.bytes_read = bytes;
        let size = Limit::GrammarBytes.check(bytes);
        size.map_err(|stop| Diagnostic::from(stop).at(definition.name.span))
    }

    fn import(&mut self, import: &Import, scope: &mut NameTable) -> Result<(), Diagnostic> {
        let steps: Vec<&str> = import.path.iter().map(|step| step.text.as_str()).collect();
        let path = self.path_of(&steps, import.is_relative);
        let file = match library::file(&steps.join(".")) {
            Some(terminals) if !import.is_relative || self.resolver.file(&path).is_err() => {
                self.import_from_library(import, terminals, scope);
                return Ok(());
            }
            _ => self.load(&path, import.span)?,
        };
        let asked = import.names.iter();
        self.renamings.push(Renaming {
            prefix: steps.join("__"),
            asked: asked
                .map(|(name, alias)| (name.text.clone(), alias.clone()))
                .collect(),
        });
        self.open_paths.push(path.clone());
        let offered = self.read_file(file)?;
        self.open_paths.pop();
        self.renamings.pop();

        let mut wanted = Vec::new();
        for (name, alias) in &import.names {
            match offered.get(&self.renamed(&alias.text)) {
                Some(id) => wanted.push(*id),
                None => self.definitions.diagnostics.push(lacking(&path, name)),
            }
        }
        for id in self.with_all_used(wanted, offered) {
            self.definitions.bind(scope, id, import.span);
        }
        Ok(())
    }

    /// The path of an imported file, from the folder of the opened one.
    fn path_of(&self, steps: &[&str], is_relative: bool) -> String {
        let importing = self.open_paths.last().filter(|_| is_relative);
        match importing.and_then(|path| path.rsplit_once('/')) {
            Some((folder, _)) => format!("{folder}/{}.lark", steps.join("/")),
            None => format!("{}.lark", steps.join("/")),
        }
    }

    fn load(&mut self, path: &str, place: Span) -> Result<FileId, Diagnostic> {
        if self.open_paths.iter().any(|open| open == path) {
            return Err(Diagnostic::error(format!("`{path}` imports itself")).at(place));
        }
        let file = self.resolver.file(path).map_err(|reason| {
            let error = Diagnostic::error(format!("cannot read the imported grammar `{path}`"));
            error.at(place).help(reason)
        })?;
        self.files_read += 1;
        self.bytes_read += file.text.len();
        let past_limit = |stop| Diagnostic::from(stop).at(place);
        Limit::GrammarFiles
            .check(self.files_read)
            .map_err(past_limit)?;
        Limit::GrammarBytes
            .check(self.bytes_read)
            .map_err(past_limit)?;
        let sources = &mut self.builder.sources;
        let known = sources.files().iter().position(|own| own.name == file.name);
        Ok(known.map_or_else(|| sources.add(file), FileId::at))
    }

    /// `wanted`, and all of `offered` that the rules among them lead to.
    fn with_all_used(&mut self, mut wanted: Vec<EntryId>, mut offered: NameTable) -> Vec<EntryId> {
        let mut kept = Vec::new();
        while let Some(id) = wanted.pop() {
            let definition = &mut self.definitions.entries[id].definition;
            let was_offered = offered.remove(&definition.name.text).is_some();
            if !was_offered {
                continue;
            }
            kept.push(id);
            if !is_terminal(&definition.name.text) {
                definition
                    .body
                    .names(&mut |name| wanted.extend(offered.get(name)));
            }
        }
        kept.sort_unstable();
        kept
    }

    fn import_from_library(
        &mut self,
        import: &Import,
        terminals: &'static [LibraryTerminal],
        scope: &mut NameTable,
    ) {
        for (name, alias) in &import.names {
            let Some(terminal) = terminals.iter().find(|own| own.name == name.text) else {
                let mut error = lacking(&import.path[0].text, name);
                let other = likely(&name.text, terminals.iter().map(|own| own.name));
                if let Some(other) = other {
                    let fix = Fix::rename(vec![name.span], &name.text, other);
                    error = error.help(format!("did you mean `{other}`?")).fix(fix);
                }
                self.definitions.diagnostics.push(error);
                continue;
            };
            let span = alias.span;
            let item = |regex| Item {
                form: Form::Library(regex),
                span,
            };
            let body = Choice::of(terminal.alternatives.iter().map(item).collect(), span);
            let text = self.renamed(&alias.text);
            let origin = if terminal.is_part && import.names.len() > 1 {
                Origin::LibraryPart
            } else {
                Origin::Imported
            };
            let id = self
                .definitions
                .add(plain(Name { text, span }, body), origin);
            self.definitions.bind(scope, id, span);
        }
    }
}

fn lacking(file: &str, name: &Name) -> Diagnostic {
    let error = Diagnostic::error(format!("`{file}` has no `{}`", name.text));
    error.of_kind(DiagnosticKind::Undefined).at(name.span)
}

fn span_of(statement: &Statement) -> Span {
    match statement {
        Statement::Define(_, definition) => definition.span,
        Statement::Import(import) => import.span,
        Statement::Ignore(_, span) | Statement::Declare(_, span) => *span,
    }
}

/// One import for each file. Of two that take the same name, Lark keeps the later.
fn joined_imports(statements: &[Statement]) -> Vec<Import> {
    let mut joined: Vec<Import> = Vec::new();
    let mut of_path = FxHashMap::default();
    let mut of_name = FxHashMap::default();
    for statement in statements {
        let Statement::Import(import) = statement else {
            continue;
        };
        let path: Vec<&String> = import.path.iter().map(|step| &step.text).collect();
        let file = *of_path.entry(path).or_insert(joined.len());
        if file == joined.len() {
            joined.push(Import {
                path: import.path.clone(),
                names: Vec::new(),
                ..*import
            });
        }
        let names = &mut joined[file].names;
        for pair in &import.names {
            let at = *of_name.entry((file, &pair.0.text)).or_insert(names.len());
            match names.get_mut(at) {
                Some(earlier) => *earlier = pair.clone(),
                None => names.push(pair.clone()),
            }
        }
    }
    joined
}
