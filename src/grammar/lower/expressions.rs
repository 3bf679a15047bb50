//! Lowering an expression to one symbol: a terminal, a rule, or a helper that is made for it.

use super::{EnclosingRule, Lowering, RightSide};
use crate::grammar::{
    Alternative, Expr, ExprKind, Greed, NonterminalId, Repeat, Role, RuleId, Symbol, Terminal,
    TerminalId,
};
use crate::source::Span;

/// A loop's alternatives, in the order that [`Role::Repeat`] promises.
const ANOTHER_ROUND: usize = 0;
const FEWEST_ROUNDS: usize = 1;

impl Lowering<'_> {
    pub(super) fn sequence(&mut self, written: &Alternative, inside: EnclosingRule) -> Vec<Symbol> {
        let items = written.items.iter();
        items.map(|item| self.symbol(item, inside)).collect()
    }

    fn symbol(&mut self, expr: &Expr, inside: EnclosingRule) -> Symbol {
        let span = expr.span;
        if let Some(terminal) = Terminal::of(self.grammar, expr, inside.level, inside.case) {
            return self.terminal(terminal, inside, span);
        }
        let helper = match &expr.kind {
            ExprKind::Rule(rule) => return self.rule(*rule),
            ExprKind::Group(group) => self.group(group, inside, span),
            ExprKind::Repeat(item, repeat, greed) => {
                self.repeat(item, *repeat, *greed, inside, span)
            }
            ExprKind::Times(item, count) => self.times(item, *count, inside, span),
            ExprKind::Except(item, unless) => {
                let barred = self.wrap(Role::Group, unless, inside, unless.span);
                self.wrap(Role::Except(barred), item, inside, span)
            }
            // A leaf that means nothing at this level matches nothing.
            _ => self.group(&[], inside, span),
        };
        Symbol::Nonterminal(helper)
    }

    /// Equal terminals share one id.
    pub(super) fn terminal(
        &mut self,
        terminal: Terminal,
        inside: EnclosingRule,
        span: Span,
    ) -> Symbol {
        if let Some(id) = self.terminals.get(&terminal) {
            return Symbol::Terminal(*id);
        }
        let spelling = self.spelling(&terminal, inside, span);
        let id = TerminalId::at(self.cfg.terminals.len());
        self.cfg.terminals.push(terminal.clone());
        self.cfg.spellings.push(spelling);
        self.terminals.insert(terminal, id);
        Symbol::Terminal(id)
    }

    /// The nonterminal that derives the characters of `terminal`, if they have a structure.
    fn spelling(
        &mut self,
        terminal: &Terminal,
        inside: EnclosingRule,
        span: Span,
    ) -> Option<NonterminalId> {
        match terminal {
            Terminal::Tokens(types) if types.len() == 1 => Some(self.token(types[0], inside.id)),
            Terminal::Tokens(types) => {
                let mut sides = Vec::new();
                for (at, token) in types.iter().enumerate() {
                    let symbol = Symbol::Nonterminal(self.token(*token, inside.id));
                    sides.push(RightSide::new(vec![symbol], at, span));
                }
                Some(self.helper(Role::Group, sides, inside.id, span))
            }
            Terminal::Pattern(pattern) => {
                Some(self.wrap(Role::Pattern, pattern.shape(), inside, span))
            }
            Terminal::Eof | Terminal::Literal(..) | Terminal::Set(_) => None,
        }
    }

    fn group(&mut self, group: &[Alternative], inside: EnclosingRule, span: Span) -> NonterminalId {
        let mut sides = Vec::new();
        for (at, alternative) in group.iter().enumerate() {
            let body = self.sequence(alternative, inside);
            sides.push(RightSide::new(body, at, alternative.span).weighing(alternative.weight));
        }
        self.helper(Role::Group, sides, inside.id, span)
    }

    /// A loop is left-recursive, which is the cheap direction for Earley's recognizer.
    fn repeat(
        &mut self,
        item: &Expr,
        repeat: Repeat,
        greed: Greed,
        inside: EnclosingRule,
        span: Span,
    ) -> NonterminalId {
        let round = self.symbol(item, inside);
        let id = self.declare(Role::Repeat(repeat, greed), inside.id, span);
        let mut more = match repeat {
            Repeat::Optional => RightSide::new(vec![round], ANOTHER_ROUND, item.span),
            Repeat::Star | Repeat::Plus => RightSide {
                continues: true,
                ..RightSide::new(vec![Symbol::Nonterminal(id), round], ANOTHER_ROUND, span)
            },
        };
        let fewest_rounds = match repeat {
            Repeat::Optional | Repeat::Star => Vec::new(),
            Repeat::Plus => vec![round],
        };
        let fewest = RightSide::new(fewest_rounds, FEWEST_ROUNDS, span);
        if greed == Greed::Lazy {
            more.rank = fewest.rank + 1;
        }
        self.define(id, vec![more, fewest]);
        id
    }

    /// By doubling, so that a count of billions takes a few dozen nonterminals. Five times `x` is
    /// `x x4`, where `x4 → x2 x2` and `x2 → x x`.
    fn times(
        &mut self,
        item: &Expr,
        count: u64,
        inside: EnclosingRule,
        span: Span,
    ) -> NonterminalId {
        let mut power = self.symbol(item, inside);
        let mut body = Vec::new();
        let bits = u64::BITS - count.leading_zeros();
        for bit in 0..bits {
            if bit > 0 {
                let twice = vec![RightSide::new(vec![power, power], 0, span)];
                power = Symbol::Nonterminal(self.helper(Role::Group, twice, inside.id, span));
            }
            if count & (1 << bit) != 0 {
                body.push(power);
            }
        }
        let sides = vec![RightSide::new(body, 0, span)];
        self.helper(Role::Group, sides, inside.id, span)
    }

    /// A helper whose only production is `expr`.
    fn wrap(
        &mut self,
        role: Role,
        expr: &Expr,
        inside: EnclosingRule,
        span: Span,
    ) -> NonterminalId {
        let body = vec![self.symbol(expr, inside)];
        self.helper(role, vec![RightSide::new(body, 0, span)], inside.id, span)
    }

    fn helper(
        &mut self,
        role: Role,
        sides: Vec<RightSide>,
        owner: RuleId,
        span: Span,
    ) -> NonterminalId {
        let id = self.declare(role, owner, span);
        self.define(id, sides);
        id
    }
}
