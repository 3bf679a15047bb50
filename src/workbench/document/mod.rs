//! What is open: the grammar's files, the workbook and the expression. Nothing here touches the
//! disk; that is for the `store`.

mod declarations;
mod history;
mod lists;
mod naming;
mod settings;
mod unsaved;

use std::path::Path;

use declarations::Declarations;
use history::Recalled;
use lists::ListHistory;
use naming::Origin;
use settings::SettingStep;
pub use settings::{Direction, Setting};

use super::editor::{Cursor, EditKind, Editor};
use super::results::Compiled;
use super::worker::GrammarInput;
use crate::files::{self, Folder, Home, Project, Stored};
use crate::notation::highlight::Highlighter;
use crate::notation::{Notation, Options};
use crate::source::SourceFile;
use crate::workbook::{Expression, Test, Workbook};

/// The last part of a path.
pub fn file_name(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
}

/// A file of the grammar.
pub struct Buffer {
    /// What diagnostics call it.
    pub name: String,
    pub editor: Editor,
    /// `None` if it is built in, or inside the workbook.
    pub stored: Option<Stored>,
    /// The text that counts as unchanged.
    pub saved: String,
}

impl Buffer {
    pub fn new(file: &SourceFile, stored: Option<Stored>, notation: Notation) -> Self {
        // The workbook's options follow, once the grammar has been read.
        let highlighter = Highlighter {
            notation,
            file_name: file.name.clone(),
            options: Options::default(),
        };
        Self {
            name: file.name.clone(),
            editor: Editor::new(&file.text, Some(highlighter)),
            stored,
            saved: file.text.clone(),
        }
    }

    pub fn is_changed(&self) -> bool {
        self.editor.text() != self.saved
    }

    pub fn source(&self) -> SourceFile {
        SourceFile::grammar(&self.name, self.editor.text())
    }

    pub fn path(&self) -> Option<&Path> {
        Some(&self.stored.as_ref()?.path)
    }
}

pub struct Document {
    /// The main file is the first.
    pub files: Vec<Buffer>,
    /// The file that is shown.
    pub current: usize,
    /// Without its seed and the grammar's text, which are in `seed` and `files`.
    pub workbook: Workbook,
    pub saved_workbook: Workbook,
    pub home: Option<Home>,
    pub seed: u64,
    pub expression: Editor,
    /// Whether the expression is typed or recalled, and so stays when the grammar changes.
    pub is_typed: bool,
    /// Whether the user has moved the cursor in the expression, or edited it, since it appeared.
    pub is_touched: bool,
    /// Which tree of an ambiguous expression is wanted.
    pub tree_number: u64,
    /// How the next generated text goes into the expression's history of edits.
    pub next_replacement: EditKind,
    /// The file that the expression was opened from or saved to.
    pub text_file: Option<Stored>,
    /// Earlier expressions, the oldest first.
    pub history: Vec<Expression>,
    recalled: Option<Recalled>,
    declarations: Declarations,
    pub kept_history: ListHistory<Expression>,
    pub test_history: ListHistory<Test>,
    origin: Option<Origin>,
    /// The settings in the editors' histories, by their numbers. A void one is `None`.
    settings: Vec<Option<SettingStep>>,
    /// Goes up when a file that the grammar lacks may have appeared.
    pub disk_epoch: u64,
}

impl Document {
    pub fn new(project: Project) -> Self {
        let mut workbook = project.workbook;
        let options = workbook.options();
        let buffer = |source: SourceFile, stored| {
            let notation = options.notation_of(&source);
            Buffer::new(&source, stored, notation)
        };
        let own = project
            .file
            .map(|stored| buffer(stored.source(), Some(stored)));
        let inline = workbook
            .inline_files()
            .into_iter()
            .map(|source| buffer(source, None));
        let files: Vec<Buffer> = own.into_iter().chain(inline).collect();
        // A new seed alone is not worth a question, so it is kept out of what is compared.
        let seed = workbook.seed().unwrap_or_else(files::random_seed);
        workbook.set_seed(None);
        workbook.grammar.source = None;
        workbook.grammar.files.clear();
        let typed = workbook.typed.as_deref();
        let mut expression = Editor::new(typed.unwrap_or_default(), None);
        expression.select(Cursor::at(expression.text().len()));
        expression.reveal(0);
        Self {
            is_typed: typed.is_some(),
            declarations: Declarations::new(&workbook.typed_given, &workbook),
            origin: files.first().and_then(Origin::of),
            settings: Vec::new(),
            files,
            current: 0,
            saved_workbook: workbook.clone(),
            workbook,
            home: project.home,
            seed,
            expression,
            is_touched: false,
            tree_number: 0,
            next_replacement: EditKind::Automatic,
            text_file: None,
            history: Vec::new(),
            recalled: None,
            kept_history: ListHistory::default(),
            test_history: ListHistory::default(),
            disk_epoch: 0,
        }
    }

    /// The file of the grammar that is shown.
    pub fn shown(&self) -> &Buffer {
        &self.files[self.current]
    }

    /// The editor of that file.
    pub fn grammar(&mut self) -> &mut Editor {
        &mut self.files[self.current].editor
    }

    /// Whether typing replaces the expression: it is a generated text, just as it appeared.
    pub fn is_replaced_by_typing(&self) -> bool {
        let is_generated = !self.is_typed || self.recalled().is_some();
        let end = Cursor::at(self.expression.text().len());
        is_generated && !self.is_touched && self.expression.cursors() == [end]
    }

    pub fn file_named(&self, name: &str) -> Option<usize> {
        self.files.iter().position(|file| file.name == name)
    }

    pub fn home_path(&self) -> Option<&Path> {
        Some(&self.home.as_ref()?.stored().path)
    }

    /// The file that was opened, if it was one.
    pub fn opened(&self) -> Option<&Path> {
        self.home_path().or(self.files[0].path())
    }

    /// Each file on disk that something here was read from or written to.
    pub fn stored(&self) -> impl Iterator<Item = &Stored> {
        let grammar = self.files.iter().filter_map(|file| file.stored.as_ref());
        grammar
            .chain(self.home.iter().map(Home::stored))
            .chain(&self.text_file)
    }

    pub fn grammar_input(&self) -> GrammarInput {
        GrammarInput {
            folder: self.folder(),
            options: self.workbook.options(),
            start: self.workbook.grammar.start.clone(),
            disk_epoch: self.disk_epoch,
        }
    }

    /// Where the grammar's other files are looked for.
    pub fn folder(&self) -> Folder {
        let main = self.files[0].path().or(self.home_path());
        Folder {
            path: main.and_then(Path::parent).map(Path::to_owned),
            held: self.files.iter().map(Buffer::source).collect(),
        }
    }

    /// Drops some files. If the one that is shown is among them, the first takes its place.
    pub fn retain_files(&mut self, is_kept: impl FnMut(&Buffer) -> bool) {
        let shown = self.shown().name.clone();
        self.files.retain(is_kept);
        self.current = self.file_named(&shown).unwrap_or(0);
    }

    /// Gives a buffer to each file that the grammar has come to need, and drops those that it no
    /// longer does, unless that would lose something.
    pub fn adopt_files(&mut self, compiled: &Compiled) {
        let reading = &compiled.reading;
        let sources = reading.sources.files();
        if reading.grammar.is_some() {
            self.retain_files(|file| {
                let is_needed = sources.iter().any(|source| source.name == file.name);
                is_needed || file.stored.is_none() || file.is_changed()
            });
        }
        for source in sources {
            if self.file_named(&source.name).is_none() {
                let path = Path::new(&source.name);
                let stored = compiled.found.iter().find(|stored| stored.path == path);
                let source = stored.map_or_else(|| source.clone(), Stored::source);
                self.files
                    .push(Buffer::new(&source, stored.cloned(), reading.notation));
            }
        }
        for file in &mut self.files {
            file.editor.set_highlighter(Highlighter {
                notation: reading.notation,
                file_name: file.name.clone(),
                options: self.workbook.options(),
            });
        }
    }
}
