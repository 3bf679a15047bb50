//! The body of one rule, from tokens to expressions, by the file's habits.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::habits::Habits;
use super::layout::Statement;
use super::ranges;
use super::signs::{self, Bracket, Usage};
use super::symbols::Symbols;
use super::token::{Token, TokenKind, span_of};
use crate::grammar::{Alternative, Expr, ExprKind, Repeat, Weight};
use crate::notation::assemble;
use crate::notation::habit::Habit;
use crate::source::{Assumption, Diagnostic, DiagnosticKind, Limit, Span, Stop};

pub struct Body<'a, 't, 's> {
    statement: &'a Statement<'t>,
    tokens: &'a [Token<'t>],
    habits: &'a Habits,
    symbols: &'a mut Symbols<'s>,
    /// For each bracket that is an operator, the place of the one that closes it.
    closers: FxHashMap<usize, usize>,
    depth: usize,
}

fn syntax_error(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error(message)
        .of_kind(DiagnosticKind::Syntax)
        .at(span)
}

impl<'a, 't, 's> Body<'a, 't, 's> {
    pub fn read(
        statement: &'a Statement<'t>,
        habits: &'a Habits,
        symbols: &'a mut Symbols<'s>,
    ) -> Result<Vec<Alternative>, Diagnostic> {
        let tokens = &statement.body[..];
        let mut body = Self {
            statement,
            tokens,
            habits,
            symbols,
            closers: FxHashMap::default(),
            depth: 0,
        };
        body.pair_brackets()?;
        body.choice(0..tokens.len())
    }

    fn pair_brackets(&mut self) -> Result<(), Diagnostic> {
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

    fn doubt_sign(&mut self, sign: &str, role: &str, is_operator: bool, habit: Habit, span: Span) {
        let (assumption, message) = if is_operator {
            (
                Assumption::SignIsOperator,
                format!("`{sign}` is read here as {role}, and not as terminals"),
            )
        } else {
            (
                Assumption::SignIsTerminal,
                format!("`{sign}` is read here as terminals, and not as {role}"),
            )
        };
        self.symbols
            .builder
            .doubt(habit, assumption, Diagnostic::warning(message).at(span));
    }

    /// The place after the token at `at`, or after the pair that it opens.
    fn after(&self, at: usize) -> usize {
        self.closers.get(&at).unwrap_or(&at) + 1
    }

    fn choice(&mut self, range: Range<usize>) -> Result<Vec<Alternative>, Diagnostic> {
        let mut parts = Vec::new();
        let mut start = range.start;
        let mut at = range.start;
        while at < range.end {
            if self.tokens[at].is_bar() {
                parts.push(start..at);
                start = at + 1;
            }
            at = self.after(at);
        }
        parts.push(start..range.end);
        if self.habits.has_leading_bars
            && parts.len() > 1
            && parts[0].is_empty()
            && range.start == 0
        {
            parts.remove(0);
        }
        let parts = ranges::set_ellipses_apart(self.tokens, parts);
        let mut alternatives = Vec::new();
        for (at, part) in parts.iter().enumerate() {
            match ranges::elided(self.tokens, &parts, at) {
                Some(elided) => alternatives.extend(elided?),
                None => alternatives.push(self.sequence(part.clone())?),
            }
        }
        Ok(alternatives)
    }

    fn sequence(&mut self, mut range: Range<usize>) -> Result<Alternative, Diagnostic> {
        let mut weight = None;
        if let Some(Token {
            kind: TokenKind::Weight(odds),
            ..
        }) = self.tokens[range.clone()].last()
            && self.habits.weights
        {
            weight = Some(Weight::new(*odds));
            range.end -= 1;
        }
        let span =
            span_of(&self.tokens[range.clone()]).unwrap_or_else(|| self.empty_span(range.start));
        Ok(Alternative {
            weight,
            ..Alternative::new(self.items(range)?, span)
        })
    }

    fn items(&mut self, mut range: Range<usize>) -> Result<Vec<Expr>, Diagnostic> {
        let tokens = &self.tokens[range.clone()];
        if let Some(prose) = self.symbols.bare_prose(tokens) {
            return Ok(vec![prose]);
        }
        let is_empty_text = self.symbols.is_empty_text(tokens, self.habits);
        let mut items = Vec::new();
        while !is_empty_text && !range.is_empty() {
            self.item(&mut range, &mut items)?;
        }
        Ok(items)
    }

    /// Where an alternative with nothing in it stands.
    fn empty_span(&self, at: usize) -> Span {
        let before = at.checked_sub(1).map(|at| self.tokens[at].bytes().end);
        let offset = before.unwrap_or(self.statement.head.end);
        Span::new(self.statement.span.file, offset..offset)
    }

    /// Takes a symbol with all that applies to it from the start of `range`.
    fn item(&mut self, range: &mut Range<usize>, items: &mut Vec<Expr>) -> Result<(), Diagnostic> {
        let token = &self.tokens[range.start];
        if token.is(',') && self.habits.commas {
            range.start += 1;
            return Ok(());
        }
        if token.is_one_of("-–−")
            && self.habits.quotes_signs
            && let Some(item) = items.pop()
        {
            range.start += 1;
            return self.exception(item, token.span(), range, items);
        }
        self.factor(range, items)
    }

    /// `x - y`, and ISO's `{x}-` for one or more.
    fn exception(
        &mut self,
        item: Expr,
        minus: Span,
        range: &mut Range<usize>,
        items: &mut Vec<Expr>,
    ) -> Result<(), Diagnostic> {
        let mut after = Vec::new();
        if !Range::is_empty(range) && !self.tokens[range.start].is(',') {
            self.factor(range, &mut after)?;
        }
        let stands_alone = after.is_empty();
        let mut after = after.into_iter();
        let unless = after.next().unwrap_or_else(|| Expr::literal("", minus));
        let span = item.span.to(unless.span);
        self.check_depth(&item, span)?;
        items.push(match item.kind {
            ExprKind::Repeat(round, Repeat::Star, _) if stands_alone => {
                round.repeated(Repeat::Plus, span)
            }
            _ => Expr::new(ExprKind::Except(Box::new(item), Box::new(unless)), span),
        });
        items.extend(after);
        Ok(())
    }

    /// One word may be several symbols. A count then applies to the first of them, and a suffix to
    /// the last.
    fn factor(
        &mut self,
        range: &mut Range<usize>,
        items: &mut Vec<Expr>,
    ) -> Result<(), Diagnostic> {
        let prefix = self.star_before(range);
        let count = self.count_before(range)?;
        let first = items.len();
        self.primary(range, items)?;
        if let Some(((repeat, span), item)) = prefix.zip(items.get_mut(first)) {
            *item = item.clone().repeated(repeat, span.to(item.span));
        }
        if let Some(((count, span), item)) = count.zip(items.get_mut(first)) {
            *item = Expr::new(
                ExprKind::Times(Box::new(item.clone()), count),
                span.to(item.span),
            );
        }
        while !Range::is_empty(range)
            && let Some(item) = items.pop()
        {
            let before = range.start;
            self.check_depth(&item, self.tokens[before].span())?;
            items.push(self.suffixed(item, range)?);
            if range.start == before {
                break;
            }
        }
        Ok(())
    }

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
    fn star_before(&mut self, range: &mut Range<usize>) -> Option<(Repeat, Span)> {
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
    fn count_before(&self, range: &mut Range<usize>) -> Result<Option<(u64, Span)>, Diagnostic> {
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

    fn primary(
        &mut self,
        range: &mut Range<usize>,
        items: &mut Vec<Expr>,
    ) -> Result<(), Diagnostic> {
        if let Some(&close) = self.closers.get(&range.start) {
            items.push(self.bracketed(range.start, close)?);
            range.start = close + 1;
        } else if let Some(set) = ranges::range(&self.tokens[range.clone()], self.habits) {
            items.push(set?);
            range.start += ranges::TOKENS_IN_RANGE;
        } else {
            let is_plain = |at: &usize| {
                *at == range.start || !self.closers.contains_key(at) && !self.is_suffix(*at)
            };
            let end = range
                .clone()
                .take(Symbols::LONGEST_RUN)
                .take_while(is_plain)
                .last()
                .map_or(range.end, |last| last + 1);
            range.start += self
                .symbols
                .take(&self.tokens[range.start..end], self.habits, items)?;
        }
        Ok(())
    }

    fn bracketed(&mut self, open: usize, close: usize) -> Result<Expr, Diagnostic> {
        let span = self.tokens[open].span().to(self.tokens[close].span());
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

    fn is_suffix(&self, at: usize) -> bool {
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
    fn suffixed(&mut self, item: Expr, range: &mut Range<usize>) -> Result<Expr, Diagnostic> {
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
    fn check_depth(&self, item: &Expr, span: Span) -> Result<(), Diagnostic> {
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

/// Each level of brackets may have this many operators around it, which bounds the depth of an
/// expression.
const MOST_SUFFIXES: usize = 12;

fn too_deep(stop: Stop, span: Span) -> Diagnostic {
    Diagnostic::from(stop)
        .at(span)
        .help("move a part into a rule of its own")
}
