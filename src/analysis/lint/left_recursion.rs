//! Rules whose text can start with a text of their own, which a top-down parser cannot run.

use super::Linted;
use super::cycles::round_trip;
use crate::grammar::{Grammar, Relation, RuleId};
use crate::notation::Notation;
use crate::source::{Diagnostic, DiagnosticKind, Stop};

pub fn check(linted: &Linted<'_>) -> Result<Vec<Diagnostic>, Stop> {
    let edges = linted.grammar.left_edges();
    let mut cycles = Vec::new();
    for rule in 0..edges.size() {
        if edges.successors(rule).any(|to| to == rule) {
            cycles.push(vec![rule]);
        }
    }
    // Rules that are left-recursive through each other get one note, at the first of them.
    let indirect = Relation::new(edges.size(), edges.edges().filter(|(from, to)| from != to));
    for members in indirect.cycles() {
        let first = members.into_iter().min();
        cycles.extend(first.and_then(|first| indirect.cycle_through(first)));
    }
    Ok(cycles.iter().map(|own| note(linted.grammar, own)).collect())
}

fn note(grammar: &Grammar, cycle: &[usize]) -> Diagnostic {
    let rule = |at: usize| grammar.rule(RuleId::at(at));
    let first = rule(cycle[0]);
    let is_indirect = cycle.len() > 1;
    let how = if is_indirect { "indirectly " } else { "" };
    let path = round_trip(cycle.iter().map(|at| rule(*at).name.as_str()).collect());
    let note = Diagnostic::note(format!("`{}` is {how}left-recursive: {path}", first.name))
        .of_kind(DiagnosticKind::LeftRecursion)
        .at(first.name_span);
    let notation = Notation::of(grammar);
    if is_indirect && !notation.forms.indirect_left_recursion {
        let tool = notation.title;
        return note.help(format!("this works here, but {tool} itself refuses it"));
    }
    note
}
