//! Exporting: a project as a Rust module that offers `parse`.

use super::load::{Loaded, start_rule};
use crate::files::Home;
use crate::notation::{Notation, faithful_switches};
use crate::recognize::Recognizer;
use crate::source::Diagnostic;
use crate::workbook::{Workbook, rust_module};

/// The module, with all of the grammar's files inside. It keeps the comments of a workbook.
pub fn exported_module(loaded: &Loaded) -> Result<String, Diagnostic> {
    let mut workbook = loaded.project.workbook.clone();
    workbook.embed(loaded.grammar().sources.files());
    pin_defaults(&mut workbook, &loaded.recognizer);
    let earlier = loaded.project.home.as_ref().and_then(Home::toml);
    rust_module(&workbook, earlier)
}

/// Writes down the notation, the start rule and the habits that are in use, so that nothing is left
/// to a default which a later version could choose differently.
pub fn pin_defaults(workbook: &mut Workbook, recognizer: &Recognizer) {
    workbook.grammar.notation = Some(Notation::of(&recognizer.grammar));
    workbook.grammar.start = Some(start_rule(recognizer).to_owned());
    for switch in faithful_switches(&recognizer.grammar, &workbook.options()) {
        workbook.grammar.settle(switch);
    }
}
