//! Notes in brackets at the ends of the lines, such as each alternative's FIRST set.

use super::survey::Survey;
use super::token::{Token, TokenKind, span_of};
use crate::source::Span;

/// Drops the notes such as `(done)` or `{ID, NUM}`, where three in four lines end in one, and returns
/// the first.
pub fn drop_from(tokens: &mut Vec<Token<'_>>, survey: &Survey) -> Option<Span> {
    /// So few lines may all end in a group by chance.
    const FEWEST_NOTES: usize = 6;
    let lines = tokens.chunk_by(|_, next| next.indentation().is_none());
    let of_rules = lines
        .clone()
        .filter(|line| line[0].is_bar() || matches!(line[0].kind, TokenKind::Head(_)));
    let notes = of_rules.clone().filter_map(|line| note(line, survey));
    let notes: Vec<Span> = notes.filter_map(span_of).collect();
    if notes.len() < FEWEST_NOTES || notes.len() * 4 < of_rules.count() * 3 {
        return None;
    }
    tokens.retain(|token| {
        let next = notes.partition_point(|note| note.range().end <= token.start);
        notes
            .get(next)
            .is_none_or(|note| token.start < note.range().start)
    });
    notes.first().copied()
}

/// The brackets that end `line`, if they stand apart from a symbol and hold words but no name.
fn note<'a, 't>(line: &'a [Token<'t>], survey: &Survey) -> Option<&'a [Token<'t>]> {
    let open = line.iter().rposition(|token| token.is_one_of("({"))?;
    let [opening, inside @ .., closing] = &line[open..] else {
        return None;
    };
    let is_plain = |token: &Token<'_>| {
        let is_name = !survey.has_angled_names && survey.names.contains(token.text);
        token.is_word() && !is_name || token.sign().is_some() && !token.is_one_of(")}")
    };
    let is_note = open > 1
        && !opening.touches_previous()
        && closing.is_one_of(")}")
        && inside.first().is_some_and(Token::touches_previous)
        && inside.iter().all(is_plain);
    is_note.then_some(&line[open..])
}
