//! Colours, rule heads and brackets for an editor. Unlike a reader, this goes on past any error.

mod colouring;
mod scan;
mod syntax;

pub use colouring::{Colouring, Comment, RuleLayout};
pub use syntax::{Class, RuleText, Syntax};

use super::{Notation, Options};

/// All but its text that decides how a file is coloured.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Highlighter {
    pub notation: Notation,
    pub file_name: String,
    pub options: Options,
}

impl Highlighter {
    pub fn syntax_of(&self, text: &str) -> Syntax {
        let colouring = &self.notation.colouring;
        colouring
            .own_scan
            .and_then(|scan| scan(&self.file_name, text, &self.options))
            .unwrap_or_else(|| Syntax::of(text, colouring))
    }
}
