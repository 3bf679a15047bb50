//! The `options { }` blocks of a file or a rule.

use super::parser::{Pair, Rule};
use crate::grammar::Case;
use crate::notation::syntax::{child, children};

/// The value of the option `key` in the `options { }` blocks directly under `pair`.
pub(super) fn option<'t>(pair: &Pair<'t>, key: &str) -> Option<Pair<'t>> {
    let options = children(pair, Rule::options).flat_map(|block| children(&block, Rule::option));
    let mut named = options.filter(|option| {
        let name = child(option, Rule::name);
        name.is_some_and(|name| name.as_str() == key)
    });
    named.find_map(|option| child(&option, Rule::value))
}

/// The case that a file or a rule asks for, or else the one that it inherits.
pub(super) fn case_of(pair: &Pair<'_>, inherited: Case) -> Case {
    match option(pair, "caseInsensitive").map(|value| value.as_str()) {
        Some("true") => Case::Insensitive,
        Some(_) => Case::Sensitive,
        None => inherited,
    }
}
