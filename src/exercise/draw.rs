//! Drawing distinct exercises from the generator, for the kinds that ask about a text.
//!
//! A kind only says how one text and its tree become an exercise. This file finds enough texts,
//! passes over those that would make the same exercise twice, and says so if there are too few.
//! The same way to make an exercise serves for kept texts, which `kept` deals.

use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashSet;

use super::item::{Exercise, FactValue};
use super::{MadeExercises, SheetInputs, Texts, kept};
use crate::generate::{Acceptance, Batch, Ending, Generated, Generator, Refusal, Repeats};
use crate::source::words::counted;
use crate::source::{Diagnostic, DiagnosticKind, Limit, Stop};
use crate::tree::{Piece, Tree};

/// A lone symbol is hardly an exercise.
const LEAST_TOKENS: u64 = 2;

/// Each step of a worked answer repeats most of its text. So that an ordinary class stays within
/// the limit on output, this many bytes of steps count as one.
const STEP_BYTES_COUNTED_AS_ONE: usize = 8;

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
}

/// A kind's way to make an exercise of one text. It is called on many threads.
pub type Pose = fn(&SheetInputs<'_>, &DrawnText) -> Result<Exercise, Stop>;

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
}

/// The exercises of an order, of fresh texts or of kept ones.
pub fn pose_all(
    inputs: &SheetInputs<'_>,
    ambiguous: AmbiguousTexts,
    pose: Pose,
) -> Result<MadeExercises, Refusal> {
    match inputs.texts {
        Texts::Fresh(generator) => draw(inputs, generator, ambiguous, pose)?.finish(inputs),
        Texts::Kept(_, texts) => kept::deal_trees(inputs, texts, ambiguous, pose),
    }
}

/// Draws as many exercises as the order needs, or as there are.
pub fn draw(
    inputs: &SheetInputs<'_>,
    generator: &Generator,
    ambiguous: AmbiguousTexts,
    pose: Pose,
) -> Result<Drawn, Refusal> {
    let attempt = |trivial| DrawingAttempt {
        inputs,
        generator,
        ambiguous,
        trivial,
        pose,
        has_met_ambiguity: AtomicBool::new(false),
    };
    let drawn = attempt(TrivialTexts::LeftOut).run()?;
    if drawn.exercises.len() >= inputs.order.total() {
        return Ok(drawn);
    }
    attempt(TrivialTexts::Allowed).run()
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
        let texts = counted(self.texts, noun);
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

/// Blank texts and lone symbols are used only if there is too little else.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TrivialTexts {
    Allowed,
    LeftOut,
}

/// One run through the generator's texts.
struct DrawingAttempt<'a> {
    inputs: &'a SheetInputs<'a>,
    generator: &'a Generator,
    ambiguous: AmbiguousTexts,
    trivial: TrivialTexts,
    pose: Pose,
    has_met_ambiguity: AtomicBool,
}

/// An exercise, with the constraints that its text does not meet.
struct Posed {
    exercise: Exercise,
    warnings: Vec<Diagnostic>,
}

impl DrawingAttempt<'_> {
    fn run(self) -> Result<Drawn, Refusal> {
        let batch = Batch {
            seed: self.inputs.order.seed,
            count: self.inputs.order.total() as u64,
            repeats: Repeats::Skipped,
        };
        let mut pile = Pile::default();
        let ending = self.generator.batch(
            batch,
            self.inputs.budget,
            |generated| self.prepare(&generated),
            |posed| pile.offer(posed),
        )?;
        Limit::OutputBytes.check(pile.bytes)?;
        Ok(Drawn {
            texts: pile.exercises.len(),
            exercises: pile.exercises,
            remarks: pile.warnings,
            ending,
            bounds: self.generator.bounds_in_words(),
            has_met_ambiguity: self.has_met_ambiguity.into_inner(),
        })
    }

    /// The exercise of a text, if the text will do.
    fn prepare(&self, generated: &Generated) -> Result<Option<Posed>, Stop> {
        if self.ambiguous == AmbiguousTexts::LeftOut && generated.is_ambiguous() {
            self.has_met_ambiguity.store(true, Ordering::Relaxed);
            return Ok(None);
        }
        if self.trivial == TrivialTexts::LeftOut && is_trivial(generated) {
            return Ok(None);
        }
        let Some(tree) = self.inputs.tree_of(generated.text())? else {
            return Ok(None);
        };
        let drawn = DrawnText {
            tree,
            seed: Some(generated.seed()),
        };
        Ok(Some(Posed {
            exercise: (self.pose)(self.inputs, &drawn)?,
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

fn is_trivial(generated: &Generated) -> bool {
    generated.tokens() < LEAST_TOKENS || generated.text().trim().is_empty()
}

/// The exercises that have been taken so far.
#[derive(Default)]
struct Pile {
    exercises: Vec<Exercise>,
    warnings: Vec<Diagnostic>,
    /// The pieces of each tree that is shown. Texts that differ only in spacing have the same tree.
    trees: FxHashSet<Vec<Vec<Piece>>>,
    bytes: usize,
}

impl Pile {
    fn offer(&mut self, posed: Posed) -> Acceptance {
        if let Some(tree) = posed.exercise.tree() {
            let is_new = self.trees.insert(tree.pieces().cloned().collect());
            if !is_new {
                return Acceptance::Passed;
            }
        }
        for warning in posed.warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        self.bytes += counted_bytes(&posed.exercise);
        self.exercises.push(posed.exercise);
        match Limit::OutputBytes.check(self.bytes) {
            Ok(()) => Acceptance::Taken,
            Err(_) => Acceptance::Enough,
        }
    }
}

/// What an exercise counts towards the limit on output.
pub fn counted_bytes(exercise: &Exercise) -> usize {
    let mut step_bytes = 0;
    for fact in &exercise.facts {
        if let FactValue::Steps(steps) = &fact.value {
            step_bytes += steps.iter().map(String::len).sum::<usize>();
        }
    }
    exercise.text.len() + step_bytes / STEP_BYTES_COUNTED_AS_ONE
}
