//! How a student can be told to type a tree's text so that a program can mark it.
//!
//! A tree shows no spacing, so comparing letter by letter is fair only under a rule that settles
//! it. "Leave out all spaces" serves for `1+2`. It would make one word of `let x`, for which "put
//! one space between any two symbols" serves. A rule serves if its text has the same tree again.

use super::SheetInputs;
use crate::source::Stop;
use crate::tree::AbstractTree;

/// Where the spaces go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpaceRule {
    None,
    Everywhere,
}

/// The text of a tree under one rule for its spaces.
#[derive(Clone, Debug)]
pub struct SpacedText {
    pub gaps: SpaceRule,
    pub text: String,
}

/// The spellings that have `tree` for their tree, the easier first.
pub fn spellings(inputs: &SheetInputs<'_>, tree: &AbstractTree) -> Result<Vec<SpacedText>, Stop> {
    let symbols = tree.symbols();
    // "Leave out all spaces" cannot be said of a string with a space in it.
    let is_unseen = |c: char| c.is_whitespace() || c.is_control();
    if symbols.iter().any(|symbol| symbol.contains(is_unseen)) {
        return Ok(Vec::new());
    }
    let mut found = Vec::new();
    for (gaps, separator) in [(SpaceRule::None, ""), (SpaceRule::Everywhere, " ")] {
        let text = symbols.join(separator);
        let Some(parsed) = inputs.tree_of(&text)? else {
            continue;
        };
        let abstracted = inputs.abstraction.apply(&parsed);
        if abstracted.pieces().eq(tree.pieces()) {
            found.push(SpacedText { gaps, text });
        }
    }
    Ok(found)
}
