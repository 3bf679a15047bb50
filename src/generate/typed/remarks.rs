//! What a user must be told about a typed search space, which has fewer texts than the language.

use super::{Refined, TypedRequest};
use crate::generate::constraints::{Constraints, FAILS, Refusal};
use crate::generate::plan::Plan;
use crate::generate::resolve::SearchSpace;
use crate::meaning::FaultKind;
use crate::source::Diagnostic;
use crate::source::words::{clipped, listed};

/// A note names so many values of a pool, and so many characters of each.
const MOST_VALUES: usize = 6;
const MOST_SHOWN: usize = 20;

/// Refuses what no search could find, says what the conflicts are proven of, and adds a note on the
/// values of the user's pools that no text has.
pub fn add_remarks(
    space: &mut SearchSpace,
    constraints: &Constraints,
    notes: &mut Vec<String>,
) -> Result<(), Refusal> {
    let plan = space.tables.plan.clone();
    let Some((typed, refined)) = plan.typed.as_deref().zip(plan.refined()) else {
        return Ok(());
    };
    check_can_fail(&plan, typed, refined)?;
    // With one type, the signatures have all shapes that the language has.
    if typed.lesson.meaning.types().nth(1).is_some() {
        for conflict in &mut space.conflicts {
            conflict.message += " (among the well-typed forms that are generated)";
        }
    }
    let names = constraints.pools.keys();
    notes.extend(names.filter_map(|name| unused_values(&plan, refined, name)));
    Ok(())
}

fn check_can_fail(plan: &Plan, typed: &TypedRequest, refined: &Refined) -> Result<(), Refusal> {
    if typed.aim.fault != Some(FaultKind::Run) || refined.has_risks() {
        return Ok(());
    }
    let message = format!("{} has no operation that can fail", plan.subject());
    Err(Refusal::of(FAILS, Diagnostic::error(message)))
}

fn unused_values(plan: &Plan, refined: &Refined, name: &str) -> Option<String> {
    let rule = plan.recognizer.grammar.find(name).ok()?;
    let values = plan.pools.get(&rule)?.values();
    let unused = values.filter(|value| !refined.has_value(rule, value));
    let shown = unused
        .take(MOST_VALUES)
        .map(|own| format!("`{}`", clipped(own, MOST_SHOWN)));
    let shown: Vec<String> = shown.collect();
    let name = plan.quoted_name(rule);
    (!shown.is_empty()).then(|| {
        let values = listed(shown, "or");
        format!("no well-typed form that is generated has {values}, from the pool of {name}")
    })
}
