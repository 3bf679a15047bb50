//! All that is known of a text once it has been evaluated, as the front ends show it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::machine::{Fate, Machine, Run};
use super::misreading::{Misreading, Mistake};
use super::steps::{Step, Steps};
use super::terms::Terms;
use super::{Fault, FaultKind, Meaning, Scope, Value};
use crate::tree::{AbstractTree, Annotation, Shape, Tree};

/// A type by the language's own name, and a value as an expression of the language. A text that
/// only defines something has an empty value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Answer {
    #[serde(rename = "type")]
    pub type_name: String,
    pub value: String,
}

#[derive(Clone, Debug)]
pub struct Evaluation {
    /// A fault always has its place in the text.
    pub outcome: Result<Answer, Fault>,
    /// The abstract tree, with an annotation at each node that has something to tell.
    pub tree: AbstractTree,
    /// From the text to its value, or to the step that fails. It is never empty.
    pub steps: Vec<Step>,
    /// Whether steps before the last are left out, as there are too many to list.
    pub is_cut: bool,
}

/// What a text comes to under a misreading, where that is not its value.
#[derive(Clone, Debug)]
pub struct Misread {
    pub misreading: Misreading,
    /// Only the lack of a short circuit can lead to a fault.
    pub outcome: Result<Answer, Fault>,
    /// The text with brackets that show how it was grouped, if the mistake is in that.
    pub bracketed: Option<String>,
}

impl Meaning {
    /// `tree` is one that `parse` gives. A generated text has its own evaluation.
    pub fn evaluate(&self, tree: &Tree, scope: &Scope) -> Evaluation {
        let abstracted = self.abstraction.apply(tree);
        let mut steps = Steps::new(self.language, &self.formulas);
        let whole = abstracted.nodes[0].bytes.clone();
        let mut annotations = vec![None; abstracted.size()];
        let outcome = match self.terms(&abstracted, tree.text().into()) {
            Ok(terms) => {
                let machine = Machine::new(self.language, &terms, scope);
                let mut run = machine.recording(steps).run();
                self.annotate(&terms, &run, &mut annotations);
                steps = run
                    .steps
                    .take()
                    .unwrap_or(Steps::new(self.language, &self.formulas));
                run.outcome
            }
            Err(fault) => {
                let is_blamed = |bytes| Some(bytes) == fault.bytes.as_ref();
                let mut places = abstracted.nodes.iter().map(|node| &node.bytes);
                if let Some(node) = places.rposition(is_blamed) {
                    annotations[node] = Some(Annotation::Failed);
                }
                Err(fault.at(whole.clone()))
            }
        };
        steps.finish(&tree.text()[whole], outcome.as_ref().ok());
        Evaluation {
            outcome: outcome.map(|value| self.answer(&value)),
            tree: abstracted.annotated(annotations),
            steps: steps.list,
            is_cut: steps.is_cut,
        }
    }

    /// Whether `fault` is what `text` itself comes to. It is not if a declaration is missing, or if
    /// the text is outside the subset.
    pub fn is_own_fault(&self, fault: &Fault, text: &str) -> bool {
        let blamed = fault.bytes.clone().and_then(|bytes| text.get(bytes));
        let is_undeclared = |name| self.language.undeclared(name).message == fault.message;
        matches!(fault.kind, FaultKind::Type | FaultKind::Run) && !blamed.is_some_and(is_undeclared)
    }

    /// The abstract tree with its types and values, or the fault that keeps them from being known.
    pub fn valued_tree(&self, tree: &Tree, scope: &Scope) -> Result<AbstractTree, Fault> {
        let evaluation = self.evaluate(tree, scope);
        match evaluation.outcome {
            Err(fault) if !self.is_own_fault(&fault, tree.text()) => Err(fault),
            _ => Ok(evaluation.tree),
        }
    }

    pub fn answer(&self, value: &Value) -> Answer {
        Answer {
            type_name: self.language.type_of(value),
            value: self.formulas.show(self.language, value),
        }
    }

    fn annotate(&self, terms: &Terms, run: &Run<'_>, annotations: &mut [Option<Annotation>]) {
        let mut fates = run.fates.clone();
        // Backwards, so that a term comes before its operands.
        for (id, term) in terms.iter().rev() {
            if let Fate::Skipped = fates[id.index()] {
                for operand in &term.operands {
                    fates[operand.index()] = Fate::Skipped;
                }
            }
            let Some(node) = term.node else { continue };
            annotations[node] = match &fates[id.index()] {
                Fate::Open | Fate::Value(Value::Nothing) => None,
                Fate::Value(value) => {
                    let Answer { type_name, value } = self.answer(value);
                    Some(Annotation::Value { type_name, value })
                }
                Fate::Skipped => {
                    let known = run.static_types.get(id.index());
                    let type_name = known.map(|own| own.name.to_owned());
                    Some(Annotation::Skipped { type_name })
                }
                Fate::Failed => Some(Annotation::Failed),
            };
        }
    }

    /// The misreadings under which a text that has a value gets another, or fails.
    pub fn misreadings(&self, tree: &Tree, scope: &Scope) -> Vec<Misread> {
        let abstracted = self.abstraction.apply(tree);
        let Ok(terms) = self.terms(&abstracted, tree.text().into()) else {
            return Vec::new();
        };
        let Ok(right) = self.run(&terms, scope).outcome else {
            return Vec::new();
        };
        let in_words = |mistake: Mistake| Misread {
            misreading: mistake.misreading,
            bracketed: mistake.bracketed(&terms),
            outcome: mistake.outcome.map(|value| self.answer(&value)),
        };
        self.mistakes(&terms, scope, &right).map(in_words).collect()
    }

    pub(super) fn mistakes(
        &self,
        terms: &Arc<Terms>,
        scope: &Scope,
        right: &Value,
    ) -> impl Iterator<Item = Mistake> {
        let find = move |own| Mistake::find(self.language, own, terms, scope, right);
        Misreading::ALL.into_iter().filter_map(find)
    }
}
