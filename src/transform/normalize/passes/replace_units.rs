//! A rule that is one symbol, such as `a: b`, goes, and its users get that symbol.
//!
//! If `a` has the better name, it is `b` that goes, and `a` takes its body.

use rustc_hash::FxHashMap;

use super::Pass;
use crate::grammar::{Relation, RuleId};
use crate::source::Diagnostic;
use crate::transform::normalize::body::RuleBody;
use crate::transform::normalize::table::RuleTable;

pub const PASS: Pass = Pass {
    title: "replace unit rules by their symbol",
    run,
};

fn run(table: &mut RuleTable<'_>) -> Result<(), Diagnostic> {
    let symbol_of = take_units(table);
    let mut units: Vec<RuleId> = symbol_of.keys().copied().collect();
    units.sort_by_key(|id| table.seniority(*id));
    let mut renamed = FxHashMap::default();
    for unit in units {
        let symbol = &symbol_of[&unit];
        if let Some(target) = symbol.as_rule()
            && !renamed.contains_key(&target)
            && has_better_name(table, unit, target)
        {
            table.bodies.swap(unit.index(), target.index());
            renamed.insert(target, RuleBody::Rule(unit));
        } else if unit == table.draft.start {
            table.bodies[unit.index()] = Some(symbol.clone());
        }
    }
    table.substitute(&symbol_of);
    table.substitute(&renamed);
    Ok(())
}

/// Takes the unit rules out of the table, and gives the symbol at the end of each one's chain.
fn take_units(table: &mut RuleTable<'_>) -> FxHashMap<RuleId, RuleBody> {
    let links = table
        .live()
        .filter_map(|(id, body)| Some((id.index(), body.as_rule()?.index())));
    let ends_first = Relation::new(table.bodies.len(), links).components();
    let mut symbol_of: FxHashMap<RuleId, RuleBody> = FxHashMap::default();
    for at in ends_first.into_iter().flatten() {
        let unit = table.bodies[at].take_if(|body| body.is_symbol());
        if let Some(symbol) = unit {
            let further = symbol.as_rule().and_then(|rule| symbol_of.get(&rule));
            let end = further.cloned().unwrap_or(symbol);
            symbol_of.insert(RuleId::at(at), end);
        }
    }
    symbol_of
}

/// The start rule's name is the best, and the name of a user's rule is better than a helper's.
fn has_better_name(table: &RuleTable<'_>, one: RuleId, other: RuleId) -> bool {
    let start = table.draft.start;
    let is_users = |id: RuleId| id.index() < table.draft.origin.rules().len();
    one == start || (other != start && is_users(one) && !is_users(other))
}
