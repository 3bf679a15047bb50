//! Lowering a rule: a production for each alternative, and with precedence a copy for each context.

use super::{Lowering, LoweringJob, Precedence, RightSide};
use crate::grammar::precedence::OperandContext;
use crate::grammar::{OperatorOrder, Operators, RuleId, Symbol};

impl Lowering<'_> {
    /// The symbol for a use of `rule` that is not an operand.
    pub(super) fn rule(&mut self, rule: RuleId) -> Symbol {
        let context = self.operators(rule).map(Operators::free);
        self.copy_of(rule, context)
    }

    fn copy_of(&mut self, rule: RuleId, context: Option<OperandContext>) -> Symbol {
        let span = self.grammar.rule(rule).name_span;
        Symbol::Nonterminal(self.schedule(LoweringJob::Rule(rule, context), rule, span))
    }

    /// `None` unless precedence applies to `rule`.
    fn operators(&mut self, id: RuleId) -> Option<&Operators> {
        let rule = self.grammar.rule(id);
        let applies = self.precedence == Precedence::Applied
            && self.grammar.semantics.operators == OperatorOrder::ByAlternative
            && rule.is_syntax();
        if !applies {
            return None;
        }
        let known = self.operators.entry(id);
        known.or_insert_with(|| Operators::of(id, rule)).as_ref()
    }

    /// The productions of a rule, or of its copy for `context`.
    pub(super) fn rule_sides(
        &mut self,
        rule: RuleId,
        context: Option<OperandContext>,
    ) -> Vec<RightSide> {
        let alternatives = 0..self.grammar.rule(rule).alternatives.len();
        let operators = self.operators(rule).cloned();
        let Some((operators, context)) = operators.zip(context) else {
            return alternatives.map(|at| self.alternative(rule, at)).collect();
        };
        alternatives
            .filter(|at| operators.allows(context, *at))
            .map(|at| self.operator(rule, at, &operators, context))
            .collect()
    }

    /// An alternative as it is written.
    pub(super) fn alternative(&mut self, rule: RuleId, at: usize) -> RightSide {
        let written = &self.grammar.rule(rule).alternatives[at];
        if let Some(body) = self.bodies.get(&(rule, at)) {
            return RightSide::new(body.clone(), at, written.span).weighing(written.weight);
        }
        let body = self.sequence(written, self.inside(rule));
        self.bodies.insert((rule, at), body.clone());
        RightSide::new(body, at, written.span).weighing(written.weight)
    }

    /// An alternative whose operands are the copies of its rule that fit their places.
    fn operator(
        &mut self,
        rule: RuleId,
        at: usize,
        operators: &Operators,
        context: OperandContext,
    ) -> RightSide {
        let mut side = self.alternative(rule, at);
        side.rank = operators.rank(at);
        if let Some(left) = operators.left_operand(context, at) {
            side.body[0] = self.copy_of(rule, Some(left));
            side.continues = true;
        }
        if let Some(right) = operators.right_operand(context, at) {
            let last = side.body.len() - 1;
            side.body[last] = self.copy_of(rule, Some(right));
        }
        side
    }
}
