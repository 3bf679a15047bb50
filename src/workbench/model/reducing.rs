//! Stepping through the evaluation, which the keys of the steps do while the Value tab is in front.

use std::time::Instant;

use super::{Model, News};
use crate::workbench::evaluated::Evaluated;
use crate::workbench::stepper::{Stepper, Steps};

pub const NO_VALUE: &str = "Only a text that parses has a value.";
pub const NO_MEANING: &str = "This grammar has no meaning, so its texts have no values.";

/// What the keys of the steps move through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stepping {
    #[default]
    Derivation,
    Evaluation,
}

impl Model {
    /// A presentation is always of the derivation.
    pub fn steps_through_evaluation(&self) -> bool {
        self.stepping == Stepping::Evaluation && !self.is_presenting()
    }

    /// The node of the abstract tree that the current step of the evaluation is about.
    pub fn reduced_node(&self) -> Option<usize> {
        Some(self.results.evaluated()?.node(self.pointer.reduction()?))
    }

    /// A step that the evaluation does not have is passed over.
    pub fn go_to_reduction(&mut self, step: usize) {
        let evaluated = self.results.evaluated();
        if evaluated.is_some_and(|own| step <= own.last_step()) {
            self.reduce_with(Stepper::at(step));
        }
    }

    /// Lets `change` move the stepper of the evaluation.
    pub(super) fn move_in_evaluation(&mut self, change: impl FnOnce(&mut Stepper, &Evaluated)) {
        let Some(evaluated) = self.results.evaluated() else {
            let has_meaning = self.results.meaning.is_some();
            return self.say(if has_meaning { NO_VALUE } else { NO_MEANING });
        };
        let mut stepper = self.pointer.reductions;
        change(&mut stepper, evaluated);
        self.reduce_with(stepper);
    }

    pub(super) fn play_evaluation_on(&mut self, now: Instant) {
        let mut stepper = self.pointer.reductions;
        let evaluated = self.results.evaluated();
        let has_stepped = evaluated.is_some_and(|own| stepper.tick(own, now));
        if has_stepped {
            self.reduce_with(stepper);
        } else {
            self.pointer.reductions = stepper;
        }
    }

    fn reduce_with(&mut self, stepper: Stepper) {
        self.pointer.leave();
        self.pointer.reductions = stepper;
        if let (Some(node), Some(trees)) = (self.reduced_node(), self.results.trees()) {
            let start = trees.abstracted.tree.nodes[node].bytes.start;
            self.document.expression.reveal(start);
            self.announce(News::Reduced(node));
        }
        self.follow();
    }
}
