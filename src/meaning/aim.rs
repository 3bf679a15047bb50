//! What is asked of a generated text's value, and how near a text comes to that.

use std::sync::Arc;

use num_traits::{Signed, ToPrimitive};

use super::flaws::{flawed_terms, is_easy, weak_distractors};
use super::machine::{Fate, Machine, Run};
use super::terms::{Term, TermId, Terms};
use super::value::Fraction;
use super::{Fault, FaultKind, Meaning, Misreading, Scope, Value, own_grammar};

/// Sums and products up to this are known by heart, or nearly.
const GREATEST_EASY_NUMBER: u32 = 100;

#[derive(Clone, Debug)]
pub enum Wanted {
    Exactly(Value),
    /// Either end may be open.
    Between(Option<Fraction>, Option<Fraction>),
}

#[derive(Clone, Debug, Default)]
pub struct Aim {
    /// The types that the result may have. Any will do if there are none.
    pub types: Vec<String>,
    pub value: Option<Wanted>,
    pub is_tricky: bool,
    /// The kind of the one fault that the text is to have.
    pub fault: Option<FaultKind>,
    /// The greatest number that counts as easy. `None` if the user's own numbers are not.
    pub easy_up_to: Option<u32>,
}

/// How far a text is from an aim. The derived order puts the nearer first, and the default meets it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    /// For a text with a fault that is not wanted, the terms that are left without a value.
    pub broken: u32,
    /// Whether the text runs though it should fail.
    pub lacks_fault: bool,
    pub lacks_type: bool,
    /// By how much the value is off, rounded up.
    pub value: u32,
    pub lacks_trick: bool,
    /// The terms that are too hard to do in the head, or too dull to set.
    pub flaws: u32,
}

impl Distance {
    /// Whether all that was asked for holds, whatever flaws there are.
    pub fn is_met(self) -> bool {
        Self { flaws: 0, ..self } == Self::default()
    }
}

/// What a text comes to, and how that meets an aim.
#[derive(Clone, Debug)]
pub struct Assessment {
    pub outcome: Result<Value, Fault>,
    pub distance: Distance,
    /// The term in which a change is most likely to help.
    pub(super) focus: TermId,
}

impl Wanted {
    /// The size of the greatest number that it names.
    pub fn magnitude(&self) -> u32 {
        let numbers = match self {
            Self::Exactly(value) => [value.as_fraction(), None],
            Self::Between(low, high) => [low.clone(), high.clone()],
        };
        numbers.iter().flatten().map(rounded_up).max().unwrap_or(0)
    }

    fn distance(&self, value: &Value) -> u32 {
        match (self, value.as_fraction()) {
            (Self::Exactly(wanted), Some(number)) => match wanted.as_fraction() {
                Some(wanted) => rounded_up(&(number - wanted)),
                None => 1,
            },
            (Self::Exactly(wanted), None) => u32::from(wanted != value),
            (Self::Between(Some(low), _), Some(number)) if number < *low => {
                rounded_up(&(low - number))
            }
            (Self::Between(_, Some(high)), Some(number)) if number > *high => {
                rounded_up(&(number - high))
            }
            (Self::Between(..), number) => u32::from(number.is_none()),
        }
    }
}

fn rounded_up(number: &Fraction) -> u32 {
    number
        .abs()
        .ceil()
        .to_integer()
        .to_u32()
        .unwrap_or(u32::MAX)
}

impl Aim {
    /// The greatest easy number, where the user has asked for `wanted` and supplied `own` values.
    pub fn easy_bound<'v>(
        wanted: Option<&Wanted>,
        mut own: impl Iterator<Item = &'v Value>,
    ) -> Option<u32> {
        let asked = wanted.map_or(0, Wanted::magnitude);
        let bound = GREATEST_EASY_NUMBER.max(asked.saturating_mul(2));
        own.all(|value| value.as_fraction().is_none() || is_easy(value, bound))
            .then_some(bound)
    }

    /// How often a text is evaluated to assess it.
    pub fn evaluations(&self) -> usize {
        1 + if self.is_tricky {
            Misreading::ALL.len()
        } else {
            0
        }
    }

    /// Whether more is asked than a text that runs and has a type.
    pub fn is_demanding(&self) -> bool {
        self.value.is_some() || self.is_tricky || self.fault.is_some()
    }
}

impl Meaning {
    /// Reads `V` or `LOW..HIGH`, each an expression of the language.
    pub fn wanted(&self, text: &str, scope: &Scope) -> Result<Wanted, Fault> {
        let evaluate = |text: &str| match self.formulas.constant(text) {
            Some(value) => Ok(value.clone()),
            None => own_grammar::evaluate(self.language, text, scope),
        };
        let whole = evaluate(text);
        let Some((low, high)) = text.split_once("..").filter(|_| whole.is_err()) else {
            return whole.map(Wanted::Exactly);
        };
        let end = |text: &str| match text.trim() {
            "" => Ok(None),
            text => match evaluate(text)?.as_fraction() {
                None => Err(Fault::of_type("the ends of a range are numbers")),
                number => Ok(number),
            },
        };
        match (end(low)?, end(high)?) {
            (Some(low), Some(high)) if low > high => Err(Fault::run("the range runs backwards")),
            (low, high) => Ok(Wanted::Between(low, high)),
        }
    }

    /// The types whose values can be what is wanted.
    pub fn types_for(&self, wanted: &Wanted) -> Vec<String> {
        match wanted {
            Wanted::Exactly(value) => vec![self.language.type_of(value)],
            Wanted::Between(..) => self.number_types(),
        }
    }

    pub fn number_types(&self) -> Vec<String> {
        let types = self.course().number_types().iter();
        types.map(|own| (*own).to_owned()).collect()
    }

    pub(super) fn assess(&self, terms: &Arc<Terms>, scope: &Scope, aim: &Aim) -> Assessment {
        let run = self.run(terms, scope);
        let flawed = flawed_terms(terms, &run, aim);
        let mut distance = Distance {
            flaws: flawed.len() as u32,
            ..Distance::default()
        };
        let mut focus = terms.root();
        match &run.outcome {
            Ok(value) => self.measure(terms, scope, aim, value, &mut distance),
            Err(fault) if aim.fault == Some(fault.kind) && self.is_only(terms, scope, &run) => {}
            Err(_) => {
                let is_open = |fate: &&Fate| matches!(fate, Fate::Open | Fate::Failed);
                distance.broken = run.fates.iter().filter(is_open).count().max(1) as u32;
                focus = failed_term(terms, &run).unwrap_or(focus);
            }
        }
        if distance.is_met() {
            focus = flawed.first().copied().unwrap_or(focus);
        }
        Assessment {
            outcome: run.outcome,
            distance,
            focus,
        }
    }

    fn measure(
        &self,
        terms: &Arc<Terms>,
        scope: &Scope,
        aim: &Aim,
        value: &Value,
        distance: &mut Distance,
    ) {
        distance.lacks_fault = aim.fault.is_some();
        distance.lacks_type =
            !aim.types.is_empty() && !aim.types.contains(&self.language.type_of(value));
        distance.value = aim.value.as_ref().map_or(0, |own| own.distance(value));
        if aim.is_tricky {
            let mistakes: Vec<_> = self.mistakes(terms, scope, value).collect();
            distance.lacks_trick = mistakes.is_empty();
            distance.flaws += weak_distractors(&mistakes, value, aim);
        }
    }

    /// Whether the fault that ended `run` is the only one. Evaluation stops at the first, so each
    /// operand that it has not come to is evaluated alone.
    fn is_only(&self, terms: &Arc<Terms>, scope: &Scope, run: &Run<'_>) -> bool {
        // A fault that was found before anything ran is the one that the types have put there.
        let has_run = run.fates.iter().any(|fate| matches!(fate, Fate::Value(_)));
        let Some(failed) = failed_term(terms, run).filter(|_| has_run) else {
            return true;
        };
        let place = &terms[failed].bytes;
        let holds_fault =
            |term: &Term| term.bytes.start <= place.start && place.end <= term.bytes.end;
        let around = terms.iter().filter(|(_, term)| holds_fault(term));
        let mut others = around.flat_map(|(_, term)| &term.operands);
        let fails_alone = |id: &TermId| {
            let alone = Machine::new(self.language, terms, scope).run_part(*id, run);
            alone.outcome.is_err()
        };
        let is_pending = |id: &TermId| matches!(run.fates[id.index()], Fate::Open);
        !others.any(|id| is_pending(id) && !holds_fault(&terms[*id]) && fails_alone(id))
    }
}

fn failed_term(terms: &Terms, run: &Run<'_>) -> Option<TermId> {
    let mut ids = terms.iter().map(|(id, _)| id);
    ids.find(|id| matches!(run.fates[id.index()], Fate::Failed))
}
