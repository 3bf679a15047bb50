//! Finds the comments of a TOML document, so that saving can see to it that none is lost.
//!
//! `toml_edit` keeps a comment as part of the space before or after a table, a key or a value.

use toml_edit::visit::{self, Visit};
use toml_edit::{Decor, DocumentMut, RawString, Table, TableLike, Value};

/// Each comment, from its `#` to the end of its line.
pub fn comments_in(document: &DocumentMut) -> Vec<String> {
    let mut collector = CommentCollector::default();
    collector.visit_document(document);
    collector.look_in(document.trailing());
    collector.comments
}

#[derive(Default)]
struct CommentCollector {
    comments: Vec<String>,
}

impl CommentCollector {
    fn look_in(&mut self, space: &RawString) {
        for line in space.as_str().unwrap_or_default().lines() {
            let line = line.trim();
            if line.starts_with('#') {
                self.comments.push(line.to_owned());
            }
        }
    }

    fn look_around(&mut self, decor: &Decor) {
        for space in [decor.prefix(), decor.suffix()].into_iter().flatten() {
            self.look_in(space);
        }
    }
}

impl<'d> Visit<'d> for CommentCollector {
    fn visit_table(&mut self, table: &'d Table) {
        self.look_around(table.decor());
        visit::visit_table(self, table);
    }

    fn visit_table_like(&mut self, table: &'d dyn TableLike) {
        for key in table.iter().filter_map(|(name, _)| table.key(name)) {
            self.look_around(key.leaf_decor());
        }
        visit::visit_table_like(self, table);
    }

    fn visit_value(&mut self, value: &'d Value) {
        self.look_around(value.decor());
        if let Some(array) = value.as_array() {
            self.look_in(array.trailing());
        }
        visit::visit_value(self, value);
    }
}
