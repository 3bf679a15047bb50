//! The marks that shape a file's rules and are no symbols: what ends a rule, and what parts its
//! alternatives.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::head::plain_name;
use super::layout::{Statement, all_pairs, all_tokens};
use super::token::{Gap, Token, TokenKind};

/// A line longer than this may have been wrapped, so the next one need not be another alternative.
const LONGEST_UNWRAPPED_LINE: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Mark(char),
    /// The rules are set as one sentence: each ends in a comma, and the last in a full stop.
    Sentence,
}

fn last<'a, 't>(statement: &'a Statement<'t>) -> Option<&'a Token<'t>> {
    statement.body.last()
}

impl Ending {
    /// The mark that most rules end in, whether or not it is a terminal.
    pub fn candidate(statements: &[Statement<'_>]) -> Option<Self> {
        let count = |mark: char| {
            statements
                .iter()
                .filter_map(last)
                .filter(|token| token.is(mark))
                .count()
        };
        let others = statements.len().checked_sub(1)?;
        let final_rule = statements.last().and_then(last);
        if others > 0 && count(',') == others && final_rule.is_some_and(|token| token.is('.')) {
            return Some(Self::Sentence);
        }
        let mark = if count('.') > count(';') { '.' } else { ';' };
        (count(mark) > 0).then_some(Self::Mark(mark))
    }

    /// Whether the mark ends the rules of a file that does not quote its signs.
    ///
    /// It must end nearly every rule, and no other alternative: `S -> a ; | b ;` has it as a
    /// terminal.
    pub fn holds_unquoted(self, statements: &[Statement<'_>], has_quotes: bool) -> bool {
        let Self::Mark(mark) = self else { return true };
        let ended = statements
            .iter()
            .filter_map(last)
            .filter(|token| token.is(mark))
            .count();
        let ends_alternative = |statement: &Statement<'_>| {
            statement
                .body
                .windows(2)
                .any(|pair| pair[0].is(mark) && pair[1].is_bar())
        };
        let is_set_off = || {
            statements
                .iter()
                .filter_map(last)
                .all(|token| !token.touches_previous())
        };
        let is_enough = match statements.len() {
            1 => has_quotes || mark == '.' && is_set_off(),
            // One rule in five may lack its mark.
            all => ended * 5 >= all * 4 || has_quotes && ended * 2 >= all,
        };
        let other_ends = statements
            .iter()
            .filter(|statement| ends_alternative(statement))
            .count();
        is_enough && (other_ends == 0 || other_ends * 2 < ended && ended > 3)
    }

    pub fn remove_from(self, statements: &mut [Statement<'_>]) {
        for statement in statements {
            statement.body.pop_if(|token| match self {
                Self::Mark(mark) => token.is(mark),
                Self::Sentence => token.is_one_of(",."),
            });
        }
    }
}

/// Whether a `;` ends every alternative of several rules, some of which have several.
pub fn ends_each_alternative(statements: &[Statement<'_>]) -> bool {
    let mut alternatives = statements.iter().flat_map(Statement::alternatives);
    statements.len() > 1
        && alternatives.clone().count() > statements.len()
        && alternatives.all(|own| own.last().is_some_and(|last| last.is(';')))
}

/// Takes off the last token of every alternative.
pub fn shorten_alternatives(statements: &mut [Statement<'_>]) {
    for Statement { body, .. } in statements {
        let ends: Vec<bool> = (1..=body.len())
            .map(|next| body.get(next).is_none_or(Token::is_bar))
            .collect();
        let mut ends = ends.into_iter();
        body.retain(|_| ends.next() == Some(false));
    }
}

/// Whether a bare `/` means "or" in a file that does not quote its signs.
///
/// If no rule had a second alternative, a recursive grammar would have no text at all.
pub fn slashes_part_alternatives(statements: &[Statement<'_>]) -> bool {
    let mut heads = statements.iter().map(|statement| &statement.head.name);
    let has_other_way = !heads.all_unique()
        || all_tokens(statements).any(Token::is_bar)
        || bodies_hang(statements) && first_bare_line(statements).is_some();
    let has_end_tags = all_pairs(statements).any(|(one, next)| one.is('<') && next.is('/'));
    !has_other_way && !has_end_tags
}

/// Makes a bar of each of `signs`.
pub fn make_bars(statements: &mut [Statement<'_>], signs: &str) {
    for token in statements
        .iter_mut()
        .flat_map(|statement| &mut statement.body)
    {
        if token.is_one_of(signs) {
            token.kind = TokenKind::Bar;
        }
    }
}

/// The places in a body where a new line starts and no bar is near.
fn bare_line_breaks<'a>(statement: &'a Statement<'_>) -> impl Iterator<Item = usize> + 'a {
    let body = &statement.body;
    (1..body.len()).filter(|at| {
        body[*at].indentation().is_some() && !body[*at].is_bar() && !body[at - 1].is_bar()
    })
}

/// The first token that starts a new line of a rule, with no bar near it.
pub fn first_bare_line<'a, 't>(statements: &'a [Statement<'t>]) -> Option<&'a Token<'t>> {
    statements
        .iter()
        .find_map(|statement| Some(&statement.body[bare_line_breaks(statement).next()?]))
}

/// Whether most rules start their alternatives on the line after the head, as the C and Java
/// standards do.
pub fn bodies_hang(statements: &[Statement<'_>]) -> bool {
    let hangs = |statement: &&Statement<'_>| {
        statement
            .body
            .first()
            .is_some_and(|token| token.indentation().is_some())
    };
    statements.iter().filter(hangs).count() * 2 > statements.len()
}

/// Whether each line of a rule is an alternative: no line starts or ends in a bar, and none seems
/// wrapped.
pub fn lines_are_alternatives(statements: &[Statement<'_>]) -> bool {
    let has_bar_at_break = statements.iter().any(|statement| {
        statement
            .body
            .windows(2)
            .any(|pair| pair[1].indentation().is_some() && (pair[0].is_bar() || pair[1].is_bar()))
    });
    let seems_wrapped = |statement: &Statement<'_>| {
        let lines = statement
            .body
            .chunk_by(|_, next| next.indentation().is_none());
        let lengths: Vec<usize> = lines
            .map(|line| line[line.len() - 1].bytes().end - line[0].start)
            .collect();
        let is_open = |at: usize| {
            statement.body[at - 1].is_one_of(",([{")
                || statement.body[at].is_one_of(",)]}")
                || starts_quoted_operator(&statement.body[at..])
        };
        lengths
            .iter()
            .rev()
            .skip(1)
            .any(|length| *length > LONGEST_UNWRAPPED_LINE)
            || bare_line_breaks(statement).any(is_open)
    };
    !has_bar_at_break && (bodies_hang(statements) || !statements.iter().any(seems_wrapped))
}

/// Whether a rule would never end if its lines were one alternative, as it always uses itself.
pub fn needs_its_lines(statement: &Statement<'_>) -> bool {
    let is_choice = |token: &Token<'_>| token.is_bar() || token.is_one_of("([{*?");
    let is_own =
        |token: &Token<'_>| token.is_name() && plain_name(token.text) == statement.head.name;
    bare_line_breaks(statement).next().is_some()
        && statement.body.iter().any(is_own)
        && !statement.body.iter().any(is_choice)
}

/// Whether `tokens` start as `['ELSE' …` and `{',' …` do, which go on with what stands before them.
fn starts_quoted_operator(tokens: &[Token<'_>]) -> bool {
    matches!(tokens, [open, first, ..] if open.is_one_of("([{") && first.quoted().is_some())
}

/// Puts a bar before each line of a rule, and after `one of` before each symbol.
pub fn part_lines(statements: &mut [Statement<'_>]) {
    for statement in statements {
        let opening = one_of_length(&statement.body);
        let breaks: FxHashSet<usize> = bare_line_breaks(statement).collect();
        let mut body = Vec::new();
        for (at, token) in statement.body.drain(..).enumerate().skip(opening) {
            let is_parted = if opening > 0 {
                at > opening && token.gap != Gap::None
            } else {
                breaks.contains(&at)
            };
            if is_parted {
                body.push(Token {
                    kind: TokenKind::Bar,
                    text: "",
                    ..token
                });
            }
            body.push(token);
        }
        statement.body = body;
    }
}

/// The number of tokens in the `one of` or `(one of)` that `body` starts with.
fn one_of_length(body: &[Token<'_>]) -> usize {
    let texts: Vec<&str> = body.iter().take(4).map(|token| token.text).collect();
    match texts[..] {
        ["(", "one", "of", ")"] => 4,
        ["one", "of", _, ..] => 2,
        _ => 0,
    }
}
