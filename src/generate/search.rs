//! From a seed to a verified text. Almost always the first run gives it. The rest is for grammars
//! whose lexer or ambiguity takes away trees that the tables allow, and for
//! constraints that the tables do not know.
//!
//! A search makes random runs, at first with the usual odds and then with each strategy in turn. If
//! none meets the constraints, it goes through the derivations in order. If that fails as well, it
//! does the same for each fallback. All along it keeps the best text so far.

use std::sync::Arc;

use super::attempt::{Attempt, Drawn, Setback};
use super::constraints::{ConstraintRef, Refusal};
use super::draw::{ChoiceCounter, Dice, Draw};
use super::failures::FailureCounts;
use super::misses::Misses;
use super::resolve::SearchSpace;
use super::sample::{Caution, Strategy};
use super::verify::Verified;
use super::{Generated, Generator};
use crate::source::{Budget, Stop};

/// The first runs keep to the usual odds, as most failures are bad luck.
const USUAL_RUNS: usize = 8;

/// After those, the runs go round these strategies.
const STRATEGIES: [Strategy; 3] = [Strategy::Small, Strategy::Varied, Strategy::Usual];

/// By this run each strategy has had its turn, so the search may settle for less.
const ALL_TRIED: usize = USUAL_RUNS + STRATEGIES.len();

/// The random runs in one search space. A tree that so many miss is better found in order.
const MOST_RANDOM_RUNS: usize = 48;

/// The derivations that are gone through in order in one search space: all of a small language.
const MOST_ENUMERATED_RUNS: usize = 2_000;

/// The steps for either kind of runs in one search space, so that large texts get fewer tries.
const MOST_WORK: usize = 400_000;

/// The steps after which a search that has some text tries no further fallback.
const MOST_WORK_IN_ALL: usize = 4 * MOST_WORK;

/// Needless brackets are only a matter of looks, so they are worth just this many more runs.
const MOST_RUNS_FOR_LOOKS: usize = 5;

/// Nor are they worth more steps than this. In a long text they hardly show.
const MOST_WORK_FOR_LOOKS: usize = 2_000;

/// Arithmetic that can be done in the head is worth this many runs, and this many steps. A text so
/// long that it takes more is no such exercise anyway.
const MOST_RUNS_FOR_FLAWS: usize = 16;
const MOST_WORK_FOR_FLAWS: usize = 20_000;

/// After this many runs without a text, a typed search does without what can fail, every other time.
const RUNS_BEFORE_CAUTION: usize = 3;

/// An alternative that weighs nothing is taken to be needed once so many runs have all had one.
const MOST_RUNS_FOR_WEIGHTS: usize = 24;

/// How good a text is. The derived order puts the better first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    misses: Misses,
    /// How far it goes past the depth and the repetitions in force, which may be mere defaults.
    past_bounds: u32,
    weightless_choices: u32,
    /// The terms that are too hard to do in the head, or too dull to set.
    flaws: u32,
    needless_brackets: u32,
}

impl Rank {
    /// Whether to stop looking, after the run with the index `run` and so much `work`.
    fn is_good_enough(&self, run: usize, work: usize) -> bool {
        let looks_may_pass = run >= MOST_RUNS_FOR_LOOKS || work > MOST_WORK_FOR_LOOKS;
        self.misses.is_empty()
            && (self.past_bounds == 0 || run >= ALL_TRIED)
            && (self.weightless_choices == 0 || run >= MOST_RUNS_FOR_WEIGHTS)
            && (self.flaws == 0 || run >= MOST_RUNS_FOR_FLAWS || work > MOST_WORK_FOR_FLAWS)
            && (self.needless_brackets == 0 || looks_may_pass)
    }
}

struct RankedText {
    rank: Rank,
    verified: Verified,
    space: Arc<SearchSpace>,
}

/// The search for one seed's text.
struct Search<'a> {
    /// The search space that every text is judged against.
    first: &'a SearchSpace,
    budget: &'a Budget,
    best: Option<RankedText>,
    failures: FailureCounts,
    /// The steps of all runs so far.
    work: usize,
}

impl Generator {
    /// The best text that is found from `seed`. Adds the steps that this takes to `work`.
    pub(super) fn search(
        &self,
        seed: u64,
        work: &mut usize,
        budget: &Budget,
    ) -> Result<Generated, Refusal> {
        let mut dice = Dice::new(seed);
        let mut search = Search {
            first: &self.space,
            budget,
            best: None,
            failures: FailureCounts::default(),
            work: 0,
        };
        search.explore(&self.space, &mut dice)?;
        for fallback in &self.fallbacks {
            if !search.may_gain_by_loosening(fallback.loosened) {
                break;
            }
            if let Some(space) = fallback.space(&self.space, budget)? {
                search.explore(&space, &mut dice)?;
            }
        }
        *work += search.work;
        let Some(best) = search.best else {
            return Err(search.failures.diagnostic(self.space.plan(), budget).into());
        };
        Ok(self.finish(best.space, best.verified, &best.rank.misses, seed))
    }
}

impl Search<'_> {
    /// Loosening a constraint can only help a text that misses it or a more protected one. Stretching
    /// the defaults, which is `None`, can help a text that misses any.
    fn may_gain_by_loosening(&self, loosened: Option<ConstraintRef>) -> bool {
        let Some(best) = &self.best else {
            return true;
        };
        let worst = best.rank.misses.worst();
        let may_help = |worst: ConstraintRef| loosened.is_none_or(|loosened| worst <= loosened);
        worst.is_some_and(may_help) && self.work <= MOST_WORK_IN_ALL
    }

    fn best_rank(&self) -> Option<&Rank> {
        self.best.as_ref().map(|best| &best.rank)
    }

    fn explore(&mut self, space: &Arc<SearchSpace>, dice: &mut Dice) -> Result<(), Stop> {
        self.run_at_random(space, dice)?;
        self.run_in_order(space)
    }

    fn run_at_random(&mut self, space: &Arc<SearchSpace>, dice: &mut Dice) -> Result<(), Stop> {
        let work_before = self.work;
        for run in 0..MOST_RANDOM_RUNS {
            let strategy = if run < USUAL_RUNS {
                Strategy::Usual
            } else {
                STRATEGIES[run % STRATEGIES.len()]
            };
            let is_wary = self.best.is_none() && run >= RUNS_BEFORE_CAUTION && run % 2 == 1;
            let caution = if is_wary {
                Caution::AvoidsRisks
            } else {
                Caution::TakesRisks
            };
            self.attempt(space, Draw::Random(dice), strategy, caution)?;
            let work = self.work - work_before;
            let best = self.best_rank();
            let is_found = best.is_some_and(|rank| rank.is_good_enough(run, work));
            if is_found || (work > MOST_WORK && run >= ALL_TRIED) {
                break;
            }
        }
        Ok(())
    }

    fn run_in_order(&mut self, space: &Arc<SearchSpace>) -> Result<(), Stop> {
        let work_before = self.work;
        let mut counter = ChoiceCounter::default();
        for _ in 0..MOST_ENUMERATED_RUNS {
            let is_found = self.best_rank().is_some_and(|rank| rank.misses.is_empty());
            if is_found || self.work - work_before > MOST_WORK {
                break;
            }
            let draw = Draw::Enumerated(&mut counter);
            self.attempt(space, draw, Strategy::Usual, Caution::TakesRisks)?;
            let has_next = counter.advance();
            if !has_next {
                break;
            }
        }
        Ok(())
    }

    /// Makes one run and verifies it. Keeps its text if that is the best, or counts its failure.
    fn attempt(
        &mut self,
        space: &Arc<SearchSpace>,
        draw: Draw<'_>,
        strategy: Strategy,
        caution: Caution,
    ) -> Result<(), Stop> {
        let attempt = Attempt {
            space,
            strategy,
            caution,
            budget: self.budget,
            work: &mut self.work,
        };
        match attempt.make(draw) {
            Ok(drawn) => self.keep_if_best(space, drawn),
            Err(Setback::Failure(failure)) => self.failures.add(failure),
            Err(Setback::Stop(stop)) => return Err(stop),
        }
        Ok(())
    }

    fn keep_if_best(&mut self, space: &Arc<SearchSpace>, drawn: Drawn) {
        let verified = drawn.verified;
        let evaluated = verified.evaluated.as_ref();
        let measures = verified.measures;
        let rank = Rank {
            misses: Misses::of(space.plan(), &verified, &self.first.granted),
            past_bounds: measures.depth.saturating_sub(self.first.max_depth)
                + measures.repetitions.saturating_sub(self.first.repetitions),
            weightless_choices: drawn.weightless_choices,
            flaws: evaluated.map_or(0, |own| own.flaws(self.first.granted.bounds_tokens())),
            needless_brackets: drawn.needless_brackets,
        };
        if self.best_rank().is_none_or(|best| rank < *best) {
            self.best = Some(RankedText {
                rank,
                verified,
                space: space.clone(),
            });
        }
    }
}
