//! Tells Grambler's files from ANTLR's, whose rules look the same.

use crate::notation::descriptor::{Claim, Sample};

pub fn claim(sample: &Sample<'_>) -> Claim {
    if is_java(sample.text) {
        Claim::Certain
    } else if sample.has_own_sign && has_double_quoted_terminal(sample.body) {
        Claim::Likely
    } else {
        Claim::None
    }
}

/// Whether `text` is a Java class that Grambler has saved.
pub fn is_java(text: &str) -> bool {
    text.contains("addProduction") && text.contains("new String")
}

/// ANTLR has `"` only inside its literals, sets, actions and comments.
fn has_double_quoted_terminal(text: &str) -> bool {
    // The character that ends the literal, set, action or comment that this is in.
    let mut closing = None;
    let mut previous = ' ';
    for c in text.chars() {
        let is_escaped = previous == '\\';
        match closing {
            Some(end) if c == end && !is_escaped => closing = None,
            Some(_) => {}
            None if c == '"' => return true,
            None => closing = closing_character(previous, c),
        }
        // An escaped backslash escapes nothing itself.
        previous = if is_escaped { ' ' } else { c };
    }
    false
}

/// What ends the literal, set, action or comment that `c` opens, if it opens one.
fn closing_character(previous: char, c: char) -> Option<char> {
    match (previous, c) {
        (_, '\'') => Some('\''),
        (_, '[') => Some(']'),
        (_, '{') => Some('}'),
        ('/', '/') => Some('\n'),
        ('/', '*') => Some('/'),
        _ => None,
    }
}
