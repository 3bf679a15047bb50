//! Drops the rules and alternatives that have no text.
//!
//! With these gone, no concatenation holds itself and no unit rules form a cycle, so the other
//! passes end.

use super::Pass;
use crate::grammar::NonterminalId;
use crate::grammar::plain::{PlainAlternative, Standing};
use crate::source::{Diagnostic, DiagnosticKind};
use crate::transform::normalize::nesting;
use crate::transform::rewriting::Rewriting;

pub const PASS: Pass = Pass {
    title: "drop what never ends",
    run,
};

fn run(rewriting: &mut Rewriting<'_>) -> Result<(), Diagnostic> {
    let plain = &mut rewriting.plain;
    let ending = plain.cfg().deriving(|_| true);
    if !ending[plain.start().index()] {
        let start = plain.rule(plain.start());
        let name = &start.name;
        let message = format!("`{name}` never ends, so it has no text and no normal form");
        return Err(Diagnostic::error(message)
            .of_kind(DiagnosticKind::Endless)
            .at(start.origin.span)
            .help("give it, or a rule that it needs, an alternative without recursion"));
    }
    let ends = |alternative: &PlainAlternative| {
        let mut used = alternative
            .symbols
            .iter()
            .filter_map(|own| own.nonterminal());
        used.all(|id| ending[id.index()])
    };
    for id in (0..ending.len()).map(NonterminalId::at) {
        plain.alternatives_mut(id).retain(ends);
        if !ending[id.index()] && plain.rule(id).standing == Standing::Named {
            plain.remove_rule(id);
        }
    }
    nesting::tidy_all(plain);
    Ok(())
}
