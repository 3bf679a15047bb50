//! One step of a trace: what kind of choice it was, and what was left of the limits.

use std::ops::Range;

use super::candidates::Candidate;
use super::{Goal, Trace};
use crate::grammar::{ExprKind, ProductionId, Repeat, Role, RuleId, Step, Terminal, TerminalId};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct TraceStep {
    /// The rule that is expanded, or within which the choice is made.
    pub rule: RuleId,
    pub depth: u32,
    pub choice: ChoiceKind,
    pub candidates: Vec<Candidate>,
    /// What to mark in the grammar.
    pub span: Span,
    pub levels_left: u32,
    /// What is left of the budget after this step.
    pub repetitions_left: u32,
    /// The number of tokens that its subtree must have, where those are bounded.
    pub tokens: Option<u32>,
    /// The goals not yet met that are up to this step's subtree.
    pub goals_here: Vec<Goal>,
    /// The goals not yet met that are up to a later one.
    pub goals_elsewhere: Vec<Goal>,
}

/// What a step chooses. A span is where that stands in the grammar, and a range is in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ChoiceKind {
    /// An alternative of the step's rule.
    Rule,
    /// An alternative within brackets.
    Group(Span),
    /// Whether to have an optional part.
    Option(Span),
    Loop {
        span: Span,
        rounds: u32,
        /// The rounds that count against the budget.
        repetitions: u32,
    },
    /// A member of a set.
    Character(TerminalId, Range<usize>),
    /// A value from the pool of the step's rule.
    Pool(Range<usize>),
}

impl Trace {
    pub fn step(&self, index: usize) -> TraceStep {
        let at = self.shown[index];
        let position = self.positions[at];
        let need = self.needs[at];
        let choice = self.choice_kind(at);
        let mut spent = position.repetitions_before;
        if let ChoiceKind::Loop { repetitions, .. } = choice {
            spent += repetitions;
        }
        let counts_tokens = self
            .head(at)
            .is_some_and(|head| !self.plan().lexical[head.index()]);
        let mut step = TraceStep {
            rule: position.rule,
            depth: position.depth,
            choice,
            candidates: match self.steps[at] {
                Step::Expand(id) => self.candidates(id, need),
                _ => Vec::new(),
            },
            span: self.span(at),
            levels_left: self.space.max_depth.saturating_sub(position.depth),
            repetitions_left: self.space.repetitions.saturating_sub(spent),
            tokens: need.tokens.filter(|_| counts_tokens),
            goals_here: Vec::new(),
            goals_elsewhere: Vec::new(),
        };
        for traced in &self.goals {
            if traced.met_at.is_some_and(|met| met <= at) {
                continue;
            }
            if need.goals & traced.bit != 0 {
                step.goals_here.push(traced.goal);
            } else {
                step.goals_elsewhere.push(traced.goal);
            }
        }
        step
    }

    fn choice_kind(&self, at: usize) -> ChoiceKind {
        let cfg = self.plan().cfg();
        match self.steps[at] {
            Step::Match {
                terminal,
                start,
                end,
            } => ChoiceKind::Character(terminal, start as usize..end as usize),
            Step::Token { start, end, .. } | Step::Pooled { start, end, .. } => {
                ChoiceKind::Pool(start as usize..end as usize)
            }
            Step::Expand(id) => {
                let head = cfg.nonterminal(cfg.production(id).head);
                match head.role {
                    Role::Rule(_) | Role::Token(_) => ChoiceKind::Rule,
                    Role::Repeat(Repeat::Optional, _) => ChoiceKind::Option(head.span),
                    Role::Repeat(repeat, _) => {
                        let repetitions = self.repetitions_from(at, id);
                        ChoiceKind::Loop {
                            span: head.span,
                            rounds: repetitions + u32::from(repeat == Repeat::Plus),
                            repetitions,
                        }
                    }
                    _ => ChoiceKind::Group(head.span),
                }
            }
        }
    }

    /// The repetitions of the loop that starts with the production `id` at step `at`. A loop is
    /// left recursive, so the steps for all its rounds come in a row.
    fn repetitions_from(&self, at: usize, id: ProductionId) -> u32 {
        if !self.plan().cfg().repeats(id) {
            return 0;
        }
        let onward = self.steps[at..].iter();
        let origin = |id| self.plan().production_origin(id);
        let is_round =
            |step: &&Step| matches!(step, Step::Expand(own) if origin(*own) == origin(id));
        onward.take_while(is_round).count() as u32
    }

    /// The chosen alternative or the set, or else the name of the step's rule.
    fn span(&self, at: usize) -> Span {
        let rule = self.positions[at].rule;
        let own = match self.steps[at] {
            Step::Expand(id) => Some(self.plan().cfg().production(id).span),
            Step::Match { terminal, .. } => self.span_of_set(rule, terminal),
            Step::Token { .. } | Step::Pooled { .. } => None,
        };
        own.unwrap_or(self.recognizer().grammar.rule(rule).name_span)
    }

    /// Where the set `terminal` is first written in `rule`.
    fn span_of_set(&self, rule: RuleId, terminal: TerminalId) -> Option<Span> {
        let Terminal::Set(wanted) = self.plan().cfg().terminal(terminal) else {
            return None;
        };
        let mut found = None;
        self.recognizer().grammar.rule(rule).walk(|expr| {
            if found.is_none() && matches!(&expr.kind, ExprKind::Set(set) if set == wanted) {
                found = Some(expr.span);
            }
        });
        found
    }
}
