//! Lowering the spelling of a token: productions that derive its characters.
//!
//! The recognizer has a lexer and never needs these, but the generator writes tokens with them.

use rustc_hash::FxHashMap;

use super::{Lowering, LoweringJob, RetypingRule, RightSide};
use crate::grammar::{
    Grammar, ModeId, NonterminalId, RuleId, RuleKind, Spelling, Terminal, TokenType,
};

/// For each rule, the other lexer rules that give its type to their tokens.
pub(super) fn retyping_rules(grammar: &Grammar) -> FxHashMap<RuleId, Vec<RetypingRule>> {
    let mut by_type: FxHashMap<RuleId, Vec<RetypingRule>> = FxHashMap::default();
    for (id, rule) in grammar.rules() {
        let RuleKind::Token(mode) = rule.kind else {
            continue;
        };
        for alternative in &rule.alternatives {
            if let Some(other) = alternative.yields(id).filter(|other| *other != id) {
                let retyping = by_type.entry(other).or_default();
                retyping.push(RetypingRule { id, mode });
            }
        }
    }
    by_type
}

impl Lowering<'_> {
    /// The nonterminal that spells `token`. An implied token belongs to its first `user`.
    pub(super) fn token(&mut self, token: TokenType, user: RuleId) -> NonterminalId {
        let job = LoweringJob::Token(token);
        match *self.grammar.vocabulary().spelling(token) {
            Spelling::Named(rule) => self.schedule(job, rule, self.grammar.rule(rule).name_span),
            Spelling::Literal(.., span) | Spelling::Set(_, span) => self.schedule(job, user, span),
        }
    }

    pub(super) fn token_sides(&mut self, token: TokenType) -> Vec<RightSide> {
        let (terminal, span) = match self.grammar.vocabulary().spelling(token) {
            Spelling::Named(rule) => return self.named_token_sides(*rule),
            Spelling::Literal(text, case, span) => (Terminal::Literal(text.clone(), *case), *span),
            Spelling::Set(set, span) => (Terminal::Set(set.clone()), *span),
        };
        let body = vec![self.terminal(terminal, self.inside(self.cfg.start), span)];
        vec![RightSide::new(body, 0, span).in_mode(ModeId::default())]
    }

    /// The rule's own alternatives whose tokens reach the parser with its type, and then the other
    /// rules that give that type.
    fn named_token_sides(&mut self, id: RuleId) -> Vec<RightSide> {
        let rule = self.grammar.rule(id);
        let mut sides = Vec::new();
        if let RuleKind::Token(mode) = rule.kind {
            for (at, alternative) in rule.alternatives.iter().enumerate() {
                if alternative.yields(id) == Some(id) {
                    sides.push(self.alternative(id, at).in_mode(mode));
                }
            }
        }
        let others = self.retyping.remove(&id).unwrap_or_default();
        for (at, other) in others.into_iter().enumerate() {
            let body = vec![self.rule(other.id)];
            let span = self.grammar.rule(other.id).name_span;
            let side = RightSide::new(body, rule.alternatives.len() + at, span);
            sides.push(side.in_mode(other.mode));
        }
        sides
    }
}
