//! The formats of a sheet. Each is a file with one [`SheetFormat`], which [`FORMATS`] lists.
//!
//! A format renders blocks, and never asks which kind of exercise they come from. The other files
//! here are what formats share: `page` lays out paper, `plain` draws blocks in characters,
//! `cell` guards the cells of a spreadsheet, and `cloze` writes Moodle's embedded answers.

mod cell;
mod cloze;
mod csv;
mod html;
mod json;
mod latex;
mod markdown;
mod moodle;
mod page;
pub(super) mod plain;

use std::path::Path;

use clap::builder::PossibleValue;

use super::{Edition, Sheet};
use crate::source::Diagnostic;
use crate::source::words::listed;

/// Flags, help and the workbench offer these, in this order. The first is the default.
const FORMATS: &[SheetFormat] = &[
    html::FORMAT,
    markdown::FORMAT,
    latex::FORMAT,
    moodle::FORMAT,
    csv::FORMAT,
    json::FORMAT,
];

/// All that the rest of the program knows of a format.
#[derive(Clone, Copy, Debug)]
pub struct SheetFormat {
    /// The word for it in flags.
    name: &'static str,
    /// In small letters, and the usual one first.
    extensions: &'static [&'static str],
    key: KeyLocation,
    pub(super) render: fn(&Sheet, Edition) -> String,
    /// Finds what the format cannot do for a sheet, if there can be any such thing.
    pub(super) caveat: Option<fn(&Sheet) -> Option<Diagnostic>>,
    /// In a format with pages, finds the students whose questions take more than one.
    pub(super) note_on_length: Option<fn(&Sheet) -> Option<Diagnostic>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum KeyLocation {
    /// Students see the questions, so the key is a document of its own.
    Apart,
    /// A program reads the one document, which is the same for both editions.
    WithQuestions,
}

impl SheetFormat {
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The usual one, without its dot.
    pub fn extension(self) -> &'static str {
        self.extensions[0]
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        let has_it = |format: &Self| format.extensions.contains(&extension.as_str());
        FORMATS.iter().copied().find(has_it)
    }

    /// The usual extension of each format, for a message: `.html, .md or .tex`.
    pub fn extensions_in_words() -> String {
        let usual = FORMATS.iter().map(|own| own.extension());
        listed(usual.map(|extension| format!(".{extension}")), "or")
    }

    /// Whether the one document has the answers too, as it is for a program and not for students.
    pub fn holds_answers(self) -> bool {
        self.key == KeyLocation::WithQuestions
    }
}

impl Default for SheetFormat {
    fn default() -> Self {
        FORMATS[0]
    }
}

impl PartialEq for SheetFormat {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for SheetFormat {}

impl clap::ValueEnum for SheetFormat {
    fn value_variants<'a>() -> &'a [Self] {
        FORMATS
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name))
    }
}
