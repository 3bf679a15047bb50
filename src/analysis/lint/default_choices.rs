//! Conflicts of a yacc grammar that precedence leaves open, and its parser settles by default.

use super::Linted;
use crate::source::words::{counted, listed};
use crate::source::{Diagnostic, Stop};

const HELP: &str = "the shift or else the earlier rule wins, which can reject texts that \
    the rules derive; declare precedence, or rewrite the rules";

pub fn check(linted: &Linted<'_>) -> Result<Vec<Diagnostic>, Stop> {
    Ok(Vec::from_iter(warning(linted)))
}

fn warning(linted: &Linted<'_>) -> Option<Diagnostic> {
    let grammar = linted.grammar;
    let open = linted.recognizer.conflicts_settled_by_default()?;
    if open.reduce_reduce == 0 && open.shift_reduce <= grammar.precedence.expected_conflicts {
        return None;
    }
    let mut counts = Vec::new();
    if open.shift_reduce > 0 {
        counts.push(counted(open.shift_reduce, "shift/reduce conflict"));
    }
    if open.reduce_reduce > 0 {
        counts.push(counted(open.reduce_reduce, "reduce/reduce conflict"));
    }
    let losers = open.losers.iter().map(|id| grammar.rule(*id));
    let message = format!(
        "the parser settles {} by default, against {}",
        listed(counts, "and"),
        listed(losers.map(|rule| format!("`{}`", rule.name)), "and")
    );
    let first = grammar.rule(*open.losers.first()?);
    Some(Diagnostic::warning(message).at(first.name_span).help(HELP))
}
