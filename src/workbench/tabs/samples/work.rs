//! What the worker does for the Samples tab: it makes the texts, and judges and evaluates the kept
//! ones.

use std::collections::{HashMap, HashSet};
use std::slice;
use std::sync::Arc;

use itertools::Itertools;

use crate::generate::{Acceptance, Batch, Ending, Generated, Generator, Refusal, Repeats};
use crate::meaning::{self, Fault};
use crate::source::{Diagnostic, Stop};
use crate::workbench::given::Given;
use crate::workbench::worker::{Attempt, Job, Language, LanguageKey, Memo, Same};
use crate::workbook::{Expression, Recipe};

/// Enough for a zoomed pane. Making them all at once keeps the list still when the pane grows.
const BATCH_SIZE: u64 = 40;

/// What there is to say of a text.
#[derive(Clone)]
pub enum Finding {
    Rejected,
    Evaluated {
        outcome: Result<meaning::Answer, Fault>,
        /// Those that it uses.
        declarations: Vec<String>,
    },
}

impl Finding {
    fn of(outcome: Result<meaning::Answer, Fault>, declarations: &[String]) -> Self {
        Self::Evaluated {
            outcome,
            declarations: declarations.to_vec(),
        }
    }
}

/// By each text and its own declarations.
type Findings = HashMap<(String, Vec<String>), Finding>;

fn key_of(expression: &Expression) -> (String, Vec<String>) {
    (expression.text.clone(), expression.given.clone())
}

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
    findings: Findings,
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
    kept: Arc<Findings>,
}

impl Answer {
    pub fn finding(&self, expression: &Expression) -> Option<&Finding> {
        let key = key_of(expression);
        self.kept.get(&key).or(self.samples.findings.get(&key))
    }
}

/// The language, the kept expressions, and the workbook's declarations.
type KeptKey = (LanguageKey, Vec<Expression>, Vec<String>);

#[derive(Clone, Default)]
pub struct SampleWork {
    pub seen: Option<Arc<Seen>>,
    samples: Memo<(Same<Generator>, u64), Arc<Samples>>,
    kept: Memo<KeptKey, Arc<Findings>>,
}

impl SampleWork {
    pub fn answer(
        &self,
        language: &Language,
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
                let make = || Arc::new(make(language, generator, seed, passed(), job));
                self.samples
                    .get((Same::of(generator), seed), budget, make)?
            }
            Err(refusal) => Arc::new(Samples {
                seed,
                expressions: Vec::new(),
                ending: Err(in_words(refusal.clone())),
                conflicts: Vec::new(),
                is_repeat: false,
                findings: Findings::new(),
                generator: None,
                passed: HashSet::new(),
            }),
        };
        let entry = |kept| Some((key_of(kept), judge(language, kept, job)?));
        let judge_all = || Arc::new(job.kept.iter().filter_map(entry).collect());
        let key = (
            language.key(),
            job.kept.clone(),
            job.constraints.given.clone(),
        );
        let kept = self.kept.get(key, budget, judge_all)?;
        Ok(Answer { samples, kept })
    }
}

fn judge(language: &Language, kept: &Expression, job: &Job) -> Option<Finding> {
    let recognizer = &language.recognizer;
    let Ok(parse) = recognizer.parse(&kept.text, &job.budget).ok()? else {
        return Some(Finding::Rejected);
    };
    let meaning = language.meaning.as_ref()?;
    let tree = parse.into_tree(recognizer).ok()?;
    let given = language.given(&[kept.given.clone(), job.constraints.given.clone()]);
    let outcome = meaning.evaluate(&tree, &given.scope).outcome;
    Some(Finding::of(outcome, &given.used_by(&kept.text)))
}

/// The texts in `passed` only fill up the list. Once there are no others, they count as new again.
fn make(
    language: &Language,
    generator: &Arc<Generator>,
    seed: u64,
    mut passed: HashSet<String>,
    job: &Job,
) -> Samples {
    let batch = Batch {
        seed,
        count: BATCH_SIZE,
        repeats: Repeats::Skipped,
    };
    let mut expressions = Vec::new();
    let mut repeats = Vec::new();
    let mut conflicts = Vec::new();
    let mut findings = Findings::new();
    let given = language.given(slice::from_ref(&job.constraints.given));
    let take = |item: Generated| {
        let expression = expression_of(&item, &given, job);
        if let Some(outcome) = item.outcome() {
            findings.insert(key_of(&expression), Finding::of(outcome, &expression.given));
        }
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
        findings,
        generator: Some(Same::of(generator)),
        passed,
    }
}

/// It has those of the workbook's declarations that it uses, and those that were drawn for it.
fn expression_of(item: &Generated, given: &Given, job: &Job) -> Expression {
    let recipe = Recipe {
        seed: item.seed(),
        constraints: job.constraints.clone(),
    };
    let mut expression = Expression::new(item.text().to_owned(), Some(recipe));
    expression.given = given.used_by(item.text());
    let drawn = item.given().iter().skip(job.constraints.given.len());
    expression.given.extend(drawn.cloned());
    expression
}

fn in_words(refusal: Refusal) -> String {
    Diagnostic::from(refusal).summary()
}
