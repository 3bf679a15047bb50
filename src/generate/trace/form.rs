//! The sentential form after a step: the text so far, and then what is still to be derived.

use std::ops::Range;

use super::Trace;
use crate::generate::measure::bytes_of;
use crate::grammar::{RuleId, Step, TerminalId};
use crate::source::Span;

/// A piece of a sentential form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FormPiece {
    /// These bytes of the text.
    Text(Range<usize>),
    Rule(RuleId),
    /// Brackets or a loop that is still to be decided, as written in this rule.
    Written(RuleId, Span),
    /// A set whose character is still to be drawn.
    Set(TerminalId),
}

impl Trace {
    /// The sentential form after step `index`, cut off at about `most` pieces.
    pub fn form_after(&self, index: usize, most: usize) -> Vec<FormPiece> {
        let mut at = self.shown[index] + 1;
        let last_leaf = self.steps[..at].iter().rev().find_map(|step| step.bytes());
        let mut cursor = last_leaf.map_or(0, |bytes| bytes.end);
        let mut pieces = vec![FormPiece::Text(0..cursor)];
        while at < self.steps.len() && pieces.len() < most {
            // An expansion that is no step of the trace stands as its children.
            if self.head(at).is_some() && !self.is_shown(at) {
                at += 1;
                continue;
            }
            let end = self.subtree_end(at);
            if let Some(bytes) = bytes_of(&self.steps[at..end]) {
                let separator = cursor..bytes.start;
                pieces.push(FormPiece::Text(separator));
                cursor = bytes.end;
            }
            pieces.push(self.piece(at));
            at = end;
        }
        pieces.retain(|piece| !matches!(piece, FormPiece::Text(bytes) if bytes.is_empty()));
        pieces
    }

    /// What stands for the subtree of step `at` before that step is taken.
    fn piece(&self, at: usize) -> FormPiece {
        let plan = self.plan();
        let owner = self.positions[at].rule;
        match self.steps[at] {
            Step::Expand(id) => {
                let head = plan.cfg().production(id).head;
                match plan.rule(head) {
                    Some(rule) => FormPiece::Rule(rule),
                    None => FormPiece::Written(owner, plan.cfg().nonterminal(head).span),
                }
            }
            Step::Match { terminal, .. } if self.is_shown(at) => FormPiece::Set(terminal),
            Step::Match { start, end, .. } => FormPiece::Text(start as usize..end as usize),
            Step::Token { .. } | Step::Pooled { .. } => FormPiece::Rule(owner),
        }
    }
}
