//! Drops the rules and alternatives that have no text.
//!
//! With these gone, no concatenation holds itself and no unit rules form a cycle, so the other
//! passes end.

use fixedbitset::FixedBitSet;

use super::Pass;
use crate::grammar::Relation;
use crate::source::{Diagnostic, DiagnosticKind};
use crate::transform::normalize::body::RuleBody;
use crate::transform::normalize::table::RuleTable;

pub const PASS: Pass = Pass {
    title: "drop what never ends",
    run,
};

fn run(table: &mut RuleTable<'_>) -> Result<(), Diagnostic> {
    let ending = ending_rules(table);
    if !ending[table.draft.start.index()] {
        let start = table.draft.rule(table.draft.start);
        let name = &start.name;
        let message = format!("`{name}` never ends, so it has no text and no normal form");
        return Err(Diagnostic::error(message)
            .of_kind(DiagnosticKind::Endless)
            .at(start.name_span)
            .help("give it, or a rule that it needs, an alternative without recursion"));
    }
    for at in ending.zeroes() {
        table.bodies[at] = None;
    }
    table.rewrite(|body| {
        if let RuleBody::Choice(parts) = body {
            parts.retain(|part| ends(part, &ending));
        }
    });
    Ok(())
}

/// When a rule is found to end, those that use it are looked at again.
fn ending_rules(table: &RuleTable<'_>) -> FixedBitSet {
    let count = table.bodies.len();
    let references = table.references();
    let users = Relation::new(count, references.edges().map(|(from, to)| (to, from)));
    let mut ending = FixedBitSet::with_capacity(count);
    let mut open: Vec<usize> = (0..count).collect();
    while let Some(at) = open.pop() {
        if let Some(body) = &table.bodies[at]
            && !ending[at]
            && ends(body, &ending)
        {
            ending.insert(at);
            open.extend(users.successors(at));
        }
    }
    ending
}

fn ends(body: &RuleBody, ending: &FixedBitSet) -> bool {
    match body {
        RuleBody::Terminal(_) => true,
        RuleBody::Rule(rule) => ending[rule.index()],
        RuleBody::Sequence(parts) => parts.iter().all(|part| ends(part, ending)),
        RuleBody::Choice(parts) => parts.iter().any(|part| ends(part, ending)),
    }
}
