//! The ever looser requests that a search falls back on when it finds no text within the bounds.
//!
//! The defaults stretch first. Then the constraints give way from the least protected up, each in a
//! few steps, and what has given way stays so for the requests that follow. Each constraint's
//! file says what its steps are.

use std::sync::{Arc, OnceLock};

use super::constraints::{Constraint, ConstraintRef, MetBy, Request, WhenUnset};
use super::resolve::SearchSpace;
use crate::source::{Budget, Stop};

/// How far a bound gives way. The small steps find a near text, and the last finds any at all.
pub const STEPS: [u32; 4] = [1, 2, 5, 40];

/// How far a default bound stretches: as far again as it usually reaches.
const DEFAULT_STRETCH: u32 = 20;

#[derive(Debug)]
pub struct Fallback {
    /// The most protected constraint that it loosens. `None` if it only stretches defaults.
    pub loosened: Option<ConstraintRef>,
    request: Request,
    /// Made when it is first needed. `None` if the request is refused.
    space: OnceLock<Option<Arc<SearchSpace>>>,
}

impl Fallback {
    fn new(loosened: Option<ConstraintRef>, request: Request) -> Self {
        Self {
            loosened,
            request,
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

/// The fallbacks of a search space, while the constraints give way one after the other.
pub struct Loosening<'a> {
    pub first: &'a SearchSpace,
    /// The request with all that has given way so far.
    pub request: Request,
    fallbacks: Vec<Fallback>,
}

impl Loosening<'_> {
    /// Adds the request as it now stands, in which `loosened` was the last to give way.
    pub fn offer(&mut self, loosened: ConstraintRef) {
        self.offer_other(loosened, self.request.clone());
    }

    /// Adds a request that those which follow do not build on.
    pub fn offer_other(&mut self, loosened: ConstraintRef, request: Request) {
        self.fallbacks.push(Fallback::new(Some(loosened), request));
    }
}

/// The fallbacks of `first`, in the order to try them in. A constraint that the tables do not know
/// has none, as it takes no tree out of a search space.
pub fn fallbacks(first: &SearchSpace) -> Vec<Fallback> {
    let mut loosening = Loosening {
        first,
        request: first.granted.clone(),
        fallbacks: Vec::new(),
    };
    let stretched = with_defaults_stretched(first);
    if stretched != first.granted {
        loosening.fallbacks.push(Fallback::new(None, stretched));
    }
    for constraint in Constraint::by_protection().rev() {
        if let MetBy::Tables {
            give_way: Some(give_way),
        } = constraint.met_by
        {
            give_way(&mut loosening);
        }
    }
    loosening.fallbacks
}

fn with_defaults_stretched(first: &SearchSpace) -> Request {
    let mut request = first.granted.clone();
    for constraint in Constraint::by_protection() {
        if let Some(bound) = constraint.bound()
            && let WhenUnset::Stretching(in_force) = bound.when_unset
            && request.bound(constraint).is_none()
        {
            request.set_bound(constraint, Some(in_force(first) + DEFAULT_STRETCH));
        }
    }
    request
}
