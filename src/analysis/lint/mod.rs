//! What is legal in a grammar but probably not meant, or worth knowing.
//!
//! A lint is a file here with a function `check`, which [`LINTS`] lists.

mod cycles;
mod default_choices;
mod endless;
mod left_recursion;
mod pools;
mod shadowed;
mod unreachable;

pub use unreachable::excuse_chosen_start;

use crate::grammar::plain::PlainGrammar;
use crate::grammar::{Grammar, RuleId, RuleKind};
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic, Stop};

type Lint = fn(&Linted<'_>) -> Result<Vec<Diagnostic>, Stop>;

/// Findings of one severity at one place come in this order.
const LINTS: &[Lint] = &[
    unreachable::check,
    endless::check,
    cycles::check,
    default_choices::check,
    left_recursion::check,
    shadowed::check,
    pools::check,
];

/// What a lint looks at.
struct Linted<'a> {
    recognizer: &'a Recognizer,
    grammar: &'a Grammar,
    /// It has every rule, whether or not the start reaches it.
    plain: PlainGrammar<'a>,
    budget: &'a Budget,
}

/// The warnings and notes for a grammar that has no errors, warnings first.
pub fn lint(recognizer: &Recognizer, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    let grammar = &*recognizer.grammar;
    let defined: Vec<RuleId> = grammar
        .rules()
        .filter(|(_, rule)| rule.kind != RuleKind::Declared)
        .map(|(id, _)| id)
        .collect();
    let linted = Linted {
        recognizer,
        grammar,
        plain: PlainGrammar::new(grammar, recognizer.cfg.start, &defined, budget)?,
        budget,
    };
    let mut found = Vec::new();
    for check in LINTS {
        found.extend(check(&linted)?);
    }
    found.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span));
    Ok(found)
}
