//! Puts a sample through the real lexer and recognizer, and measures the tree that `parse` gives.
//!
//! That tree need not be the one that was drawn, as an ambiguous text has several. It also differs
//! in form: the parser knows nothing of how a token was spelled, or of pools. So the spellings are
//! taken over from the sample, and each rule with a pool is cut back to a leaf.

use std::sync::Arc;

use super::measure::{Measures, bytes_of, contributions};
use super::plan::Plan;
use super::sample::{Sample, SpelledTerminal};
use super::split::Need;
use super::typed::Evaluated;
use super::writer::Clash;
use crate::grammar::{Derivation, RuleId, Step, TokenType};
use crate::source::{Budget, Stop};
use crate::tree::Tree;

/// So much of an unambiguous parse takes as long as one step of the sampler. An ambiguous one
/// counts in full, as its first tree has to be searched for.
const PARSE_SIZE_PER_STEP: usize = 8;

/// A text that parses, with its first tree.
#[derive(Debug)]
pub struct Verified {
    pub text: Arc<str>,
    pub steps: Derivation,
    pub cut_back: Vec<CutBack>,
    /// What each step had to meet, unless the first tree is not the one that was drawn.
    pub needs: Option<Vec<Need>>,
    pub is_ambiguous: bool,
    pub measures: Measures,
    /// What it comes to, if it is to run.
    pub evaluated: Option<Evaluated>,
}

impl Verified {
    /// The tree in which a rule with a pool has the children that `parse` gives it.
    pub fn parse_tree(&self, plan: &Plan) -> Tree {
        let (steps, _) = self.steps_with(&self.cut_back);
        let grammar = plan.recognizer.grammar.clone();
        Tree::new(grammar, plan.cfg(), &steps, self.text.clone())
    }

    /// The steps with what the parser has found in place of the leaves of `restored`, and where
    /// each of the run's own steps stands among them.
    pub fn steps_with(&self, restored: &[CutBack]) -> (Derivation, Vec<usize>) {
        let mut restored = restored.iter().peekable();
        let mut steps = Vec::with_capacity(self.steps.len());
        let mut places = Vec::with_capacity(self.steps.len());
        for (at, step) in self.steps.iter().enumerate() {
            places.push(steps.len());
            match restored.next_if(|cut| cut.at == at) {
                Some(cut) => steps.extend_from_slice(&cut.parsed),
                None => steps.push(*step),
            }
        }
        (steps, places)
    }
}

/// What the parser has found in the place of a pooled rule's leaf.
#[derive(Debug)]
pub struct CutBack {
    /// The step that is the leaf.
    pub at: usize,
    pub parsed: Derivation,
}

/// Why a run gave no text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RunFailure {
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
    /// It does not run, for this reason.
    Fails(String),
}

/// Adds the recognizer's effort to `work`.
pub fn verify(
    plan: &Plan,
    sample: Sample,
    work: &mut usize,
    budget: &Budget,
) -> Result<Result<Verified, RunFailure>, Stop> {
    let Ok(parse) = plan.recognizer.parse(&sample.text, budget)? else {
        return Ok(Err(RunFailure::Rejected(sample.text)));
    };
    let is_ambiguous = parse.is_ambiguous();
    *work += parse.size() / if is_ambiguous { 1 } else { PARSE_SIZE_PER_STEP };
    let parsed = parse.derivation(&plan.recognizer, 0)?;
    let (mut steps, cut_back) = match merge(plan, &parsed, &sample) {
        Ok(merged) => merged,
        Err(failure) => return Ok(Err(failure)),
    };
    let mut measures = Measures::default();
    for step in contributions(plan, &steps, &sample.text) {
        if let Some(rule) = step.rule.filter(|rule| plan.excluded.contains(rule)) {
            return Ok(Err(RunFailure::Excluded(rule)));
        }
        measures.add(step);
    }
    let is_as_drawn = is_same_tree(plan, &steps, &sample.steps);
    if is_as_drawn && plan.typed.is_some() {
        // The trace asks the tables about the copies that were drawn, of which the parser knows nothing.
        for (step, drawn) in steps.iter_mut().zip(&sample.steps) {
            if let Step::Expand(_) = drawn {
                *step = *drawn;
            }
        }
    }
    Ok(Ok(Verified {
        text: parse.text().clone(),
        needs: is_as_drawn.then_some(sample.needs),
        steps,
        cut_back,
        is_ambiguous,
        measures,
        evaluated: None,
    }))
}

fn is_same_tree(plan: &Plan, a: &[Step], b: &[Step]) -> bool {
    // The bytes of an empty leaf say nothing.
    let is_empty_leaf = |step: &Step| step.bytes().is_some_and(|bytes| bytes.is_empty());
    let is_same = |(a, b): (&Step, &Step)| match (a, b) {
        (Step::Expand(a), Step::Expand(b)) => {
            plan.production_origin(*a) == plan.production_origin(*b)
        }
        _ => a == b || (is_empty_leaf(a) && is_empty_leaf(b)),
    };
    a.len() == b.len() && a.iter().zip(b).all(is_same)
}

/// The parsed derivation, with each token spelled as in the sample, and each pooled rule a leaf.
fn merge(
    plan: &Plan,
    parsed: &[Step],
    sample: &Sample,
) -> Result<(Derivation, Vec<CutBack>), RunFailure> {
    let subtree_ends = if plan.pools.is_empty() {
        Vec::new()
    } else {
        plan.cfg().subtree_ends(parsed)
    };
    let mut steps = Vec::with_capacity(sample.steps.len());
    let mut cut_back = Vec::new();
    let mut unused_spellings = &sample.spelled[..];
    // The end of the last leaf, which is where an empty value of a pool stands.
    let mut cursor = 0;
    let mut at = 0;
    while let Some(&step) = parsed.get(at) {
        let mut next = at + 1;
        if let Some(rule) = pooled_rule(plan, step) {
            next = subtree_ends[at] as usize;
            let bytes = bytes_of(&parsed[at..next]).unwrap_or(cursor..cursor);
            let value = &sample.text[bytes.clone()];
            if plan.pools[&rule].tokens_of(value).is_none() {
                return Err(RunFailure::NotInPool(rule));
            }
            cut_back.push(CutBack {
                at: steps.len(),
                parsed: parsed[at..next].to_vec(),
            });
            steps.push(Step::Pooled {
                rule,
                start: bytes.start as u32,
                end: bytes.end as u32,
            });
        } else if is_spelled(plan, step) {
            let found = find_spelling(sample, unused_spellings, step);
            let found = found.ok_or(RunFailure::OtherTokens)?;
            steps.extend_from_slice(&sample.steps[unused_spellings[found].steps.clone()]);
            unused_spellings = &unused_spellings[found + 1..];
        } else {
            steps.push(step);
        }
        if let Some(bytes) = steps.last().and_then(|step| step.bytes()) {
            cursor = bytes.end;
        }
        at = next;
    }
    Ok((steps, cut_back))
}

/// The rule that `step` expands, if it has a pool.
fn pooled_rule(plan: &Plan, step: Step) -> Option<RuleId> {
    let Step::Expand(id) = step else {
        return None;
    };
    let rule = plan.rule(plan.cfg().production(id).head)?;
    plan.pools.contains_key(&rule).then_some(rule)
}

/// Whether a parsed step is a leaf whose characters the sampler derives.
fn is_spelled(plan: &Plan, step: Step) -> bool {
    match step {
        Step::Token { .. } => true,
        Step::Match { terminal, .. } => plan.cfg().spellings[terminal.index()].is_some(),
        Step::Expand(_) | Step::Pooled { .. } => false,
    }
}

/// Which of `spellings` was written for the parsed `leaf`, if any.
fn find_spelling(sample: &Sample, spellings: &[SpelledTerminal], leaf: Step) -> Option<usize> {
    let bytes = leaf.bytes()?;
    let bytes = bytes.start as u32..bytes.end as u32;
    let is_same_kind = |spelled: &SpelledTerminal| match leaf {
        Step::Token { token, .. } => token_written_at(sample, bytes.start) == Some(token),
        Step::Match { terminal, .. } => terminal == spelled.terminal,
        Step::Expand(_) | Step::Pooled { .. } => false,
    };
    spellings
        .iter()
        .take_while(|spelled| spelled.bytes.start <= bytes.start)
        .position(|spelled| spelled.bytes == bytes && is_same_kind(spelled))
}

fn token_written_at(sample: &Sample, byte: u32) -> Option<TokenType> {
    let at = sample.tokens.partition_point(|token| token.start < byte);
    Some(sample.tokens.get(at)?.kind)
}
