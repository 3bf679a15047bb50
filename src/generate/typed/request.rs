//! What a user asks of a text's type and value, checked against the meaning.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Evaluated;
use crate::generate::constraints::{
    Conflict, ConstraintRef, Constraints, FAILS, Fails, GIVEN, Refusal, TRICKY, TYPE, VALUE,
};
use crate::grammar::RuleId;
use crate::meaning::{Aim, FaultKind, Lesson, Meaning, Scope, Wanted};
use crate::recognize::Recognizer;
use crate::source::Diagnostic;
use crate::source::words::{clipped, listed};

/// A message shows this much of a value, which keeps it to about one line.
const MOST_SHOWN: usize = 40;

#[derive(Debug)]
pub struct TypedRequest {
    pub lesson: Lesson,
    pub aim: Aim,
    /// The declarations and the value, as the user wrote them.
    pub given: Vec<String>,
    pub value: Option<String>,
    /// For each token and lexeme, those of the language's usual texts that it matches.
    pub(super) matched: FxHashMap<RuleId, Vec<String>>,
}

/// The first constraint that is set and needs a meaning.
pub fn first_asked(constraints: &Constraints) -> Option<ConstraintRef> {
    let all = [
        (TYPE, constraints.result_type.is_some()),
        (VALUE, constraints.value.is_some()),
        (GIVEN, !constraints.given.is_empty()),
        (TRICKY, constraints.tricky),
        (FAILS, constraints.fails.is_some()),
    ];
    let asked = all.into_iter().find(|(_, is_set)| *is_set);
    asked.map(|(constraint, _)| constraint)
}

impl TypedRequest {
    /// `None` if texts are only to be well formed.
    pub fn new(
        recognizer: &Recognizer,
        meaning: Option<&Arc<Meaning>>,
        constraints: &Constraints,
    ) -> Result<Option<Self>, Refusal> {
        let start = recognizer.cfg.start;
        let grammar = &recognizer.grammar;
        let is_phrase = grammar.rule(start).is_syntax() && !grammar.is_lexeme(start);
        let (why, help) = match meaning {
            _ if constraints.syntax_only => {
                ("does not go with `syntax-only`", "leave out one of the two")
            }
            None => (
                "needs a grammar with a meaning",
                "give it one by a comment such as `// @meaning python`",
            ),
            Some(_) if !is_phrase => ("does not apply to a token", "choose another start rule"),
            Some(meaning) => return Self::checked(meaning, constraints).map(Some),
        };
        match first_asked(constraints) {
            Some(asked) => {
                let error = Diagnostic::error(format!("`{}` {why}", asked.flag));
                Err(Refusal::of(asked, error.help(help)))
            }
            None => Ok(None),
        }
    }

    fn checked(meaning: &Arc<Meaning>, constraints: &Constraints) -> Result<Self, Refusal> {
        let scope = meaning.declare(&constraints.given);
        let scope = scope.map_err(|faulty| Refusal::of(GIVEN, faulty.into()))?;
        let value = constraints.value.as_ref();
        let wanted = value
            .map(|text| read_value(meaning, text, &scope))
            .transpose()?;
        let aim = Aim {
            types: result_types(
                meaning,
                &scope,
                constraints.result_type.as_deref(),
                wanted.as_ref(),
            )?,
            value: wanted,
            is_tricky: constraints.tricky,
            fault: constraints.fails.map(|fails| match fails {
                Fails::Type => FaultKind::Type,
                Fails::Run => FaultKind::Run,
            }),
            easy_up_to: None,
        };
        if aim.fault.is_some() && (aim.value.is_some() || aim.is_tricky) {
            let other = if aim.is_tricky { TRICKY } else { VALUE };
            let message = format!(
                "a text that fails has no value, so `{}` cannot be met",
                other.flag
            );
            return Err(Refusal::of(FAILS, Diagnostic::error(message)));
        }
        Ok(Self {
            lesson: Lesson::new(meaning.clone(), scope, &aim),
            aim,
            given: constraints.given.clone(),
            value: constraints.value.clone(),
            matched: FxHashMap::default(),
        })
    }

    /// What goes after the start rule's name in a message, such as ` of type int`.
    pub fn in_words(&self) -> String {
        let has_one_type = self.lesson.meaning.types().nth(1).is_none();
        let mut words = match &self.aim.types[..] {
            _ if has_one_type => String::new(),
            [] if self.aim.fault == Some(FaultKind::Type) => String::new(),
            [] => " of any type".to_owned(),
            types => format!(" of type {}", listed(types, "or")),
        };
        if self.aim.fault == Some(FaultKind::Type) {
            words += " that has one type error";
        }
        words
    }

    /// The warning for a text that misses `constraint`, if that is about its value.
    pub fn conflict(&self, constraint: ConstraintRef, nearest: &Evaluated) -> Option<Conflict> {
        let answer = self
            .lesson
            .meaning
            .answer(nearest.assessment.outcome.as_ref().ok()?);
        let (asked, got) = if constraint == VALUE {
            let value = clipped(self.value.as_ref()?, MOST_SHOWN);
            (
                format!("the value {value}"),
                format!("has {}", clipped(&answer.value, MOST_SHOWN)),
            )
        } else if constraint == TYPE {
            let types = listed(&self.aim.types, "or");
            (
                format!("type {types}"),
                format!("has type {}", answer.type_name),
            )
        } else if constraint == FAILS {
            (
                format!("one {}", self.aim.fault?.in_words()),
                "runs".to_owned(),
            )
        } else if constraint == TRICKY {
            (
                "a value that a misreading changes".to_owned(),
                "has none".to_owned(),
            )
        } else {
            return None;
        };
        Some(Conflict {
            constraint,
            message: format!("a text with {asked} was not found; the nearest {got}"),
        })
    }

    /// The refusal for a start rule that has no text of the types that are asked for. `None` if
    /// nothing is asked, so that a text without a type will do.
    pub fn no_text(&self, start: &str, constraints: &Constraints) -> Option<Refusal> {
        let first = first_asked(constraints)?;
        let asked = match self.aim.fault {
            Some(FaultKind::Type) => FAILS,
            _ => first,
        };
        let message = match self.in_words() {
            words if words.is_empty() => format!("`{start}` has no text with a value"),
            words => format!("`{start}` has no text{words}"),
        };
        Some(Refusal::of(asked, Diagnostic::error(message)))
    }
}

fn read_value(meaning: &Meaning, text: &str, scope: &Scope) -> Result<Wanted, Refusal> {
    meaning.wanted(text, scope).map_err(|fault| {
        let message = format!(
            "in the value `{}`: {}",
            clipped(text, MOST_SHOWN),
            fault.message
        );
        let help = "write it as the language does, or give a range such as `0..20`";
        Refusal::of(VALUE, Diagnostic::error(message).help(help))
    })
}

/// The types that a text may have, or none if any will do.
fn result_types(
    meaning: &Meaning,
    given: &Scope,
    asked: Option<&str>,
    wanted: Option<&Wanted>,
) -> Result<Vec<String>, Refusal> {
    let for_value = wanted.map(|wanted| meaning.types_for(wanted));
    let name = meaning.name();
    if for_value.as_ref().is_some_and(Vec::is_empty) {
        let error = Diagnostic::error(format!("the `{name}` meaning has no numbers"));
        return Err(Refusal::of(VALUE, error));
    }
    let Some(asked) = asked else {
        return Ok(for_value.unwrap_or_default());
    };
    let known = meaning.types_with(given);
    let Some(found) = known
        .iter()
        .find(|own| own.eq_ignore_ascii_case(asked.trim()))
    else {
        let asked = clipped(asked, MOST_SHOWN);
        let error = Diagnostic::error(format!("the `{name}` meaning has no type `{asked}`"));
        let help = format!("choose {}", listed(&known, "or"));
        return Err(Refusal::of(TYPE, error.help(help)));
    };
    let found = found.clone();
    let numbers = meaning.number_types();
    let fits = |own: &String| *own == found || (numbers.contains(own) && numbers.contains(&found));
    let is_fraction = match wanted {
        Some(Wanted::Exactly(value)) => value.as_fraction().is_some_and(|own| !own.is_integer()),
        _ => false,
    };
    let is_other_type = for_value.is_some_and(|types| !types.iter().any(fits));
    if is_other_type || (is_fraction && meaning.is_whole(&found)) {
        let error = Diagnostic::error(format!("that value is not of type {found}"));
        return Err(Refusal::of(VALUE, error));
    }
    Ok(vec![found])
}
