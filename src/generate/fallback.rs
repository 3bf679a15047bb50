//! The ever looser requests that a search falls back on when it finds no text within the bounds.
//!
//! The defaults stretch first. Then the constraints give way from the least protected up, each in a
//! few steps, and what has given way stays so for the requests that follow.

use std::sync::{Arc, OnceLock};

use super::constraints::{Field, Request};
use super::resolve::SearchSpace;
use crate::source::{Budget, Stop};

/// How far a bound gives way. The small steps find a near text, and the last finds any at all.
const STEPS: [u32; 4] = [1, 2, 5, 40];

/// How far a default depth or repetition budget stretches: as far again as it usually reaches.
const DEFAULT_STRETCH: u32 = 20;

#[derive(Debug)]
pub struct Fallback {
    /// The most protected constraint that it loosens.
    pub loosened: Field,
    request: Request,
    /// Made when it is first needed. `None` if the request is refused.
    space: OnceLock<Option<Arc<SearchSpace>>>,
}

impl Fallback {
    fn new(loosened: Field, request: &Request) -> Self {
        Self {
            loosened,
            request: request.clone(),
            space: OnceLock::new(),
        }
    }

    /// The search space of this request, with the plan of `first`.
    pub fn space(
        &self,
        first: &SearchSpace,
        budget: &Budget,
    ) -> Result<Option<Arc<SearchSpace>>, Stop> {
        if let Some(space) = self.space.get() {
            return Ok(space.clone());
        }
        let space = SearchSpace::new(&first.tables.plan, &self.request, budget).ok();
        // A cancelled attempt must not be remembered as a refusal.
        budget.poll()?;
        Ok(self.space.get_or_init(|| space.map(Arc::new)).clone())
    }
}

/// The fallbacks of `first`, in the order to try them in.
pub fn fallbacks(first: &SearchSpace) -> Vec<Fallback> {
    let granted = &first.granted;
    let mut all = Vec::new();
    let stretched = with_defaults_stretched(first);
    if stretched != *granted {
        // This loosens nothing that the user set, so it ranks with the least protected constraint.
        all.push(Fallback::new(Field::MaxTokens, &stretched));
    }
    let mut request = granted.clone();
    if granted.bounds_tokens() {
        for step in STEPS {
            request.min_tokens = granted.min_tokens.map(|least| least.saturating_sub(step));
            request.max_tokens = granted.max_tokens.map(|most| most + step);
            all.push(Fallback::new(Field::MinTokens, &request));
        }
    }
    request.min_tokens = None;
    request.max_tokens = None;
    for step in STEPS {
        request.max_depth = Some(first.max_depth + step);
        all.push(Fallback::new(Field::MaxDepth, &request));
    }
    if granted.min_depth > 0 {
        for step in STEPS.into_iter().chain([granted.min_depth]) {
            request.min_depth = granted.min_depth.saturating_sub(step);
            all.push(Fallback::new(Field::MinDepth, &request));
        }
    }
    for step in STEPS {
        request.repetitions = Some(first.repetitions + step);
        all.push(Fallback::new(Field::Repetitions, &request));
    }
    for kept in (0..granted.include.len()).rev() {
        request.include.truncate(kept);
        // With a rule less, the bounds may hold as they were.
        let within_bounds = Request {
            include: request.include.clone(),
            ..granted.clone()
        };
        all.push(Fallback::new(Field::Include, &within_bounds));
        all.push(Fallback::new(Field::Include, &request));
    }
    all
}

fn with_defaults_stretched(first: &SearchSpace) -> Request {
    let mut request = first.granted.clone();
    let depth = first.max_depth + DEFAULT_STRETCH;
    let repetitions = first.repetitions + DEFAULT_STRETCH;
    request.max_depth.get_or_insert(depth);
    request.repetitions.get_or_insert(repetitions);
    request
}
