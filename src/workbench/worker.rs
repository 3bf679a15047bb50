//! Compiles, generates and parses away from the screen. Only the newest job counts, and what it
//! shares with the one before is not done again.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::paint::{Line, line};
use super::results::{Compiled, Judged, Made, Trees, Update, Verdict};
use super::revision::Revision;
use super::theme::Role;
use crate::analysis::{Ambiguity, Analysis, lint};
use crate::files::Folder;
use crate::generate::{Constraints, Generator, Ranges, Refusal};
use crate::language::Effort;
use crate::notation::{self, Options};
use crate::recognize::{Chart, Count, Recognizer};
use crate::report::analysis as words;
use crate::source::{Budget, Diagnostic, Stop};
use crate::tree::{Abstraction, Treatment};
use crate::workbook::{Recipe, Test};

#[derive(Clone, PartialEq)]
pub struct GrammarInput {
    /// The main file is the first that is held.
    pub folder: Folder,
    pub options: Options,
    pub start: Option<String>,
    /// Goes up when a file on disk may have changed.
    pub disk_epoch: u64,
}

/// What is only worked out while it is on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    Nothing,
    Chart,
    Analysis,
}

pub struct Job {
    pub revision: Revision,
    pub grammar: GrammarInput,
    pub constraints: Constraints,
    pub seed: u64,
    /// The text to judge, if it is not the generated one.
    pub typed: Option<Arc<str>>,
    /// How that text was once made, if it is a recalled one.
    pub recalled: Option<Recipe>,
    pub tree_number: u64,
    pub treatments: Treatments,
    pub tests: Vec<Test>,
    pub extra: Extra,
    pub budget: Budget,
}

/// The last result of a computation, and what it was computed from.
struct Memo<K, V>(Option<(K, V)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V: Clone> Memo<K, V> {
    /// A result whose work was cancelled is not kept.
    fn get(&mut self, key: K, budget: &Budget, compute: impl FnOnce(&K) -> V) -> Result<V, Stop> {
        if let Some((_, value)) = self.0.as_ref().filter(|(known, _)| *known == key) {
            return Ok(value.clone());
        }
        budget.poll()?;
        let value = compute(&key);
        budget.poll()?;
        Ok(self.0.insert((key, value)).1.clone())
    }
}

/// A key that is equal only to the very same value.
struct Same<T>(Arc<T>);

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

type Text = (Same<Recognizer>, Arc<str>);
type Judging = (Text, Option<Same<Made>>, u64, Same<Abstraction>);
type Treatments = BTreeMap<String, Treatment>;
/// For each test, why it fails.
type Failures = Arc<Vec<Option<String>>>;
type Attempt<T> = Result<Arc<T>, Refusal>;

#[derive(Default)]
pub struct Worker {
    revision: Revision,
    last_good: Option<Arc<Recognizer>>,
    compiled: Memo<GrammarInput, Arc<Compiled>>,
    generator: Memo<(Same<Recognizer>, Constraints), Attempt<Generator>>,
    made: Memo<(Same<Generator>, u64), Attempt<Made>>,
    /// What the seed of a recalled text gives under the present constraints, and under its own.
    remade_now: Memo<(Same<Generator>, u64), Attempt<Made>>,
    remade_as_then: Memo<(Same<Recognizer>, Recipe), Attempt<Made>>,
    abstraction: Memo<(Same<Recognizer>, Treatments), Arc<Abstraction>>,
    judged: Memo<Judging, Arc<Judged>>,
    chart: Memo<Text, Result<Arc<Chart>, String>>,
    tests: Memo<(Same<Recognizer>, Vec<Test>), Failures>,
    lints: Memo<Same<Recognizer>, Arc<Vec<Diagnostic>>>,
    ranges: Memo<Same<Generator>, Option<Ranges>>,
    analysis: Memo<Same<Recognizer>, Arc<Vec<Line>>>,
}

impl Worker {
    /// Sends each part of the answer as soon as it is known, until the job is done or cancelled.
    pub fn work(&mut self, job: Job, send: &mut dyn FnMut(Update)) {
        if !job.revision.has_document_of(self.revision) {
            self.last_good = None;
        }
        self.revision = job.revision;
        if self.answer(job, send).is_ok() {
            send(Update::Done);
        }
    }

    fn answer(&mut self, job: Job, send: &mut dyn FnMut(Update)) -> Result<(), Stop> {
        let budget = &job.budget.clone();
        let compiled = self.compiled.get(job.grammar.clone(), budget, |input| {
            Arc::new(compile(input, budget))
        })?;
        self.last_good = compiled.recognizer.clone().or(self.last_good.take());
        send(Update::Compiled(compiled.clone()));
        let Some(recognizer) = self.last_good.clone() else {
            return Ok(());
        };
        let same = || Same(recognizer.clone());
        // A typed text should not wait for the generator. A recalled one does, to come with its trace.
        let mut judged = job
            .typed
            .clone()
            .filter(|_| job.recalled.is_none())
            .map(|text| self.judge(&recognizer, text, None, &job))
            .transpose()?;
        if judged.is_some()
            && self.made.0.as_ref().is_none_or(|(_, made)| {
                made.as_ref()
                    .is_ok_and(|made| Some(made.item.text()) != job.typed.as_deref())
            })
        {
            send(Update::Expression(None, judged.clone()));
        }
        let key = (same(), job.constraints.clone());
        let generator = self.generator.get(key, budget, |(_, constraints)| {
            Generator::build(&recognizer, constraints, budget).map(Arc::new)
        })?;
        let made = match &generator {
            Ok(generator) => {
                let key = (Same(generator.clone()), job.seed);
                self.made.get(key, budget, |_| {
                    make(generator, &job.constraints, job.seed, budget)
                })?
            }
            Err(refusal) => Err(refusal.clone()),
        };
        if let Some(made) = giving(&made, job.typed.as_deref()) {
            let text = made.item.text().into();
            judged = Some(self.judge(&recognizer, text, Some(made), &job)?);
        } else if let Some((text, recipe)) = job.typed.clone().zip(job.recalled.as_ref()) {
            let remade = self.remake(&recognizer, &generator, recipe, &job)?;
            judged = Some(self.judge(&recognizer, text, remade, &job)?);
        }
        send(Update::Expression(Some(made), judged.clone()));
        if let Some(judged) = judged.filter(|_| job.extra == Extra::Chart) {
            let chart = |(_, text): &Text| {
                Chart::new(&recognizer, text, budget)
                    .map(Arc::new)
                    .map_err(|stop| format!("The chart is {stop}."))
            };
            send(Update::Chart(self.chart.get(
                (same(), judged.text.clone()),
                budget,
                chart,
            )?));
        }
        if compiled.recognizer.is_none() {
            return Ok(());
        }
        let run = |test: &Test| {
            test.run(&recognizer, budget)
                .unwrap_or_else(|stop| Some(format!("it is {stop}")))
        };
        send(Update::Tests(self.tests.get(
            (same(), job.tests),
            budget,
            |(_, tests)| Arc::new(tests.iter().map(run).collect()),
        )?));
        send(Update::Lints(self.lints.get(same(), budget, |_| {
            Arc::new(lint(&recognizer, budget).unwrap_or_default())
        })?));
        if job.extra == Extra::Analysis {
            let analyse = |_: &_| {
                Arc::new(analysis(&recognizer, budget).unwrap_or_else(|stop| {
                    vec![line(Role::Error, format!("The analysis is {stop}."))]
                }))
            };
            send(Update::Analysis(self.analysis.get(
                same(),
                budget,
                analyse,
            )?));
        }
        if let Ok(generator) = generator {
            send(Update::Ranges(self.ranges.get(
                Same(generator),
                budget,
                |generator| generator.0.find_ranges(budget).ok(),
            )?));
        }
        Ok(())
    }

    /// The run that gives a recalled text, if its seed still does. The present constraints are tried first.
    fn remake(
        &mut self,
        recognizer: &Arc<Recognizer>,
        present: &Attempt<Generator>,
        recipe: &Recipe,
        job: &Job,
    ) -> Result<Option<Arc<Made>>, Stop> {
        let budget = &job.budget;
        if let Ok(generator) = present {
            let key = (Same(generator.clone()), recipe.seed);
            let now = self.remade_now.get(key, budget, |_| {
                make(generator, &job.constraints, recipe.seed, budget)
            })?;
            if let Some(made) = giving(&now, job.typed.as_deref()) {
                return Ok(Some(made));
            }
        }
        let key = (Same(recognizer.clone()), recipe.clone());
        let then = self.remade_as_then.get(key, budget, |_| {
            let generator = Generator::build(recognizer, &recipe.constraints, budget)?;
            make(&generator, &recipe.constraints, recipe.seed, budget)
        })?;
        Ok(giving(&then, job.typed.as_deref()))
    }

    fn judge(
        &mut self,
        recognizer: &Arc<Recognizer>,
        text: Arc<str>,
        made: Option<Arc<Made>>,
        job: &Job,
    ) -> Result<Arc<Judged>, Stop> {
        let (budget, grammar) = (&job.budget, &recognizer.grammar);
        let abstraction = self.abstraction.get(
            (Same(recognizer.clone()), job.treatments.clone()),
            budget,
            |(_, treatments)| {
                let known = treatments
                    .iter()
                    .filter_map(|(name, treatment)| Some((grammar.find(name).ok()?, *treatment)));
                Arc::new(Abstraction::new(grammar, &known.collect::<Vec<_>>()))
            },
        )?;
        let key = (
            (Same(recognizer.clone()), text.clone()),
            made.clone().map(Same),
            job.tree_number,
            Same(abstraction.clone()),
        );
        let verdict = || {
            if let Some(made) = made.as_ref().filter(|made| !made.item.is_ambiguous()) {
                return Ok(Verdict::Accepted(Box::new(Trees::new(
                    made.trace.tree.clone(),
                    &abstraction,
                    Count::Finite(1u8.into()),
                    0,
                    1,
                ))));
            }
            let parse = match recognizer.parse(&text, budget)? {
                Ok(parse) => parse,
                Err(rejection) => return Ok(Verdict::Rejected(rejection)),
            };
            let listed = parse.listed_trees(recognizer);
            let number = job.tree_number.min(listed - 1);
            let tree = made.as_ref().filter(|_| number == 0).map_or_else(
                || parse.tree(recognizer, number).map(Arc::new),
                |made| Ok(made.trace.tree.clone()),
            )?;
            Ok(Verdict::Accepted(Box::new(Trees::new(
                tree,
                &abstraction,
                parse.count(budget)?,
                number,
                listed,
            ))))
        };
        self.judged.get(key, budget, |_| {
            let verdict = verdict()
                .unwrap_or_else(|stop: Stop| Verdict::Unknown(format!("The text is {stop}.")));
            let is_first = !matches!(&verdict, Verdict::Accepted(trees) if trees.number > 0);
            Arc::new(Judged {
                text: text.clone(),
                verdict,
                made: made.clone().filter(|_| is_first),
            })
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
    Ok(Arc::new(Made {
        trace: item.trace(),
        item,
        recipe: Recipe {
            seed,
            constraints: constraints.clone(),
        },
    }))
}

/// The run, if it gave the wanted text, or any text when none is wanted.
fn giving(made: &Attempt<Made>, wanted: Option<&str>) -> Option<Arc<Made>> {
    let made = made.as_ref().ok()?;
    wanted
        .is_none_or(|wanted| wanted == made.item.text())
        .then(|| made.clone())
}

pub fn compile(input: &GrammarInput, budget: &Budget) -> Compiled {
    let reading = notation::read(input.folder.main(), input.options, &input.folder);
    match reading
        .grammar
        .as_ref()
        .map(|_| Recognizer::of(&reading, input.start.as_deref(), budget))
    {
        Some(Ok(recognizer)) => Compiled {
            reading,
            errors: Vec::new(),
            recognizer: Some(recognizer),
        },
        Some(Err(failure)) => Compiled {
            reading,
            errors: failure.errors,
            recognizer: None,
        },
        None => Compiled {
            reading,
            errors: Vec::new(),
            recognizer: None,
        },
    }
}

fn analysis(recognizer: &Recognizer, budget: &Budget) -> Result<Vec<Line>, Stop> {
    let (grammar, analysis) = (&recognizer.grammar, Analysis::new(recognizer, budget)?);
    let ambiguity = Ambiguity::search(recognizer, Effort::Thorough, budget)?;
    let role = |is_fine: bool| if is_fine { Role::Good } else { Role::Warning };
    let mut lines = Vec::new();
    for [facts, first, follow] in analysis
        .rules
        .iter()
        .map(|facts| words::rule(grammar, facts))
    {
        lines.extend([
            line(Role::Rule, facts),
            line(Role::Text, first),
            line(Role::Text, follow),
        ]);
    }
    let conflicts = analysis.conflicts.iter().map(|conflict| {
        line(
            Role::Text,
            format!("  {}", words::conflict(grammar, conflict)),
        )
    });
    let ambiguity_role = if ambiguity.found.is_some() {
        Role::Warning
    } else {
        Role::Muted
    };
    let findings = words::ambiguity(&ambiguity)
        .into_iter()
        .map(|text| line(ambiguity_role, text));
    let heading = line(
        role(analysis.conflicts.is_empty()),
        words::conflict_count(&analysis),
    );
    Ok(findings
        .chain([heading])
        .chain(conflicts)
        .chain(lines)
        .collect())
}
