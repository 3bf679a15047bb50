//! Exercises of the texts that an instructor has chosen.
//!
//! They are dealt in their order, and from the first again when they run out: of `a b c`, two
//! students with two exercises each get `a b` and `c a`. The grammar may have changed since a text
//! was kept, so each is judged anew. One that can have no sure key stops the sheet.

use rustc_hash::FxHashSet;

use super::draw::{AmbiguousTexts, DrawnText, Judge, Posed};
use super::item::Exercise;
use super::pile::counted_bytes;
use super::{MadeExercises, SheetInputs};
use crate::generate::Refusal;
use crate::recognize::Rejection;
use crate::source::words::{clipped, counted, listed, quoted};
use crate::source::{Diagnostic, Limit, Stop};

/// Enough of a text to know it by.
const QUOTED_CHARACTERS: usize = 30;
/// A message names so many texts in full, and the others by their numbers.
const MOST_QUOTED: usize = 3;

#[derive(Clone, Debug)]
pub struct KeptText {
    pub text: String,
    /// `None` for a text that was typed.
    pub seed: Option<u64>,
    /// The declarations that it runs with.
    pub given: Vec<String>,
}

/// What a kind makes of a kept text. The words go on from "kept expression 2".
pub enum Outcome {
    Posed(Exercise),
    /// With what the instructor may not expect.
    Noted(Exercise, String),
    /// With the reason why there is no exercise.
    Unfit(String),
}

/// The exercises of a kind that asks about a text's tree.
pub fn deal_trees(
    inputs: &SheetInputs<'_>,
    kept: &[KeptText],
    ambiguous: AmbiguousTexts,
    judge: Judge<'_>,
) -> Result<MadeExercises, Refusal> {
    let recognizer = inputs.recognizer();
    deal(inputs, kept, |kept| {
        let parse = match recognizer.parse(&kept.text, inputs.budget)? {
            Ok(parse) => parse,
            Err(rejection) => {
                let place = place_of(&kept.text, &rejection);
                return Ok(Outcome::Unfit(format!(
                    "is rejected by the grammar at {place}"
                )));
            }
        };
        let is_ambiguous = parse.is_ambiguous();
        if is_ambiguous && ambiguous == AmbiguousTexts::LeftOut {
            let why = "is ambiguous, and would have more than one right answer";
            return Ok(Outcome::Unfit(why.to_owned()));
        }
        let drawn = DrawnText {
            tree: parse.into_tree(recognizer)?,
            seed: kept.seed,
            given: kept.given.clone(),
        };
        let exercise = match judge(inputs, &drawn)? {
            Posed::Fit(candidate) => candidate.exercise,
            Posed::Unfit(why) => return Ok(Outcome::Unfit(why)),
        };
        Ok(if is_ambiguous {
            Outcome::Noted(
                exercise,
                "is ambiguous, and its first tree is shown".to_owned(),
            )
        } else {
            Outcome::Posed(exercise)
        })
    })
}

/// Where `text` goes wrong, such as `column 3`.
pub fn place_of(text: &str, rejection: &Rejection) -> String {
    let fault = rejection.fault();
    if text.contains('\n') {
        format!("line {}, column {}", fault.line, fault.column)
    } else {
        format!("column {}", fault.column)
    }
}

/// The exercises of the whole class, or an error that names each text which is unfit.
pub fn deal(
    inputs: &SheetInputs<'_>,
    kept: &[KeptText],
    judge: impl Fn(&KeptText) -> Result<Outcome, Stop>,
) -> Result<MadeExercises, Refusal> {
    let order = inputs.order;
    check_count(kept.len(), order.exercises)?;
    let mut posed = Vec::new();
    let mut noted = Vec::new();
    let mut unfit = Vec::new();
    let mut bytes = 0;
    for (at, text) in kept.iter().enumerate().take(order.total()) {
        match judge(text)? {
            Outcome::Posed(exercise) => posed.push(exercise),
            Outcome::Noted(exercise, words) => {
                posed.push(exercise);
                noted.push((at, words));
            }
            Outcome::Unfit(words) => {
                unfit.push((at, words));
                continue;
            }
        }
        // Each counts as often as it is dealt.
        let copies = (order.total() - at).div_ceil(kept.len());
        bytes += posed.last().map_or(0, counted_bytes) * copies;
        Limit::OutputBytes.check(bytes)?;
    }
    if !unfit.is_empty() {
        let help = match order.kind.needs_meaning() {
            true => "stop keeping it, or change its declarations, the grammar or the kind",
            false => "stop keeping it, or change the grammar or the kind",
        };
        return Err(Diagnostic::error(in_words(kept, &unfit)).help(help).into());
    }
    let mut remarks = Vec::from_iter(note_on_dealing(inputs, kept.len()));
    for findings in [noted, repeated_trees(&posed)] {
        if !findings.is_empty() {
            remarks.push(Diagnostic::note(in_words(kept, &findings)));
        }
    }
    Ok(MadeExercises {
        exercises: posed.iter().cycle().take(order.total()).cloned().collect(),
        remarks,
    })
}

fn check_count(kept: usize, each: usize) -> Result<(), Diagnostic> {
    if kept == 0 {
        let help = "keep some in the workbench, and save the workbook";
        return Err(Diagnostic::error("there are no kept expressions").help(help));
    }
    if each > kept {
        let there_are = counted(kept, "kept expression");
        let message = format!("each student is to get {each} exercises, from only {there_are}");
        return Err(Diagnostic::error(message).help("ask for fewer, or keep more"));
    }
    Ok(())
}

fn note_on_dealing(inputs: &SheetInputs<'_>, kept: usize) -> Option<Diagnostic> {
    let total = inputs.order.total();
    if total < kept {
        let message = format!("the sheet has only the first {total} of {kept} kept expressions");
        Some(Diagnostic::note(message))
    } else if total == kept {
        None
    } else if inputs.order.exercises == kept {
        Some(Diagnostic::note("all students get the same exercises"))
    } else {
        Some(Diagnostic::note(format!(
            "students share exercises, as {total} are dealt from {kept} kept expressions"
        )))
    }
}

/// Texts that differ only in spacing make the same exercise.
fn repeated_trees(posed: &[Exercise]) -> Vec<(usize, String)> {
    let mut seen = FxHashSet::default();
    let mut repeated = Vec::new();
    for (at, exercise) in posed.iter().enumerate() {
        let Some(tree) = exercise.tree() else {
            continue;
        };
        let is_new = seen.insert((Vec::from_iter(tree.pieces()), exercise.given.needed()));
        if !is_new {
            repeated.push((at, "has the same tree as an earlier one".to_owned()));
        }
    }
    repeated
}

/// One message of `findings`, which are each the index of a text and the words on it.
fn in_words(kept: &[KeptText], findings: &[(usize, String)]) -> String {
    let (first, others) = findings.split_at(findings.len().min(MOST_QUOTED));
    let sentence = |(at, words): &(usize, String)| {
        let text = quoted(&clipped(&kept[*at].text, QUOTED_CHARACTERS), '`');
        format!("kept expression {}, {text}, {words}", at + 1)
    };
    let mut parts: Vec<String> = first.iter().map(sentence).collect();
    if !others.is_empty() {
        let numbers = listed(others.iter().map(|(at, _)| at + 1), "and");
        parts.push(format!("see also {numbers}"));
    }
    parts.join("; ")
}
