//! The `options { }` blocks of a file or a rule.

use super::{Pair, Rule};
use crate::grammar::Case;
use crate::notation::syntax::children;

/// The value of the option `key` in the `options { }` blocks directly under `pair`.
pub(super) fn option<'t>(pair: &Pair<'t>, key: &str) -> Option<Pair<'t>> {
    let options = children(pair, Rule::options).flat_map(|block| children(&block, Rule::option));
    options.map(Pair::into_inner).find_map(|mut parts| {
        parts
            .next()
            .filter(|name| name.as_str() == key)
            .and(parts.next())
    })
}

pub(super) fn case_of(pair: &Pair<'_>, inherited: Case) -> Case {
    match option(pair, "caseInsensitive").map(|value| value.as_str()) {
        Some("true") => Case::Insensitive,
        Some(_) => Case::Sensitive,
        None => inherited,
    }
}
