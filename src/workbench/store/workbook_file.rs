//! Saving the workbook, as a TOML file or inside an exported parser.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::grammar_file::write_buffer;
use super::target::{PathRequest, Target, conclude, write_text};
use super::watching::check;
use crate::files::{self, Home, Stored};
use crate::operations::pin_defaults;
use crate::source::{Budget, Diagnostic, SourceFile};
use crate::workbench::action::Action;
use crate::workbench::document::{Buffer, Document};
use crate::workbench::model::{Model, Then};
use crate::workbench::worker::GrammarInput;
use crate::workbook::{Workbook, rust_module, updated_module};

pub struct WorkbookFile;

impl Target for WorkbookFile {
    fn request(&self, model: &Model) -> PathRequest {
        let document = &model.document;
        let beside_grammar = Path::new(&document.files[0].name).with_extension("toml");
        PathRequest {
            title: "Save the workbook as",
            suggestion: document
                .home_path()
                .unwrap_or(&beside_grammar)
                .display()
                .to_string(),
            note: match document.files[0].stored {
                Some(_) => {
                    "It keeps the constraints, expressions and tests. The grammar \
                    stays in its own file, which the workbook names: share both."
                }
                None => "It keeps the grammar, constraints, expressions and tests.",
            },
        }
    }

    fn redirect(&self, path: &Path) -> Option<(Arc<dyn Target>, PathBuf)> {
        if names_workbook(path) {
            return None;
        }
        Some((Arc::new(Self), path.with_added_extension("toml")))
    }

    fn write(&self, model: &mut Model, path: PathBuf, then: Then) {
        let write = Then::new(|model| write_workbook(model, path, then));
        // The workbook names the grammar's file, so one that has only been begun is written first.
        let main = model.document.files[0].stored.as_ref();
        match main.filter(|stored| stored.text.is_empty()) {
            Some(begun) => {
                let path = begun.path.clone();
                check(
                    model,
                    Then::new(|model| write_buffer(model, 0, path, write)),
                );
            }
            None => write.run(model),
        }
    }
}

fn write_workbook(model: &mut Model, path: PathBuf, then: Then) {
    let contents = Contents::of(&model.document);
    let destination = path.clone();
    let takes_text = model.document.has_text_for_workbook();
    let then = Then::new(move |model| {
        if takes_text {
            let keep = model.hint(Action::Keep);
            model.say_also(&format!(
                "It will open with your typed text. {keep} would keep that in Samples, for a sheet."
            ));
        }
        then.run(model);
    });
    model.on_disk(
        move || contents.write(&destination),
        move |model, outcome| {
            let outcome = outcome.map(|written| written.mark_as_saved(&mut model.document));
            conclude(model, &path, outcome, then);
        },
    );
}

pub fn names_workbook(path: &Path) -> bool {
    has_extension(path, "toml") || has_extension(path, "rs")
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// What the thread for files needs of a document to write its workbook.
struct Contents {
    /// As the document holds it.
    plain: Workbook,
    /// With the seed and all of the grammar.
    whole: Workbook,
    inline_files: Vec<SourceFile>,
    /// The grammar's own file, if it has one.
    main_path: Option<PathBuf>,
    home: Option<Home>,
    grammar: GrammarInput,
}

struct Written {
    file: Stored,
    workbook: Workbook,
    inline_files: Vec<SourceFile>,
}

impl Contents {
    fn of(document: &Document) -> Self {
        let mut plain = document.workbook.clone();
        plain.typed = document.typed_to_save();
        plain.typed_given = document.typed_given_to_save();
        let mut whole = document.whole_workbook();
        whole.typed.clone_from(&plain.typed);
        whole.typed_given.clone_from(&plain.typed_given);
        Self {
            plain,
            whole,
            inline_files: document.inline_files().map(Buffer::source).collect(),
            main_path: document.files[0].path().map(Path::to_owned),
            home: document.home.clone(),
            grammar: document.grammar_input(),
        }
    }

    fn write(mut self, path: &Path) -> Result<Written, Diagnostic> {
        let is_module = has_extension(path, "rs");
        let workbook = if is_module {
            pinned(self.whole.clone(), &self.grammar)
        } else {
            self.for_toml(path)
        };
        let home = self.home.as_ref();
        let earlier = home.and_then(Home::toml);
        let text = match home {
            Some(Home::Module(module)) if is_module => updated_module(&module.text, &workbook)?,
            _ if is_module => rust_module(&workbook, earlier)?,
            _ => workbook.to_toml(earlier)?,
        };
        let file = write_text(home.map(Home::stored), path, text)?;
        self.plain.grammar.path = workbook.grammar.path;
        Ok(Written {
            file,
            workbook: self.plain,
            inline_files: self.inline_files,
        })
    }

    /// The workbook as it goes into a TOML file at `path`: it names a grammar that has a file.
    fn for_toml(&self, path: &Path) -> Workbook {
        let mut workbook = self.whole.clone();
        let is_home = self
            .home
            .as_ref()
            .is_some_and(|home| home.stored().path == path);
        if let Some(main) = &self.main_path {
            let as_written = self.plain.grammar.path.clone().filter(|_| is_home);
            let inline = self.inline_files.iter().cloned();
            workbook.embed(&[]);
            workbook.grammar.path = Some(as_written.unwrap_or_else(|| as_seen_from(path, main)));
            workbook.grammar.files = inline.map(|file| (file.name, file.text)).collect();
        } else if is_home {
            workbook.embed(&self.inline_files);
        }
        workbook
    }
}

impl Written {
    fn mark_as_saved(self, document: &mut Document) {
        document.home = Home::of(self.file).ok();
        document
            .workbook
            .grammar
            .path
            .clone_from(&self.workbook.grammar.path);
        document.workbook.typed.clone_from(&self.workbook.typed);
        document.workbook.typed_given = self.workbook.typed_given.clone();
        document.saved_workbook = self.workbook;
        for source in self.inline_files {
            if let Some(at) = document.file_named(&source.name) {
                document.files[at].saved = source.text;
            }
        }
    }
}

/// The workbook with nothing left to a default that a later version could choose differently.
/// The grammar is compiled anew, as the worker's may be an earlier one.
pub fn pinned(mut workbook: Workbook, grammar: &GrammarInput) -> Workbook {
    if let Some(recognizer) = grammar.compile(&Budget::default()).recognizer {
        pin_defaults(&mut workbook, &recognizer);
    }
    workbook
}

/// How the workbook at `workbook` names `file`: with forward slashes, to work on any system.
pub fn as_seen_from(workbook: &Path, file: &Path) -> String {
    let file = files::resolved(file);
    let mut folder = files::resolved(workbook);
    folder.pop();
    let pairs = file.components().zip(folder.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| "..".into());
    let down = file
        .components()
        .skip(shared)
        .map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}
