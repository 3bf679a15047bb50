//! With `t: b c`, the rule `s: a t` becomes `s: a b c`. Sets of alternatives join in the same way.
//!
//! Only the rules that stay reachable are spliced into, or a long chain would take quadratic space.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::Pass;
use crate::grammar::RuleId;
use crate::source::{Diagnostic, Limit, Stop};
use crate::transform::normalize::body::RuleBody;
use crate::transform::normalize::table::RuleTable;

pub const PASS: Pass = Pass {
    title: "splice rules into users of the same form",
    run,
};

/// The rules that are opened count along with the symbols that stay, and may be as many as those.
const VISITS_PER_SYMBOL: usize = 2;

fn run(table: &mut RuleTable<'_>) -> Result<(), Diagnostic> {
    let before = table.bodies.clone();
    let mut splicer = Splicer {
        bodies: &before,
        visits: 0,
    };
    let mut done = FixedBitSet::with_capacity(before.len());
    let mut open = vec![table.draft.start];
    while let Some(id) = open.pop() {
        if let Some(body) = &before[id.index()]
            && !done[id.index()]
        {
            done.insert(id.index());
            let mut spliced = splicer.spliced(id, body)?;
            spliced.tidy();
            spliced.visit_rules(&mut |rule| open.push(rule));
            table.bodies[id.index()] = Some(spliced);
        }
    }
    Ok(())
}

struct Splicer<'a> {
    /// As they were before the pass.
    bodies: &'a [Option<RuleBody>],
    visits: usize,
}

impl Splicer<'_> {
    fn spliced(&mut self, id: RuleId, body: &RuleBody) -> Result<RuleBody, Stop> {
        let mut parts = Vec::new();
        // Choices can lead back to each other, and a second visit would add nothing.
        let mut opened_choices = FxHashSet::from_iter([id]);
        let mut pending: Vec<&RuleBody> = body.parts().iter().rev().collect();
        while let Some(part) = pending.pop() {
            self.visits += 1;
            Limit::NormalSymbols.check(self.visits / VISITS_PER_SYMBOL)?;
            let RuleBody::Rule(rule) = part else {
                parts.push(part.clone());
                continue;
            };
            match (body, &self.bodies[rule.index()]) {
                (RuleBody::Sequence(_), Some(RuleBody::Sequence(inner))) => {
                    pending.extend(inner.iter().rev());
                }
                (RuleBody::Choice(_), Some(RuleBody::Choice(inner))) => {
                    let is_new = opened_choices.insert(*rule);
                    if is_new {
                        pending.extend(inner.iter().rev());
                    }
                }
                _ => parts.push(part.clone()),
            }
        }
        Ok(match body {
            RuleBody::Sequence(_) => RuleBody::Sequence(parts),
            RuleBody::Choice(_) => RuleBody::Choice(parts),
            _ => body.clone(),
        })
    }
}
