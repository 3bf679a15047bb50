//! What a grammar without a file is called. Its name decides its notation and its sheets' title.
//!
//! A built-in keeps its name while its header or the first line of one of its rules is left. Once
//! all are gone it is untitled, and read as whatever is typed. Undoing brings the name back.

use rustc_hash::FxHashSet;

use super::{Buffer, Document};
use crate::files::UNTITLED;
use crate::workbook::BUILTINS;

/// The built-in that the main file began as.
pub struct Origin {
    name: &'static str,
    telling_lines: FxHashSet<String>,
}

impl Origin {
    pub fn of(file: &Buffer) -> Option<Self> {
        let builtin = BUILTINS.iter().find(|builtin| builtin.file == file.name)?;
        Some(Self {
            name: builtin.file,
            telling_lines: telling_lines(file).collect(),
        })
    }
}

/// The header, and each line on which a rule starts.
fn telling_lines(file: &Buffer) -> impl Iterator<Item = String> {
    let editor = &file.editor;
    let rules = editor.syntax.rules.iter();
    let first_lines = rules.map(|rule| editor.line_at(rule.head.start));
    let lines = editor.text().lines();
    let header = lines.filter(|line| line.starts_with("grammar "));
    first_lines.chain(header).map(|line| line.trim().to_owned())
}

impl Document {
    /// Gives the main file the name that its text now calls for.
    pub fn follow_text(&mut self) {
        let main = &mut self.files[0];
        let Some(origin) = self.origin.as_ref().filter(|_| main.stored.is_none()) else {
            return;
        };
        let mut lines = main.editor.text().lines();
        let is_builtin = lines.any(|line| origin.telling_lines.contains(line.trim()));
        let name = if is_builtin { origin.name } else { UNTITLED };
        name.clone_into(&mut main.name);
    }

    /// Takes note that the main file now holds the same grammar in another form.
    pub fn note_rewritten(&mut self) {
        let main = &self.files[0];
        if let Some(origin) = self.origin.as_mut().filter(|_| !main.is_untitled()) {
            origin.telling_lines.extend(telling_lines(main));
        }
    }

    /// Whether nothing has been written in the grammar yet.
    pub fn is_blank(&self) -> bool {
        self.files[0].editor.text().trim().is_empty()
    }
}

impl Buffer {
    pub fn is_untitled(&self) -> bool {
        self.stored.is_none() && self.name == UNTITLED
    }
}
