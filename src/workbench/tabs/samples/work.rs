//! What the worker does for the Samples tab: it makes the texts, and judges the kept ones.

use std::collections::HashSet;
use std::sync::Arc;

use itertools::Itertools;

use crate::generate::{Acceptance, Batch, Ending, Generated, Generator, Refusal, Repeats};
use crate::recognize::Recognizer;
use crate::source::{Diagnostic, Stop};
use crate::workbench::worker::{Attempt, Job, Memo, Same};
use crate::workbook::{Expression, Recipe};

/// Enough for a zoomed pane. Making them all at once keeps the list still when the pane grows.
const BATCH_SIZE: u64 = 40;

/// Distinct texts of one seed, under the present constraints.
pub struct Samples {
    pub seed: u64,
    pub expressions: Vec<Expression>,
    /// Why there are no more, or what kept them from being made.
    pub ending: Result<Ending, String>,
    /// Each constraint that had to give way, in words.
    pub conflicts: Vec<String>,
    /// Whether other texts were asked for, and there were none.
    pub is_repeat: bool,
    generator: Option<Same<Generator>>,
    /// The texts of earlier lists, which had to give way to new ones.
    passed: HashSet<String>,
}

/// The texts that have been listed, and that the list of the next seed passes over. Random runs
/// favour a few short texts, so a new seed alone may bring the same ones again.
pub struct Seen {
    next_seed: u64,
    samples: Arc<Samples>,
    texts: HashSet<String>,
}

impl Seen {
    /// `listed` are those of `samples` that were shown.
    pub fn new(
        samples: &Arc<Samples>,
        listed: impl Iterator<Item = String>,
        next_seed: u64,
    ) -> Self {
        Self {
            next_seed,
            samples: samples.clone(),
            texts: listed.chain(samples.passed.iter().cloned()).collect(),
        }
    }

    fn applies_to(&self, generator: &Arc<Generator>, seed: u64) -> bool {
        self.next_seed == seed && self.samples.generator == Some(Same::of(generator))
    }
}

#[derive(Clone)]
pub struct Answer {
    pub samples: Arc<Samples>,
    /// The kept texts that the grammar rejects.
    pub rejected: Arc<HashSet<String>>,
}

type KeptKey = (Same<Recognizer>, Vec<String>);

#[derive(Clone, Default)]
pub struct SampleWork {
    pub seen: Option<Arc<Seen>>,
    samples: Memo<(Same<Generator>, u64), Arc<Samples>>,
    rejected: Memo<KeptKey, Arc<HashSet<String>>>,
}

impl SampleWork {
    pub fn answer(
        &self,
        recognizer: &Arc<Recognizer>,
        generator: &Attempt<Generator>,
        seed: u64,
        job: &Job,
    ) -> Result<Answer, Stop> {
        let budget = &job.budget;
        let samples = match generator {
            Ok(generator) => {
                let seen = self
                    .seen
                    .as_ref()
                    .filter(|seen| seen.applies_to(generator, seed));
                let passed = || seen.map(|seen| seen.texts.clone()).unwrap_or_default();
                let make = || Arc::new(make(generator, seed, passed(), job));
                self.samples
                    .get((Same::of(generator), seed), budget, make)?
            }
            Err(refusal) => Arc::new(Samples {
                seed,
                expressions: Vec::new(),
                ending: Err(in_words(refusal.clone())),
                conflicts: Vec::new(),
                is_repeat: false,
                generator: None,
                passed: HashSet::new(),
            }),
        };
        let is_rejected = |text: &&String| matches!(recognizer.parse(text, budget), Ok(Err(_)));
        let judge = || Arc::new(job.kept.iter().filter(is_rejected).cloned().collect());
        let key = (Same::of(recognizer), job.kept.clone());
        let rejected = self.rejected.get(key, budget, judge)?;
        Ok(Answer { samples, rejected })
    }
}

/// The texts in `passed` only fill up the list. Once there are no others, they count as new again.
fn make(generator: &Arc<Generator>, seed: u64, mut passed: HashSet<String>, job: &Job) -> Samples {
    let batch = Batch {
        seed,
        count: BATCH_SIZE,
        repeats: Repeats::Skipped,
    };
    let mut expressions = Vec::new();
    let mut repeats = Vec::new();
    let mut conflicts = Vec::new();
    let take = |item: Generated| {
        let recipe = Recipe {
            seed: item.seed(),
            constraints: job.constraints.clone(),
        };
        let expression = Expression::new(item.text().to_owned(), Some(recipe));
        conflicts.extend(item.warnings().map(str::to_owned));
        if passed.contains(item.text()) {
            repeats.push(expression);
            return Acceptance::Passed;
        }
        expressions.push(expression);
        Acceptance::Taken
    };
    let ending = generator.batch(batch, &job.budget, |item| Ok(Some(item)), take);
    let is_repeat = expressions.is_empty() && !repeats.is_empty();
    if is_repeat {
        passed.clear();
    }
    if !matches!(ending, Ok(Ending::Complete)) {
        expressions.append(&mut repeats);
    }
    Samples {
        seed,
        expressions,
        ending: ending.map_err(in_words),
        conflicts: conflicts.into_iter().unique().collect(),
        is_repeat,
        generator: Some(Same::of(generator)),
        passed,
    }
}

fn in_words(refusal: Refusal) -> String {
    Diagnostic::from(refusal).summary()
}
