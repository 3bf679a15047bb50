//! The brackets of a body: which are operators, and what they make of their content.

use super::{Body, syntax_error};
use crate::grammar::{CharSet, Expr, ExprKind, Repeat};
use crate::notation::assemble;
use crate::notation::freeform::quoted_sets;
use crate::notation::freeform::signs::{self, Bracket, Usage};
use crate::notation::habit::Habit;
use crate::source::{Diagnostic, Limit, Span, Stop};

impl Body<'_, '_, '_> {
    pub(super) fn pair_brackets(&mut self) -> Result<(), Diagnostic> {
        let mut is_paired = vec![false; self.tokens.len()];
        for pair in signs::pairs(self.statement) {
            is_paired[pair.open] = true;
            is_paired[pair.close] = true;
            let is_operator = self.decide_on_pair(&pair);
            if is_operator {
                self.closers.insert(pair.open, pair.close);
            }
        }
        let unpaired = self
            .tokens
            .iter()
            .zip(is_paired)
            .filter(|(_, is_paired)| !is_paired);
        // The innermost of several open brackets is the one that lacks its partner.
        for (token, _) in unpaired.rev() {
            let is_operator = |bracket: &Bracket| self.habits.usage(*bracket) == Usage::Operator;
            if let Some(bracket) = Bracket::opened_by(token).filter(is_operator) {
                let error = syntax_error(
                    format!("this `{}` is never closed", token.text),
                    token.span(),
                );
                return Err(error.help(format!(
                    "add `{}`, or quote it if it is a terminal",
                    bracket.signs()[1]
                )));
            }
            if Bracket::closed_by(token).as_ref().is_some_and(is_operator) {
                let error = syntax_error(
                    format!("this `{}` closes nothing", token.text),
                    token.span(),
                );
                return Err(error.help("remove it, or quote it if it is a terminal"));
            }
        }
        Ok(())
    }

    /// Whether a pair of brackets is an operator. It warns where the other reading is plausible too.
    fn decide_on_pair(&mut self, pair: &signs::Pair<'_, '_>) -> bool {
        if self.quoted_set(pair.open, pair.close).is_some() {
            return true;
        }
        let usage = self.habits.usage(pair.bracket);
        let is_plain_brackets = pair.bracket == Bracket::Round
            && pair.only_encloses_a_name()
            && !self.habits.quotes_some_sign;
        let is_operator = match usage {
            Usage::Operator => {
                !is_plain_brackets || self.symbols.builder.is_switched(Habit::Groups)
            }
            Usage::Mixed => pair.is_operator_if_mixed(),
            Usage::Terminal => false,
        };
        let is_in_doubt = match usage {
            Usage::Operator => !is_operator,
            Usage::Mixed => {
                is_operator || pair.bracket != Bracket::Round && !pair.inside().is_empty()
            }
            Usage::Terminal => {
                pair.bracket != Bracket::Round
                    && !pair.inside().is_empty()
                    && self.habits.may_have_operators
            }
        };
        if is_in_doubt && !pair.is_count() {
            let [open, close] = pair.bracket.signs();
            let span = self.tokens[pair.open]
                .span()
                .to(self.tokens[pair.close].span());
            let role = match pair.bracket {
                Bracket::Round => "a group",
                Bracket::Square => "an option",
                Bracket::Curly => "a repetition",
            };
            self.doubt_sign(
                &format!("{open} {close}"),
                role,
                is_operator,
                pair.bracket.habit(),
                span,
            );
        }
        is_operator
    }

    fn quoted_set(&self, open: usize, close: usize) -> Option<CharSet> {
        let may_be_set = self.habits.quoted_sets && self.tokens[open].is('[');
        may_be_set.then(|| quoted_sets::set_of(&self.tokens[open + 1..close]))?
    }

    pub(super) fn bracketed(&mut self, open: usize, close: usize) -> Result<Expr, Diagnostic> {
        let span = self.tokens[open].span().to(self.tokens[close].span());
        if let Some(set) = self.quoted_set(open, close) {
            return Ok(Expr::new(ExprKind::Set(set), span));
        }
        self.depth += 1;
        Limit::Nesting
            .check(self.depth)
            .map_err(|stop| too_deep(stop, self.tokens[open].span()))?;
        let content = assemble::bracketed(self.choice(open + 1..close)?, span);
        self.depth -= 1;
        let next = self
            .tokens
            .get(close + 1)
            .filter(|_| self.is_suffix(close + 1));
        let has_own_count = next.is_some_and(|next| next.is_one_of("*+"));
        Ok(match Bracket::opened_by(&self.tokens[open]) {
            Some(Bracket::Square) if !has_own_count => content.repeated(Repeat::Optional, span),
            Some(Bracket::Curly) if next.is_none() && !self.habits.braces_only_group => {
                content.repeated(Repeat::Star, span)
            }
            _ => content,
        })
    }
}

fn too_deep(stop: Stop, span: Span) -> Diagnostic {
    Diagnostic::from(stop)
        .at(span)
        .help("move a part into a rule of its own")
}
