//! One attempt at a text: a run of the sampler, its verification, and with a meaning its tuning.

use super::draw::{Dice, Draw};
use super::resolve::SearchSpace;
use super::sample::{Caution, Sample, Sampler, Strategy};
use super::typed::{Overrides, Tuning, TypedRequest};
use super::verify::{RunFailure, Verified, verify};
use crate::source::{Budget, Stop};

/// An enumerated run has no dice, and must give the same declarations again from its seed.
const SEED_OF_ENUMERATED_VALUES: u64 = 0;

/// A verified text, and what the sampler has against it.
pub struct Drawn {
    pub verified: Verified,
    pub weightless_choices: u32,
    pub needless_brackets: u32,
}

/// Why an attempt gave no text.
pub enum Setback {
    Failure(RunFailure),
    Stop(Stop),
}

impl From<RunFailure> for Setback {
    fn from(failure: RunFailure) -> Self {
        Self::Failure(failure)
    }
}

impl From<Stop> for Setback {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

pub struct Attempt<'a> {
    pub space: &'a SearchSpace,
    pub strategy: Strategy,
    pub caution: Caution,
    pub budget: &'a Budget,
    /// The steps that it takes are added to this.
    pub work: &'a mut usize,
}

impl Attempt<'_> {
    pub fn make(mut self, draw: Draw<'_>) -> Result<Drawn, Setback> {
        let plan = self.space.plan();
        match (plan.typed.as_deref(), draw) {
            (None, draw) => {
                let sample = self.sample(draw, &Overrides::new())?;
                self.verify(sample)
            }
            (Some(request), Draw::Random(dice)) => self.tuned(request, dice),
            (Some(request), draw) => {
                let sample = self.sample(draw, &Overrides::new())?;
                let mut drawn = self.verify(sample)?;
                let mut tuning = Tuning::new(plan, request, SEED_OF_ENUMERATED_VALUES);
                drawn.verified.evaluated = Some(tuning.climb(&drawn.verified, self.work)?);
                Ok(drawn)
            }
        }
    }

    /// A random run, which is made again from the same dice whenever the tuning has changed leaves.
    fn tuned(&mut self, request: &TypedRequest, dice: &mut Dice) -> Result<Drawn, Setback> {
        let mut tuning = Tuning::new(self.space.plan(), request, dice.below(u64::MAX));
        let start = dice.clone();
        let mut drawn = self.run_for(&mut tuning, dice)?;
        tuning.bind(&drawn.verified)?;
        if !tuning.overrides.is_empty() {
            drawn = self.run_for(&mut tuning, &mut start.clone())?;
        }
        let bound = tuning.overrides.clone();
        let mut evaluated = tuning.climb(&drawn.verified, self.work)?;
        if tuning.overrides != bound {
            drawn = self.run_for(&mut tuning, &mut start.clone())?;
            evaluated = tuning.evaluate(&drawn.verified)?;
        }
        drawn.verified.evaluated = Some(evaluated);
        Ok(drawn)
    }

    fn run_for(&mut self, tuning: &mut Tuning<'_>, dice: &mut Dice) -> Result<Drawn, Setback> {
        let sample = self.sample(Draw::Random(dice), &tuning.overrides)?;
        tuning.survey(&sample);
        self.verify(sample)
    }

    fn sample(&mut self, draw: Draw<'_>, overrides: &Overrides) -> Result<Sample, Setback> {
        // The automaton is only borrowed within this function, as the recognizer needs it next.
        let mut dfa = self.space.plan().recognizer.dfa();
        let sampler = Sampler::new(self.space, draw, self.strategy, &mut dfa, self.budget);
        let sampled = sampler.steered(self.caution, overrides).run(self.work)?;
        Ok(sampled.map_err(RunFailure::Clash)?)
    }

    fn verify(&mut self, sample: Sample) -> Result<Drawn, Setback> {
        Ok(Drawn {
            weightless_choices: sample.weightless_choices,
            needless_brackets: sample.needless_brackets,
            verified: verify(self.space.plan(), sample, self.work, self.budget)??,
        })
    }
}
