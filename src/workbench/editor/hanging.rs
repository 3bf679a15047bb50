//! How far the later rows of a grammar's long line are set in: they hang under the rule's body.
//!
//! ```text
//!  4 expr : expr ('+' | '-')
//!           term
//!  5      | term '*' factor
//!           '!' ;
//! ```

use std::ops::Range;

use super::Editor;
use crate::notation::highlight::Class;
use crate::workbench::paint::width;

/// Later rows keep at least this many fifths of the width.
const LEAST_FIFTHS: usize = 2;
/// Where the body starts too far right, they are set in by this much more than their line.
const STEP: usize = 4;

impl Editor {
    /// The columns before each later row of `line`, where a row has `columns`.
    pub(super) fn hanging_indent(&self, line: Range<usize>, columns: usize) -> usize {
        if !self.is_grammar() {
            return 0;
        }
        let most = columns - (columns * LEAST_FIFTHS).div_ceil(5);
        let content = self.after_blanks(line.start, line.end);
        let body = self.after_blanks(self.lead_end(content..line.end), line.end);
        let under_body = width(&self.text[line.start..body]);
        if under_body <= most {
            under_body
        } else {
            (width(&self.text[line.start..content]) + STEP).min(most)
        }
    }

    /// The end of what leads to the body: a bar, or a head and its defining sign. It is the start
    /// of `content` if there is neither.
    fn lead_end(&self, content: Range<usize>) -> usize {
        if self.text[content.clone()].starts_with('|') {
            return content.start + 1;
        }
        let pieces = &self.syntax.pieces[self.syntax.piece_after(content.start)..];
        let mut own = pieces
            .iter()
            .take_while(|(bytes, _)| bytes.end <= content.end);
        let sign = own.find(|(_, class)| *class == Class::Defines);
        sign.map_or(content.start, |(bytes, _)| bytes.end)
    }

    fn after_blanks(&self, from: usize, end: usize) -> usize {
        end - self.text[from..end].trim_start_matches([' ', '\t']).len()
    }
}
