//! Drawing distinct exercises from the generator, for the kinds that ask about a text.
//!
//! A kind only says how one text and its tree become an exercise. This file finds enough texts,
//! passes over those that would make the same exercise twice, and says so if there are too few.
//! The same way to make an exercise serves for kept texts, which `kept` deals.

use std::sync::atomic::{AtomicBool, Ordering};

use super::item::Exercise;
use super::pile::{Offer, Pile, Standard};
use super::{MadeExercises, SheetInputs, Texts, kept};
use crate::generate::{Batch, Ending, Generated, Generator, Refusal, Repeats};
use crate::source::words::counted;
use crate::source::{Diagnostic, DiagnosticKind, Limit, Stop};
use crate::tree::Tree;

/// A lone symbol is hardly an exercise.
const LEAST_TOKENS: u64 = 2;

/// Whether a kind can ask about a text that has several trees.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AmbiguousTexts {
    Allowed,
    LeftOut,
}

/// A text to make an exercise of.
pub struct DrawnText {
    pub tree: Tree,
    pub seed: Option<u64>,
    /// The declarations that it runs with.
    pub given: Vec<String>,
}

/// One that is not good is taken only if a better one is slow to come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Merit {
    /// It has numbers that nobody works out in the head.
    Unwieldy,
    /// It is too easy or too long.
    Weak,
    Good,
}

impl Merit {
    pub fn weak_if(is_weak: bool) -> Self {
        if is_weak { Self::Weak } else { Self::Good }
    }
}

/// An exercise, with what helps to choose among fresh texts.
pub struct Candidate {
    pub exercise: Exercise,
    pub merit: Merit,
    /// Its answer, if that is a truth value. A page should have both.
    pub truth: Option<bool>,
}

/// What a kind makes of a text.
pub enum Posed {
    Fit(Box<Candidate>),
    /// With the reason why there is no exercise, in words that go on from "the text".
    Unfit(String),
}

impl From<Exercise> for Posed {
    fn from(exercise: Exercise) -> Self {
        Self::Fit(Box::new(Candidate {
            exercise,
            merit: Merit::Good,
            truth: None,
        }))
    }
}

/// A kind's way to make an exercise of one text. It is called on many threads.
pub type Pose = fn(&SheetInputs<'_>, &DrawnText) -> Result<Exercise, Stop>;

/// The same, for a kind that cannot use every text.
pub type Judge<'a> = &'a (dyn Fn(&SheetInputs<'_>, &DrawnText) -> Result<Posed, Stop> + Sync);

/// The distinct exercises that were found, which may be too few.
pub struct Drawn {
    pub exercises: Vec<Exercise>,
    pub remarks: Vec<Diagnostic>,
    /// How many texts were found. A kind may make more exercises of them.
    texts: usize,
    ending: Ending,
    /// The bounds in force, in words.
    bounds: String,
    has_met_ambiguity: bool,
    has_met_unfit: bool,
}

/// The exercises of an order, of fresh texts or of kept ones.
pub fn pose_all(
    inputs: &SheetInputs<'_>,
    ambiguous: AmbiguousTexts,
    pose: Pose,
) -> Result<MadeExercises, Refusal> {
    let judge = |inputs: &SheetInputs<'_>, drawn: &DrawnText| pose(inputs, drawn).map(Posed::from);
    judge_all(inputs, ambiguous, &judge)
}

/// The same, where a fresh text that is unfit is passed over, and a kept one is an error.
pub fn judge_all(
    inputs: &SheetInputs<'_>,
    ambiguous: AmbiguousTexts,
    judge: Judge<'_>,
) -> Result<MadeExercises, Refusal> {
    match inputs.texts {
        Texts::Fresh(generator) => draw(inputs, generator, ambiguous, judge)?.finish(inputs),
        Texts::Kept(_, texts) => kept::deal_trees(inputs, texts, ambiguous, judge),
    }
}

/// Draws as many exercises as the order needs, or as there are.
pub fn draw(
    inputs: &SheetInputs<'_>,
    generator: &Generator,
    ambiguous: AmbiguousTexts,
    judge: Judge<'_>,
) -> Result<Drawn, Refusal> {
    let attempt = |standard| DrawingAttempt {
        inputs,
        generator,
        ambiguous,
        standard,
        judge,
        has_met_unfit: AtomicBool::new(false),
        has_met_ambiguity: AtomicBool::new(false),
    };
    let drawn = attempt(Standard::Choosy).run()?;
    if drawn.exercises.len() >= inputs.order.total() {
        return Ok(drawn);
    }
    attempt(Standard::Any).run()
}

impl Drawn {
    /// The exercises of the sheet, or the error that they are too few.
    pub fn finish(mut self, inputs: &SheetInputs<'_>) -> Result<MadeExercises, Refusal> {
        if self.exercises.len() < inputs.order.total() {
            return Err(self.shortage(inputs).into());
        }
        if self.has_met_ambiguity {
            self.remarks.push(Diagnostic::note(
                "ambiguous texts were left out, as they would have more than one right answer",
            ));
        }
        Ok(MadeExercises {
            exercises: self.exercises,
            remarks: self.remarks,
        })
    }

    fn shortage(&self, inputs: &SheetInputs<'_>) -> Diagnostic {
        let noun = if self.has_met_ambiguity {
            "unambiguous text"
        } else {
            "text"
        };
        let mut texts = counted(self.texts, noun);
        if self.has_met_unfit {
            texts += &format!(" fit for `{}`", inputs.order.kind.name());
        }
        let there_are = if self.ending == Ending::RanOut {
            format!("the constraints allow only {texts}")
        } else {
            format!("more than {texts} were not found")
        };
        let needed = counted(inputs.order.total(), "distinct exercise");
        let bounds = &self.bounds;
        Diagnostic::error(format!("the sheet needs {needed}, but {there_are}")).help(format!(
            "ask for fewer, or loosen the constraints ({bounds})"
        ))
    }
}

/// One run through the generator's texts.
struct DrawingAttempt<'a> {
    inputs: &'a SheetInputs<'a>,
    generator: &'a Generator,
    ambiguous: AmbiguousTexts,
    standard: Standard,
    judge: Judge<'a>,
    has_met_unfit: AtomicBool,
    has_met_ambiguity: AtomicBool,
}

impl DrawingAttempt<'_> {
    fn run(self) -> Result<Drawn, Refusal> {
        let batch = Batch {
            seed: self.inputs.order.seed,
            count: self.inputs.order.total() as u64,
            repeats: Repeats::Skipped,
        };
        let mut pile = Pile::new(self.standard, self.inputs.order.exercises);
        let ending = self.generator.batch(
            batch,
            self.inputs.budget,
            |generated| self.prepare(&generated),
            |offer| pile.offer(offer),
        )?;
        Limit::OutputBytes.check(pile.bytes)?;
        Ok(Drawn {
            texts: pile.exercises.len(),
            exercises: pile.exercises,
            remarks: pile.warnings,
            ending,
            bounds: self.generator.bounds_in_words(),
            has_met_ambiguity: self.has_met_ambiguity.into_inner(),
            has_met_unfit: self.has_met_unfit.into_inner(),
        })
    }

    /// The exercise of a text, if the text will do.
    fn prepare(&self, generated: &Generated) -> Result<Option<Offer>, Stop> {
        if self.ambiguous == AmbiguousTexts::LeftOut && generated.is_ambiguous() {
            self.has_met_ambiguity.store(true, Ordering::Relaxed);
            return Ok(None);
        }
        if self.standard == Standard::Choosy && is_trivial(generated) {
            return Ok(None);
        }
        let Some(tree) = self.inputs.tree_of(generated.text())? else {
            return Ok(None);
        };
        let drawn = DrawnText {
            tree,
            seed: Some(generated.seed()),
            given: generated.given().to_vec(),
        };
        let Posed::Fit(candidate) = (self.judge)(self.inputs, &drawn)? else {
            self.has_met_unfit.store(true, Ordering::Relaxed);
            return Ok(None);
        };
        Ok(Some(Offer {
            candidate: *candidate,
            warnings: warnings_on(generated, self.generator),
        }))
    }
}

/// A warning for each constraint that a text does not meet.
fn warnings_on(generated: &Generated, generator: &Generator) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for conflict in generated.conflicts() {
        let mut warning = Diagnostic::warning(&conflict.message);
        if generator.conflicts().contains(conflict) {
            warning.kind = DiagnosticKind::Infeasible;
        }
        warnings.push(warning);
    }
    warnings
}

/// Blank texts and lone symbols are used only if there is too little else.
fn is_trivial(generated: &Generated) -> bool {
    generated.tokens() < LEAST_TOKENS || generated.text().trim().is_empty()
}
