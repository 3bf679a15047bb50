//! `a ε b` becomes `a b`.

use super::Pass;
use crate::source::Diagnostic;
use crate::transform::normalize::nesting;
use crate::transform::rewriting::Rewriting;

pub const PASS: Pass = Pass {
    title: "drop ε from concatenations",
    run,
};

fn run(rewriting: &mut Rewriting<'_>) -> Result<(), Diagnostic> {
    nesting::rewrite(&mut rewriting.plain, |plain, symbols| {
        symbols.retain(|symbol| !nesting::is_empty(plain, *symbol));
    });
    Ok(())
}
