//! Evaluating: from a text and its declarations to its type, its value and the steps between.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::meaning::{self, Answer, Fault, FaultKind, FaultyDeclaration, Meaning};
use crate::recognize::{Recognizer, Rejection, Verdict};
use crate::source::words::listed;
use crate::source::{Diagnostic, Failure, FileId, Position, SourceFile, Sources, Span, Stop};

/// What messages call a declaration, which has no file.
const DECLARATION_NAME: &str = "<given>";

/// A grammar's meaning, for work that cannot do without one.
pub fn require_meaning(meaning: Option<Arc<Meaning>>) -> Result<Arc<Meaning>, Diagnostic> {
    meaning.ok_or_else(|| {
        let names = listed(meaning::names(), "or");
        Diagnostic::error("this grammar has no meaning, so its texts have no values").help(format!(
            "name {names} in a comment of the grammar, as in `// @meaning python`, \
             or give a workbook's `[meaning]` a `language` or `formulas`"
        ))
    })
}

/// What a text comes to.
pub struct Evaluated {
    pub outcome: Result<Answer, NoValue>,
    /// From the text to its value, or to the step that fails. A text that is not begun has none.
    pub steps: Vec<String>,
    /// Whether steps before the last are left out, as there are too many to list.
    pub is_cut: bool,
}

/// Why a text has no value.
pub struct NoValue {
    pub fault: Fault,
    /// The text that the fault's place is in.
    source: String,
    pub cause: Cause,
}

pub enum Cause {
    Declaration,
    /// The grammar does not have the text.
    Rejection(Box<Rejection>),
    Evaluation,
}

/// Evaluates `text`, on which `recognizer` has given `verdict`, after the declarations `given`.
pub fn evaluate(
    recognizer: &Recognizer,
    meaning: &Meaning,
    given: &[String],
    text: &str,
    verdict: Verdict,
) -> Result<Evaluated, Stop> {
    let scope = match meaning.declare(given) {
        Ok(scope) => scope,
        Err(FaultyDeclaration { text, fault }) => {
            return Ok(Evaluated::not_begun(fault, text, Cause::Declaration));
        }
    };
    let tree = match verdict {
        Ok(parse) => parse.into_tree(recognizer)?,
        Err(rejection) => {
            let fault = meaning.explain(text, rejection.clone().into());
            let cause = match fault.kind {
                FaultKind::Unsupported => Cause::Evaluation,
                _ => Cause::Rejection(Box::new(rejection)),
            };
            return Ok(Evaluated::not_begun(fault, text.to_owned(), cause));
        }
    };
    let evaluation = meaning.evaluate(&tree, &scope);
    Ok(Evaluated {
        outcome: evaluation
            .outcome
            .map_err(|fault| NoValue::of(fault, tree.text())),
        steps: evaluation.steps.into_iter().map(|step| step.text).collect(),
        is_cut: evaluation.is_cut,
    })
}

impl Evaluated {
    fn not_begun(fault: Fault, source: String, cause: Cause) -> Self {
        Self {
            outcome: Err(NoValue {
                fault,
                source,
                cause,
            }),
            steps: Vec::new(),
            is_cut: false,
        }
    }

    pub fn to_json(&self) -> Value {
        let mut json = match &self.outcome {
            Ok(answer) => json!(answer),
            Err(no_value) => json!({ "error": no_value.to_json() }),
        };
        json["steps"] = json!(self.steps);
        if self.is_cut {
            json["cut"] = json!(true);
        }
        json
    }
}

impl NoValue {
    /// The fault that the evaluation of `text` has come to.
    pub fn of(fault: Fault, text: &str) -> Self {
        Self {
            fault,
            source: text.to_owned(),
            cause: Cause::Evaluation,
        }
    }

    /// The declaration that is at fault, if one is.
    pub fn declaration(&self) -> Option<&str> {
        matches!(self.cause, Cause::Declaration).then_some(&self.source)
    }

    fn span(&self) -> Span {
        Span::new(FileId::default(), self.fault.bytes.clone().unwrap_or(0..0))
    }

    /// The place in the text, or in the declaration that is at fault.
    pub fn position(&self) -> Position {
        Position::of(&self.source, self.span().range().start)
    }

    /// The fault as a located error. `name` is what that calls the text.
    pub fn failure(&self, name: &str) -> Failure {
        let error = match &self.cause {
            Cause::Rejection(rejection) => rejection.diagnostic(),
            _ => Diagnostic::error(self.fault.to_string()).at(self.span()),
        };
        let name = self.declaration().map_or(name, |_| DECLARATION_NAME);
        let file = SourceFile {
            name: name.to_owned(),
            text: self.source.clone(),
        };
        Failure::new(error, &Sources::of(file))
    }

    pub fn to_json(&self) -> Value {
        let position = self.position();
        let mut json = json!({
            "kind": self.fault.kind,
            "message": self.fault.message,
            "line": position.line,
            "column": position.column,
        });
        if let Some(declaration) = self.declaration() {
            json["given"] = json!(declaration);
        }
        json
    }
}
