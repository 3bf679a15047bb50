//! The frame of a new rule, written as the grammar's other rules are.

use std::ops::Range;

use super::Editor;
use crate::notation::highlight::Class;

/// What to insert `at` a byte. The rule's body belongs between the two parts.
pub struct NewRule {
    pub at: usize,
    pub opening: String,
    pub ending: &'static str,
}

impl Editor {
    /// A rule for `name`, which follows the one that has it in `used`, and copies its signs.
    pub fn new_rule(&self, used: Range<usize>, name: &str) -> Option<NewRule> {
        let user = self.syntax.rule_at(used.start)?;
        let mut pieces = self.syntax.pieces[self.syntax.piece_after(user.head.start)..].iter();
        let (sign, _) = pieces.find(|(_, class)| *class == Class::Defines)?;
        let sign = &self.text[sign.clone()];
        let line = self.line_at(user.head.start);
        let margin = &line[..line.len() - line.trim_start().len()];
        let head = if self.text[user.head.clone()].starts_with('<') {
            format!("<{name}>")
        } else {
            name.to_owned()
        };
        let has_end_mark = self.text[..user.end].ends_with(';');
        Some(NewRule {
            at: self.line_end(user.end),
            opening: format!("\n{margin}{head} {sign} "),
            ending: if has_end_mark { " ;" } else { "" },
        })
    }
}
