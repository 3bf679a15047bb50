//! ANTLR's reading of a directly left-recursive rule: an earlier alternative binds more tightly.
//!
//! ANTLR turns such a rule into a loop that takes an operator when it binds at least as tightly as
//! the caller asked. We get the same trees from plain productions, so that the recognizer and the
//! generator need no idea of precedence. An operand may not be just any alternative of its rule,
//! and its [`OperandContext`] says which. The rule gets one copy for each context that occurs.
//!
//! In `e: e '*' e | e '+' e | N`, the operator `*` has the precedence 3 and `+` has 2. An operand
//! on the right of `+` is no sum, or `1+2+3` would group to the right. One on the left of `*` is no
//! sum either, or `1+2*3` would add first. One on the right of `*` is only an `N`. That makes three
//! copies, much like those that a textbook writes by hand:
//!
//! ```text
//! e  → e' '*' e" | e '+' e' | N       least 2, next 2
//! e' → e' '*' e" | N                  least 3, next 3
//! e" → N
//! ```
//!
//! A context has two numbers, one for each edge of the operand, because prefix and suffix operators
//! are open on one side only. With a loose `'not' e`, the text `1 * not 2 + 3` is allowed, and the
//! `+` belongs under the `not`.

use super::{Alternative, Assoc, Rule, RuleId};

/// An alternative of a left-recursive rule. One with no operand is a primary, such as `N`.
#[derive(Clone, Copy, Debug)]
struct Operator {
    /// The last alternative has 1, and each earlier one has one more.
    precedence: u32,
    /// Whether the alternative starts with its own rule.
    has_left_operand: bool,
    /// If it ends with its own rule, the least precedence of the operators that this operand takes.
    right_operand: Option<u32>,
}

/// What the place of an operand asks of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OperandContext {
    /// The operators on its left edge have at least this precedence.
    least: u32,
    /// The operator that follows it has this precedence. No operand on its right edge may be one
    /// that would take that operator for itself.
    next: u32,
}

/// The alternatives of a directly left-recursive rule, in their order.
#[derive(Clone, Debug)]
pub struct Operators(Vec<Operator>);

impl Operator {
    fn new(own_rule: RuleId, alternative: &Alternative, precedence: u32) -> Self {
        let [first, .., last] = &alternative.items[..] else {
            return Self {
                precedence,
                has_left_operand: false,
                right_operand: None,
            };
        };
        let has_left_operand = first.as_rule() == Some(own_rule);
        let has_right_operand = last.as_rule() == Some(own_rule);
        // An operator that groups to the left keeps itself out of its right operand.
        let groups_left = has_left_operand && alternative.assoc == Assoc::Left;
        let least_on_right = precedence + u32::from(groups_left);
        Self {
            precedence,
            has_left_operand,
            right_operand: has_right_operand.then_some(least_on_right),
        }
    }

    fn fits(self, context: OperandContext) -> bool {
        let fits_left = !self.has_left_operand || self.precedence >= context.least;
        let fits_right = self.right_operand.is_none_or(|takes| takes > context.next);
        fits_left && fits_right
    }
}

impl Operators {
    /// `None` unless the rule is directly left-recursive.
    pub fn of(id: RuleId, rule: &Rule) -> Option<Self> {
        let precedences = (1..=rule.alternatives.len() as u32).rev();
        let ranked = rule.alternatives.iter().zip(precedences);
        let operators: Vec<Operator> = ranked
            .map(|(alternative, precedence)| Operator::new(id, alternative, precedence))
            .collect();
        let is_left_recursive = operators.iter().any(|own| own.has_left_operand);
        is_left_recursive.then_some(Self(operators))
    }

    /// Whether the rule has texts whose tree is decided by the order of its alternatives.
    pub fn decide_trees(&self) -> bool {
        self.0.iter().any(|own| own.right_operand.is_some())
    }

    /// The context of a use of the rule that is not an operand. It allows every alternative.
    pub(super) fn free(&self) -> OperandContext {
        self.tightest(OperandContext { least: 0, next: 0 })
    }

    pub(super) fn allows(&self, context: OperandContext, alternative: usize) -> bool {
        self.0[alternative].fits(context)
    }

    /// The context of an alternative's left operand, if it has one. That shares the left edge of
    /// the whole, and this operator follows it.
    pub(super) fn left_operand(
        &self,
        whole: OperandContext,
        alternative: usize,
    ) -> Option<OperandContext> {
        let operator = self.0[alternative];
        let next = operator.has_left_operand.then_some(operator.precedence)?;
        Some(self.tightest(OperandContext { next, ..whole }))
    }

    /// The context of its right operand, if it has one. What follows the whole also follows that.
    pub(super) fn right_operand(
        &self,
        whole: OperandContext,
        alternative: usize,
    ) -> Option<OperandContext> {
        let least = self.0[alternative].right_operand?;
        Some(self.tightest(OperandContext { least, ..whole }))
    }

    /// The order in which ANTLR tries the alternatives: as written, but with the suffixes last.
    pub(super) fn rank(&self, alternative: usize) -> u32 {
        let operator = self.0[alternative];
        let is_suffix = operator.has_left_operand && operator.right_operand.is_none();
        let after_others = if is_suffix { self.0.len() } else { 0 };
        (alternative + after_others) as u32
    }

    /// The strictest context with the same trees, so that equal copies of the rule are made once.
    /// Each operator that fits may stand on top, and allows beneath it on that edge only what binds
    /// as tightly. So the loosest of them sets the bound.
    fn tightest(&self, context: OperandContext) -> OperandContext {
        // A right operand asks for at most one more than the highest precedence.
        let above_all = self.0.len() as u32 + 2;
        let mut loosest_left = above_all;
        let mut loosest_right = above_all;
        for operator in self.0.iter().filter(|own| own.fits(context)) {
            if operator.has_left_operand {
                loosest_left = loosest_left.min(operator.precedence);
            }
            if let Some(takes) = operator.right_operand {
                loosest_right = loosest_right.min(takes);
            }
        }
        OperandContext {
            least: loosest_left,
            next: loosest_right - 1,
        }
    }
}
