//! BSL that a grammar rejects only because the subset lacks it, which is no syntax error.

use super::literals::is_in_word;
use crate::meaning::Fault;

/// Inexact numbers, other ways to write numbers, characters and booleans, comments, and templates.
const STARTS: [&str; 13] = [
    "#i", "#e", "#x", "#o", "#b", "#\\", "#T", "#F", "#;", "#|", "#lang", "..", "λ",
];

/// The fault of a text that is rejected where `rest` begins, if BSL may have what stands there.
pub fn fault(rest: &str) -> Option<Fault> {
    let is_symbol = rest
        .strip_prefix('\'')
        .is_some_and(|own| own.starts_with(is_in_word));
    let is_other_string = rest.starts_with('"') && rest.contains('\\') && rest[1..].contains('"');
    let feature = match STARTS.iter().find(|start| rest.starts_with(*start)) {
        Some(start) => format!("`{start}` here"),
        None if is_symbol => "symbols".to_owned(),
        None if is_other_string => "such escape in a string".to_owned(),
        None if rest.starts_with(['[', '{']) => "such brackets here".to_owned(),
        None if rest.starts_with(|c: char| !c.is_ascii()) => "names beyond ASCII".to_owned(),
        None => return None,
    };
    Some(Fault::unsupported(format!(
        "the subset of BSL has no {feature}"
    )))
}
