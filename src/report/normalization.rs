//! The passes of a normalization in words.

use crate::source::words::{counted, visible};
use crate::transform::Change;

/// `round 1: merge rules with equal right sides (7 rules)`
pub fn heading(change: &Change) -> String {
    let when = if change.round == 0 {
        "first".to_owned()
    } else {
        format!("round {}", change.round)
    };
    format!(
        "{when}: {} ({})",
        change.pass,
        counted(change.rules, "rule")
    )
}

/// The rules that a pass took away and those that it made, as in a diff.
pub fn lines(change: &Change) -> impl Iterator<Item = String> + '_ {
    let signed = |sign: char| move |rule: &String| format!("{sign} {}", visible(rule));
    change
        .removed
        .iter()
        .map(signed('-'))
        .chain(change.added.iter().map(signed('+')))
}
