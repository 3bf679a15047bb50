//! The warning that the first rule could be the start as well as the one that is taken.

use crate::grammar::{DefaultStart, Grammar, RuleId};
use crate::notation::tokens::words;
use crate::source::{Assumption, Diagnostic, DiagnosticKind, Fix};

/// A rule with one of these words in its name says that it is the start.
const START_NAMES: [&str; 7] = ["start", "program", "goal", "root", "main", "file", "s"];

/// A first rule is plausible if it reaches at least three in four of the rules that the start does.
pub fn doubt(grammar: &Grammar) -> Option<Diagnostic> {
    if grammar.semantics.start != DefaultStart::ReachingMost || grammar.declared_start.is_some() {
        return None;
    }
    let first = RuleId::at(0);
    let start = grammar.default_start();
    let taken = grammar.rule(start);
    let says_so = |word: &String| START_NAMES.contains(&word.as_str());
    if start == first || words(&taken.name).iter().any(says_so) {
        return None;
    }
    let references = grammar.references();
    let reach = |rule: RuleId| references.reachable([rule.index()]).count_ones(..);
    if reach(first) * 4 < reach(start) * 3 {
        return None;
    }
    let name = &taken.name;
    let other = &grammar.rule(first).name;
    let message = format!("`{name}` is the start rule, as it reaches more rules than `{other}`");
    let warning = Diagnostic::warning(message)
        .of_kind(DiagnosticKind::Assumption(Assumption::LaterStart))
        .at(taken.name_span)
        .help(format!(
            "name the start in a line `%start {name}`, or say `--start {other}`"
        ))
        .fix(Fix::StartFrom(Some(other.clone())))
        .fix(Fix::StartFrom(Some(name.clone())));
    Some(warning)
}
