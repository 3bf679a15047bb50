//! Saving, and asking before anything unsaved would be lost.

use std::path::{Path, PathBuf};

use super::{App, Buffer, Document, Pane};
use crate::files::{self, Home, Stored};
use crate::report::tree::{Form, TreeKind};
use crate::source::words::listed;
use crate::source::{Diagnostic, SavedForm, SourceFile};
use crate::workbench::popup::{Intent, Purpose, Target};
use crate::workbook::{Workbook, rust_module, updated_module};

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}

/// `path` as seen from `folder`, with forward slashes so that it works on any system.
fn relative(path: &Path, folder: &Path) -> String {
    let (path, folder) = (files::resolved(path), files::resolved(folder));
    let shared = path
        .components()
        .zip(folder.components())
        .take_while(|(a, b)| a == b)
        .count();
    let down = path
        .components()
        .skip(shared)
        .map(|part| part.as_os_str().to_string_lossy().into_owned());
    folder
        .components()
        .skip(shared)
        .map(|_| "..".to_owned())
        .chain(down)
        .collect::<Vec<_>>()
        .join("/")
}

impl Document {
    /// Without a workbook file, constraints are settings of the moment, and only what was made counts.
    pub fn has_unsaved_workbook(&self) -> bool {
        let (now, saved) = (&self.workbook, &self.saved_workbook);
        let has_changed_inline = self
            .files
            .iter()
            .any(|file| file.stored.is_none() && file.is_changed());
        match self.home {
            Some(_) => now != saved || has_changed_inline,
            None => {
                (&now.tests, &now.expressions, &now.tree)
                    != (&saved.tests, &saved.expressions, &saved.tree)
            }
        }
    }

    pub fn has_unsaved_text(&self) -> bool {
        let (text, workbook) = (self.expression.text(), &self.workbook);
        match &self.text_file {
            _ if !self.is_typed || text.trim().is_empty() => false,
            _ if self.recalled().is_some() => false,
            Some(file) if file.text == text => false,
            _ => {
                workbook.tests.iter().all(|test| test.text != text)
                    && workbook.expressions.iter().all(|kept| kept.text != text)
            }
        }
    }

    /// The names of all that has unsaved changes.
    pub(super) fn unsaved(&self) -> Vec<String> {
        let files = self
            .files
            .iter()
            .filter(|file| file.is_changed())
            .map(|file| file_name(Path::new(&file.name)));
        files
            .chain(
                self.has_unsaved_workbook()
                    .then(|| "the workbook".to_owned()),
            )
            .chain(self.has_unsaved_text().then(|| "the typed text".to_owned()))
            .collect()
    }

    /// The workbook with its seed, and with all of its grammar inside.
    pub(super) fn whole_workbook(&self) -> Workbook {
        let mut workbook = self.workbook.clone();
        workbook.embed(
            &self
                .files
                .iter()
                .map(Buffer::source)
                .collect::<Vec<SourceFile>>(),
        );
        workbook.set_seed(Some(self.seed));
        workbook
    }

    /// The workbook as it goes into a TOML file at `path`.
    fn workbook_at(&self, path: &Path) -> Workbook {
        let (mut workbook, is_home) = (
            self.whole_workbook(),
            self.home
                .as_ref()
                .is_some_and(|home| home.stored().path == path),
        );
        let own: Vec<SourceFile> = self
            .files
            .iter()
            .filter(|file| file.stored.is_none())
            .map(Buffer::source)
            .collect();
        match &self.files[0].stored {
            Some(grammar) => {
                let folder = files::resolved(path)
                    .parent()
                    .map_or_else(PathBuf::new, Path::to_owned);
                workbook.embed(&[]);
                workbook.grammar.path = self
                    .workbook
                    .grammar
                    .path
                    .clone()
                    .filter(|_| is_home)
                    .or_else(|| Some(relative(&grammar.path, &folder)));
                workbook.grammar.files =
                    own.into_iter().map(|file| (file.name, file.text)).collect();
            }
            None if is_home => workbook.embed(&own),
            None => {}
        }
        workbook
    }
}

impl App {
    /// Does `then`, but asks first if that would lose work.
    pub(super) fn guard(&mut self, then: Intent) {
        match self.document.unsaved() {
            unsaved if unsaved.is_empty() => self.fulfil(then),
            unsaved => {
                let text = format!("There are unsaved changes to {}.", listed(unsaved, "and"));
                self.question(
                    text,
                    vec![
                        ("Save", Intent::SaveThen(Box::new(then.clone()))),
                        ("Discard", then),
                        ("Cancel", Intent::Nothing),
                    ],
                );
            }
        }
    }

    /// The grammar and the workbook; and in the Expression pane, a typed text too.
    pub(super) fn save(&mut self) {
        let document = &self.document;
        let has_no_file = document.files[0].stored.is_none() && document.home.is_none();
        if self.focus == Pane::Expression && document.has_unsaved_text() {
            self.save_all(Intent::Nothing);
        } else if has_no_file && document.unsaved().is_empty() {
            self.ask(Purpose::Write(Target::Grammar, Box::new(Intent::Nothing)));
        } else if let Some(path) = document
            .home
            .as_ref()
            .filter(|_| document.unsaved().is_empty())
            .map(|home| home.stored().path.clone())
        {
            // Only the seed can have changed.
            self.save_over(Target::Workbook, path, Intent::Nothing);
        } else if self.save_next(&Intent::Run(super::Action::Save)) == Saving::Finished {
            self.notice = self.notice.take().or_else(|| {
                Some((
                    crate::workbench::theme::Role::Text,
                    "There is nothing to save.".to_owned(),
                ))
            });
        }
    }

    /// Saves all that is unsaved, asking for paths as it goes, and then does `then`.
    pub(super) fn save_all(&mut self, then: Intent) {
        if self.document.has_unsaved_text()
            && self.document.text_file.is_none()
            && self.document.home.is_some()
        {
            self.keep_expression();
        }
        let again = Intent::SaveThen(Box::new(then.clone()));
        match self.save_next(&again) {
            Saving::Finished if self.document.has_unsaved_text() => self.save_text(again),
            Saving::Finished => self.fulfil(then),
            Saving::UnderWay => {}
        }
    }

    /// Saves the grammar's files, and starts on the workbook. `again` is what goes on from there.
    fn save_next(&mut self, again: &Intent) -> Saving {
        if self
            .document
            .files
            .iter()
            .any(|file| file.stored.is_some() && file.is_changed())
            && self.check_disk()
        {
            return Saving::UnderWay;
        }
        for at in 0..self.document.files.len() {
            let file = &self.document.files[at];
            if let Some(path) = file
                .stored
                .as_ref()
                .filter(|_| file.is_changed())
                .map(|stored| stored.path.clone())
                && let Err(error) = self.write_grammar(at, &path)
            {
                self.fail_to_save(&error);
                return Saving::UnderWay;
            }
        }
        let (document, then) = (
            &self.document,
            if matches!(again, Intent::SaveThen(_)) {
                again.clone()
            } else {
                Intent::Nothing
            },
        );
        match &document.home {
            Some(home) if document.has_unsaved_workbook() => {
                self.save_over(Target::Workbook, home.stored().path.clone(), then)
            }
            None if document.has_unsaved_workbook() => {
                self.ask(Purpose::Write(Target::Workbook, Box::new(then)))
            }
            None if document.files[0].is_changed() => {
                self.ask(Purpose::Write(Target::Grammar, Box::new(then)))
            }
            _ => return Saving::Finished,
        }
        Saving::UnderWay
    }

    pub(super) fn save_text(&mut self, then: Intent) {
        match &self.document.text_file {
            Some(file) => self.save_over(Target::Text, file.path.clone(), then),
            None => self.ask(Purpose::Write(Target::Text, Box::new(then))),
        }
    }

    /// Writes over a file that is open, unless another program has changed it and the user has to decide first.
    fn save_over(&mut self, target: Target, path: PathBuf, then: Intent) {
        if !self.check_disk() {
            self.write(target, path, then);
        }
    }

    /// The title of the prompt for a path, the path to suggest, and a note.
    pub(super) fn path_prompt(&self, target: &Target) -> (String, String, &'static str) {
        let (document, main) = (&self.document, Path::new(&self.document.files[0].name));
        let beside = |extension: &str| main.with_extension(extension).display().to_string();
        let notation = self
            .results
            .compiled
            .as_ref()
            .map_or("g4", |compiled| compiled.reading.notation.extension());
        let (title, path, note) = match target {
            Target::Grammar
                if Path::new(&document.files[document.current].name)
                    .extension()
                    .is_none() =>
            {
                ("Save the grammar as", beside(notation), "")
            }
            Target::Grammar => (
                "Save the grammar as",
                document.files[document.current].name.clone(),
                "A name that ends in .toml saves a workbook, with the constraints and tests.",
            ),
            Target::Workbook => (
                "Save the workbook as",
                document.home.as_ref().map_or_else(
                    || beside("toml"),
                    |home| home.stored().path.display().to_string(),
                ),
                "It keeps the grammar, constraints, expressions and tests.",
            ),
            Target::Text => ("Save the text as", "expression.txt".to_owned(), ""),
            Target::Parser => (
                "Export a Rust parser as",
                "parser.rs".to_owned(),
                "It embeds the grammar and has the workbook's tests.",
            ),
            Target::Sheet(_) => (
                "Save the sheet as",
                "sheet.html".to_owned(),
                "The ending gives the format: .html .md .tex .xml (Moodle) .csv .json",
            ),
            Target::Tree(form) => {
                let extension = match form {
                    Form::Svg => "svg",
                    Form::Forest => "tex",
                    Form::Dot => "dot",
                    Form::Json | Form::Tutor => "json",
                    Form::Outline | Form::Lisp => "txt",
                };
                ("Export the tree as", format!("tree.{extension}"), "")
            }
        };
        (title.to_owned(), path, note)
    }

    pub(super) fn write_if_free(&mut self, target: Target, path: PathBuf, then: Intent) {
        let is_workbook = Home::of(Stored {
            path: path.clone(),
            format: SavedForm::default(),
            text: String::new(),
        })
        .is_ok();
        let (target, path) = match target {
            Target::Grammar if is_workbook => (Target::Workbook, path),
            Target::Workbook if !is_workbook => (target, path.with_added_extension("toml")),
            _ => (target, path),
        };
        let key = matches!(target, Target::Sheet(_)).then(|| files::key_beside(&path));
        let taken = std::iter::once(&path)
            .chain(&key)
            .find(|path| path.exists());
        let taken =
            taken.map(|taken| (format!("`{}` exists already.", taken.display()), "Replace"));
        match taken.or_else(|| Some((self.misreading(&target, &path)?, "Save anyway"))) {
            Some((text, go_on)) => {
                let other = Intent::Ask(Purpose::Write(target.clone(), Box::new(then.clone())));
                self.question(
                    text,
                    vec![
                        (go_on, Intent::Write(target, path, Box::new(then))),
                        ("Other name", other),
                        ("Cancel", Intent::Nothing),
                    ],
                );
            }
            None => self.write(target, path, then),
        }
    }

    /// A warning, if a grammar that works would be read in another notation under this name.
    fn misreading(&self, target: &Target, path: &Path) -> Option<String> {
        if !matches!(target, Target::Grammar) {
            return None;
        }
        let grammar = &self.present_recognizer()?.grammar;
        let text = self.document.files[self.document.current].editor.text();
        let other = crate::notation::detect(&SourceFile::grammar(file_name(path), text));
        (other.name != grammar.notation).then(|| {
            format!(
                "Under this name, your {} grammar would be read as {other}. `gramlab convert` changes a notation.",
                grammar.notation
            )
        })
    }

    pub(super) fn write(&mut self, target: Target, path: PathBuf, then: Intent) {
        let document = &self.document;
        let outcome = match target {
            Target::Sheet(order) => return self.make_sheet(order, path),
            Target::Grammar => self.write_grammar(document.current, &path),
            Target::Workbook => self.write_workbook(&path),
            Target::Text => stored(
                document.text_file.as_ref(),
                &path,
                document.expression.text(),
            )
            .map(|file| self.document.text_file = Some(file)),
            Target::Parser => rust_module(&self.exported(), None)
                .and_then(|module| files::write(&path, module.as_bytes())),
            Target::Tree(form) => self.write_tree(form, &path),
        };
        match outcome {
            Ok(()) => {
                self.saved(&path);
                self.fulfil(then);
            }
            Err(error) => self.fail_to_save(&error),
        }
    }

    /// The tree may have gone while its path was being typed.
    fn write_tree(&self, form: Form, path: &Path) -> Result<(), Diagnostic> {
        let trees = self
            .results
            .trees()
            .ok_or_else(|| Diagnostic::error("there is no tree to export"))?;
        let abstracted = (self.tree.kind == TreeKind::Abstract).then_some(&trees.abstracted.tree);
        let text = form.render(&trees.plain.tree, abstracted).to_string();
        files::write(path, text.as_bytes())
    }

    fn saved(&mut self, path: &Path) {
        self.say(format!("Saved {}.", path.display()));
        self.watch();
        self.changed();
    }

    fn fail_to_save(&mut self, error: &Diagnostic) {
        self.complain(format!(
            "Not saved: {}. Your work is still here.",
            error.summary()
        ));
    }

    /// The workbook with nothing left to a default that a later version could choose differently.
    fn exported(&self) -> Workbook {
        let mut workbook = self.document.whole_workbook();
        if let Some(recognizer) = self.present_recognizer() {
            workbook.grammar.notation = Some(crate::notation::Notation::of(&recognizer.grammar));
            workbook.grammar.start =
                Some(recognizer.grammar.rule(recognizer.cfg.start).name.clone());
        }
        workbook
    }

    fn write_grammar(&mut self, at: usize, path: &Path) -> Result<(), Diagnostic> {
        let file = &mut self.document.files[at];
        let is_moved = file
            .stored
            .as_ref()
            .is_none_or(|stored| stored.path != path);
        let written = stored(file.stored.as_ref(), path, file.editor.text())?;
        (file.name, file.saved, file.stored) =
            (written.source().name, written.text.clone(), Some(written));
        if let Some(home) = self.document.home.as_ref().filter(|_| is_moved && at == 0) {
            let folder = files::resolved(&home.stored().path)
                .parent()
                .map_or_else(PathBuf::new, Path::to_owned);
            self.document.workbook.grammar.path = Some(relative(path, &folder));
        }
        if is_moved && at == 0 {
            self.bring_companions(path)?;
        }
        self.saved(path);
        Ok(())
    }

    /// A grammar looks for its lexer and its imports beside itself. One that is there already is used as it is.
    fn bring_companions(&mut self, main: &Path) -> Result<(), Diagnostic> {
        for at in (1..self.document.files.len()).rev() {
            let file = &self.document.files[at];
            let Some(own) = file.stored.as_ref().map(|stored| &stored.path) else {
                continue;
            };
            let beside = main.with_file_name(file_name(own));
            if !beside.exists() {
                self.write_grammar(at, &beside)?;
            } else if !files::is_same(&beside, own) && !file.is_changed() {
                self.document.files.remove(at);
            }
        }
        Ok(())
    }

    fn write_workbook(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let (home, is_module) = (
            self.document.home.as_ref(),
            path.extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("rs")),
        );
        let workbook = if is_module {
            self.exported()
        } else {
            self.document.workbook_at(path)
        };
        let earlier = home.and_then(Home::toml);
        let text = match home {
            Some(Home::Module(module)) if is_module => updated_module(&module.text, &workbook)?,
            _ if is_module => rust_module(&workbook, earlier)?,
            _ => workbook.to_toml(earlier)?,
        };
        let written = stored(home.map(Home::stored), path, &text)?;
        let document = &mut self.document;
        document.home = Home::of(written).ok();
        document.workbook.grammar.path = workbook.grammar.path;
        document.saved_workbook = document.workbook.clone();
        document
            .files
            .iter_mut()
            .filter(|file| file.stored.is_none())
            .for_each(|file| file.saved = file.editor.text().to_owned());
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Saving {
    Finished,
    /// It goes on after a question, or has failed.
    UnderWay,
}

/// Writes `text`. A file that is saved where it came from keeps its encoding and its line ends.
fn stored(earlier: Option<&Stored>, path: &Path, text: &str) -> Result<Stored, Diagnostic> {
    let format = earlier
        .filter(|earlier| files::is_same(&earlier.path, path))
        .map_or_else(SavedForm::default, |earlier| earlier.format);
    let file = Stored {
        path: path.to_owned(),
        format,
        text: text.to_owned(),
    };
    file.write().map(|()| file)
}
