//! Tells Grambler's files from ANTLR's, whose rules look the same.

use crate::notation::descriptor::{Claim, Sample};
use crate::notation::freeform::Sign;

pub fn claim(sample: &Sample<'_>) -> Claim {
    if is_java(sample.text) {
        return Claim::Certain;
    }
    let has_own_rules = sample
        .glance
        .is_some_and(|glance| glance.sign == Sign::Colon && glance.has_semicolons);
    if !has_own_rules || !has_double_quoted_terminal(sample.body) {
        return Claim::None;
    }
    // In a plain text file, `"."` is far more often a full stop than a regex.
    let mut quoted = sample.body.split('"').skip(1).step_by(2);
    let has_regex =
        quoted.any(|text| text.len() > 2 && text.contains(['[', '\\']) && !text.contains('\n'));
    match (has_regex, sample.has_extension) {
        (true, _) => Claim::Strong,
        (false, false) => Claim::Likely,
        (false, true) => Claim::Sign,
    }
}

/// Whether `text` is a Java class that Grambler has saved.
pub fn is_java(text: &str) -> bool {
    text.contains("addProduction") && text.contains("new String")
}

/// ANTLR has `"` only inside its literals, sets, actions and comments.
pub fn has_double_quoted_terminal(text: &str) -> bool {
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
