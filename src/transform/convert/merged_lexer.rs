//! Turns token rules into ordinary rules.
//!
//! Each use of a token becomes the rules that make it, after a rule for what the lexer skipped:
//! `s: ID '+'` becomes `s: skipped ID skipped '+' skipped`, with `skipped: WS*`.

use std::collections::BTreeSet;

use super::case::in_either_case;
use super::characters::detach_from_lexer;
use super::{Conversion, GapHandling, eof, lexer_losses, spaces};
use crate::grammar::{
    Alternative, Case, Command, Expr, ExprKind, Grammar, Greed, Repeat, Rule, RuleId, RuleKind,
    Spelling, TokenType,
};
use crate::source::{Span, Stop};
use crate::transform::draft::{DraftGrammar, any_of, reference, set_of};

pub fn merge(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    if !conversion.source_has_lexer() {
        return Ok(());
    }
    let origin = draft.origin;
    let skipped = skipped_rules(origin);
    let mut gap = None;
    if conversion.gaps() == GapHandling::Kept && !skipped.is_empty() {
        let round = any_of(skipped.iter().copied().map(reference));
        let rounds = round.repeated(Repeat::Star, Span::default());
        gap = Some(draft.add("skipped", vec![Alternative::of(rounds)]));
    }
    draft.gap = gap;
    let inliner = TokenInliner::new(origin, gap);
    for (id, rule) in origin.rules().filter(|(_, rule)| rule.is_syntax()) {
        draft.rule_mut(id).alternatives = inliner.choice(&rule.alternatives);
    }
    draft.roots.retain(|id| origin.rule(*id).is_syntax());
    lexer_losses::note(draft, conversion, &skipped)?;

    for rule in &mut draft.rules {
        detach_from_lexer(rule);
        rule.kind = RuleKind::Syntax;
    }
    eof::remove(draft);
    draft.rewrite(|_, _, expr| {
        if let ExprKind::Repeat(_, _, greed) = &mut expr.kind {
            *greed = Greed::Greedy;
        }
    });
    if let Some(gap) = gap {
        spaces::end_with(draft, gap);
    }
    Ok(())
}

fn token_rules(grammar: &Grammar) -> impl Iterator<Item = (RuleId, &Rule)> {
    let rules = grammar.rules();
    rules.filter(|(_, rule)| matches!(rule.kind, RuleKind::Token(_)))
}

/// The token rules with a text that the parser never sees.
fn skipped_rules(grammar: &Grammar) -> Vec<RuleId> {
    let skipping = token_rules(grammar).filter(|(id, rule)| {
        let mut alternatives = rule.alternatives.iter();
        alternatives.any(|own| own.yields(*id).is_none() && !own.commands.contains(&Command::More))
    });
    skipping.map(|(id, _)| id).collect()
}

/// Copies a parser rule, with characters in the place of each token.
struct TokenInliner<'a> {
    grammar: &'a Grammar,
    /// For the rule that names a token, the rules whose texts are given that type.
    makers: Vec<BTreeSet<RuleId>>,
    /// The rule that goes before each token.
    gap: Option<RuleId>,
}

impl<'a> TokenInliner<'a> {
    fn new(grammar: &'a Grammar, gap: Option<RuleId>) -> Self {
        let mut makers = vec![BTreeSet::new(); grammar.rules().len()];
        for (id, rule) in token_rules(grammar) {
            for token in rule.alternatives.iter().filter_map(|own| own.yields(id)) {
                makers[token.index()].insert(id);
            }
        }
        Self {
            grammar,
            makers,
            gap,
        }
    }

    fn choice(&self, alternatives: &[Alternative]) -> Vec<Alternative> {
        let inlined = |alternative: &Alternative| Alternative {
            items: alternative.items.iter().map(|own| self.expr(own)).collect(),
            ..alternative.clone()
        };
        alternatives.iter().map(inlined).collect()
    }

    fn expr(&self, expr: &Expr) -> Expr {
        if let Some(types) = self.grammar.vocabulary().matched_by(expr) {
            let mut items = Vec::from_iter(self.gap.map(reference));
            items.push(any_of(types.iter().flat_map(|own| self.spellings(*own))));
            return Expr::sequence(items, expr.span);
        }
        match &expr.kind {
            ExprKind::Group(group) => Expr::group(self.choice(group), expr.span),
            ExprKind::Repeat(item, repeat, _) => self.expr(item).repeated(*repeat, expr.span),
            _ => expr.clone(),
        }
    }

    fn spellings(&self, token: TokenType) -> Vec<Expr> {
        match self.grammar.vocabulary().spelling(token) {
            Spelling::Named(rule) => {
                let makers = self.makers[rule.index()].iter();
                makers.copied().map(reference).collect()
            }
            Spelling::Literal(text, Case::Sensitive, span) => vec![Expr::literal(text, *span)],
            Spelling::Literal(text, Case::Insensitive, span) => vec![in_either_case(text, *span)],
            Spelling::Set(set, span) => vec![set_of(set.clone(), *span)],
        }
    }
}
