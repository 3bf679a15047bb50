//! From a seed to a verified text. Almost always the first run gives it; the rest is for grammars
//! whose lexer or ambiguity takes away trees that the tables allow.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::constraints::{Field, Refusal, Request};
use super::draw::{Dice, Draw, Odometer};
use super::plan::Plan;
use super::resolve::Stage;
use super::sample::{Sampler, Temper};
use super::verify::{Failure, Misses, Verified, verify};
use super::writer::Clash;
use super::{Generated, Generator};
use crate::grammar::{ModeId, TokenType};
use crate::source::words::{clipped, quoted};
use crate::source::{Budget, Diagnostic, Stop};

/// How far a search goes under one set of bounds.
const MOST_RUNS: usize = 48;
const MOST_TURNS: usize = 2_000;
const MOST_WORK: usize = 400_000;
/// How far it goes in all, once it has some text.
const MOST_WORK_IN_ALL: usize = 4 * MOST_WORK;

/// One run, and its verification.
fn attempt(
    stage: &Stage,
    draw: Draw<'_>,
    temper: Temper,
    work: &mut usize,
    budget: &Budget,
) -> Result<Result<(Verified, u32), Failure>, Stop> {
    let plan = stage.plan();
    let draft =
        match Sampler::new(stage, draw, temper, &mut plan.recognizer.dfa(), budget).run(work)? {
            Ok(draft) => draft,
            Err(clash) => return Ok(Err(Failure::Clash(clash))),
        };
    let blemishes = draft.blemishes;
    Ok(verify(plan, draft, work, budget)?.map(|verified| (verified, blemishes)))
}

/// Ever looser requests, each with the most protected constraint that it loosens.
pub(super) fn ladder(first: &Stage) -> Vec<(Field, Request)> {
    const STEPS: [u32; 4] = [1, 2, 5, 40];
    let (mut request, mut rungs) = (first.granted.clone(), Vec::new());
    let base = request.clone();
    for step in STEPS.into_iter().filter(|_| base.bounds_tokens()) {
        request.min_tokens = base.min_tokens.map(|least| least.saturating_sub(step));
        request.max_tokens = base.max_tokens.map(|most| most + step);
        rungs.push((Field::MinTokens, request.clone()));
    }
    (request.min_tokens, request.max_tokens) = (None, None);
    for step in STEPS {
        request.max_depth = Some(first.max_depth + step);
        rungs.push((Field::MaxDepth, request.clone()));
    }
    for step in STEPS
        .into_iter()
        .chain([u32::MAX])
        .filter(|_| base.min_depth > 0)
    {
        request.min_depth = base.min_depth.saturating_sub(step);
        rungs.push((Field::MinDepth, request.clone()));
    }
    for step in STEPS {
        request.repetitions = Some(first.repetitions + step);
        rungs.push((Field::Repetitions, request.clone()));
    }
    while request.include.pop().is_some() {
        let only_includes = Request {
            include: request.include.clone(),
            ..base.clone()
        };
        rungs.extend([
            (Field::Include, only_includes),
            (Field::Include, request.clone()),
        ]);
    }
    // What the user did not set gives way before anything that they did.
    let (max_depth, repetitions) = (
        base.max_depth.or(Some(first.max_depth + 20)),
        base.repetitions.or(Some(first.repetitions + 20)),
    );
    let stretched = Request {
        max_depth,
        repetitions,
        ..base.clone()
    };
    (stretched != base)
        .then_some((Field::MaxTokens, stretched))
        .into_iter()
        .chain(rungs)
        .collect()
}

/// The best text so far: by its misses, by how far it is past the default bounds, and by its looks.
struct Best {
    rank: (Misses, u32, u32),
    verified: Verified,
    stage: Arc<Stage>,
}

pub(super) struct Search<'a> {
    generator: &'a Generator,
    budget: &'a Budget,
    dice: Dice,
    best: Option<Best>,
    failures: BTreeMap<Failure, usize>,
    work: usize,
}

impl<'a> Search<'a> {
    pub fn run(
        generator: &'a Generator,
        seed: u64,
        work: &mut usize,
        budget: &'a Budget,
    ) -> Result<Generated, Refusal> {
        let mut search = Self {
            generator,
            budget,
            dice: Dice::new(seed),
            best: None,
            failures: BTreeMap::new(),
            work: 0,
        };
        search.within(&generator.stage)?;
        for (rung, (field, _)) in generator.ladder.iter().enumerate() {
            // Loosening a constraint can only help a text that misses it or a more protected one.
            match search.best.as_ref().map(|best| best.rank.0.worst()) {
                Some(None) => break,
                Some(Some(worst)) if worst > *field || search.work > MOST_WORK_IN_ALL => break,
                _ => {}
            }
            if let Some(stage) = generator.rung(rung, budget)? {
                search.within(&stage)?;
            }
        }
        *work += search.work;
        match search.best {
            Some(Best {
                rank: (misses, ..),
                verified,
                stage,
            }) => Ok(generator.finish(stage, verified, &misses, seed)),
            None => Err(search.refusal().into()),
        }
    }

    fn within(&mut self, stage: &Arc<Stage>) -> Result<(), Stop> {
        let mut work = 0;
        for run in 0..MOST_RUNS {
            let temper = if run < 8 {
                Temper::Usual
            } else {
                [Temper::Frugal, Temper::Bold, Temper::Usual][run % 3]
            };
            let outcome = attempt(
                stage,
                Draw::Random(&mut self.dice),
                temper,
                &mut work,
                self.budget,
            )?;
            self.consider(stage, outcome);
            let is_good = |(misses, past, blemishes): &(Misses, u32, u32)| {
                misses.worst().is_none()
                    && (*past == 0 || run >= 11)
                    && (*blemishes == 0 || run >= 5 || work > 2_000)
            };
            if self.best.as_ref().is_some_and(|best| is_good(&best.rank))
                || (work > MOST_WORK && run >= 11)
            {
                break;
            }
        }
        let (mut odometer, drawn) = (Odometer::default(), work);
        for _ in 0..MOST_TURNS {
            if self
                .best
                .as_ref()
                .is_some_and(|best| best.rank.0.worst().is_none())
                || work - drawn > MOST_WORK
            {
                break;
            }
            let outcome = attempt(
                stage,
                Draw::InTurn(&mut odometer),
                Temper::Usual,
                &mut work,
                self.budget,
            )?;
            self.consider(stage, outcome);
            if !odometer.turn() {
                break;
            }
        }
        self.work += work;
        Ok(())
    }

    fn consider(&mut self, stage: &Arc<Stage>, outcome: Result<(Verified, u32), Failure>) {
        match outcome {
            Ok((verified, blemishes)) => {
                let (first, measures) = (&self.generator.stage, verified.measures);
                let past = measures.depth.saturating_sub(first.max_depth)
                    + measures.repetitions.saturating_sub(first.repetitions);
                let rank = (
                    Misses::of(stage.plan(), &verified, &first.granted),
                    past,
                    blemishes,
                );
                if self.best.as_ref().is_none_or(|best| rank < best.rank) {
                    self.best = Some(Best {
                        rank,
                        verified,
                        stage: stage.clone(),
                    });
                }
            }
            Err(failure) => self.count(failure),
        }
    }

    /// All rejected texts count as one failure, which keeps the first of them as its example.
    fn count(&mut self, failure: Failure) {
        let is_rejection = |failure: &Failure| matches!(failure, Failure::Rejected(_));
        let mut known = self.failures.keys();
        let earlier = known.find(|known| is_rejection(known) && is_rejection(&failure));
        let failure = earlier.cloned().unwrap_or(failure);
        *self.failures.entry(failure).or_default() += 1;
    }

    /// Says that no text was found, with the commonest causes.
    fn refusal(&self) -> Diagnostic {
        let plan = self.generator.stage.plan();
        let recognizer = &plan.recognizer;
        let start = recognizer.grammar.rule(recognizer.cfg.start);
        let mut failures: Vec<_> = self.failures.iter().collect();
        failures.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        let reasons: Vec<String> = failures
            .into_iter()
            .take(3)
            .map(|(failure, _)| explain(plan, failure, self.budget))
            .collect();
        let is_forbidden =
            |failure: &Failure| matches!(failure, Failure::Excluded(_) | Failure::NotInPool(_));
        let what = if self.failures.keys().any(is_forbidden) {
            "parses to a tree that is allowed"
        } else if recognizer.lexer.is_some() {
            "survives the lexer"
        } else {
            "parses"
        };
        Diagnostic::error(format!("no text of `{}` was found that {what}", start.name))
            .at(start.name_span)
            .help(reasons.join("; "))
    }
}

fn explain(plan: &Plan, failure: &Failure, budget: &Budget) -> String {
    let name = |rule| &plan.recognizer.grammar.rule(rule).name;
    match failure {
        Failure::Clash(clash) => explain_clash(plan, *clash),
        Failure::Rejected(text) => {
            if let Some(token) = empty_token(plan).filter(|_| text.is_empty()) {
                return format!(
                    "{} matches the empty text, so the lexer reads that as a token",
                    plan.recognizer.grammar.show_token(token)
                );
            }
            let shown = quoted(&clipped(text, 60), '\'');
            match plan.recognizer.parse(text, budget) {
                Ok(Err(rejection)) => {
                    format!("{shown} is rejected: {}", rejection.diagnostic().summary())
                }
                _ => format!("{shown} is rejected"),
            }
        }
        Failure::Excluded(rule) => format!(
            "the first tree of the text has `{}`, which is excluded",
            name(*rule)
        ),
        Failure::NotInPool(rule) => format!(
            "the first tree of the text gives `{}` a value that is not in its pool",
            name(*rule)
        ),
        Failure::OtherTokens => "the text is read as other tokens than were written".to_owned(),
    }
}

/// The token that the lexer matches without reading anything, if there is one.
fn empty_token(plan: &Plan) -> Option<TokenType> {
    let lexer = plan.recognizer.lexer.as_ref()?;
    let dfa = &mut *plan.recognizer.dfa();
    let state = lexer.run(dfa, ModeId::default(), "");
    Some(lexer.own_type(dfa.accept(state)?.matcher))
}

fn explain_clash(plan: &Plan, clash: Clash) -> String {
    let show = |token: Option<_>| match token {
        Some(token) => plan.recognizer.grammar.show_token(token),
        None if plan.pools.is_empty() => "a piece of the text".to_owned(),
        None => "a pool's value".to_owned(),
    };
    match clash {
        Clash::Fused(first, second) => format!(
            "{} and {} run together, and no skipped token parts them",
            show(first),
            show(second)
        ),
        Clash::Misread(token, other @ Some(_)) => {
            format!("the lexer reads {} as {}", show(token), show(other))
        }
        Clash::Misread(token, None) => {
            format!("the lexer does not read {} where it stands", show(token))
        }
        Clash::AfterEnd => "a token would have to follow EOF".to_owned(),
        Clash::Overrun => "a regex takes text that is meant for what follows it".to_owned(),
        Clash::Excepted => "an exception takes away every text that was tried".to_owned(),
        Clash::DeadEnd => "no alternative fits what is left of the bounds".to_owned(),
    }
}
