//! Remarks at the end of a rule's line. Their marks are terminals too, so the file's habits decide.

use std::collections::BTreeSet;

use super::survey::Survey;
use super::token::{Gap, Token, TokenKind, span_of};
use crate::source::Span;

/// A mark may be drawn out, as in `###`, but no further than this is looked.
const LONGEST_MARK: usize = 8;

pub struct Remarks<'a> {
    pub survey: &'a Survey,
    /// The marks that start whole lines of comment in this file.
    pub line_marks: &'a BTreeSet<&'static str>,
    /// Whether the file quotes its signs, so that a bare one is no terminal.
    pub quotes_signs: bool,
    /// Whether the user has said that remarks follow rules.
    pub are_certain: bool,
}

impl Remarks<'_> {
    /// Drops each remark, and returns the first token of the first.
    pub fn drop_from<'t>(&self, tokens: &mut Vec<Token<'t>>) -> Option<Token<'t>> {
        let mut first = None;
        let mut kept: Vec<Token<'t>> = Vec::with_capacity(tokens.len());
        let mut ends_in_mark = false;
        for line in tokens.chunk_by(|_, next| next.indentation().is_none()) {
            // A `;` that started a remark did not end its rule, if that goes on.
            if ends_in_mark && line[0].is_bar() {
                kept.pop();
            }
            let first_literal = line.iter().position(|token| token.quoted().is_some());
            let follows_literal = |at: usize| first_literal.is_some_and(|literal| literal < at);
            let length =
                (1..line.len()).find_map(|at| self.kept_length(line, at, follows_literal(at)));
            let (rule, remark) = line.split_at(length.unwrap_or(line.len()));
            ends_in_mark =
                !remark.is_empty() && remark[0].is_word() && rule[rule.len() - 1].is(';');
            first = first.or_else(|| remark.first().cloned());
            kept.extend_from_slice(rule);
        }
        *tokens = kept;
        first.or(drop_numbers(tokens))
    }

    /// Whether `tokens` start with a word that is no name and no single letter, or with "a" and one.
    fn is_prose(&self, tokens: &[Token<'_>]) -> bool {
        let has_article = tokens.first().is_some_and(|first| first.text == "a");
        tokens.get(usize::from(has_article)).is_some_and(|word| {
            word.is_word()
                && word.text.chars().count() > 1
                && !self.survey.names.contains(word.text)
        })
    }

    /// If a remark starts at `at`, how many tokens of the line stay.
    fn kept_length(&self, line: &[Token<'_>], at: usize, follows_literal: bool) -> Option<usize> {
        let (mark, after) = mark(&line[at..])?;
        let next = after.first();
        let is_in_use = self.line_marks.contains(mark);
        let starts_prose = self.is_prose(after);
        let is_spaced =
            !line[at].touches_previous() && next.is_none_or(|next| !next.touches_previous());
        if mark == ";" {
            let is_sure = self.quotes_signs || self.are_certain;
            let is_no_terminal =
                is_sure || follows_literal || is_in_use && line[at].gap == Gap::Wide;
            let starts_rule = |next: &Token<'_>| matches!(next.kind, TokenKind::Head(_));
            let is_text = starts_prose
                || is_sure && is_spaced && next.is_some_and(Token::is_word)
                || is_in_use && next.is_some_and(|next| !starts_rule(next));
            // The `;` itself stays, as it may also end the rule.
            return (is_no_terminal && is_text).then_some(at + usize::from(!is_in_use));
        }
        let is_set_off = line[at].gap == Gap::Wide && is_spaced && next.is_some();
        let is_remark = match mark {
            // Left over from yacc.
            "%" if next.is_some_and(|next| next.text == "prec" && next.touches_previous()) => true,
            _ if self.are_certain && is_spaced && next.is_some_and(Token::is_word) => true,
            "//" | "#" => {
                self.quotes_signs
                    || is_set_off
                    || is_spaced && starts_prose && (is_in_use || mark == "//" && after.len() > 2)
            }
            "--" => is_spaced && starts_prose && (self.quotes_signs || is_set_off || is_in_use),
            _ => is_in_use && is_spaced && starts_prose && (self.quotes_signs || is_set_off),
        };
        is_remark.then_some(at)
    }
}

/// The first mark that stands as a remark's would, with a space on either side and a word after it.
/// Only `//` counts among bare terminals, where the others are common.
pub fn doubtful_mark(tokens: &[Token<'_>]) -> Option<(&'static str, Span)> {
    let has_quotes = tokens.iter().any(|token| token.quoted().is_some());
    (1..tokens.len()).find_map(|at| {
        let (mark, after) = mark(&tokens[at..])?;
        let is_spaced =
            |token: &Token<'_>| !token.touches_previous() && token.indentation().is_none();
        let is_doubtful = (mark == "//" || has_quotes && mark != ";")
            && is_spaced(&tokens[at])
            && after
                .first()
                .is_some_and(|next| next.is_word() && is_spaced(next));
        is_doubtful.then_some((mark, span_of(&tokens[at..tokens.len() - after.len()])?))
    })
}

/// Drops the `(1)`, `(2)`… that number the rules at the ends of their lines.
fn drop_numbers<'t>(tokens: &mut Vec<Token<'t>>) -> Option<Token<'t>> {
    const TOKENS_IN_NUMBER: usize = 3;
    let number = |line: &[Token<'_>]| match line {
        [_, _, .., open, number, close]
            if open.is('(') && !open.touches_previous() && close.is(')') =>
        {
            number.text.parse::<u32>().ok()
        }
        _ => None,
    };
    let lines: Vec<_> = tokens
        .chunk_by(|_, next| next.indentation().is_none())
        .collect();
    let numbers: Vec<u32> = lines.iter().filter_map(|line| number(line)).collect();
    let is_habit = numbers.len() > 1 && numbers.len() * 2 > lines.len();
    if !is_habit || !numbers.is_sorted_by(|one, next| one < next) {
        return None;
    }
    let mut first = None;
    let mut kept = Vec::new();
    for line in lines {
        let dropped = number(line).map_or(0, |_| TOKENS_IN_NUMBER);
        let (rule, number) = line.split_at(line.len() - dropped);
        first = first.or_else(|| number.first().cloned());
        kept.extend_from_slice(rule);
    }
    *tokens = kept;
    first
}

/// The mark of a comment that `tokens` start with, and what follows it.
fn mark<'a, 't>(tokens: &'a [Token<'t>]) -> Option<(&'static str, &'a [Token<'t>])> {
    let sign = tokens
        .first()?
        .sign()
        .filter(|sign| "/-#%;".contains(*sign))?;
    let run = 1 + tokens[1..]
        .iter()
        .take(LONGEST_MARK)
        .take_while(|token| token.is(sign) && token.touches_previous())
        .count();
    let mark = match (sign, run) {
        ('/', 2..) => "//",
        ('-', 2..) => "--",
        ('#', _) => "#",
        ('%', _) => "%",
        (';', _) => ";",
        _ => return None,
    };
    Some((mark, &tokens[run..]))
}
