//! ANTLR's reading of a directly left-recursive rule: the order of its alternatives is their precedence.
//!
//! ANTLR turns such a rule into a loop over operators that takes one when it binds at least as
//! tightly as the caller asked. The same trees come from a context-free rule with one copy for each
//! [`Context`], so the recognizer and the generator need no idea of precedence.

use super::{Assoc, Rule, RuleId};

#[derive(Clone, Copy, Debug)]
struct Operator {
    precedence: u32,
    /// Whether the alternative starts with its own rule.
    left_operand: bool,
    /// If it ends with its own rule, the least precedence of the operators that this operand takes.
    right_operand: Option<u32>,
}

/// What the place of an operand asks of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Context {
    /// Operators on the left edge have at least this precedence.
    least: u32,
    /// The operator that follows has this precedence, so no operand on the right edge may be one that takes it.
    next: u32,
}

#[derive(Clone, Debug)]
pub struct Operators(Vec<Operator>);

impl Operators {
    /// `None` unless the rule is directly left-recursive.
    pub fn of(id: RuleId, rule: &Rule) -> Option<Self> {
        let count = rule.alternatives.len() as u32;
        let operators =
            rule.alternatives
                .iter()
                .zip((1..=count).rev())
                .map(|(alternative, precedence)| {
                    let items = &alternative.items;
                    let is_operand = |at: usize| items.len() > 1 && items[at].as_rule() == Some(id);
                    let left_operand = is_operand(0);
                    let tighter = u32::from(left_operand && alternative.assoc == Assoc::Left);
                    let right_operand =
                        is_operand(items.len().saturating_sub(1)).then_some(precedence + tighter);
                    Operator {
                        precedence,
                        left_operand,
                        right_operand,
                    }
                });
        let operators: Vec<Operator> = operators.collect();
        operators
            .iter()
            .any(|operator| operator.left_operand)
            .then_some(Self(operators))
    }

    /// Whether the rule has texts whose tree is decided by the order of its alternatives.
    pub fn decide_trees(&self) -> bool {
        self.0
            .iter()
            .any(|operator| operator.right_operand.is_some())
    }

    /// The context of a use of the rule that is not an operand.
    pub(super) fn free(&self) -> Context {
        self.tightest(Context { least: 0, next: 0 })
    }

    pub(super) fn allows(&self, context: Context, alternative: usize) -> bool {
        let operator = self.0[alternative];
        (!operator.left_operand || operator.precedence >= context.least)
            && operator
                .right_operand
                .is_none_or(|takes| takes > context.next)
    }

    /// The contexts of the left and the right operand of an alternative.
    pub(super) fn operands(
        &self,
        context: Context,
        alternative: usize,
    ) -> (Option<Context>, Option<Context>) {
        let operator = self.0[alternative];
        let left = operator.left_operand.then(|| {
            self.tightest(Context {
                next: operator.precedence,
                ..context
            })
        });
        (
            left,
            operator
                .right_operand
                .map(|least| self.tightest(Context { least, ..context })),
        )
    }

    /// ANTLR tries the binary operators before the suffixes.
    pub(super) fn rank(&self, alternative: usize) -> u32 {
        let operator = self.0[alternative];
        let suffix = operator.left_operand && operator.right_operand.is_none();
        (alternative + if suffix { self.0.len() } else { 0 }) as u32
    }

    /// The strictest context with the same trees, so that equal copies of the rule are made once.
    fn tightest(&self, context: Context) -> Context {
        let beyond = self.0.len() as u32 + 2;
        let allowed = || {
            (0..self.0.len())
                .filter(|at| self.allows(context, *at))
                .map(|at| self.0[at])
        };
        // Each of these may stand on top, and allows beneath it on that edge only what binds as tightly.
        let least = allowed()
            .filter(|op| op.left_operand)
            .map(|op| op.precedence)
            .min()
            .unwrap_or(beyond);
        let next = allowed()
            .filter_map(|op| op.right_operand)
            .min()
            .unwrap_or(beyond)
            - 1;
        Context { least, next }
    }
}
