//! A generated text, and what can be asked about it.

use std::sync::Arc;

use super::constraints::Conflict;
use super::resolve::SearchSpace;
use super::trace::Trace;
use super::typed::Evaluated;
use super::verify::Verified;
use crate::meaning::{Answer, Evaluation, Fault, Meaning};
use crate::tree::Tree;

/// A generated text. It has been through the lexer and the recognizer, and its tree is the one that
/// they give.
#[derive(Debug)]
pub struct Generated {
    pub(super) seed: u64,
    pub(super) verified: Verified,
    pub(super) conflicts: Vec<Conflict>,
    pub(super) notes: Arc<[String]>,
    /// The search space that it was found in, which may be a fallback's.
    pub(super) space: Arc<SearchSpace>,
}

impl Generated {
    /// The text.
    pub fn text(&self) -> &str {
        &self.verified.text
    }

    /// The seed that gives this text again, with the same version, grammar and constraints.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The text's first tree. A token holds the lexer rules that spelled it, and a rule with a
    /// pool holds only its text.
    pub fn tree(&self) -> Tree {
        let plan = self.space.plan();
        Tree::new(
            plan.recognizer.grammar.clone(),
            plan.cfg(),
            &self.verified.steps,
            self.verified.text.clone(),
        )
    }

    /// The edges on the tree's longest path of rule nodes.
    pub fn depth(&self) -> u64 {
        self.verified.measures.depth.into()
    }

    /// The number of tokens, `EOF` aside. With no lexer, it is the number of leaves.
    pub fn tokens(&self) -> u64 {
        self.verified.measures.tokens.into()
    }

    /// How much of the repetition budget the tree uses.
    pub fn repetitions(&self) -> u64 {
        self.verified.measures.repetitions.into()
    }

    /// Whether the text has other trees too.
    pub fn is_ambiguous(&self) -> bool {
        self.verified.is_ambiguous
    }

    /// For each constraint that the text does not meet, the conflict and a value that would work.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.conflicts
            .iter()
            .map(|conflict| conflict.message.as_str())
    }

    /// For each of the grammar's default pools that gave way to the constraints, which and why.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
    }

    /// The declarations that the text runs with, in its own language: those that were given, and
    /// then one for each other name that it uses.
    pub fn given(&self) -> &[String] {
        let evaluated = self.verified.evaluated.as_ref();
        evaluated.map_or(&[], |own| &own.declarations.texts)
    }

    /// The meaning that the text was made by, and what it comes to.
    fn evaluated(&self) -> Option<(&Meaning, &Evaluated)> {
        let typed = self.space.plan().typed.as_ref()?;
        Some((&typed.lesson.meaning, self.verified.evaluated.as_ref()?))
    }

    /// Its type and value, or the fault that it was asked to have. `None` if it is only well formed.
    pub(crate) fn outcome(&self) -> Option<Result<Answer, Fault>> {
        let (meaning, evaluated) = self.evaluated()?;
        let outcome = evaluated.assessment.outcome.as_ref();
        Some(
            outcome
                .map(|value| meaning.answer(value))
                .map_err(Fault::clone),
        )
    }

    /// The same with its steps and its annotated tree, which is made from the one that `parse` gives.
    pub(crate) fn evaluation(&self) -> Option<Evaluation> {
        let (meaning, evaluated) = self.evaluated()?;
        let tree = self.verified.parse_tree(self.space.plan());
        Some(meaning.evaluate(&tree, &evaluated.declarations.scope))
    }

    #[cfg(test)]
    pub(crate) fn misreadings(&self) -> Vec<crate::meaning::Misread> {
        let Some((meaning, evaluated)) = self.evaluated() else {
            return Vec::new();
        };
        let tree = self.verified.parse_tree(self.space.plan());
        meaning.misreadings(&tree, &evaluated.declarations.scope)
    }

    pub(crate) fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    pub(crate) fn trace(&self) -> Trace {
        Trace::new(self.space.clone(), &self.verified, &[])
    }

    /// The same, but in its tree a rule with a pool has the children that `parse` gives it.
    pub(crate) fn trace_on_parse_tree(&self) -> Trace {
        Trace::new(self.space.clone(), &self.verified, &self.verified.cut_back)
    }
}
