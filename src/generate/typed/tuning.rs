//! Changes the leaves of a drawn text, and the values of its variables, until it meets the aim.
//!
//! This is hill climbing. A leaf is picked within the part of the text that is most at fault, and
//! given another text from its pool. The change is kept unless it makes things worse. So
//! `9 / (4 - 4)` becomes `9 / (7 - 4)`, and keeps its shape, its tokens and its depth.
//!
//! The changes are noted as [`Overrides`]. The sampler then makes the same run again with those, so
//! that the new text is spelled, spaced and verified like any other.

use std::collections::BTreeMap;
use std::ops::Range;

use super::TypedRequest;
use crate::generate::draw::Dice;
use crate::generate::plan::Plan;
use crate::generate::pool::Pool;
use crate::generate::sample::Sample;
use crate::generate::verify::{RunFailure, Verified};
use crate::meaning::{
    Assessment, Binding, Declarations, Draft, DraftLeaf, Fault, Renaming, Scope, ShapeFlaws, Undo,
};
use crate::tree::{AbstractTree, Shape};

/// The changes that are tried for each term of a text. That mends most texts which can be mended.
const TRIES_PER_TERM: usize = 4;

/// The same where a value, a trick or a fault is asked for, which few choices of leaves have.
const DEMANDING_TRIES_PER_TERM: usize = 16;

/// The terms that are evaluated for one text in all, so that a long text gets fewer tries.
const MOST_EVALUATED_TERMS: usize = 200_000;

/// Values of pools, by the steps of a run that are to have them.
pub type Overrides = BTreeMap<usize, String>;

/// The declarations of a verified text, and what it comes to with them.
#[derive(Debug)]
pub struct Evaluated {
    pub declarations: Declarations,
    pub assessment: Assessment,
    shape_flaws: ShapeFlaws,
}

impl Evaluated {
    /// How far the text is from a good exercise. Where the user has bounded the tokens, one
    /// operation less will do.
    pub fn flaws(&self, are_tokens_bounded: bool) -> u32 {
        let ShapeFlaws { shortness, clutter } = self.shape_flaws;
        let shortness = shortness.saturating_sub(are_tokens_bounded.into());
        self.assessment.distance.flaws + clutter + shortness
    }
}

/// A leaf that came from a pool.
struct Pick<'a> {
    step: usize,
    bytes: Range<usize>,
    pool: &'a Pool,
}

/// The tuning of one run.
pub struct Tuning<'a> {
    plan: &'a Plan,
    request: &'a TypedRequest,
    dice: Dice,
    /// In the order of the text.
    picks: Vec<Pick<'a>>,
    pub overrides: Overrides,
    /// The values that the variables have been given so far.
    values: Scope,
    /// Whether it is a program that leaves a definition unused, which is a flaw.
    is_idle: bool,
}

impl<'a> Tuning<'a> {
    pub fn new(plan: &'a Plan, request: &'a TypedRequest, seed: u64) -> Self {
        Self {
            plan,
            request,
            dice: Dice::new(seed),
            picks: Vec::new(),
            overrides: Overrides::new(),
            values: Scope::default(),
            is_idle: false,
        }
    }

    /// Takes note of the leaves of `sample` that may be changed. Without this none is.
    pub fn survey(&mut self, sample: &Sample) {
        let pick = |&(step, id): &(usize, _)| {
            Some(Pick {
                step,
                bytes: sample.steps[step].bytes()?,
                pool: self.plan.pool(id)?,
            })
        };
        self.picks = sample.pooled.iter().filter_map(pick).collect();
    }

    fn pick_at(&self, bytes: &Range<usize>) -> Option<&Pick<'a>> {
        let at = self
            .picks
            .partition_point(|own| own.bytes.start < bytes.start);
        self.picks.get(at).filter(|own| own.bytes == *bytes)
    }

    fn is_program(&self) -> bool {
        self.plan.refined().is_some_and(|own| own.is_program)
    }

    /// Chooses the names of a program so that it defines what it uses.
    pub fn bind(&mut self, verified: &Verified) -> Result<(), RunFailure> {
        if !self.is_program() {
            return Ok(());
        }
        let lesson = &self.request.lesson;
        let tree = lesson.abstracted(&verified.parse_tree(self.plan));
        let mut renamer = Renamer {
            tuning: self,
            tree: &tree,
        };
        match lesson.bind(&tree, &mut renamer) {
            Binding::Own => Ok(()),
            Binding::Idle => {
                self.is_idle = true;
                Ok(())
            }
            Binding::Impossible => Err(RunFailure::Fails(
                "it uses a name that it does not define".into(),
            )),
        }
    }

    fn draft(&mut self, verified: &Verified) -> Result<Draft<'a>, RunFailure> {
        let lesson = &self.request.lesson;
        let tree = lesson.abstracted(&verified.parse_tree(self.plan));
        let mut draft = Draft::new(lesson, &tree, verified.text.clone()).map_err(failure)?;
        if !self.is_program() {
            draft.declare(&tree, &self.values, |count| self.dice.index(count));
        }
        Ok(draft)
    }

    /// Climbs towards the aim. The result holds for `verified` unless this has added overrides. Each
    /// term that is evaluated adds a step to `work`.
    pub fn climb(
        &mut self,
        verified: &Verified,
        work: &mut usize,
    ) -> Result<Evaluated, RunFailure> {
        let aim = &self.request.aim;
        let mut draft = self.draft(verified)?;
        let size = draft.size();
        let has_choice = |pick: &Pick<'_>| pick.pool.single_tokens().len() > 1;
        let can_change = draft.has_variables() || self.picks.iter().any(has_choice);
        let per_term = match aim.is_demanding() {
            _ if !can_change => 0,
            true => DEMANDING_TRIES_PER_TERM,
            false => TRIES_PER_TERM,
        };
        let mut best = draft.assess(aim);
        for tries in 0..(size * per_term).min(MOST_EVALUATED_TERMS / size) {
            // Mere flaws are never worth more than the usual tries.
            let may_stay_flawed = tries >= size * TRIES_PER_TERM;
            if best.distance.is_met() && (best.distance.flaws == 0 || may_stay_flawed) {
                break;
            }
            let Some((undo, overriding)) = self.change(&mut draft, &best) else {
                continue;
            };
            *work += size * aim.evaluations();
            let changed = draft.assess(aim);
            if changed.distance <= best.distance {
                best = changed;
                self.overrides.extend(overriding);
            } else {
                draft.undo(undo);
            }
        }
        self.values = draft.scope().clone();
        self.conclude(draft, best)
    }

    /// Evaluates a text as it stands, with the values that the variables have come to.
    pub fn evaluate(&mut self, verified: &Verified) -> Result<Evaluated, RunFailure> {
        let draft = self.draft(verified)?;
        let assessment = draft.assess(&self.request.aim);
        self.conclude(draft, assessment)
    }

    fn conclude(
        &self,
        draft: Draft<'_>,
        mut assessment: Assessment,
    ) -> Result<Evaluated, RunFailure> {
        assessment.distance.flaws += u32::from(self.is_idle);
        match assessment.outcome {
            Err(fault) if assessment.distance.broken > 0 => Err(failure(fault)),
            _ => Ok(Evaluated {
                shape_flaws: draft.shape_flaws(),
                declarations: draft.into_declarations(&self.request.given),
                assessment,
            }),
        }
    }

    /// Makes one change at random. Gives how to undo it, and the override that would keep it.
    fn change(
        &mut self,
        draft: &mut Draft<'_>,
        assessment: &Assessment,
    ) -> Option<(Undo, Option<(usize, String)>)> {
        let leaves = draft.leaves_to_change(assessment);
        let leaf = leaves.get(self.dice.index(leaves.len()))?;
        let keeps_name = self.dice.below(2) == 0;
        if !leaf.is_literal && keeps_name {
            let undo = draft.change_variable(leaf, |count| self.dice.index(count))?;
            return Some((undo, None));
        }
        // The names of a program have been chosen with care.
        if !leaf.is_literal && self.is_program() {
            return None;
        }
        let (step, text) = self.other_text(leaf)?;
        Some((
            draft.change_leaf(leaf, text)?,
            Some((step, text.to_owned())),
        ))
    }

    fn other_text(&mut self, leaf: &DraftLeaf) -> Option<(usize, &'a str)> {
        let pick = self.pick_at(&leaf.bytes)?;
        let step = pick.step;
        let texts = pick.pool.single_tokens();
        Some((step, texts.get(self.dice.index(texts.len()))?))
    }
}

fn failure(fault: Fault) -> RunFailure {
    RunFailure::Fails(fault.message)
}

struct Renamer<'t, 'a> {
    tuning: &'t mut Tuning<'a>,
    tree: &'t AbstractTree,
}

impl Renaming for Renamer<'_, '_> {
    fn rename(&mut self, node: usize, fits: &dyn Fn(&str) -> bool) -> Option<String> {
        let leaf = self.tree.nodes.get(node)?;
        let Some(pick) = self.tuning.pick_at(&leaf.bytes) else {
            let own = self.tree.label(node);
            return fits(&own).then(|| own.into_owned());
        };
        let step = pick.step;
        let texts = pick.pool.single_tokens().iter();
        let fitting: Vec<&String> = texts.filter(|text| fits(text)).collect();
        let text = *fitting.get(self.tuning.dice.index(fitting.len()))?;
        self.tuning.overrides.insert(step, text.clone());
        Some(text.clone())
    }
}
