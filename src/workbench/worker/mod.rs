//! Compiles, generates and parses away from the screen. Only the newest job counts, and what it
//! shares with the one before is not done again.

mod job;
mod memo;

use std::sync::Arc;

use job::Treatments;
pub use job::{Extra, GrammarInput, Job};
pub use memo::{Memo, Same};

use super::pair::{Listing, Pair};
use super::results::{
    Compiled, Judged, Made, MeaningOutcome, TestOutcomes, Trees, Update, Verdict,
};
use super::revision::Revision;
use crate::analysis::{excuse_chosen_start, lint};
use crate::generate::{Constraints, Generator, Ranges, Refusal};
use crate::meaning::Meaning;
use crate::recognize::{Count, Recognizer};
use crate::source::{Budget, Diagnostic, Stop};
use crate::tree::Abstraction;
use crate::workbook::{MeaningSection, Recipe, Test};

pub type Attempt<T> = Result<Arc<T>, Refusal>;

/// All that a verdict and its trees depend on.
#[derive(PartialEq)]
struct JudgedKey {
    recognizer: Same<Recognizer>,
    text: Arc<str>,
    made: Option<Same<Made>>,
    tree_number: u64,
    abstraction: Same<Abstraction>,
}

#[derive(Default)]
pub struct Worker {
    revision: Revision,
    /// The last grammar of this document that had no errors.
    last_good: Option<Arc<Recognizer>>,
    compiled: Memo<GrammarInput, Arc<Compiled>>,
    generator: Memo<(Same<Recognizer>, Constraints), Attempt<Generator>>,
    made: Memo<(Same<Generator>, u64), Attempt<Made>>,
    /// What the seed of a recalled text gives under the present constraints.
    remade_now: Memo<(Same<Generator>, u64), Attempt<Made>>,
    /// What it gives under the constraints that it was made with.
    remade_as_then: Memo<(Same<Recognizer>, Recipe), Attempt<Made>>,
    abstraction: Memo<(Same<Recognizer>, Treatments), Arc<Abstraction>>,
    meaning: Memo<(Same<Abstraction>, MeaningSection), MeaningOutcome>,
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
        send(Update::Meaning(self.meaning(recognizer, job)?));
        let generator = self.send_expression(recognizer, job, send)?;
        if has_errors {
            return Ok(());
        }
        self.send_checks(recognizer, job, send)?;
        if let Some(Extra::WithGenerator(work)) = &job.extra {
            send(Update::Extra(work(recognizer, &generator, job)?));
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
        recognizer: &Arc<Recognizer>,
        job: &Job,
        send: &mut dyn FnMut(Update),
    ) -> Result<Attempt<Generator>, Stop> {
        let budget = &job.budget;
        let mut judged = None;
        // A typed text does not wait for the generator. A recalled one does, to have its trace.
        if let (Some(text), None) = (&job.typed, &job.recalled) {
            judged = Some(self.judge(recognizer, text.clone(), None, job)?);
            if self.is_unlike_last_run(text) {
                send(Update::Expression {
                    made: None,
                    judged: judged.clone(),
                });
            }
        }
        let key = (Same::of(recognizer), job.constraints.clone());
        let build = || Generator::build(recognizer, &job.constraints, budget).map(Arc::new);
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
            judged = Some(self.judge(recognizer, text, Some(made), job)?);
        } else if let (Some(text), Some(recipe)) = (&job.typed, &job.recalled) {
            let remade = self.remake(recognizer, &generator, recipe, job)?;
            judged = Some(self.judge(recognizer, text.clone(), remade, job)?);
        }
        send(Update::Expression {
            made: Some(made),
            judged: judged.clone(),
        });
        if let (Some(Extra::OnText(work)), Some(judged)) = (&job.extra, judged) {
            send(Update::Extra(work(recognizer, &judged.text, budget)?));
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
        recognizer: &Arc<Recognizer>,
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
        let key = (Same::of(recognizer), recipe.clone());
        let then = self.remade_as_then.get(key, budget, || {
            let generator = Generator::build(recognizer, &recipe.constraints, budget)?;
            make(&generator, &recipe.constraints, recipe.seed, budget)
        })?;
        Ok(giving(&then, job.typed.as_deref()))
    }

    fn judge(
        &self,
        recognizer: &Arc<Recognizer>,
        text: Arc<str>,
        made: Option<Arc<Made>>,
        job: &Job,
    ) -> Result<Arc<Judged>, Stop> {
        let abstraction = self.abstraction(recognizer, job)?;
        let key = JudgedKey {
            recognizer: Same::of(recognizer),
            text: text.clone(),
            made: made.as_ref().map(Same::of),
            tree_number: job.tree_number,
            abstraction: Same::of(&abstraction),
        };
        self.judged.get(key, &job.budget, || {
            let verdict = verdict(recognizer, &text, made.as_deref(), &abstraction, job)
                .unwrap_or_else(|stop| Verdict::Unknown(format!("The text is {stop}.")));
            let is_later_tree = matches!(&verdict, Verdict::Accepted(trees) if trees.number > 0);
            let made = if is_later_tree { None } else { made };
            Arc::new(Judged {
                text,
                verdict,
                made,
            })
        })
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

/// A generated text is parsed only if it has more trees than the one that it was made with.
fn verdict(
    recognizer: &Arc<Recognizer>,
    text: &str,
    made: Option<&Made>,
    abstraction: &Abstraction,
    job: &Job,
) -> Result<Verdict, Stop> {
    if let Some(made) = made.filter(|made| !made.item.is_ambiguous()) {
        let one = Count::Finite(1u8.into());
        let trees = Trees::new(made.trace.tree.clone(), abstraction, one, 0, 1);
        return Ok(Verdict::Accepted(Box::new(trees)));
    }
    let parse = match recognizer.parse(text, &job.budget)? {
        Ok(parse) => parse,
        Err(rejection) => return Ok(Verdict::Rejected(rejection)),
    };
    let listed = parse.listed_trees(recognizer);
    let number = job.tree_number.min(listed - 1);
    let count = parse.count(&job.budget)?;
    let numbered = |number: u64| -> Result<Trees, Stop> {
        let tree = match made {
            Some(made) if number == 0 => made.trace.tree.clone(),
            _ => Arc::new(parse.tree(recognizer, number)?),
        };
        Ok(Trees::new(tree, abstraction, count.clone(), number, listed))
    };
    let mut trees = numbered(number)?;
    if trees.count == Count::Infinite {
        trees.cycle = parse.cycle(recognizer);
    }
    if listed > 1 {
        let listing = Listing::of(&parse, &count, recognizer);
        let pair = Pair::new(&trees, numbered((number + 1) % listed)?, listing);
        trees.pair = Some(Box::new(pair));
    }
    Ok(Verdict::Accepted(Box::new(trees)))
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
