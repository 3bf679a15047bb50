//! The normal form of Roberts and Griffith, in which equal structure is written equally.
//!
//! Each rule is a concatenation of symbols, or a set of single symbols. No rule refers to another
//! of its own form, none is a single symbol, and no two have the same right side. So
//! `s: 'a' 'b' | 'c'` becomes `s: s_a | 'c'` with `s_a: 'a' 'b'`. The `passes` are repeated until
//! none changes anything.

mod departures;
mod nesting;
mod passes;

pub use departures::{Departure, DepartureKind, departures};

use super::rewriting::{Rewriting, Transformation};
use crate::grammar::plain::PlainGrammar;
use crate::source::{Diagnostic, Limit};

pub const TRANSFORMATION: Transformation = Transformation {
    name: "normalize",
    help: "Normalize the grammar, pass by pass",
    activity: "Normalizing",
    form: "normal form",
    rewrites_helpers_first: true,
    rewrite: run_passes,
};

/// All rounds together may go over as many symbols as this many rounds at the limit on size do.
const ROUNDS_AT_THE_LIMIT: usize = 30;

fn run_passes(rewriting: &mut Rewriting<'_>) -> Result<(), Diagnostic> {
    debug_assert_eq!(passes::FIRST[0].title, passes::expand::PASS.title);
    rewriting.round = Some(0);
    for pass in passes::FIRST {
        (pass.run)(rewriting)?;
        rewriting.note_step(pass.title);
    }
    let mut work = 0;
    for round in 1.. {
        rewriting.round = Some(round);
        let has_changed = run_round(rewriting)?;
        let size = size(&rewriting.plain);
        work += size;
        let amount = size.max(work / ROUNDS_AT_THE_LIMIT);
        rewriting.budget.check(Limit::NormalSymbols, amount)?;
        if !has_changed {
            break;
        }
    }
    Ok(())
}

/// Says whether any of the passes changed anything.
fn run_round(rewriting: &mut Rewriting<'_>) -> Result<bool, Diagnostic> {
    let mut has_changed = false;
    let mut before = nesting::outline(&rewriting.plain);
    for pass in passes::REPEATED {
        (pass.run)(rewriting)?;
        let after = nesting::outline(&rewriting.plain);
        if after != before {
            has_changed = true;
            rewriting.note_step(pass.title);
        }
        before = after;
    }
    Ok(has_changed)
}

fn size(plain: &PlainGrammar<'_>) -> usize {
    let rules = plain.named_rules();
    rules
        .map(|(_, rule)| nesting::size(plain, &rule.alternatives))
        .sum()
}
