//! How a student can be told to type a tree's text so that a program can mark it.
//!
//! A tree shows no spacing, so comparing letter by letter is fair only under a rule that settles it.

use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};
use crate::tree::{AbstractTree, Abstraction};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gaps {
    None,
    Everywhere,
}

#[derive(Clone, Debug)]
pub struct Spelling {
    pub gaps: Gaps,
    pub text: String,
}

/// The spellings that have `tree` for their tree, the easier first.
pub fn all(
    recognizer: &Recognizer,
    abstraction: &Abstraction,
    tree: &AbstractTree,
    budget: &Budget,
) -> Result<Vec<Spelling>, Stop> {
    let (symbols, mut found) = (tree.symbols(), Vec::new());
    // "Leave out all spaces" cannot be said of a string with a space in it.
    if symbols
        .iter()
        .any(|symbol| symbol.contains(|c: char| c.is_whitespace() || c.is_control()))
    {
        return Ok(found);
    }
    for (gaps, text) in [
        (Gaps::None, symbols.concat()),
        (Gaps::Everywhere, symbols.join(" ")),
    ] {
        let parsed = recognizer
            .parse(&text, budget)?
            .ok()
            .map(|parse| parse.into_tree(recognizer))
            .transpose()?;
        if parsed.is_some_and(|parsed| abstraction.apply(&parsed).pieces().eq(tree.pieces())) {
            found.push(Spelling { gaps, text });
        }
    }
    Ok(found)
}
