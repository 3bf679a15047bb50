//! What is open: the grammar's files, the workbook and the expression.

use super::recalling::Recalled;
use crate::files::{self, Folder, Home, Project, Stored};
use crate::source::SourceFile;
use crate::workbench::editor::Editor;
use crate::workbench::worker::GrammarInput;
use crate::workbook::{Expression, Workbook};

/// A file of the grammar.
pub struct Buffer {
    /// What diagnostics call it.
    pub name: String,
    pub editor: Editor,
    /// `None` if it is built in, or inside the workbook.
    pub(super) stored: Option<Stored>,
    pub(super) saved: String,
}

impl Buffer {
    pub(super) fn new(
        file: &SourceFile,
        stored: Option<Stored>,
        notation: crate::notation::Notation,
    ) -> Self {
        Self {
            name: file.name.clone(),
            editor: Editor::new(&file.text, Some(notation)),
            stored,
            saved: file.text.clone(),
        }
    }

    pub fn is_changed(&self) -> bool {
        self.editor.text() != self.saved
    }

    pub(super) fn source(&self) -> SourceFile {
        SourceFile::grammar(&self.name, self.editor.text())
    }
}

/// What is open: all that can be saved.
pub struct Document {
    /// The main file is the first.
    pub files: Vec<Buffer>,
    pub current: usize,
    pub workbook: Workbook,
    pub(super) saved_workbook: Workbook,
    pub home: Option<Home>,
    pub expression: Editor,
    /// Whether the expression is typed or recalled, and so stays when the grammar changes.
    pub is_typed: bool,
    pub(super) recalled: Option<Recalled>,
    pub(super) text_file: Option<Stored>,
    pub seed: u64,
    /// Earlier expressions, the oldest first.
    pub(super) history: Vec<Expression>,
}

impl Document {
    pub(super) fn new(
        Project {
            mut workbook,
            home,
            file,
        }: Project,
    ) -> Self {
        let sources: Vec<SourceFile> = file
            .iter()
            .map(Stored::source)
            .chain(workbook.inline_files())
            .collect();
        let notation = |source: &SourceFile| {
            workbook
                .grammar
                .notation
                .unwrap_or_else(|| crate::notation::detect(source))
        };
        let files = sources
            .iter()
            .enumerate()
            .map(|(at, source)| {
                Buffer::new(source, file.clone().filter(|_| at == 0), notation(source))
            })
            .collect();
        // The buffers hold the grammar, and a new seed alone is not worth a question.
        let seed = workbook.seed().unwrap_or_else(files::random_seed);
        workbook.set_seed(None);
        (workbook.grammar.source, workbook.grammar.files) = Default::default();
        let (saved_workbook, expression) = (workbook.clone(), Editor::new("", None));
        Self {
            files,
            current: 0,
            workbook,
            saved_workbook,
            home,
            expression,
            is_typed: false,
            recalled: None,
            text_file: None,
            seed,
            history: Vec::new(),
        }
    }

    pub fn grammar(&mut self) -> &mut Editor {
        &mut self.files[self.current].editor
    }

    pub(super) fn grammar_input(&self, disk_epoch: u64) -> GrammarInput {
        GrammarInput {
            folder: self.folder(),
            options: self.workbook.options(),
            start: self.workbook.grammar.start.clone(),
            disk_epoch,
        }
    }

    pub(super) fn folder(&self) -> Folder {
        let stored = self.files[0]
            .stored
            .as_ref()
            .or(self.home.as_ref().map(Home::stored));
        Folder {
            path: stored.and_then(|stored| Some(stored.path.parent()?.to_owned())),
            held: self.files.iter().map(Buffer::source).collect(),
        }
    }
}
