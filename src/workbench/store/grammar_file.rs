//! Saving a file of the grammar. A main file that moves takes its lexer and imports along, as a
//! grammar looks for those beside itself.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::target::{Objection, PathRequest, Target, conclude, write_text};
use super::workbook_file::{WorkbookFile, as_seen_from, names_workbook};
use crate::files::{self, Stored};
use crate::notation::{Notation, Options};
use crate::source::{Budget, Diagnostic, SourceFile};
use crate::workbench::document::{Buffer, Document, file_name};
use crate::workbench::model::{Model, Then};

/// The file of the grammar that is shown.
pub struct GrammarFile;

impl Target for GrammarFile {
    fn request(&self, model: &Model) -> PathRequest {
        let title = "Save the grammar as";
        let note = "A name that ends in .toml saves a workbook, with the constraints and tests.";
        let shown = model.document.shown();
        let name = &shown.name;
        if Path::new(name).extension().is_some() && !shown.is_untitled() {
            return PathRequest {
                title,
                suggestion: name.clone(),
                note,
            };
        }
        let compiled = model.results.compiled.as_ref();
        let extension = compiled.map_or("g4", |compiled| compiled.reading.notation.extension());
        let path = Path::new(&model.document.files[0].name).with_extension(extension);
        PathRequest {
            title,
            suggestion: path.display().to_string(),
            note,
        }
    }

    fn redirect(&self, path: &Path) -> Option<(Arc<dyn Target>, PathBuf)> {
        if !names_workbook(path) {
            return None;
        }
        Some((Arc::new(WorkbookFile), path.to_owned()))
    }

    /// A grammar that works may be read in another notation under its new name.
    fn objection(&self, model: &Model, path: &Path) -> Objection {
        let grammar = model.document.grammar_input();
        let renamed = SourceFile::grammar(file_name(path), model.document.shown().editor.text());
        Box::new(move || {
            let own = Notation::of(&grammar.compile(&Budget::default()).recognizer?.grammar);
            let by_name_alone = Options {
                notation: None,
                ..grammar.options
            };
            let other = by_name_alone.notation_of(&renamed);
            (other != own).then(|| {
                format!(
                    "Under this name, your {own} grammar would be read as {other}. \
                     `gramlab convert` changes a notation."
                )
            })
        })
    }

    fn write(&self, model: &mut Model, path: PathBuf, then: Then) {
        write_buffer(model, model.document.current, path, then);
    }
}

/// Writes the grammar's file with this number to `path`, and does `then` if that succeeds.
pub fn write_buffer(model: &mut Model, at: usize, path: PathBuf, then: Then) {
    let document = &model.document;
    let is_main_moving = at == 0 && document.files[0].path() != Some(&path);
    let mut plan = Plan {
        path: path.clone(),
        file: BufferText::of(&document.files[at]),
        companions: Vec::new(),
        workbook_path: None,
    };
    if is_main_moving {
        plan.companions = document.files[1..].iter().map(BufferText::of).collect();
        plan.workbook_path = document.home_path().map(Path::to_owned);
    }
    let write = move || {
        let mut changes = Changes::default();
        let outcome = plan.carry_out(&mut changes);
        (changes, outcome)
    };
    model.on_disk(write, move |model, (changes, outcome)| {
        changes.apply(&mut model.document);
        conclude(model, &path, outcome, then);
    });
}

/// What the thread for files needs of a buffer.
struct BufferText {
    name: String,
    text: String,
    stored: Option<Stored>,
}

impl BufferText {
    fn of(buffer: &Buffer) -> Self {
        Self {
            name: buffer.name.clone(),
            text: buffer.editor.text().to_owned(),
            stored: buffer.stored.clone(),
        }
    }

    fn write(self, path: &Path, changes: &mut Changes) -> Result<(), Diagnostic> {
        let stored = write_text(self.stored.as_ref(), path, self.text)?;
        changes.written.push((self.name, stored));
        Ok(())
    }
}

struct Plan {
    path: PathBuf,
    file: BufferText,
    /// The files that go along with it.
    companions: Vec<BufferText>,
    /// A workbook that has to name it anew.
    workbook_path: Option<PathBuf>,
}

impl Plan {
    /// A companion that is in the new folder already is used as it is.
    fn carry_out(self, changes: &mut Changes) -> Result<(), Diagnostic> {
        self.file.write(&self.path, changes)?;
        changes.path_in_workbook = self.workbook_path.map(|own| as_seen_from(&own, &self.path));
        for companion in self.companions.into_iter().rev() {
            let Some(stored) = &companion.stored else {
                continue;
            };
            let beside = self.path.with_file_name(file_name(&stored.path));
            if !beside.exists() {
                companion.write(&beside, changes)?;
            } else if !files::is_same(&beside, &stored.path) {
                changes.superseded.push(companion.name);
            }
        }
        Ok(())
    }
}

/// What a plan has done, also if it has failed halfway.
#[derive(Default)]
struct Changes {
    /// The name that each buffer had, and its file now.
    written: Vec<(String, Stored)>,
    /// The buffers for which another file is now found.
    superseded: Vec<String>,
    path_in_workbook: Option<String>,
}

impl Changes {
    fn apply(self, document: &mut Document) {
        document.retain_files(|file| file.is_changed() || !self.superseded.contains(&file.name));
        for (name, stored) in self.written {
            if let Some(at) = document.file_named(&name) {
                let file = &mut document.files[at];
                file.name = stored.source().name;
                file.saved.clone_from(&stored.text);
                file.stored = Some(stored);
            }
        }
        if self.path_in_workbook.is_some() {
            document.workbook.grammar.path = self.path_in_workbook;
        }
    }
}
