//! A record of what each pass changed, for those who want to see the steps.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::passes::Pass;
use super::table::RuleTable;
use crate::grammar::{Alternative, Grammar, Rule, RuleId, RuleKind, Semantics};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Steps {
    Recorded,
    Skipped,
}

/// What one pass changed. A rule that it rewrote is both removed and added.
#[derive(Clone, Debug)]
pub struct Change {
    pub pass: Pass,
    /// 0 for what comes before the passes that repeat.
    pub round: usize,
    pub removed: Vec<Rule>,
    pub added: Vec<Rule>,
    /// How many rules there are after it.
    pub rules: usize,
    /// Names the rules that those above refer to. Its own rules are empty.
    pub names: Arc<Grammar>,
}

pub struct Recorder {
    /// The rules after the last pass, unless the steps are skipped.
    current: Option<Vec<RuleSnapshot>>,
    changes: Vec<Change>,
}

/// A rule at one time.
struct RuleSnapshot {
    rule: Rule,
    /// Its name, and then each alternative. A change that cannot be seen in these is no step.
    looks: Vec<String>,
}

impl Recorder {
    pub fn new(table: &RuleTable<'_>, steps: Steps) -> Self {
        let as_written = || {
            let names = names_of(table);
            let rules = table.rules_in_scope().into_iter();
            let snapshot =
                |id| RuleSnapshot::new(&names, id, table.draft.rule(id).alternatives.clone());
            rules.map(snapshot).collect()
        };
        Self {
            current: (steps == Steps::Recorded).then(as_written),
            changes: Vec::new(),
        }
    }

    pub fn note(&mut self, table: &RuleTable<'_>, pass: Pass, round: usize) {
        let Some(before) = &self.current else {
            return;
        };
        let names = Arc::new(names_of(table));
        let after: Vec<RuleSnapshot> = table
            .live()
            .map(|(id, body)| RuleSnapshot::new(&names, id, table.alternatives(body)))
            .collect();
        let change = Change {
            pass,
            round,
            removed: only_in(before, &after),
            added: only_in(&after, before),
            rules: after.len(),
            names,
        };
        self.current = Some(after);
        if change.removed.is_empty() && change.added.is_empty() {
            return;
        }
        // Rules keep their names, so the newest names serve all, and only one copy is kept.
        for earlier in &mut self.changes {
            earlier.names = change.names.clone();
        }
        self.changes.push(change);
    }

    pub fn finish(self) -> Vec<Change> {
        self.changes
    }
}

impl RuleSnapshot {
    fn new(names: &Grammar, id: RuleId, alternatives: Vec<Alternative>) -> Self {
        let name = &names.rule(id).name;
        let mut looks = vec![name.clone()];
        looks.extend(alternatives.iter().map(|own| names.show_items(&own.items)));
        Self {
            rule: Rule::new(name, RuleKind::Syntax, alternatives),
            looks,
        }
    }
}

fn names_of(table: &RuleTable<'_>) -> Grammar {
    let rules = table.draft.rules.iter();
    let empty = rules.map(|rule| Rule::new(&rule.name, RuleKind::Syntax, Vec::new()));
    Grammar::new(empty.collect(), Semantics::PLAIN)
}

fn only_in(one: &[RuleSnapshot], other: &[RuleSnapshot]) -> Vec<Rule> {
    let other: FxHashSet<&Vec<String>> = other.iter().map(|own| &own.looks).collect();
    let missing = one.iter().filter(|own| !other.contains(&own.looks));
    missing.map(|own| own.rule.clone()).collect()
}
