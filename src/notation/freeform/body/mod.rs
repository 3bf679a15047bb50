//! The body of one rule, from tokens to expressions, by the file's habits.

mod brackets;
mod repetitions;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::habits::Habits;
use super::layout::Statement;
use super::ranges;
use super::symbols::Symbols;
use super::token::{Token, TokenKind, span_of};
use crate::grammar::{Alternative, Expr, ExprKind, Repeat, Weight};
use crate::notation::habit::Habit;
use crate::source::{Assumption, Diagnostic, DiagnosticKind, Span};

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
            match self.elided(&parts, at) {
                Some(elided) => alternatives.extend(elided?),
                None => alternatives.push(self.sequence(part.clone())?),
            }
        }
        Ok(alternatives)
    }

    /// If the alternative `at` is dots that stand for others, those.
    fn elided(
        &mut self,
        parts: &[Range<usize>],
        at: usize,
    ) -> Option<Result<Vec<Alternative>, Diagnostic>> {
        let elided = ranges::elided(self.tokens, parts, at)?;
        if self.tokens[parts[at].start].quoted().is_none() {
            return Some(elided);
        }
        let is_range = self.symbols.builder.decide(Habit::QuotedRanges, true);
        is_range.then_some(elided)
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
        if let Some(prose) = self.symbols.bare_prose(tokens, self.habits) {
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
        let is_minus = token.is_one_of("-–−") && self.habits.quotes_signs;
        let before_minus = items.pop_if(|_| is_minus);
        if let Some(item) = before_minus {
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
        while !Range::is_empty(range) {
            let Some(item) = items.pop() else { break };
            let before = range.start;
            self.check_depth(&item, self.tokens[before].span())?;
            items.push(self.suffixed(item, range)?);
            if range.start == before {
                break;
            }
        }
        Ok(())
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
}
