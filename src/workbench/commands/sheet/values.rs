//! The fields of the form, and what their values mean for the document that is open.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf, is_separator};

use super::Request;
use crate::exercise::{ExerciseKind, SheetFormat, USUAL_EXERCISES};
use crate::workbench::model::{Model, SheetSource, SheetValues};

const USUAL_FILE_STEM: &str = "sheet";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Title,
    Kind,
    Source,
    Count,
    Students,
    Format,
    File,
}

impl Field {
    /// From the top.
    pub const ALL: [Self; 7] = [
        Self::Title,
        Self::Kind,
        Self::Source,
        Self::Count,
        Self::Students,
        Self::Format,
        Self::File,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Title => "Title",
            Self::Kind => "Kind",
            Self::Source => "Expressions",
            Self::Count => "How many",
            Self::Students => "Students",
            Self::Format => "Format",
            Self::File => "File",
        }
    }

    /// Whether its value is one of a list, and not typed.
    pub fn is_chosen(self) -> bool {
        matches!(self, Self::Kind | Self::Source | Self::Format)
    }
}

/// A field whose value will not do, and why.
pub struct Fault {
    pub field: Field,
    pub message: String,
}

/// The values, with what their defaults depend on.
#[derive(Clone, PartialEq)]
pub struct Entries {
    pub values: SheetValues,
    pub kept: usize,
    grammar_name: String,
    has_meaning: bool,
}

impl Entries {
    pub fn of(model: &Model) -> Self {
        let recognizer = model.results.recognizer.as_ref();
        let name = recognizer.map(|recognizer| recognizer.grammar.name.clone());
        Self {
            values: model.remembered.sheet.clone(),
            kept: model.document.workbook.expressions.len(),
            grammar_name: name.unwrap_or_default(),
            has_meaning: model.results.meaning.is_some(),
        }
    }

    /// The kinds on offer. One that was chosen for another grammar stays, and the preview says why
    /// it will not do.
    pub fn kinds(&self) -> impl Iterator<Item = ExerciseKind> {
        let all = ExerciseKind::all().iter().copied();
        all.filter(|kind| self.has_meaning || !kind.needs_meaning() || *kind == self.values.kind)
    }

    pub fn source(&self) -> SheetSource {
        if self.kept == 0 {
            SheetSource::Fresh
        } else {
            self.values.source
        }
    }

    /// What a field shows: its value, or else its default.
    pub fn text(&self, field: Field) -> String {
        let values = &self.values;
        let or = |typed: &str, default: String| match typed.trim() {
            "" => default,
            typed => typed.to_owned(),
        };
        match (field, self.source()) {
            (Field::Title, _) => or(&values.title, self.grammar_name.clone()),
            (Field::Kind, _) => values.kind.summary().to_owned(),
            (Field::Source, source) => self.source_in_words(source),
            (Field::Count, SheetSource::Kept) => or(&values.kept_count, self.kept.to_string()),
            (Field::Count, SheetSource::Fresh) => {
                or(&values.fresh_count, USUAL_EXERCISES.to_string())
            }
            (Field::Students, _) => or(&values.students, 1.to_string()),
            (Field::Format, _) => values.format.name().to_owned(),
            (Field::File, _) => {
                let extension = values.format.extension();
                or(&values.file, format!("{USUAL_FILE_STEM}.{extension}"))
            }
        }
    }

    pub fn source_in_words(&self, source: SheetSource) -> String {
        match source {
            SheetSource::Kept if self.kept == 1 => "the kept one".to_owned(),
            SheetSource::Kept => format!("the {} kept ones", self.kept),
            SheetSource::Fresh => "fresh ones".to_owned(),
        }
    }

    /// Takes the text of a field that is typed in. A file's ending brings its format.
    pub fn set_text(&mut self, field: Field, text: &str) {
        let source = self.source();
        let values = &mut self.values;
        let typed = match (field, source) {
            (Field::Title, _) => &mut values.title,
            (Field::Count, SheetSource::Kept) => &mut values.kept_count,
            (Field::Count, SheetSource::Fresh) => &mut values.fresh_count,
            (Field::Students, _) => &mut values.students,
            (Field::File, _) => {
                let named = SheetFormat::of_path(Path::new(text.trim()));
                values.format = named.unwrap_or(values.format);
                &mut values.file
            }
            (Field::Kind | Field::Source | Field::Format, _) => return,
        };
        text.clone_into(typed);
    }

    /// The file's ending goes with the format.
    pub fn set_format(&mut self, format: SheetFormat) {
        let values = &mut self.values;
        values.format = format;
        let file = Path::new(values.file.trim());
        if SheetFormat::of_path(file).is_some_and(|own| own != format) {
            let renamed = file.with_extension(format.extension());
            values.file = renamed.to_string_lossy().into_owned();
        }
    }

    pub fn number(&self, field: Field) -> Result<usize, Fault> {
        let number = self.text(field).parse().map(NonZeroUsize::get);
        number.map_err(|_| Fault {
            field,
            message: format!("{}: type a whole number from 1 up.", field.label()),
        })
    }

    /// The sheet's file. A name with no ending gets the format's.
    pub fn path(&self) -> Result<PathBuf, Fault> {
        let text = self.text(Field::File);
        let path = PathBuf::from(&text);
        let message = if text.ends_with(is_separator) || path.file_name().is_none() {
            "File: name a file, not a folder.".to_owned()
        } else if path.extension().is_none_or(|ending| ending.is_empty()) {
            return Ok(path.with_extension(self.values.format.extension()));
        } else if SheetFormat::of_path(&path).is_some() {
            return Ok(path);
        } else {
            let endings = SheetFormat::extensions_in_words();
            format!("File: end it in {endings}. A browser prints HTML to PDF.")
        };
        Err(Fault {
            field: Field::File,
            message,
        })
    }

    pub(super) fn request(&self, model: &Model) -> Result<Request, Fault> {
        Ok(Request {
            workbook: model.document.workbook.clone(),
            source: self.source(),
            kind: self.values.kind,
            exercises: self.number(Field::Count)?,
            students: self.number(Field::Students)?,
            seed: model.document.seed,
        })
    }
}
