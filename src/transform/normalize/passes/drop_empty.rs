//! `a ε b` becomes `a b`.

use super::Pass;
use crate::source::Diagnostic;
use crate::transform::normalize::body::{EMPTY, RuleBody};
use crate::transform::normalize::table::RuleTable;

pub const PASS: Pass = Pass {
    title: "drop ε from concatenations",
    run,
};

fn run(table: &mut RuleTable<'_>) -> Result<(), Diagnostic> {
    table.rewrite(|body| {
        if let RuleBody::Sequence(parts) = body {
            parts.retain(|part| *part != EMPTY);
        }
    });
    Ok(())
}
