//! Measures the tree of a derivation: its depth, its tokens and its repetitions.

use std::ops::Range;

use super::plan::Plan;
use crate::grammar::{RuleId, Step, Terminal};

/// A usual tree has fewer children waiting than this, so their stack never has to grow.
const USUAL_WAITING: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Measures {
    pub depth: u32,
    pub tokens: u32,
    pub repetitions: u32,
}

impl Measures {
    pub fn add(&mut self, step: Contribution) {
        if step.rule.is_some() {
            self.depth = self.depth.max(step.rules_above);
        }
        self.tokens += step.tokens;
        self.repetitions += u32::from(step.repeats);
    }
}

/// What one step adds to a tree.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contribution {
    /// The rule that it is a node of.
    pub rule: Option<RuleId>,
    /// The number of rule nodes above it.
    pub rules_above: u32,
    pub tokens: u32,
    /// Whether it is a round of a loop that costs a repetition.
    pub repeats: bool,
}

/// What lies above a step.
#[derive(Clone, Copy, Default)]
struct Ancestry {
    rules: u32,
    has_token: bool,
}

/// What each step of a generated derivation adds to its tree.
pub fn contributions<'a>(
    plan: &'a Plan,
    steps: &'a [Step],
    text: &'a str,
) -> impl Iterator<Item = Contribution> + 'a {
    // An entry for each child that is still to come.
    let mut waiting: Vec<Ancestry> = Vec::with_capacity(USUAL_WAITING);
    steps.iter().map(move |&step| {
        let above = waiting.pop().unwrap_or_default();
        let mut own = contribution_alone(plan, step, text);
        if let Step::Expand(id) = step {
            let production = plan.cfg().production(id);
            let child = Ancestry {
                rules: above.rules + u32::from(own.rule.is_some()),
                has_token: above.has_token || plan.counts_as_token(production.head),
            };
            waiting.extend(std::iter::repeat_n(child, production.body.len()));
        }
        own.rules_above = above.rules;
        if above.has_token {
            own.tokens = 0;
        }
        own
    })
}

/// What `step` would add with nothing above it.
#[inline]
fn contribution_alone(plan: &Plan, step: Step, text: &str) -> Contribution {
    let cfg = plan.cfg();
    let mut own = Contribution::default();
    match step {
        Step::Expand(id) => {
            let head = cfg.production(id).head;
            own.rule = plan.rule(head);
            own.tokens = u32::from(plan.counts_as_token(head));
            own.repeats = cfg.repeats(id);
        }
        Step::Match { terminal, .. } => {
            own.tokens = u32::from(*cfg.terminal(terminal) != Terminal::Eof);
        }
        Step::Token { token, .. } => {
            own.rule = plan.recognizer.grammar.vocabulary().rule_of(token);
            own.tokens = 1;
        }
        Step::Pooled { rule, start, end } => {
            let value = &text[start as usize..end as usize];
            let pool = plan.pools.get(&rule);
            own.rule = Some(rule);
            // A value inside a token may hold what a `more` put before it, and is then not found.
            own.tokens = pool.and_then(|pool| pool.tokens_of(value)).unwrap_or(1);
        }
    }
    own
}

/// The bytes from the first to the last of the leaves among `steps` that are not empty.
pub fn bytes_of(steps: &[Step]) -> Option<Range<usize>> {
    let leaves = steps.iter().filter_map(|step| step.bytes());
    let mut leaves = leaves.filter(|bytes| !bytes.is_empty());
    let first = leaves.next()?;
    let end = leaves.next_back().map_or(first.end, |last| last.end);
    Some(first.start..end)
}
