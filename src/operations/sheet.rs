//! Making a sheet, and writing it with its key.
//!
//! There are four steps, so that a front end can stop or ask between them: choose the
//! [`SheetFiles`], call [`make_sheet`], render the sheet for those files, and write the
//! [`RenderedSheet`]. Only the last changes anything.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::exercise::{Edition, ExerciseKind, KeptText, Order, Sheet, SheetFormat, Texts};
use crate::files;
use crate::generate::{Constraints, Generator, Refusal};
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic};
use crate::workbook::Workbook;

/// The sheet of `order`, with abstract trees as `workbook` wants them.
pub fn make_sheet(
    texts: Texts<'_>,
    workbook: &Workbook,
    order: Order,
    budget: &Budget,
) -> Result<Sheet, Refusal> {
    let grammar = &texts.recognizer().grammar;
    let abstraction = workbook.abstraction(grammar)?;
    let meaning = match order.kind.needs_meaning() {
        true => workbook.meaning(grammar)?,
        false => None,
    };
    let options = workbook.options();
    Sheet::new(
        texts,
        &options,
        &abstraction,
        meaning.as_deref(),
        order,
        budget,
    )
}

/// The generator of fresh texts for `kind`, which may ask for more than `constraints` do.
pub fn sheet_generator(
    recognizer: &Arc<Recognizer>,
    workbook: &Workbook,
    mut constraints: Constraints,
    kind: ExerciseKind,
    budget: &Budget,
) -> Result<Generator, Refusal> {
    let meaning = workbook.meaning(&recognizer.grammar)?;
    if meaning.is_some() {
        kind.constrain(&mut constraints)?;
    }
    Generator::with_meaning(recognizer, meaning.as_ref(), &constraints, budget)
}

/// The workbook's kept expressions, in their order.
pub fn kept_texts(workbook: &Workbook) -> Vec<KeptText> {
    let kept = workbook.expressions.iter().map(|expression| KeptText {
        text: expression.text.clone(),
        seed: expression.seed.map(|seed| seed.0),
        given: match expression.given.is_empty() {
            true => workbook.constraints().given,
            false => expression.given.clone(),
        },
    });
    kept.collect()
}

/// Where a sheet and its key go, and in which formats.
#[derive(Clone, Debug)]
pub struct SheetFiles {
    pub format: SheetFormat,
    /// `None` if the front end prints the sheet.
    pub path: Option<PathBuf>,
    /// `None` if no key is written.
    pub key_path: Option<PathBuf>,
    key_format: SheetFormat,
}

impl SheetFiles {
    /// Takes what the user has said, and chooses the rest by the names of the files.
    pub fn new(
        path: Option<&Path>,
        given_format: Option<SheetFormat>,
        given_key_path: Option<&Path>,
    ) -> Result<Self, Diagnostic> {
        let format = match (given_format, path) {
            (Some(format), _) => format,
            (None, Some(path)) if path.extension().is_some() => {
                SheetFormat::of_path(path).ok_or_else(|| unknown_format(path))?
            }
            (None, _) => SheetFormat::default(),
        };
        // A key is written unasked, as a new sheet must never be left beside the key of an old one.
        let beside = path
            .filter(|path| !format.holds_answers() && files::is_regular(path))
            .map(files::key_beside);
        let key_path = given_key_path.map(Path::to_owned).or(beside);
        // A format that was asked for holds for the key too, unless it has no key of its own.
        let key_format = if given_format.is_some() && !format.holds_answers() {
            format
        } else {
            key_path
                .as_deref()
                .and_then(SheetFormat::of_path)
                .unwrap_or(format)
        };
        Ok(Self {
            format,
            path: path.map(Path::to_owned),
            key_path,
            key_format,
        })
    }

    pub fn render(self, sheet: &Sheet) -> RenderedSheet {
        let mut caveats = Vec::from_iter(sheet.caveat(self.format));
        caveats.extend(sheet.note_on_length(self.format));
        if self.key_format != self.format {
            caveats.extend(sheet.caveat(self.key_format));
        }
        let questions = sheet.render(self.format, Edition::Questions);
        let key = self
            .key_path
            .as_ref()
            .map(|_| sheet.render(self.key_format, Edition::Key));
        RenderedSheet {
            files: self,
            questions,
            key,
            caveats,
        }
    }
}

fn unknown_format(path: &Path) -> Diagnostic {
    let message = format!("`{}` does not name a sheet's format", path.display());
    let extensions = SheetFormat::extensions_in_words();
    let help = format!("end it in {extensions}, or give `--format`; a browser prints HTML to PDF");
    let advice = format!("end it in {extensions}");
    Diagnostic::error(message).help(help).advice(advice)
}

/// A sheet and its key as text, ready to be written.
#[derive(Debug)]
pub struct RenderedSheet {
    pub files: SheetFiles,
    pub questions: String,
    key: Option<String>,
    /// What the instructor should know about the sheet in these formats.
    pub caveats: Vec<Diagnostic>,
}

impl RenderedSheet {
    /// Writes each document that has a file. Neither file changes unless both can be written.
    pub fn write(&self) -> Result<(), Diagnostic> {
        let mut documents = Vec::new();
        if let Some(path) = &self.files.path {
            documents.push((path.as_path(), self.questions.as_bytes()));
        }
        if let (Some(path), Some(key)) = (&self.files.key_path, &self.key) {
            documents.push((path.as_path(), key.as_bytes()));
        }
        files::write_together(&documents)
    }
}
