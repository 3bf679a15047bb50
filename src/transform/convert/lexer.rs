//! Turns token rules into ordinary rules, and finds where only a lexer could have said what they mean.

use std::collections::BTreeSet;

use super::draft::{Draft, any_of, reference};
use super::forms::{in_either_case, spaces};
use crate::analysis::Sets;
use crate::grammar::{
    Alternative, Case, Cfg, Command, Expr, ExprKind, Greed, Precedence, Repeat, RuleId, RuleKind,
    Spelling, TokenType,
};
use crate::recognize::Recognizer;
use crate::recognize::lexer::Lexer;
use crate::source::words::listed;
use crate::source::{Budget, Span, Stop};

/// What becomes of the tokens that the parser does not see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gaps {
    /// They may stand between any two others.
    Kept,
    Dropped,
    /// The notation skips spaces by itself.
    Implied,
}

impl Draft<'_> {
    pub(super) fn merge_lexer(
        &mut self,
        recognizer: &Recognizer,
        gaps: Gaps,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (origin, vocabulary) = (self.origin, self.origin.vocabulary());
        let tokens = || {
            origin
                .rules()
                .filter(|(_, rule)| matches!(rule.kind, RuleKind::Token(_)))
        };
        let is_more = |alternative: &Alternative| alternative.commands.contains(&Command::More);
        let skipped: Vec<RuleId> = tokens()
            .filter(|(id, rule)| {
                rule.alternatives
                    .iter()
                    .any(|a| a.yields(*id).is_none() && !is_more(a))
            })
            .map(|(id, _)| id)
            .collect();
        let mut makers = vec![BTreeSet::new(); self.rules.len()];
        for (id, rule) in tokens() {
            rule.alternatives
                .iter()
                .filter_map(|a| a.yields(id))
                .for_each(|token| makers[token.index()].extend([id]));
        }
        let gap = (gaps == Gaps::Kept && !skipped.is_empty()).then(|| {
            let round = any_of(skipped.iter().copied().map(reference))
                .repeated(Repeat::Star, Span::default());
            self.add("skipped", vec![Alternative::of(round)])
        });
        let spelled = |token: TokenType| match vocabulary.spelling(token) {
            Spelling::Named(rule) => makers[rule.index()]
                .iter()
                .copied()
                .map(reference)
                .collect(),
            Spelling::Literal(text, Case::Sensitive, span) => vec![Expr::literal(text, *span)],
            Spelling::Literal(text, Case::Insensitive, span) => vec![in_either_case(text, *span)],
            Spelling::Set(set, span) => vec![Expr::new(ExprKind::Set(set.clone()), *span)],
        };
        for (id, rule) in origin.rules().filter(|(_, rule)| rule.is_syntax()) {
            let token = |expr: &Expr| {
                let token = any_of(vocabulary.matched_by(expr)?.into_iter().flat_map(spelled));
                Some(Expr::sequence(
                    gap.map(reference).into_iter().chain([token]).collect(),
                    expr.span,
                ))
            };
            self.rules[id.index()].alternatives = replaced(&rule.alternatives, &token);
        }
        self.roots.retain(|id| origin.rule(*id).is_syntax());
        if let Some(lexer) = &recognizer.lexer {
            self.lose_lexing(recognizer, lexer, &skipped, gaps, budget)?;
        }
        for rule in &mut self.rules {
            (rule.kind, rule.span) = (RuleKind::Syntax, Span::default());
            rule.alternatives
                .iter_mut()
                .for_each(|alternative| alternative.commands.clear());
        }
        self.drop_eof();
        self.rewrite(|_, _, expr| {
            if let ExprKind::Repeat(_, _, greed) = &mut expr.kind {
                *greed = Greed::Greedy;
            }
        });
        gap.into_iter().for_each(|gap| self.end_with(gap));
        Ok(())
    }

    fn lose_lexing(
        &mut self,
        recognizer: &Recognizer,
        lexer: &Lexer,
        skipped: &[RuleId],
        gaps: Gaps,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let origin = self.origin;
        let first_with = |wanted: &dyn Fn(&Command) -> bool| {
            origin
                .rules()
                .find(|(_, rule)| {
                    rule.alternatives
                        .iter()
                        .flat_map(|a| &a.commands)
                        .any(wanted)
                })
                .map(|(_, rule)| rule.name_span)
        };
        if let Some(span) =
            first_with(&|command| matches!(command, Command::Mode(_) | Command::PushMode(_)))
        {
            self.lose("lexer modes are lost: a token of any mode can stand wherever a rule allows it, and so can what any mode skips", Some(span));
        }
        if let Some(span) = first_with(&|command| *command == Command::More) {
            self.lose(
                "`more` is lost: the text of such a rule is no longer a part of the token after it",
                Some(span),
            );
        }
        let mut lazy = None;
        for (_, rule) in origin.rules().filter(|(_, rule)| !rule.is_syntax()) {
            rule.walk(|expr| {
                lazy = lazy
                    .or(matches!(expr.kind, ExprKind::Repeat(_, _, Greed::Lazy))
                        .then_some(expr.span))
            });
        }
        if lazy.is_some() {
            self.lose(
                "non-greedy loops in tokens are lost: such a token can now hold its own end",
                lazy,
            );
        }
        let is_space = |id: &RuleId| {
            let mut is_space = true;
            origin.rule(*id).walk(|expr| {
                is_space &= match &expr.kind {
                    ExprKind::Set(set) => set.minus(&spaces()).chars().all(char::is_whitespace),
                    ExprKind::Literal(text) => text.trim().is_empty(),
                    ExprKind::Rule(_) => false,
                    _ => true,
                }
            });
            is_space
        };
        let dropped: Vec<String> = skipped
            .iter()
            .filter(|id| gaps == Gaps::Dropped || (gaps == Gaps::Implied && !is_space(id)))
            .map(|id| format!("`{}`", origin.rule(*id).name))
            .collect();
        if !dropped.is_empty() {
            self.lose(
                format!(
                    "skipped tokens are dropped, so a text with {} in it is no longer accepted",
                    listed(dropped, "or")
                ),
                None,
            );
        }
        if gaps == Gaps::Implied {
            self.lose(
                "the arrow notation skips spaces between all terminals, so they are accepted inside tokens too",
                None,
            );
        }

        let sets = Sets::new(
            origin,
            Cfg::new(origin, self.start, &[], Precedence::Ignored, budget)?,
        );
        let (followers, dfa) = (sets.followers(), &mut *recognizer.dfa());
        let is_skipped = |token: TokenType| {
            gaps == Gaps::Kept
                && origin
                    .vocabulary()
                    .rule_of(token)
                    .is_some_and(|rule| skipped.contains(&rule))
        };
        let is_used = |token: TokenType| {
            is_skipped(token)
                || sets
                    .cfg
                    .nonterminals
                    .iter()
                    .any(|n| n.role == crate::grammar::Role::Token(token))
        };
        let mut rivalries = Vec::new();
        for (matcher, token, _) in lexer.matchers().filter(|(_, token, _)| is_used(*token)) {
            budget.poll()?;
            match lexer.rivalry(dfa, matcher) {
                Some(rivalry) => rivalries.push((token, rivalry)),
                None => {
                    self.lose("the lexer's choice of the longest match and the first rule is lost, so more texts may be accepted", None);
                    return Ok(());
                }
            }
        }
        let show = |token: TokenType| origin.show_token(token);
        if let Some((token, winner)) = rivalries
            .iter()
            .find_map(|(token, rivalry)| Some((*token, lexer.own_type(*rivalry.winners.first()?))))
        {
            self.lose(
                format!(
                    "the lexer's choice of the first rule is lost: {} now also has texts that went to {}",
                    show(token),
                    show(winner)
                ),
                None,
            );
        }
        let can_meet = |first: TokenType, second: TokenType| {
            is_skipped(first) != is_skipped(second)
                || followers[first.index()].binary_search(&second).is_ok()
        };
        let mut pairs = rivalries
            .iter()
            .filter(|(_, rivalry)| !rivalry.goes_on.is_empty())
            .flat_map(|first| rivalries.iter().map(move |second| (first, second)));
        if let Some(((first, _), (second, _))) = pairs.find(|((a, first), (b, second))| {
            can_meet(*a, *b) && !first.goes_on.intersection(&second.starts).is_empty()
        }) {
            self.lose(format!("the lexer's choice of the longest match is lost: {} can now stand right before {} without running into it", show(*first), show(*second)), None);
        }
        Ok(())
    }
}

/// `alternatives`, with each outermost expression that `token` has something for replaced by that.
fn replaced(
    alternatives: &[Alternative],
    token: &dyn Fn(&Expr) -> Option<Expr>,
) -> Vec<Alternative> {
    fn one(expr: &Expr, token: &dyn Fn(&Expr) -> Option<Expr>) -> Expr {
        token(expr).unwrap_or_else(|| match &expr.kind {
            ExprKind::Group(group) => Expr::group(replaced(group, token), expr.span),
            ExprKind::Repeat(item, repeat, _) => one(item, token).repeated(*repeat, expr.span),
            _ => expr.clone(),
        })
    }
    alternatives
        .iter()
        .map(|a| Alternative {
            items: a.items.iter().map(|item| one(item, token)).collect(),
            ..a.clone()
        })
        .collect()
}
