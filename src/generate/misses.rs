//! By how much a finished text misses the constraints. The tables promised a tree that meets them,
//! but the lexer or an earlier reading of the text can take that tree away.

use super::constraints::{Conflict, Field, Request};
use super::measure::{Measures, contributions};
use super::plan::Plan;
use super::verify::Verified;
use crate::grammar::RuleId;
use crate::source::words::listed;

/// The fields go from the most protected constraint down, so the derived order puts the better text
/// first. The default misses nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Misses {
    rules_missing: usize,
    repetitions_over: u32,
    depth_under: u32,
    depth_over: u32,
    /// The two token bounds rank alike, so this counts both.
    tokens_off: u32,
    tokens_over: u32,
    missing: Vec<RuleId>,
}

impl Misses {
    pub fn of(plan: &Plan, verified: &Verified, request: &Request) -> Self {
        let mut missing = request.include.clone();
        if !missing.is_empty() {
            for step in contributions(plan, &verified.steps, &verified.text) {
                missing.retain(|rule| step.rule != Some(*rule));
            }
        }
        let measures = verified.measures;
        let over = |value: u32, most: Option<u32>| most.map_or(0, |max| value.saturating_sub(max));
        let under =
            |value: u32, least: Option<u32>| least.map_or(0, |min| min.saturating_sub(value));
        let tokens_over = over(measures.tokens, request.max_tokens);
        Self {
            rules_missing: missing.len(),
            repetitions_over: over(measures.repetitions, request.repetitions),
            depth_under: under(measures.depth, Some(request.min_depth)),
            depth_over: over(measures.depth, request.max_depth),
            tokens_off: under(measures.tokens, request.min_tokens) + tokens_over,
            tokens_over,
            missing,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.worst().is_none()
    }

    /// The most protected constraint that is missed. `MinTokens` stands for both token bounds.
    pub fn worst(&self) -> Option<Field> {
        if self.rules_missing > 0 {
            Some(Field::Include)
        } else if self.repetitions_over > 0 {
            Some(Field::Repetitions)
        } else if self.depth_under > 0 {
            Some(Field::MinDepth)
        } else if self.depth_over > 0 {
            Some(Field::MaxDepth)
        } else if self.tokens_off > 0 {
            Some(Field::MinTokens)
        } else {
            None
        }
    }

    /// A warning for each miss of the text that has these `measures`.
    pub fn conflicts(&self, plan: &Plan, measures: Measures) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        if !self.missing.is_empty() {
            let names = self.missing.iter().map(|rule| plan.quoted_name(*rule));
            conflicts.push(not_found(Field::Include, &listed(names, "and"), "none"));
        }
        let Measures {
            depth,
            tokens,
            repetitions,
        } = measures;
        let mut check = |field: Field, asked: u32, got: u32, label: &str| {
            if asked != got {
                let got = format!("{label}{got}");
                conflicts.push(not_found(field, &field.in_words(asked), &got));
            }
        };
        let most_repetitions = repetitions - self.repetitions_over;
        let tokens_under = self.tokens_off - self.tokens_over;
        check(Field::Repetitions, most_repetitions, repetitions, "");
        check(Field::MinDepth, depth + self.depth_under, depth, "depth ");
        check(Field::MaxDepth, depth - self.depth_over, depth, "depth ");
        check(Field::MinTokens, tokens + tokens_under, tokens, "");
        check(Field::MaxTokens, tokens - self.tokens_over, tokens, "");
        conflicts
    }
}

fn not_found(field: Field, asked: &str, got: &str) -> Conflict {
    let message =
        format!("a text that parses to a tree with {asked} was not found; the nearest has {got}");
    Conflict { field, message }
}
