//! Texts that meet constraints exactly, read well, and always parse. `docs/generation.md` tells
//! what a user sees of this.
//!
//! A [`Generator`] is built once for a grammar and its constraints:
//!
//! 1. `constraints` checks the request, and `pool` and `default_pools` the values of rules.
//! 2. `plan` turns the grammar into a graph of simple operations.
//! 3. `feasible` fills tables over that graph, which say what trees exist.
//! 4. `resolve` moves the bounds until the tables have a tree. The result is a search space.
//!
//! Then each seed gives a text:
//!
//! 5. `sample` derives it, by choices that the tables allow and at odds that `style` sets. `split`
//!    shares out the constraints among a production's symbols, and `writer` keeps tokens apart.
//! 6. `verify` parses it, and measures the tree that the parser gives.
//! 7. `search` tries again if that tree misses a constraint, and `batch` does all this many times.
//!
//! Where the grammar has a meaning, `typed` refines it by type before step 2, and after step 6 it
//! changes leaves until the text runs. `attempt` is steps 5 and 6 with that.
//!
//! `trace` explains a finished run step by step. Every random number comes from `draw`, and a
//! change to their order changes the text of every seed.

mod attempt;
mod batch;
mod constraints;
mod costs;
mod default_pools;
mod draw;
mod failures;
mod fallback;
mod feasible;
mod generated;
mod goals;
mod history;
mod lexicon;
mod measure;
mod misses;
mod numbering;
mod plan;
mod pool;
mod resolve;
mod sample;
mod search;
mod separators;
mod spacing;
mod split;
mod style;
#[cfg(test)]
mod tests;
mod trace;
mod typed;
mod verify;
mod writer;

use std::sync::Arc;

pub use batch::{Acceptance, Batch, Ending, Repeats};
use constraints::Request;
#[cfg(test)]
pub use constraints::within_characters;
pub use constraints::{
    Bound, Choice, Conflict, Constraint, Constraints, Declarations, Fails, Measure, Phrase,
    PhraseKind, Refusal, RuleList, Setting, form_rows,
};
#[cfg(feature = "server")]
pub use constraints::{ConstraintRef, GIVEN, INCLUDE, MAX_DEPTH, MAX_REPETITIONS, MIN_DEPTH};
use default_pools::PoolChoices;
pub use draw::{Dice, item_seed};
use fallback::{Fallback, fallbacks};
pub use generated::Generated;
pub use lexicon::{Lexicon, TokenScope};
use misses::Misses;
pub use pool::{check_default_pools, join_values, split_values};
use resolve::SearchSpace;
pub use resolve::{Range, Ranges};
pub use spacing::Spacing;
pub use trace::{CandidateStatus, ChoiceKind, Goal, Reason, Trace, TraceStep};
use typed::TypedRequest;
use verify::Verified;
pub use writer::{ExpectedTokens, TextWriter};

use crate::meaning::Meaning;
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

/// A grammar and constraints, made ready to give a text for any seed. Threads may share it.
#[derive(Debug)]
pub struct Generator {
    space: Arc<SearchSpace>,
    pool_choices: PoolChoices,
    notes: Arc<[String]>,
    fallbacks: Vec<Fallback>,
}

impl Generator {
    /// A generator of texts that are only well formed, whatever the grammar means.
    pub(crate) fn build(
        recognizer: &Arc<Recognizer>,
        constraints: &Constraints,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        Self::with_meaning(recognizer, None, constraints, budget)
    }

    /// With a meaning, its texts are well typed and run, unless the constraints say otherwise.
    pub(crate) fn with_meaning(
        recognizer: &Arc<Recognizer>,
        meaning: Option<&Arc<Meaning>>,
        constraints: &Constraints,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let request = Request::new(&recognizer.grammar, constraints)?;
        let given = pool::given(recognizer, &constraints.pools, budget)?;
        let typed = TypedRequest::new(recognizer, meaning, constraints)?;
        let pool_choices = PoolChoices::new(recognizer, request, typed, given, budget)?;
        let (mut space, mut notes) = match (pool_choices.settle(budget), &pool_choices.typed) {
            (Err(Refusal::Fault(..)), Some(typed)) if !pool_choices.has_typed_text(budget)? => {
                return Self::without_types(recognizer, typed, constraints, budget);
            }
            // A rule that is no expression may look like one once its pools are gone.
            (Ok((_, notes)), Some(typed))
                if !notes.is_empty()
                    && typed::first_asked(constraints).is_none()
                    && !pool_choices.has_typed_text(budget)? =>
            {
                return Self::without_types(recognizer, typed, constraints, budget);
            }
            (settled, _) => settled?,
        };
        typed::add_remarks(&mut space, constraints, &mut notes)?;
        Ok(Self {
            fallbacks: fallbacks(&space),
            space: Arc::new(space),
            pool_choices,
            notes: notes.into(),
        })
    }

    /// For a start rule that is no expression, such as that of an operator's sign.
    fn without_types(
        recognizer: &Arc<Recognizer>,
        typed: &TypedRequest,
        constraints: &Constraints,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let start = &recognizer.grammar.rule(recognizer.cfg.start).name;
        if let Some(refusal) = typed.no_text(start, constraints) {
            return Err(refusal);
        }
        let mut generator = Self::build(recognizer, constraints, budget)?;
        let note = format!("`{start}` has no text with a value, so its texts are only well formed");
        generator.notes = generator.notes.iter().cloned().chain([note]).collect();
        Ok(generator)
    }

    /// The meaning that its texts are made by. `None` if they are only well formed.
    pub(crate) fn meaning(&self) -> Option<&Arc<Meaning>> {
        let typed = self.pool_choices.typed.as_ref();
        typed.map(|typed| &typed.lesson.meaning)
    }

    pub(crate) fn run(&self, seed: u64, budget: &Budget) -> Result<Generated, Refusal> {
        self.run_counting(seed, &mut 0, budget)
    }

    /// Adds the steps that the text takes to `work`.
    fn run_counting(
        &self,
        seed: u64,
        work: &mut usize,
        budget: &Budget,
    ) -> Result<Generated, Refusal> {
        match self.numbered(seed, work, budget)? {
            Some(generated) => Ok(generated),
            None => self.search(seed, work, budget),
        }
    }

    /// A note on each default pool that is not used.
    pub(crate) fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The constraints that no tree can meet.
    pub(crate) fn conflicts(&self) -> &[Conflict] {
        &self.space.conflicts
    }

    pub(crate) fn find_ranges(&self, budget: &Budget) -> Result<Ranges, Stop> {
        self.pool_choices.ranges(&self.space, budget)
    }

    pub(crate) fn recognizer(&self) -> &Arc<Recognizer> {
        &self.space.plan().recognizer
    }

    pub(crate) fn bounds_tokens(&self) -> bool {
        self.space.granted.bounds_tokens()
    }

    /// The bounds in force, such as `depth 0 to 20 and at most 20 repetitions`.
    pub(crate) fn bounds_in_words(&self) -> String {
        let min = self.space.min_depth;
        let max = self.space.max_depth;
        let repetitions = constraints::MAX_REPETITIONS.in_words(self.space.repetitions);
        format!("depth {min} to {max} and {repetitions}")
    }

    /// The result for a text that was found in `space`, with a warning for each of its misses.
    fn finish(
        &self,
        space: Arc<SearchSpace>,
        verified: Verified,
        misses: &Misses,
        seed: u64,
    ) -> Generated {
        let mut conflicts = self.space.conflicts.clone();
        conflicts.extend(misses.conflicts(space.plan(), &verified, &self.space.granted));
        Generated {
            seed,
            verified,
            conflicts,
            notes: self.notes.clone(),
            space,
        }
    }
}
