//! Texts that meet constraints exactly, read well, and always parse. `docs/generation.md` tells how.

mod batch;
#[cfg(test)]
mod brute_force;
mod constraints;
mod costs;
mod default_pools;
mod draw;
mod feasible;
mod gap;
mod numbering;
mod plan;
mod pool;
mod resolve;
mod sample;
mod search;
mod spacing;
mod split;
mod style;
#[cfg(test)]
mod tests;
mod trace;
mod verify;
mod writer;

use std::sync::{Arc, OnceLock};

pub use batch::{Acceptance, Batch, Ending, Repeats};
use constraints::Request;
pub use constraints::{
    Bound, CONSTRAINTS, Conflict, Constraint, Constraints, Field, MEASURES, Refusal, RuleList,
    Setting, form_rows,
};
use default_pools::PoolChoices;
pub use draw::{Dice, item_seed};
use plan::Plan;
pub use pool::{check_default_pools, join_values, split_values};
use resolve::Stage;
pub use resolve::{Range, Ranges};
pub use spacing::Spacing;
pub use trace::{Candidate, Choice, FormPiece, Goal, Outcome, Reason, Trace, TraceStep};
use verify::{Misses, Verified};
pub use writer::{ExpectedTokens, Lexicon, TokenScope, Writer};

use crate::grammar::NonterminalId;
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic, Stop};
use crate::tree::Tree;

/// A grammar and constraints, made ready to give a text for any seed. Threads may share it.
#[derive(Debug)]
pub struct Generator {
    stage: Arc<Stage>,
    pool_choices: PoolChoices,
    notes: Arc<[String]>,
    /// Looser requests to fall back on, and their stages once they are needed.
    ladder: Vec<(Field, Request)>,
    rungs: Vec<OnceLock<Option<Arc<Stage>>>>,
}

/// A generated text. It has been through the lexer and the recognizer, and its tree is the one that they give.
#[derive(Debug)]
pub struct Generated {
    seed: u64,
    verified: Verified,
    conflicts: Vec<Conflict>,
    notes: Arc<[String]>,
    stage: Arc<Stage>,
}

impl Generator {
    pub(crate) fn build(
        recognizer: &Arc<Recognizer>,
        constraints: &Constraints,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let request = Request::new(&recognizer.grammar, constraints)?;
        let given = pool::given(recognizer, &constraints.pools, budget)?;
        let pool_choices = PoolChoices::new(recognizer, request, given, budget)?;
        let (stage, notes) = pool_choices.settle(budget)?;
        let ladder = search::ladder(&stage);
        Ok(Self {
            stage: Arc::new(stage),
            pool_choices,
            notes: notes.into(),
            rungs: vec![OnceLock::new(); ladder.len()],
            ladder,
        })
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
            None => search::Search::run(self, seed, work, budget),
        }
    }

    /// A note on each default pool that is not used.
    pub(crate) fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The constraints that no tree can meet.
    pub(crate) fn conflicts(&self) -> &[Conflict] {
        &self.stage.conflicts
    }

    pub(crate) fn find_ranges(&self, budget: &Budget) -> Result<Ranges, Stop> {
        self.pool_choices.ranges(&self.stage, budget)
    }

    pub(crate) fn recognizer(&self) -> &Arc<Recognizer> {
        &self.stage.plan().recognizer
    }

    pub(crate) fn bounds_tokens(&self) -> bool {
        self.stage.granted.bounds_tokens()
    }

    /// The bounds in force, such as `depth 0 to 20 and at most 20 repetitions`.
    pub(crate) fn bounds_in_words(&self) -> String {
        let Stage {
            min_depth,
            max_depth,
            repetitions,
            ..
        } = *self.stage;
        format!(
            "depth {min_depth} to {max_depth} and at most {}",
            crate::source::words::counted(repetitions as usize, "repetition")
        )
    }

    fn rung(&self, rung: usize, budget: &Budget) -> Result<Option<Arc<Stage>>, Stop> {
        if let Some(stage) = self.rungs[rung].get() {
            return Ok(stage.clone());
        }
        let stage = Stage::new(&self.stage.tables.plan, &self.ladder[rung].1, budget)
            .ok()
            .map(Arc::new);
        budget.poll()?;
        Ok(self.rungs[rung].get_or_init(|| stage).clone())
    }

    fn finish(
        &self,
        stage: Arc<Stage>,
        verified: Verified,
        misses: &Misses,
        seed: u64,
    ) -> Generated {
        let mut conflicts = self.stage.conflicts.clone();
        conflicts.extend(misses.conflicts(stage.plan(), verified.measures));
        Generated {
            seed,
            verified,
            conflicts,
            notes: self.notes.clone(),
            stage,
        }
    }
}

fn check_reachable(plan: &Plan, request: &Request) -> Result<(), Refusal> {
    if request.include.is_empty() {
        return Ok(());
    }
    let grammar = &plan.recognizer.grammar;
    let reaches = |distances: &[Option<u32>], rule| {
        (0..distances.len())
            .any(|at| distances[at].is_some() && plan.rule(NonterminalId::at(at)) == Some(rule))
    };
    let (any, unpooled) = (
        plan.distances(|_| true),
        plan.distances(|id| plan.pool(id).is_none()),
    );
    let Some(rule) = request
        .include
        .iter()
        .find(|rule| !reaches(&unpooled, **rule))
    else {
        return Ok(());
    };
    let (name, start) = (
        &grammar.rule(*rule).name,
        &grammar.rule(plan.cfg().start).name,
    );
    let help = if reaches(&any, *rule) {
        "it is only used beneath a rule that has a pool"
    } else {
        "choose another start rule"
    };
    let error = Diagnostic::error(format!(
        "`{name}` cannot be included: `{start}` never leads to it"
    ))
    .at(grammar.rule(*rule).name_span);
    Err(Refusal::of(Field::Include, error.help(help)))
}

impl Generated {
    /// The text.
    pub fn text(&self) -> &str {
        &self.verified.text
    }

    /// The seed that gives this text again, with the same version, grammar and constraints.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The text's first tree. A token holds the lexer rules that spelled it.
    pub fn tree(&self) -> Tree {
        let recognizer = &self.stage.plan().recognizer;
        Tree::new(
            recognizer.grammar.clone(),
            &recognizer.cfg,
            &self.verified.steps,
            self.verified.text.clone(),
        )
    }

    /// The edges on the tree's longest path of rule nodes.
    pub fn depth(&self) -> u64 {
        self.verified.measures.depth.into()
    }

    /// The number of tokens, `EOF` aside. With no lexer, it is the number of leaves.
    pub fn tokens(&self) -> u64 {
        self.verified.measures.tokens.into()
    }

    /// How much of the repetition budget the tree uses.
    pub fn repetitions(&self) -> u64 {
        self.verified.measures.repetitions.into()
    }

    /// Whether the text has other trees too.
    pub fn is_ambiguous(&self) -> bool {
        self.verified.is_ambiguous
    }

    /// For each constraint that the text does not meet, the conflict and a value that would work.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.conflicts
            .iter()
            .map(|conflict| conflict.message.as_str())
    }

    /// For each of the grammar's default pools that gave way to the constraints, which and why.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
    }

    pub(crate) fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// The bound that was in force, which is the default unless that had to stretch.
    pub(crate) fn max_depth(&self) -> u32 {
        self.stage.max_depth
    }

    pub(crate) fn max_repetitions(&self) -> u32 {
        self.stage.repetitions
    }

    pub(crate) fn trace(&self) -> Trace {
        Trace::new(self)
    }
}
