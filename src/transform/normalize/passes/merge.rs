//! `a: x | y` and `b: y | x` become one rule.
//!
//! Equal rules form a class, which is known by the first of them that is found.

use rustc_hash::FxHashMap;

use super::Pass;
use crate::grammar::RuleId;
use crate::source::Diagnostic;
use crate::transform::normalize::body::RuleBody;
use crate::transform::normalize::table::RuleTable;

pub const PASS: Pass = Pass {
    title: "merge rules with equal right sides",
    run,
};

fn run(table: &mut RuleTable<'_>) -> Result<(), Diagnostic> {
    let class_of = classes(table);
    let mut kept_of_class: FxHashMap<RuleId, RuleId> = FxHashMap::default();
    for (id, class) in &class_of {
        let kept = kept_of_class.entry(*class).or_insert(*id);
        if table.seniority(*id) < table.seniority(*kept) {
            *kept = *id;
        }
    }
    // The kept rule takes the body of the first of its class, which is known to end without the
    // others.
    for (first, kept) in &kept_of_class {
        table.bodies.swap(first.index(), kept.index());
    }
    let mut replacements = FxHashMap::default();
    for (id, class) in &class_of {
        let kept = kept_of_class[class];
        if kept != *id {
            table.bodies[id.index()] = None;
            replacements.insert(*id, RuleBody::Rule(kept));
        }
    }
    table.substitute(&replacements);
    Ok(())
}

/// The class of each rule. A rule is looked at after those that it uses, so that one pass merges
/// whole chains.
fn classes(table: &RuleTable<'_>) -> FxHashMap<RuleId, RuleId> {
    let mut class_of_key: FxHashMap<RuleBody, RuleId> = FxHashMap::default();
    let mut class_of: FxHashMap<RuleId, RuleId> = FxHashMap::default();
    for at in table.references().components().into_iter().flatten() {
        let Some(mut body) = table.bodies[at].clone() else {
            continue;
        };
        body.rewrite(&mut |part| {
            if let Some(class) = part.as_rule().and_then(|rule| class_of.get(&rule)) {
                *part = RuleBody::Rule(*class);
            }
        });
        let id = RuleId::at(at);
        let class = class_of_key.entry(body.key()).or_insert(id);
        class_of.insert(id, *class);
    }
    class_of
}
