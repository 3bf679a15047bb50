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
    pub removed: Vec<Rule>,
    pub added: Vec<Rule>,
    /// How many rules there are after it.
    pub rules: usize,
    /// Names the rules that those above refer to. Its own rules are empty.
    pub names: Arc<Grammar>,
}

pub struct Recorder {
    /// The rules after the last step.
    current: Vec<RuleSnapshot>,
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
            changes: Vec::new(),
        }
    }

    pub fn note(&mut self, writer: &PlainWriter<'_>, title: &'static str, round: Option<usize>) {
        let names = Arc::new(names_of(writer));
        let after: Vec<RuleSnapshot> = writer
            .rules()
            .map(|(id, alternatives)| RuleSnapshot::new(&names, id, alternatives))
            .collect();
        let change = Change {
            title,
            round,
            removed: only_in(&self.current, &after),
            added: only_in(&after, &self.current),
            rules: after.len(),
            names,
        };
        self.current = after;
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

fn names_of(writer: &PlainWriter<'_>) -> Grammar {
    let empty = |name| Rule::new(name, RuleKind::Syntax, Vec::new());
    Grammar::new(writer.names().map(empty).collect(), Semantics::PLAIN)
}

fn only_in(one: &[RuleSnapshot], other: &[RuleSnapshot]) -> Vec<Rule> {
    let other: FxHashSet<&Vec<String>> = other.iter().map(|own| &own.looks).collect();
    let missing = one.iter().filter(|own| !other.contains(&own.looks));
    missing.map(|own| own.rule.clone()).collect()
}
