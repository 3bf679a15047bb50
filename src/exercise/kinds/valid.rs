//! `valid`: the student gets a text, and says whether it is in the language.
//!
//! Valid texts are drawn first. Then about half of each student's are replaced with near misses.
//! Kept texts are asked about as they are, be they valid or not.

use super::{Arrangement, ExerciseKind, Subject, shuffle};
use crate::exercise::block::{Block, Room};
use crate::exercise::draw::{AmbiguousTexts, DrawnText, Posed, draw};
use crate::exercise::given::Given;
use crate::exercise::item::{Exercise, Fact, FactValue, Marking};
use crate::exercise::kept::{KeptText, Outcome, deal, place_of};
use crate::exercise::near_miss::{NearMiss, NearMisses, is_fault_hidden};
use crate::exercise::{MadeExercises, SheetInputs, Texts};
use crate::generate::{Dice, Generator, Refusal};
use crate::recognize::Rejection;
use crate::source::{Diagnostic, Stop};

pub const KIND: ExerciseKind = ExerciseKind {
    name: "valid",
    summary: "Is this text in the language?",
    arrangement: Arrangement::Compact,
    subject: Subject::Syntax { instruction, make },
};

/// With fewer near misses than one in this many, a student does well by always saying yes.
/// Chance alone can take one student's share down to this.
const FEW_MISSES_ONE_IN: usize = 4;
/// A student's near misses differ from half by at most one exercise in this many.
const SURPLUS_ONE_IN: usize = 4;
/// If this many texts in a row have no near miss, a valid text takes its place.
const MOST_ORIGINALS_TRIED: usize = 5;

fn instruction(inputs: &SheetInputs<'_>) -> String {
    let start = inputs.start();
    format!("Is each text a valid {start}? If it is not, mark where it goes wrong.")
}

fn make(inputs: &SheetInputs<'_>) -> Result<MadeExercises, Refusal> {
    match inputs.texts {
        Texts::Fresh(generator) => make_fresh(inputs, generator),
        Texts::Kept(_, kept) => make_kept(inputs, kept),
    }
}

fn is_miss(exercise: &Exercise) -> bool {
    matches!(exercise.marking, Marking::TrueFalse(false))
}

fn make_kept(inputs: &SheetInputs<'_>, kept: &[KeptText]) -> Result<MadeExercises, Refusal> {
    let mut made = deal(inputs, kept, |kept| judge(inputs, kept))?;
    if !made.exercises.iter().any(is_miss) {
        let note = Diagnostic::note("every answer is yes");
        made.remarks
            .push(note.help("type and keep some wrong texts too"));
    }
    Ok(made)
}

fn judge(inputs: &SheetInputs<'_>, kept: &KeptText) -> Result<Outcome, Stop> {
    let text = &kept.text;
    let asked = pose_valid(inputs, text, kept.seed);
    let Err(rejection) = inputs.recognizer().parse(text, inputs.budget)? else {
        return Ok(Outcome::Posed(asked));
    };
    // A sheet names the empty text, so that can be seen.
    if !text.is_empty() && is_fault_hidden(inputs, text)? {
        let why = "is rejected for a reason that students could not see: a space at its edge, or \
            a parser's default choice";
        return Ok(Outcome::Unfit(why.to_owned()));
    }
    let note = "is rejected, so its key is \"No\"".to_owned();
    Ok(Outcome::Noted(
        pose_rejected(&asked, text, &rejection),
        note,
    ))
}

fn make_fresh(inputs: &SheetInputs<'_>, generator: &Generator) -> Result<MadeExercises, Refusal> {
    let mut drawn = draw(inputs, generator, AmbiguousTexts::Allowed, &pose_drawn)?;
    drawn.exercises = with_near_misses(inputs, &drawn.exercises)?;

    let misses = drawn.exercises.iter().filter(|own| is_miss(own)).count();
    if misses < inputs.order.total() / FEW_MISSES_ONE_IN {
        drawn.remarks.push(Diagnostic::note(format!(
            "only {misses} of the texts are near misses: the grammar accepts nearly every change"
        )));
    }
    drawn.finish(inputs)
}

fn pose_drawn(inputs: &SheetInputs<'_>, drawn: &DrawnText) -> Result<Posed, Stop> {
    Ok(pose_valid(inputs, drawn.tree.text(), drawn.seed).into())
}

fn pose_valid(inputs: &SheetInputs<'_>, text: &str, seed: Option<u64>) -> Exercise {
    let boxes = Room::Boxes(vec!["yes".to_owned(), "no".to_owned()]);
    Exercise {
        text: text.to_owned(),
        seed,
        instruction: format!("Is this text a valid {}?", inputs.start()),
        question: vec![Block::of_text(text)],
        given: Given::default(),
        response: vec![Block::Room(boxes)],
        key: vec![Block::Text("Yes.".to_owned())],
        marking: Marking::TrueFalse(true),
        facts: vec![Fact::answer(FactValue::Json(true.into()))],
    }
}

/// The exercise that asks what `original` does, but of a text that is rejected.
fn pose_rejected(original: &Exercise, text: &str, rejection: &Rejection) -> Exercise {
    let place = place_of(text, rejection);
    let reason = rejection.diagnostic().summary();
    Exercise {
        question: vec![Block::of_text(text)],
        key: vec![Block::Text(format!("No. At {place}: {reason}."))],
        marking: Marking::TrueFalse(false),
        facts: vec![
            Fact::answer(FactValue::Json(false.into())),
            Fact::new("error", FactValue::Json(rejection.to_json())),
        ],
        text: text.to_owned(),
        ..original.clone()
    }
}

fn pose_miss(original: &Exercise, miss: &NearMiss) -> Exercise {
    let mut exercise = pose_rejected(original, &miss.text, &miss.rejection);
    let text = FactValue::Json(original.text.as_str().into());
    exercise.facts.push(Fact::new("original", text));
    exercise
}

/// The exercises of the whole class. `valid` may be fewer than it needs, and so may the result.
fn with_near_misses(inputs: &SheetInputs<'_>, valid: &[Exercise]) -> Result<Vec<Exercise>, Stop> {
    let order = inputs.order;
    let mut dice = Dice::new(order.seed);
    let texts = valid.iter().map(|exercise| exercise.text.as_str());
    let mut near_misses = NearMisses::new(inputs, texts)?;
    // Valid texts are used from the front and changed from the back, so that few appear both ways.
    let mut unused = valid.iter();
    let mut originals = valid.iter().rev().cycle();

    let mut class = Vec::new();
    let mut share = ShareOfMisses::new(order.exercises);
    for student in 0..order.students {
        let misses = share.of(student, &mut dice);
        let mut own = Vec::new();
        for at in 0..order.exercises {
            let miss = if at < misses {
                next_miss(&mut near_misses, &mut originals, &mut dice)?
            } else {
                None
            };
            let exercise = miss.or_else(|| unused.next().cloned());
            own.extend(exercise);
        }
        shuffle(&mut own, &mut dice);
        class.append(&mut own);
    }
    Ok(class)
}

fn next_miss<'e>(
    near_misses: &mut NearMisses<'_>,
    originals: &mut impl Iterator<Item = &'e Exercise>,
    dice: &mut Dice,
) -> Result<Option<Exercise>, Stop> {
    for original in originals.take(MOST_ORIGINALS_TRIED) {
        if let Some(miss) = near_misses.of(&original.text, dice)? {
            return Ok(Some(pose_miss(original, &miss)));
        }
    }
    Ok(None)
}

/// How many near misses each student gets. Exactly half could be guessed, so students go in pairs:
/// the first gets a random surplus, and the second makes up for it.
struct ShareOfMisses {
    exercises: usize,
    /// How many more than half the first of the present pair got.
    surplus: isize,
}

impl ShareOfMisses {
    fn new(exercises: usize) -> Self {
        Self {
            exercises,
            surplus: 0,
        }
    }

    /// Students are counted from 0, and have to be asked for in turn.
    fn of(&mut self, student: usize, dice: &mut Dice) -> usize {
        if student.is_multiple_of(2) {
            let most = self.exercises / SURPLUS_ONE_IN;
            self.surplus = dice.index(2 * most + 1) as isize - most as isize;
            (self.exercises / 2).saturating_add_signed(self.surplus)
        } else {
            let larger_half = self.exercises.div_ceil(2);
            larger_half.saturating_add_signed(-self.surplus)
        }
    }
}
