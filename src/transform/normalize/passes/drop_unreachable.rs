//! Drops the rules that are in no derivation from the start.

use super::Pass;
use crate::source::Diagnostic;
use crate::transform::normalize::table::RuleTable;

pub const PASS: Pass = Pass {
    title: "drop rules that the start cannot reach",
    run,
};

fn run(table: &mut RuleTable<'_>) -> Result<(), Diagnostic> {
    let reached = table.references().reachable([table.draft.start.index()]);
    for at in reached.zeroes() {
        table.bodies[at] = None;
    }
    Ok(())
}
