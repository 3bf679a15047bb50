//! The passes, each of which keeps the language. A pass is a file here, and a line in a list below.

mod drop_empty;
mod drop_endless;
mod drop_unreachable;
pub mod expand;
mod extract;
mod merge;
mod replace_units;
mod splice;

use crate::grammar::NonterminalId;
use crate::grammar::plain::PlainGrammar;
use crate::transform::rewriting::Rewrite;

pub struct Pass {
    /// What it does, as an order: "drop what never ends".
    pub title: &'static str,
    pub run: Rewrite,
}

/// These run once. `expand` must stay the first: it needs each helper as the lowering made it, with
/// one user, and the others need the brackets that it leaves.
pub const FIRST: &[Pass] = &[expand::PASS, drop_endless::PASS];

/// These run in turn, until none changes anything.
pub const REPEATED: &[Pass] = &[
    drop_unreachable::PASS,
    drop_empty::PASS,
    merge::PASS,
    replace_units::PASS,
    extract::PASS,
    splice::PASS,
];

/// The lesser of two rules that become one keeps its name: the start rule, or the earlier.
fn seniority(plain: &PlainGrammar<'_>, id: NonterminalId) -> impl Ord + use<> {
    (id != plain.start(), id)
}
