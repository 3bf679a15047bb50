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
    let (mut closing, mut previous) = (None, ' ');
    for c in text.chars() {
        closing = match (closing, c) {
            (Some(_), _) if previous == '\\' => closing,
            (Some(end), _) => (c != end).then_some(end),
            (None, '"') => return true,
            (None, '\'') => Some('\''),
            (None, '[') => Some(']'),
            (None, '{') => Some('}'),
            (None, '/') if previous == '/' => Some('\n'),
            (None, '*') if previous == '/' => Some('/'),
            (None, _) => None,
        };
        previous = if previous == '\\' { ' ' } else { c };
    }
    false
}
