//! From the filled-in form to the files: look at the disk, ask before replacing, make, and write.

use std::path::{self, Path, PathBuf};

use super::values::{Entries, Fault, Field};
use super::{Request, SheetForm};
use crate::files;
use crate::operations::{RenderedSheet, SheetFiles};
use crate::source::Diagnostic;
use crate::source::words::{counted, listed};
use crate::workbench::document::file_name;
use crate::workbench::model::{Model, TaskKind, Then};
use crate::workbench::popups::{Question, expanded};
use crate::workbench::revision::Revision;

/// Where a sheet is to go.
struct Destination {
    files: SheetFiles,
    /// Those of the files that exist already.
    taken: Vec<PathBuf>,
}

impl Destination {
    /// This looks at the disk. `open` are the files of the document.
    fn find(typed: &Path, open: &[PathBuf]) -> Result<Self, Diagnostic> {
        let path = expanded(&typed.to_string_lossy());
        let path = path::absolute(&path).unwrap_or(path);
        let files = SheetFiles::new(Some(&path), None, None)?;
        let mut taken = Vec::new();
        for path in files.path.iter().chain(&files.key_path) {
            if path.is_dir() {
                return Err(files::unwritable(path, "it is a folder"));
            }
            if open.iter().any(|own| files::is_same(own, path)) {
                return Err(files::unwritable(path, "it is open here"));
            }
            if files::is_regular(path) {
                // The draft is dropped at once, and has shown that the folder takes it.
                files::NewFile::create(path).map_err(|error| files::write_error(path, &error))?;
            }
            if path.exists() {
                taken.push(path.clone());
            }
        }
        Ok(Self { files, taken })
    }
}

/// The form stays open until the file is known to be one that can be written.
pub fn check_and_write(entries: &Entries, model: &mut Model) -> Result<(), Fault> {
    entries.request(model)?;
    let path = entries.path()?;
    let stored = model.document.stored();
    let open: Vec<PathBuf> = stored.map(|file| file.path.clone()).collect();
    let entries = entries.clone();
    let find = move || Destination::find(&path, &open);
    model.on_disk(find, move |model, found| go_on(model, &entries, found));
    Ok(())
}

fn go_on(model: &mut Model, entries: &Entries, found: Result<Destination, Diagnostic>) {
    let request = entries.request(model);
    // On a slow disk, the user may have changed the form or closed it.
    let form = model.popup_of::<SheetForm>();
    let Some(form) = form.filter(|form| form.entries == *entries) else {
        return;
    };
    let found = found.map_err(|error| Fault {
        field: Field::File,
        message: error.plain_summary(),
    });
    let (request, Destination { files, taken }) = match (request, found) {
        (Ok(request), Ok(destination)) => (request, destination),
        (Err(fault), _) | (_, Err(fault)) => return form.blame(fault),
    };
    model.popup = None;
    let title = entries.values.title.clone();
    let write = Then::new(|model| make(model, request, title, files));
    if taken.is_empty() {
        write.run(model);
    } else {
        let question = replacing(&taken, write).after_file_work(model);
        model.show(question);
    }
}

fn replacing(taken: &[PathBuf], write: Then) -> Question {
    let names = listed(
        taken.iter().map(|path| format!("`{}`", file_name(path))),
        "and",
    );
    let (title, verb) = match taken {
        [_] => ("Replace the file?", "exists"),
        _ => ("Replace the files?", "exist"),
    };
    let back = Then::new(|model| SheetForm::open(model, Field::File));
    Question::new(title, format!("{names} {verb} already."))
        .risky_answer("Replace", write)
        .answer("Other name", back)
        .or("Cancel")
}

fn make(model: &mut Model, request: Request, title: String, files: SheetFiles) {
    let asked_at = model.revision();
    model.start_task(
        TaskKind::Sheet,
        move |recognizer, budget| {
            let mut sheet = request.make(&title, recognizer, budget)?;
            let mut rendered = files.render(&sheet);
            sheet.remarks.append(&mut rendered.caveats);
            let report = report(&request, &rendered.files, &sheet.remarks);
            Ok((rendered, report))
        },
        move |model, (rendered, report)| write(model, rendered, report, asked_at),
    );
}

/// `report` is what to say once it is written.
fn write(model: &mut Model, rendered: RenderedSheet, mut report: String, asked_at: Revision) {
    model.on_disk(
        move || rendered.write(),
        move |model, outcome| {
            if let Err(error) = outcome {
                return model.complain(error.plain_summary());
            }
            if !asked_at.has_grammar_of(model.revision()) {
                report += " It is of the grammar as it was when you asked.";
            }
            model.say(report);
        },
    );
}

fn report(request: &Request, files: &SheetFiles, remarks: &[Diagnostic]) -> String {
    let count = counted(request.exercises * request.students, "exercise");
    let path = files.path.clone().unwrap_or_default();
    let written = match &files.key_path {
        Some(key) => format!(
            "{count} to {}, and the key to {}",
            path.display(),
            file_name(key)
        ),
        None => format!("{count} with the answers to {}", path.display()),
    };
    format!("Wrote {written}. {}", notes(remarks))
        .trim_end()
        .to_owned()
}

pub fn notes(remarks: &[Diagnostic]) -> String {
    let note = |remark: &Diagnostic| format!("Note: {}.", remark.plain_summary());
    remarks.iter().map(note).collect::<Vec<_>>().join(" ")
}
