//! What says how often a symbol stands: a suffix, or a count before or after it.

use std::ops::Range;

use super::{Body, syntax_error};
use crate::grammar::{Expr, ExprKind, Repeat};
use crate::notation::freeform::ranges;
use crate::notation::freeform::signs::{self, Usage};
use crate::notation::freeform::token::{Token, TokenKind, span_of};
use crate::notation::habit::Habit;
use crate::source::{Assumption, Diagnostic, Span};

/// Each level of brackets may have this many operators around it, which bounds the depth of an
/// expression.
const MOST_SUFFIXES: usize = 12;

impl Body<'_, '_, '_> {
    /// Whether the token at `at` is ABNF's star, which has a space before it and a group after it.
    fn is_prefix_star(&self, at: usize) -> bool {
        let opens_group = |next: &Token<'_>| next.is('(') && next.touches_previous();
        self.habits.quotes_some_sign
            && self.tokens[at].is('*')
            && !self.tokens[at].touches_previous()
            && self.closers.contains_key(&(at + 1))
            && self.tokens.get(at + 1).is_some_and(opens_group)
    }

    /// ABNF's `*( x )` and `1*( x )`.
    pub(super) fn star_before(&mut self, range: &mut Range<usize>) -> Option<(Repeat, Span)> {
        let (repeat, length) = match &self.tokens[range.clone()] {
            _ if self.is_prefix_star(range.start) => (Repeat::Star, 1),
            [one, star, _, ..]
                if one.text == "1"
                    && star.is('*')
                    && star.touches_previous()
                    && self.habits.quotes_some_sign
                    && !self.habits.commas =>
            {
                (Repeat::Plus, 2)
            }
            _ => return None,
        };
        let span = span_of(&self.tokens[range.start..][..length])?;
        range.start += length;
        let warning = Diagnostic::warning("this `*` repeats what follows it, as in ABNF").at(span);
        let warning = warning.help("put it right after a symbol to repeat that one");
        self.symbols
            .builder
            .assume_of("*(", Assumption::SignIsOperator, warning);
        Some((repeat, span))
    }

    /// ISO's `3 * x`.
    pub(super) fn count_before(
        &self,
        range: &mut Range<usize>,
    ) -> Result<Option<(u64, Span)>, Diagnostic> {
        match &self.tokens[range.clone()] {
            [count, star, _, ..]
                if star.is('*') && self.habits.suffixes == Usage::Operator && count.is_number() =>
            {
                range.start += 2;
                Ok(Some((ranges::count(count)?, count.span())))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn is_suffix(&self, at: usize) -> bool {
        let token = &self.tokens[at];
        if matches!(token.kind, TokenKind::Ellipsis) {
            let follows_name =
                at > 0 && (self.tokens[at - 1].is_name() || self.tokens[at - 1].is_one_of(")]}"));
            return token.text != ".."
                && follows_name
                && ranges::range(&self.tokens[at - 1..], self.habits).is_none()
                && (token.touches_previous()
                    || self.habits.quotes_signs
                    || self.habits.braces_only_group);
        }
        match self.habits.suffixes {
            _ if self.is_prefix_star(at) => false,
            Usage::Operator => token.is_one_of("*+?"),
            Usage::Mixed => signs::looks_like_suffix(self.statement, at),
            Usage::Terminal => false,
        }
    }

    /// `item` with the suffix or the count that `range` starts with, if it starts with one.
    pub(super) fn suffixed(
        &mut self,
        item: Expr,
        range: &mut Range<usize>,
    ) -> Result<Expr, Diagnostic> {
        let at = range.start;
        let token = &self.tokens[at];
        if token.is('{')
            && self.habits.has_quotes | matches!(item.kind, ExprKind::Set(_))
            && let Some((count, length)) = ranges::rounds(&self.tokens[range.clone()])?
        {
            range.start += length;
            let span = item.span.to(self.tokens[range.start - 1].span());
            let repeated = self.symbols.repeater.repeated(item, count, span);
            return repeated.map_err(|stop| Diagnostic::from(stop).at(span));
        }
        if !self.is_suffix(at) {
            return Ok(item);
        }
        range.start += 1;
        let stands_between = !token.touches_previous()
            && self.tokens.get(at + 1).is_some_and(Token::is_symbol)
            && !token.is('?');
        if self.habits.suffixes == Usage::Mixed && token.sign().is_some()
            || stands_between && !self.habits.quotes_some_sign
        {
            let role = if token.is('?') {
                "an option"
            } else {
                "a repetition"
            };
            self.doubt_sign(token.text, role, true, Habit::Suffixes, token.span());
        }
        let repeat = match token.sign() {
            Some('*') => Repeat::Star,
            Some('?') => Repeat::Optional,
            _ => Repeat::Plus,
        };
        let span = item.span.to(token.span());
        Ok(item.repeated(repeat, span))
    }

    /// Suffixes and exceptions nest without brackets, as in `a****`.
    pub(super) fn check_depth(&self, item: &Expr, span: Span) -> Result<(), Diagnostic> {
        let inner = std::iter::successors(Some(item), |expr| match &expr.kind {
            ExprKind::Repeat(inner, ..)
            | ExprKind::Times(inner, _)
            | ExprKind::Except(inner, _) => Some(inner),
            _ => None,
        });
        if inner.count() > MOST_SUFFIXES {
            return Err(syntax_error("too many operators apply to one symbol", span)
                .help("move a part into a rule of its own"));
        }
        Ok(())
    }
}
