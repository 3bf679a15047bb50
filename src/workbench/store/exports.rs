//! The simple things to write: the expression's text, and a parser.

use std::path::PathBuf;

use super::target::{PathRequest, Target, conclude, export, write_text};
use super::workbook_file::pinned;
use crate::workbench::model::{Model, Then};
use crate::workbook::rust_module;

pub struct TextFile;

impl Target for TextFile {
    fn request(&self, _: &Model) -> PathRequest {
        PathRequest {
            title: "Save the text as",
            suggestion: "expression.txt".to_owned(),
            note: "",
        }
    }

    fn write(&self, model: &mut Model, path: PathBuf, then: Then) {
        let earlier = model.document.text_file.clone();
        let text = model.document.expression.text().to_owned();
        let destination = path.clone();
        let write = move || write_text(earlier.as_ref(), &destination, text);
        model.on_disk(write, move |model, outcome| {
            let outcome = outcome.map(|file| model.document.text_file = Some(file));
            conclude(model, &path, outcome, then);
        });
    }
}

pub struct ParserExport;

impl Target for ParserExport {
    fn request(&self, _: &Model) -> PathRequest {
        PathRequest {
            title: "Export a Rust parser as",
            suggestion: "parser.rs".to_owned(),
            note: "It embeds the grammar and has the workbook's tests.",
        }
    }

    fn write(&self, model: &mut Model, path: PathBuf, then: Then) {
        let workbook = model.document.whole_workbook();
        let grammar = model.document.grammar_input();
        export(
            model,
            path,
            move || rust_module(&pinned(workbook, &grammar), None),
            then,
        );
    }
}
