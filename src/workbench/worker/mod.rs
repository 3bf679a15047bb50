//! Compiles, generates and parses away from the screen. Only the newest job counts, and what it
//! shares with the one before is not done again.

mod job;
mod judging;
mod memo;

use std::sync::Arc;

use job::Treatments;
pub use job::{Extra, GrammarInput, Job};
use judging::{GivenKey, JudgedKey};
pub use memo::{Memo, Same};

use super::given::Given;
use super::results::{Compiled, Judged, Made, MeaningOutcome, TestOutcomes, Update};
use super::revision::Revision;
use crate::analysis::{excuse_chosen_start, lint};
use crate::generate::{Constraints, Generator, Ranges, Refusal};
use crate::meaning::Meaning;
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic, Stop};
use crate::tree::Abstraction;
use crate::workbook::{MeaningSection, Recipe, Test};

pub type Attempt<T> = Result<Arc<T>, Refusal>;

/// A grammar without errors, and its meaning if it has one that can be used.
pub struct Language {
    pub recognizer: Arc<Recognizer>,
    pub meaning: Option<Arc<Meaning>>,
}

/// A key that is equal only for the very same grammar and meaning.
pub type LanguageKey = (Same<Recognizer>, Option<Same<Meaning>>);

impl Language {
    pub fn key(&self) -> LanguageKey {
        let meaning = self.meaning.as_ref().map(Same::of);
        (Same::of(&self.recognizer), meaning)
    }

    /// Without a meaning, nothing is declared.
    pub fn given(&self, lists: &[Vec<String>]) -> Given {
        let declare = |meaning| Given::new(meaning, lists);
        self.meaning.as_deref().map(declare).unwrap_or_default()
    }

    fn generator(&self, constraints: &Constraints, budget: &Budget) -> Result<Generator, Refusal> {
        Generator::with_meaning(&self.recognizer, self.meaning.as_ref(), constraints, budget)
    }
}

#[derive(Default)]
pub struct Worker {
    revision: Revision,
    /// The last grammar of this document that had no errors.
    last_good: Option<Arc<Recognizer>>,
    compiled: Memo<GrammarInput, Arc<Compiled>>,
    generator: Memo<(LanguageKey, Constraints), Attempt<Generator>>,
    made: Memo<(Same<Generator>, u64), Attempt<Made>>,
    /// What the seed of a recalled text gives under the present constraints.
    remade_now: Memo<(Same<Generator>, u64), Attempt<Made>>,
    /// What it gives under the constraints that it was made with.
    remade_as_then: Memo<(LanguageKey, Recipe), Attempt<Made>>,
    abstraction: Memo<(Same<Recognizer>, Treatments), Arc<Abstraction>>,
    meaning: Memo<(Same<Abstraction>, MeaningSection), MeaningOutcome>,
    given: Memo<GivenKey, Arc<Given>>,
    judged: Memo<JudgedKey, Arc<Judged>>,
    tests: Memo<(Same<Recognizer>, Vec<Test>), TestOutcomes>,
    lints: Memo<Same<Recognizer>, Arc<Vec<Diagnostic>>>,
    ranges: Memo<Same<Generator>, Option<Ranges>>,
}

impl Worker {
    /// Sends each part of the answer as soon as it is known, until the job is done or cancelled.
    pub fn work(&mut self, job: &Job, send: &mut dyn FnMut(Update)) {
        if !job.revision.has_document_of(self.revision) {
            self.last_good = None;
        }
        self.revision = job.revision;
        let outcome = self.answer(job, send);
        if outcome.is_ok() {
            send(Update::Done);
        }
    }

    fn answer(&mut self, job: &Job, send: &mut dyn FnMut(Update)) -> Result<(), Stop> {
        let budget = &job.budget;
        let compile = || Arc::new(job.grammar.compile(budget));
        let compiled = self.compiled.get(job.grammar.clone(), budget, compile)?;
        let has_errors = compiled.recognizer.is_none();
        if !has_errors {
            self.last_good.clone_from(&compiled.recognizer);
        }
        send(Update::Compiled(compiled));
        let Some(recognizer) = &self.last_good else {
            return Ok(());
        };
        let meaning = self.meaning(recognizer, job)?;
        let language = Language {
            recognizer: recognizer.clone(),
            meaning: meaning.clone().ok().flatten(),
        };
        send(Update::Meaning(meaning));
        let generator = self.send_expression(&language, job, send)?;
        if has_errors {
            return Ok(());
        }
        self.send_checks(recognizer, job, send)?;
        if let Some(Extra::WithGenerator(work)) = &job.extra {
            send(Update::Extra(work(&language, &generator, job)?));
        }
        if let Ok(generator) = generator {
            let find = || generator.find_ranges(budget).ok();
            send(Update::Ranges(self.ranges.get(
                Same::of(&generator),
                budget,
                find,
            )?));
        }
        Ok(())
    }

    /// Generates a text, and judges the one that is to be shown. Returns the generator.
    fn send_expression(
        &self,
        language: &Language,
        job: &Job,
        send: &mut dyn FnMut(Update),
    ) -> Result<Attempt<Generator>, Stop> {
        let budget = &job.budget;
        let mut judged = None;
        // A typed text does not wait for the generator. A recalled one does, to have its trace.
        if let (Some(text), None) = (&job.typed, &job.recalled) {
            judged = Some(self.judge(language, text.clone(), None, job)?);
            if self.is_unlike_last_run(text) {
                send(Update::Expression {
                    made: None,
                    judged: judged.clone(),
                });
            }
        }
        let key = (language.key(), job.constraints.clone());
        let build = || language.generator(&job.constraints, budget).map(Arc::new);
        let generator = self.generator.get(key, budget, build)?;
        let made = match &generator {
            Ok(generator) => {
                let run = || make(generator, &job.constraints, job.seed, budget);
                self.made
                    .get((Same::of(generator), job.seed), budget, run)?
            }
            Err(refusal) => Err(refusal.clone()),
        };
        if let Some(made) = giving(&made, job.typed.as_deref()) {
            let text = made.item.text().into();
            judged = Some(self.judge(language, text, Some(made), job)?);
        } else if let (Some(text), Some(recipe)) = (&job.typed, &job.recalled) {
            let remade = self.remake(language, &generator, recipe, job)?;
            judged = Some(self.judge(language, text.clone(), remade, job)?);
        }
        send(Update::Expression {
            made: Some(made),
            judged: judged.clone(),
        });
        if let (Some(Extra::OnText(work)), Some(judged)) = (&job.extra, judged) {
            let finding = work(&language.recognizer, &judged.text, budget)?;
            send(Update::Extra(finding));
        }
        Ok(generator)
    }

    /// If the last run gave this very text, the next is likely to, and so to bring its trace.
    fn is_unlike_last_run(&self, text: &str) -> bool {
        match self.made.last() {
            None => true,
            Some(Ok(made)) => made.item.text() != text,
            Some(Err(_)) => false,
        }
    }

    /// The tests, the lints, and what a tab wants to know of the grammar.
    fn send_checks(
        &self,
        recognizer: &Arc<Recognizer>,
        job: &Job,
        send: &mut dyn FnMut(Update),
    ) -> Result<(), Stop> {
        let budget = &job.budget;
        let outcome = |test: &Test| (test.clone(), test.outcome(recognizer, budget));
        let key = (Same::of(recognizer), job.tests.clone());
        let run = || Arc::new(job.tests.iter().map(outcome).collect());
        send(Update::Tests(self.tests.get(key, budget, run)?));
        let find = || {
            let mut found = lint(recognizer, budget).unwrap_or_default();
            excuse_chosen_start(&mut found, recognizer);
            Arc::new(found)
        };
        send(Update::Lints(self.lints.get(
            Same::of(recognizer),
            budget,
            find,
        )?));
        if let Some(Extra::OnGrammar(work)) = &job.extra {
            send(Update::Extra(work(recognizer, budget)?));
        }
        Ok(())
    }

    /// The run that gives a recalled text, if its seed still does. The present constraints are
    /// tried first.
    fn remake(
        &self,
        language: &Language,
        present: &Attempt<Generator>,
        recipe: &Recipe,
        job: &Job,
    ) -> Result<Option<Arc<Made>>, Stop> {
        let budget = &job.budget;
        if let Ok(generator) = present {
            let run = || make(generator, &job.constraints, recipe.seed, budget);
            let now = self
                .remade_now
                .get((Same::of(generator), recipe.seed), budget, run)?;
            if let Some(made) = giving(&now, job.typed.as_deref()) {
                return Ok(Some(made));
            }
        }
        let key = (language.key(), recipe.clone());
        let then = self.remade_as_then.get(key, budget, || {
            let generator = language.generator(&recipe.constraints, budget)?;
            make(&generator, &recipe.constraints, recipe.seed, budget)
        })?;
        Ok(giving(&then, job.typed.as_deref()))
    }

    fn meaning(&self, recognizer: &Arc<Recognizer>, job: &Job) -> Result<MeaningOutcome, Stop> {
        let abstraction = self.abstraction(recognizer, job)?;
        let key = (Same::of(&abstraction), job.meaning.clone());
        self.meaning.get(key, &job.budget, || {
            let MeaningSection { language, formulas } = &job.meaning;
            let abstraction = Abstraction::clone(&abstraction);
            let meaning = Meaning::of(
                &recognizer.grammar,
                language.as_deref(),
                formulas,
                abstraction,
            )?;
            Ok(meaning.map(Arc::new))
        })
    }

    /// A treatment of a rule that the grammar no longer has is passed over.
    fn abstraction(
        &self,
        recognizer: &Arc<Recognizer>,
        job: &Job,
    ) -> Result<Arc<Abstraction>, Stop> {
        let grammar = &recognizer.grammar;
        let key = (Same::of(recognizer), job.treatments.clone());
        self.abstraction.get(key, &job.budget, || {
            let known: Vec<_> = job
                .treatments
                .iter()
                .filter_map(|(name, treatment)| Some((grammar.find(name).ok()?, *treatment)))
                .collect();
            Arc::new(Abstraction::new(grammar, &known))
        })
    }
}

/// `constraints` are those that `generator` was built for.
fn make(
    generator: &Generator,
    constraints: &Constraints,
    seed: u64,
    budget: &Budget,
) -> Attempt<Made> {
    let item = generator.run(seed, budget)?;
    let recipe = Recipe {
        seed,
        constraints: constraints.clone(),
    };
    Ok(Arc::new(Made {
        trace: item.trace_on_parse_tree(),
        item,
        recipe,
    }))
}

/// The run, if it gave the wanted text, or any text when none is wanted.
fn giving(made: &Attempt<Made>, wanted: Option<&str>) -> Option<Arc<Made>> {
    let made = made.as_ref().ok()?;
    let is_wanted = wanted.is_none_or(|wanted| wanted == made.item.text());
    is_wanted.then(|| made.clone())
}
