//! Drops the rules that are in no derivation from the start.

use super::Pass;
use crate::source::Diagnostic;
use crate::transform::rewriting::Rewriting;

pub const PASS: Pass = Pass {
    title: "drop rules that the start cannot reach",
    run,
};

fn run(rewriting: &mut Rewriting<'_>) -> Result<(), Diagnostic> {
    let plain = &mut rewriting.plain;
    let reached = plain.references().reachable([plain.start().index()]);
    for id in plain.named_ids() {
        if !reached[id.index()] {
            plain.remove_rule(id);
        }
    }
    Ok(())
}
