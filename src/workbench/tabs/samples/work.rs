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
                let make = || Arc::new(make(generator, seed, job));
                self.samples
                    .get((Same::of(generator), seed), budget, make)?
            }
            Err(refusal) => Arc::new(Samples {
                seed,
                expressions: Vec::new(),
                ending: Err(in_words(refusal.clone())),
                conflicts: Vec::new(),
            }),
        };
        let is_rejected = |text: &&String| matches!(recognizer.parse(text, budget), Ok(Err(_)));
        let judge = || Arc::new(job.kept.iter().filter(is_rejected).cloned().collect());
        let key = (Same::of(recognizer), job.kept.clone());
        let rejected = self.rejected.get(key, budget, judge)?;
        Ok(Answer { samples, rejected })
    }
}

fn make(generator: &Generator, seed: u64, job: &Job) -> Samples {
    let batch = Batch {
        seed,
        count: BATCH_SIZE,
        repeats: Repeats::Skipped,
    };
    let mut expressions = Vec::new();
    let mut conflicts = Vec::new();
    let take = |item: Generated| {
        let recipe = Recipe {
            seed: item.seed(),
            constraints: job.constraints.clone(),
        };
        expressions.push(Expression::new(item.text().to_owned(), Some(recipe)));
        conflicts.extend(item.warnings().map(str::to_owned));
        Acceptance::Taken
    };
    let ending = generator.batch(batch, &job.budget, |item| Ok(Some(item)), take);
    Samples {
        seed,
        expressions,
        ending: ending.map_err(in_words),
        conflicts: conflicts.into_iter().unique().collect(),
    }
}

fn in_words(refusal: Refusal) -> String {
    Diagnostic::from(refusal).summary()
}
