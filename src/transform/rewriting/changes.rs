//! A record of what each step of a transformation changed, for those who want to see that.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::writing::PlainWriter;
use crate::grammar::{Alternative, Grammar, Rule, RuleId, RuleKind, Semantics};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepLog {
    Recorded,
    Skipped,
}

/// What one step changed. A rule that it rewrote is both removed and added.
#[derive(Clone, Debug)]
pub struct Change {
    /// What it does, as an order: "drop what never ends".
    pub title: &'static str,
    /// If the transformation has rounds. It is 0 for what comes before the steps that repeat.
    pub round: Option<usize>,
    pub removed: ChangedRules,
    pub added: ChangedRules,
    /// How many rules there are after it.
    pub rules: usize,
}

/// Rules as they were before a step, or after it.
#[derive(Clone, Debug)]
pub struct ChangedRules {
    pub rules: Vec<Rule>,
    /// Names the rules that those refer to. Its own rules are empty. A step that brackets a rule
    /// renumbers the later ones, so its two sides may differ in this.
    pub names: Arc<Grammar>,
}

pub struct Recorder {
    /// The rules after the last step.
    current: Vec<RuleSnapshot>,
    /// Names the rules that `current` refers to.
    names: Arc<Grammar>,
    changes: Vec<Change>,
}

/// A rule at one time.
struct RuleSnapshot {
    rule: Rule,
    /// Its name, and then each alternative. A change that cannot be seen in these is no step.
    looks: Vec<String>,
}

impl Recorder {
    /// The first step is held against the `listed` rules as they are written.
    pub fn new(written: &Grammar, listed: &[RuleId]) -> Self {
        let as_written =
            |id: &RuleId| RuleSnapshot::new(written, *id, written.rule(*id).alternatives.clone());
        Self {
            current: listed.iter().map(as_written).collect(),
            names: empty_rules(written.rules().map(|(_, rule)| rule.name.as_str())),
            changes: Vec::new(),
        }
    }

    pub fn note(&mut self, writer: &PlainWriter<'_>, title: &'static str, round: Option<usize>) {
        let names = empty_rules(writer.names());
        let after: Vec<RuleSnapshot> = writer
            .rules()
            .map(|(id, alternatives)| RuleSnapshot::new(&names, id, alternatives))
            .collect();
        let removed = only_in(&self.current, &after, &self.names);
        let added = only_in(&after, &self.current, &names);
        if !removed.rules.is_empty() || !added.rules.is_empty() {
            self.changes.push(Change {
                title,
                round,
                removed,
                added,
                rules: after.len(),
            });
        }
        if is_prefix(&self.names, &names) {
            self.share(&names);
        }
        self.current = after;
        self.names = names;
    }

    /// Gives `longer` to all that have the current names, so that only one copy is kept.
    fn share(&mut self, longer: &Arc<Grammar>) {
        for change in &mut self.changes {
            for side in [&mut change.removed, &mut change.added] {
                if Arc::ptr_eq(&side.names, &self.names) {
                    side.names = longer.clone();
                }
            }
        }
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

fn empty_rules<'a>(names: impl Iterator<Item = &'a str>) -> Arc<Grammar> {
    let empty = |name| Rule::new(name, RuleKind::Syntax, Vec::new());
    Arc::new(Grammar::new(names.map(empty).collect(), Semantics::PLAIN))
}

/// Whether each id of `old` has the same name in `new`.
fn is_prefix(old: &Grammar, new: &Grammar) -> bool {
    let keeps_name = |(id, rule): (RuleId, &Rule)| new.rule(id).name == rule.name;
    old.rules().len() <= new.rules().len() && old.rules().all(keeps_name)
}

/// `names` are those that the rules of `one` refer to.
fn only_in(one: &[RuleSnapshot], other: &[RuleSnapshot], names: &Arc<Grammar>) -> ChangedRules {
    let other: FxHashSet<&Vec<String>> = other.iter().map(|own| &own.looks).collect();
    let missing = one.iter().filter(|own| !other.contains(&own.looks));
    ChangedRules {
        rules: missing.map(|own| own.rule.clone()).collect(),
        names: names.clone(),
    }
}
