//! Puts a draft through the real lexer and recognizer, and measures the tree that `parse` gives.

use super::constraints::{Conflict, Field, Request};
use super::plan::Plan;
use super::sample::Draft;
use super::split::Need;
use super::writer::Clash;
use crate::grammar::{Derivation, Role, RuleId, Step, Terminal};
use crate::source::words::counted;
use crate::source::{Budget, Stop};

/// A text that parses, with its first tree.
#[derive(Debug)]
pub struct Verified {
    pub text: std::sync::Arc<str>,
    pub steps: Derivation,
    /// What each step had to meet, unless the first tree is not the one that was drawn.
    pub needs: Option<Vec<Need>>,
    pub is_ambiguous: bool,
    pub measures: Measures,
}

/// What one step adds to a tree.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contribution {
    pub rule: Option<RuleId>,
    /// The number of rule nodes above it.
    pub above: u32,
    pub tokens: u32,
    pub repeats: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Measures {
    pub depth: u32,
    pub tokens: u32,
    pub repetitions: u32,
}

/// Why a run gave no text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Failure {
    /// It could not be written.
    Clash(Clash),
    /// The recognizer rejects this text.
    Rejected(String),
    /// Its first tree has this excluded rule.
    Excluded(RuleId),
    /// Its first tree gives this rule a text that is not in the rule's pool.
    NotInPool(RuleId),
    /// Its first tree has other tokens than were written.
    OtherTokens,
}

/// Adds the recognizer's effort to `work`.
pub fn verify(
    plan: &Plan,
    draft: Draft,
    work: &mut usize,
    budget: &Budget,
) -> Result<Result<Verified, Failure>, Stop> {
    let Ok(parse) = plan.recognizer.parse(&draft.text, budget)? else {
        return Ok(Err(Failure::Rejected(draft.text)));
    };
    *work += parse.size() / if parse.is_ambiguous() { 1 } else { 8 };
    let steps = match merge(plan, &parse.derivation(&plan.recognizer, 0)?, &draft) {
        Ok(steps) => steps,
        Err(failure) => return Ok(Err(failure)),
    };
    let mut measures = Measures::default();
    for step in contributions(plan, &steps, &draft.text) {
        if let Some(rule) = step.rule.filter(|rule| plan.excluded.contains(rule)) {
            return Ok(Err(Failure::Excluded(rule)));
        }
        measures.depth = measures.depth.max(step.rule.map_or(0, |_| step.above));
        measures.tokens += step.tokens;
        measures.repetitions += u32::from(step.repeats);
    }
    // The bytes of an empty leaf say nothing.
    let same = |(a, b): (&Step, &Step)| {
        a == b
            || a.bytes()
                .zip(b.bytes())
                .is_some_and(|(a, b)| a.is_empty() && b.is_empty())
    };
    let needs = (steps.len() == draft.steps.len() && steps.iter().zip(&draft.steps).all(same))
        .then_some(draft.needs);
    Ok(Ok(Verified {
        text: parse.text().clone(),
        steps,
        needs,
        is_ambiguous: parse.is_ambiguous(),
        measures,
    }))
}

/// The parsed derivation, with each token spelled as in the draft, and each pooled rule a leaf.
fn merge(plan: &Plan, parsed: &[Step], draft: &Draft) -> Result<Derivation, Failure> {
    let cfg = plan.cfg();
    let ends = if plan.pools.is_empty() {
        Vec::new()
    } else {
        cfg.subtree_ends(parsed)
    };
    let (mut steps, mut at, mut next_spelled, mut cursor) =
        (Vec::with_capacity(draft.steps.len()), 0, 0, 0);
    while let Some(&step) = parsed.get(at) {
        match (step, pooled_rule(plan, step)) {
            (_, Some(rule)) => {
                let leaves = || {
                    parsed[at..ends[at] as usize]
                        .iter()
                        .filter_map(|step| step.bytes())
                        .filter(|bytes| !bytes.is_empty())
                };
                let bytes = leaves()
                    .next()
                    .zip(leaves().next_back())
                    .map_or(cursor..cursor, |(first, last)| first.start..last.end);
                if plan.pools[&rule]
                    .tokens_of(&draft.text[bytes.clone()])
                    .is_none()
                {
                    return Err(Failure::NotInPool(rule));
                }
                steps.push(Step::Pooled {
                    rule,
                    start: bytes.start as u32,
                    end: bytes.end as u32,
                });
                at = ends[at] as usize - 1;
            }
            (Step::Token { start, end, .. } | Step::Match { start, end, .. }, _)
                if is_spelled(plan, step) =>
            {
                let is_it = |terminal| !matches!(step, Step::Match { terminal: own, .. } if own != terminal);
                let mut later = draft.spelled[next_spelled..]
                    .iter()
                    .take_while(|(_, bytes, _)| bytes.start <= start);
                next_spelled += later
                    .position(|(terminal, bytes, _)| *bytes == (start..end) && is_it(*terminal))
                    .ok_or(Failure::OtherTokens)?
                    + 1;
                if let Step::Token { token, .. } = step {
                    let written = draft.tokens.get(
                        draft
                            .tokens
                            .partition_point(|written| written.start < start),
                    );
                    if written.is_none_or(|written| written.kind != token) {
                        return Err(Failure::OtherTokens);
                    }
                }
                steps.extend_from_slice(&draft.steps[draft.spelled[next_spelled - 1].2.clone()]);
            }
            _ => steps.push(step),
        }
        cursor = steps
            .last()
            .and_then(|step| step.bytes())
            .map_or(cursor, |bytes| bytes.end);
        at += 1;
    }
    Ok(steps)
}

/// The rule that `step` expands, if it has a pool.
fn pooled_rule(plan: &Plan, step: Step) -> Option<RuleId> {
    let Step::Expand(id) = step else {
        return None;
    };
    let rule = plan.rule(plan.cfg().production(id).head)?;
    plan.pools.contains_key(&rule).then_some(rule)
}

fn is_spelled(plan: &Plan, step: Step) -> bool {
    !matches!(step, Step::Match { terminal, .. } if plan.cfg().spellings[terminal.index()].is_none())
}

/// What each step of a generated derivation adds to its tree.
pub fn contributions<'a>(
    plan: &'a Plan,
    steps: &'a [Step],
    text: &'a str,
) -> impl Iterator<Item = Contribution> + 'a {
    let cfg = plan.cfg();
    // For each child that is still to come: the rule nodes above it, and whether it is inside a token.
    let mut open = Vec::with_capacity(64);
    steps.iter().map(move |step| {
        let (above, is_inside) = open.pop().unwrap_or_default();
        let (rule, tokens, repeats) = match *step {
            Step::Expand(id) => {
                let (rule, is_token) = (
                    plan.rule(cfg.production(id).head),
                    matches!(cfg.role(id), Role::Token(_) | Role::Pattern),
                );
                let child = (above + u32::from(rule.is_some()), is_inside || is_token);
                open.extend(std::iter::repeat_n(child, cfg.production(id).body.len()));
                (rule, u32::from(is_token), cfg.repeats(id))
            }
            Step::Match { terminal, .. } => (
                None,
                u32::from(*cfg.terminal(terminal) != Terminal::Eof),
                false,
            ),
            Step::Token { token, .. } => (
                plan.recognizer.grammar.vocabulary().rule_of(token),
                1,
                false,
            ),
            Step::Pooled { rule, start, end } => {
                let tokens = plan
                    .pools
                    .get(&rule)
                    .and_then(|pool| pool.tokens_of(&text[start as usize..end as usize]));
                (Some(rule), tokens.unwrap_or(1), false)
            }
        };
        Contribution {
            rule,
            above,
            tokens: if is_inside { 0 } else { tokens },
            repeats,
        }
    })
}

/// By how much a tree misses each constraint, the most protected first. The default misses none.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Misses {
    amounts: [u32; 6],
    left_out: Vec<RuleId>,
}

const FIELDS: [Field; 6] = [
    Field::Include,
    Field::Repetitions,
    Field::MinDepth,
    Field::MaxDepth,
    Field::MinTokens,
    Field::MaxTokens,
];

impl Misses {
    pub fn of(plan: &Plan, verified: &Verified, request: &Request) -> Self {
        let mut left_out = request.include.clone();
        if !left_out.is_empty() {
            contributions(plan, &verified.steps, &verified.text)
                .for_each(|step| left_out.retain(|rule| step.rule != Some(*rule)));
        }
        let Measures {
            depth,
            tokens,
            repetitions,
        } = verified.measures;
        let over = |value: u32, most: Option<u32>| value.saturating_sub(most.unwrap_or(u32::MAX));
        let (short, long) = (
            request.min_tokens.unwrap_or(0).saturating_sub(tokens),
            over(tokens, request.max_tokens),
        );
        let shallow = request.min_depth.saturating_sub(depth);
        // The two token bounds rank alike, so the fifth amount counts both.
        let amounts = [
            left_out.len() as u32,
            over(repetitions, request.repetitions),
            shallow,
            over(depth, request.max_depth),
            short + long,
            long,
        ];
        Self { amounts, left_out }
    }

    /// The most protected constraint that is missed.
    pub fn worst(&self) -> Option<Field> {
        FIELDS
            .into_iter()
            .zip(self.amounts)
            .find(|(_, amount)| *amount > 0)
            .map(|(field, _)| field)
    }

    /// The tables promised a tree, but the lexer or an earlier reading of the text took it away.
    pub fn conflicts(&self, plan: &Plan, measures: Measures) -> Vec<Conflict> {
        let Measures {
            depth,
            tokens,
            repetitions,
        } = measures;
        let name = |rule: &RuleId| format!("`{}`", plan.recognizer.grammar.rule(*rule).name);
        let [_, more, shallower, deeper, off, longer] = self.amounts;
        let amounts = [
            self.left_out.len() as u32,
            more,
            shallower,
            deeper,
            off - longer,
            longer,
        ];
        let conflict = |(field, amount): (Field, u32)| {
            let (asked, got) = match field {
                Field::Include => (
                    crate::source::words::listed(self.left_out.iter().map(name), "and"),
                    "none".to_owned(),
                ),
                Field::Repetitions => (
                    format!(
                        "at most {}",
                        counted((repetitions - amount) as usize, "repetition")
                    ),
                    repetitions.to_string(),
                ),
                Field::MinDepth => (
                    format!("depth {} or more", depth + amount),
                    format!("depth {depth}"),
                ),
                Field::MaxDepth => (
                    format!("depth {} or less", depth - amount),
                    format!("depth {depth}"),
                ),
                Field::MinTokens => (
                    format!("{} or more", counted((tokens + amount) as usize, "token")),
                    tokens.to_string(),
                ),
                _ => (
                    format!("at most {}", counted((tokens - amount) as usize, "token")),
                    tokens.to_string(),
                ),
            };
            Conflict {
                field,
                message: format!(
                    "a text that parses to a tree with {asked} was not found; the nearest has {got}"
                ),
            }
        };
        FIELDS
            .into_iter()
            .zip(amounts)
            .filter(|(_, amount)| *amount > 0)
            .map(conflict)
            .collect()
    }
}
