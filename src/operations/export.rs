//! Exporting: a project as a Rust module that offers `parse`.

use super::load::{Loaded, start_rule};
use crate::files::Home;
use crate::notation::Reading;
use crate::recognize::Recognizer;
use crate::source::Diagnostic;
use crate::workbook::{Workbook, rust_module};

/// The module, with all of the grammar's files inside. It keeps the comments of a workbook.
pub fn exported_module(loaded: &Loaded) -> Result<String, Diagnostic> {
    let mut workbook = loaded.project.workbook.clone();
    workbook.embed(loaded.grammar().sources.files());
    pin_defaults(&mut workbook, &loaded.reading, &loaded.recognizer);
    let earlier = loaded.project.home.as_ref().and_then(Home::toml);
    rust_module(&workbook, earlier)
}

/// Writes down the notation, the start rule and the habits that are in use, so that nothing is left
/// to a default which a later version could choose differently.
pub fn pin_defaults(workbook: &mut Workbook, reading: &Reading, recognizer: &Recognizer) {
    workbook.grammar.notation = Some(reading.notation);
    workbook.grammar.start = Some(start_rule(recognizer).to_owned());
    for switch in &reading.assumed {
        workbook.grammar.settle(*switch);
    }
}
