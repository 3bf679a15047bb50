//! A generated text, and what can be asked about it.

use std::sync::Arc;

use super::constraints::Conflict;
use super::resolve::SearchSpace;
use super::trace::Trace;
use super::verify::Verified;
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
        let recognizer = &self.space.plan().recognizer;
        Tree::new(
            recognizer.grammar.clone(),
            &recognizer.cfg,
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
