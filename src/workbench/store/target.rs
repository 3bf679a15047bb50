//! Writing something to a path that the user names, without replacing a file unasked.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::watching::watch;
use crate::files::{self, Stored};
use crate::source::{Diagnostic, SavedForm};
use crate::workbench::model::{Model, Then};
use crate::workbench::popups::{PathPrompt, Question};

/// How to ask for a path.
pub struct PathRequest {
    pub title: &'static str,
    pub suggestion: String,
    pub note: &'static str,
}

/// Finds what speaks against a path. It runs on the thread for files.
pub type Objection = Box<dyn FnOnce() -> Option<String> + Send>;

/// Something that can be written to a path.
pub trait Target: Send + Sync {
    fn request(&self, model: &Model) -> PathRequest;

    /// Writes to a path that is known to be wanted, and does `then` if that succeeds.
    fn write(&self, model: &mut Model, path: PathBuf, then: Then);

    /// What is to be written instead, and where, if this name means something else.
    fn redirect(&self, _path: &Path) -> Option<(Arc<dyn Target>, PathBuf)> {
        None
    }

    fn objection(&self, _model: &Model, _path: &Path) -> Objection {
        Box::new(|| None)
    }
}

/// A reason to ask before writing.
enum Doubt {
    Exists(PathBuf),
    Objection(String),
}

/// Asks where to write `target`, writes it, and does `then`.
pub fn ask_for_path(model: &mut Model, target: Arc<dyn Target>, then: Then) {
    let PathRequest {
        title,
        suggestion,
        note,
    } = target.request(model);
    PathPrompt::open(model, title, &suggestion, note, move |model, path| {
        let (target, path) = target.redirect(&path).unwrap_or((target, path));
        write_if_free(model, target, path, then);
    });
}

fn write_if_free(model: &mut Model, target: Arc<dyn Target>, path: PathBuf, then: Then) {
    let wanted = path.clone();
    let objection = target.objection(model, &path);
    let find_doubt = move || {
        if wanted.exists() {
            Some(Doubt::Exists(wanted))
        } else {
            objection().map(Doubt::Objection)
        }
    };
    model.on_disk(find_doubt, move |model, doubt| match doubt {
        Some(doubt) => {
            let question = question(doubt, target, path, then);
            model.show(question.after_file_work(model));
        }
        None => target.write(model, path, then),
    });
}

fn question(doubt: Doubt, target: Arc<dyn Target>, path: PathBuf, then: Then) -> Question {
    let (title, text, label) = match doubt {
        Doubt::Exists(taken) => (
            "Replace the file?",
            format!("`{}` exists already.", taken.display()),
            "Replace",
        ),
        Doubt::Objection(text) => ("Save it here?", text, "Save anyway"),
    };
    let ask_again = {
        let target = target.clone();
        let then = then.clone();
        Then::new(move |model| ask_for_path(model, target, then))
    };
    let write = Then::new(move |model| target.write(model, path, then));
    Question::new(title, text)
        .risky_answer(label, write)
        .answer("Other name", ask_again)
        .or("Cancel")
}

/// Writes a file that is not open afterwards. `text` is worked out on the thread for files.
pub fn export(
    model: &mut Model,
    path: PathBuf,
    text: impl FnOnce() -> Result<String, Diagnostic> + Send + 'static,
    then: Then,
) {
    let destination = path.clone();
    let write = move || files::write(&destination, text()?.as_bytes());
    model.on_disk(write, move |model, outcome| {
        conclude(model, &path, outcome, then)
    });
}

/// Says how a save has ended, and goes on if it has succeeded.
pub fn conclude(model: &mut Model, path: &Path, outcome: Result<(), Diagnostic>, then: Then) {
    // Even one that has failed may have written some of its files.
    watch(model);
    model.changed();
    match outcome {
        Ok(()) => {
            model.say(format!("Saved {}.", path.display()));
            then.run(model);
        }
        Err(error) => {
            model.complain(format!(
                "Not saved: {}. Your work is still here.",
                error.summary()
            ));
        }
    }
}

/// Writes `text`. A file that is saved where it came from keeps its encoding and its line ends.
pub fn write_text(
    earlier: Option<&Stored>,
    path: &Path,
    text: String,
) -> Result<Stored, Diagnostic> {
    let format = match earlier {
        Some(earlier) if files::is_same(&earlier.path, path) => earlier.format,
        _ => SavedForm::default(),
    };
    let file = Stored {
        path: path.to_owned(),
        format,
        text,
    };
    file.write()?;
    Ok(file)
}
