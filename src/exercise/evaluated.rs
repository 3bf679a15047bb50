//! What the kinds share that ask what a text comes to.

use serde_json::json;

use super::block::Block;
use super::draw::{AmbiguousTexts, Candidate, DrawnText, Merit, Posed, judge_all};
use super::given::Given;
use super::item::{Exercise, Fact, FactValue, Marking};
use super::phrase::{Phrase, Style};
use super::{MadeExercises, SheetInputs, Texts};
use crate::generate::Refusal;
use crate::meaning::{Classroom, Evaluation, Fault, FaultKind, Meaning, Scope, Value};
use crate::source::words::listed;
use crate::source::{Diagnostic, Position};
use crate::tree::Annotation;

/// The errors that a key can have.
const ERRORS: [FaultKind; 2] = [FaultKind::Type, FaultKind::Run];

/// Nobody comes to a number with more digits in a row in the head.
const MOST_EASY_DIGITS: usize = 4;

/// A text whose key is sure: it has a value, or an error of its own.
pub struct EvaluatedText<'a> {
    pub drawn: &'a DrawnText,
    pub meaning: &'a Meaning,
    pub scope: Scope,
    pub evaluation: Evaluation,
    /// `None` if it fails.
    pub value: Option<Value>,
    pub sheet_seed: u64,
}

/// The meaning of a sheet's texts, or why they have none.
pub fn meaning<'a>(inputs: &SheetInputs<'a>) -> Result<&'a Meaning, Diagnostic> {
    let kind = inputs.order.kind.name();
    let Some(meaning) = inputs.meaning else {
        let message = format!("`{kind}` asks for values, and this grammar has no meaning");
        let names = listed(crate::meaning::names(), "or");
        let help = format!("name {names} in a comment of the grammar, as in `// @meaning python`");
        return Err(Diagnostic::error(message).help(help));
    };
    if matches!(inputs.texts, Texts::Fresh(generator) if generator.meaning().is_none()) {
        let message = format!("`{kind}` asks for values, and these texts are only well formed");
        let help = "start from a rule for expressions, and leave out `--syntax-only`";
        let advice = "start from a rule for expressions, and do not ask for syntax only";
        return Err(Diagnostic::error(message).help(help).advice(advice));
    }
    Ok(meaning)
}

/// A kind's way to make an exercise of a text that has been evaluated.
pub type PoseEvaluated = fn(&EvaluatedText<'_>) -> Posed;

/// The exercises of an order. An ambiguous text could have more than one value.
pub fn make(
    inputs: &SheetInputs<'_>,
    meaning: &Meaning,
    pose: PoseEvaluated,
) -> Result<MadeExercises, Refusal> {
    let seed = inputs.order.seed;
    let judge = |_: &SheetInputs<'_>, drawn: &DrawnText| Ok(posed(meaning, drawn, seed, pose));
    judge_all(inputs, AmbiguousTexts::LeftOut, &judge)
}

/// Evaluates a text and hands it to `pose`, unless it has no sure key.
fn posed(meaning: &Meaning, drawn: &DrawnText, sheet_seed: u64, pose: PoseEvaluated) -> Posed {
    let scope = match meaning.declare(&drawn.given) {
        Ok(scope) => scope,
        Err(faulty) => {
            let message = Diagnostic::from(faulty).message;
            return Posed::Unfit(format!("has a fault {message}"));
        }
    };
    let evaluation = meaning.evaluate(&drawn.tree, &scope);
    match &evaluation.outcome {
        Err(fault) if !meaning.is_own_fault(fault, drawn.tree.text()) => {
            Posed::Unfit(format!("has no sure key: {}", fault.message))
        }
        Ok(answer) if answer.value.is_empty() => {
            Posed::Unfit("only defines something, and has no value".to_owned())
        }
        _ => pose(&EvaluatedText {
            drawn,
            meaning,
            value: meaning.value_of(&drawn.tree, &scope),
            scope,
            evaluation,
            sheet_seed,
        }),
    }
}

/// Where a language has one type, no exercise asks for it.
pub fn has_types(meaning: &Meaning) -> bool {
    meaning.types().nth(1).is_some()
}

/// What a student may answer in place of a value. It does not depend on the text, so it gives
/// nothing away.
pub fn errors(meaning: &Meaning) -> &'static [FaultKind] {
    match (meaning.classroom().can_fail, has_types(meaning)) {
        (false, _) => &[],
        (true, false) => &ERRORS[1..],
        (true, true) => &ERRORS,
    }
}

/// The sentence that says what to do if a text fails, which is empty if none can.
pub fn on_errors(meaning: &Meaning, place: &str) -> String {
    let quoted = |kind: &FaultKind| format!("“{}”", kind.in_words());
    match errors(meaning) {
        [] => String::new(),
        [_] => format!("If the evaluation fails, write “error” {place}."),
        kinds => {
            let kinds = listed(kinds.iter().map(quoted), "or");
            format!("If the evaluation fails, write {kinds} {place}.")
        }
    }
}

pub fn is_unwieldy(value: &str) -> bool {
    let mut digits = value.split(|c: char| !c.is_ascii_digit());
    digits.any(|run| run.len() > MOST_EASY_DIGITS)
}

/// One paragraph of those `sentences` that are not empty.
pub fn paragraph(sentences: &[&str]) -> String {
    let filled = sentences.iter().filter(|own| !own.is_empty());
    filled.copied().collect::<Vec<_>>().join(" ")
}

impl EvaluatedText<'_> {
    pub fn text(&self) -> &str {
        self.drawn.tree.text()
    }

    pub fn classroom(&self) -> Classroom {
        self.meaning.classroom()
    }

    pub fn truth(&self) -> Option<bool> {
        match self.value {
            Some(Value::Truth(truth)) => Some(truth),
            _ => None,
        }
    }

    /// How many steps it takes to its value, or to its error.
    pub fn reductions(&self) -> usize {
        let steps = self.evaluation.steps.iter();
        steps.filter(|step| step.reduced.is_some()).count()
    }

    /// Whether it is hardly more than a value, as `-3` or `(x)`.
    pub fn is_trifle(&self) -> bool {
        self.evaluation.outcome.is_ok() && self.reductions() < 2
    }

    /// The exercise that shows the text and its declarations, and has no room and no key yet.
    pub fn exercise(&self, instruction: String, answer: FactValue) -> Exercise {
        let declarations = &self.drawn.given;
        let needed = self.meaning.needed(declarations, &self.evaluation.tree);
        let given = Given::new(declarations, needed);
        let fact = |name, value| Fact::new(name, FactValue::Json(value));
        let mut facts = vec![Fact::answer(answer), fact("given", json!(given.needed()))];
        match &self.evaluation.outcome {
            Ok(answer) => facts.extend([
                fact("type", json!(answer.type_name)),
                fact("value", json!(answer.value)),
            ]),
            Err(fault) => facts.push(fact("error", self.fault_json(fault))),
        }
        Exercise {
            text: self.text().to_owned(),
            seed: self.drawn.seed,
            instruction,
            question: vec![Block::of_text(self.text())],
            given,
            response: Vec::new(),
            key: Vec::new(),
            marking: Marking::ByPerson { reason: None },
            facts,
        }
    }

    fn position(&self, fault: &Fault) -> Position {
        let start = fault.bytes.as_ref().map_or(0, |bytes| bytes.start);
        Position::of(self.text(), start)
    }

    fn fault_json(&self, fault: &Fault) -> serde_json::Value {
        let position = self.position(fault);
        json!({
            "kind": fault.kind,
            "message": fault.message,
            "line": position.line,
            "column": position.column,
        })
    }

    /// The kind, the place and the message of its error, if it has one.
    pub fn error_in_words(&self) -> Option<Phrase> {
        let fault = self.evaluation.outcome.as_ref().err()?;
        let Position { line, column, .. } = self.position(fault);
        let place = match self.text().contains('\n') {
            true => format!("line {line}, column {column}"),
            false => format!("column {column}"),
        };
        let kind = fault.kind.in_words();
        let phrase = Phrase::new(Style::Strong, &format!("A {kind}"));
        let message = Phrase::of_sentence(&fault.message);
        Some(
            phrase
                .words(&format!(" at {place}: "))
                .and(message)
                .words("."),
        )
    }

    /// The text with the part that fails marked, if one does.
    pub fn error_marked(&self) -> Option<Phrase> {
        let fault = self.evaluation.outcome.as_ref().err()?;
        Some(Phrase::with_mark(self.text(), fault.bytes.clone()?))
    }

    /// `exercise`, with what helps to choose among fresh texts.
    pub fn offer(&self, exercise: Exercise, merit: Merit) -> Posed {
        let mut nodes = self.evaluation.tree.nodes.iter();
        let is_unwieldy = nodes.any(|node| match &node.annotation {
            Some(Annotation::Value { value, .. }) => is_unwieldy(value),
            _ => false,
        });
        Posed::Fit(Box::new(Candidate {
            exercise,
            merit: if is_unwieldy { Merit::Unwieldy } else { merit },
            truth: self.truth(),
        }))
    }
}
