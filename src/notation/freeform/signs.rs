//! Whether bare brackets, braces and `* + ?` are operators or terminals.
//!
//! A file that quotes its signs settles that at once. One that does not has to show it: `{ , <id> }`
//! makes no sense as a block, and `( a | b )` none as brackets, so both are taken for operators. Where
//! the file shows nothing, as in `F -> ( E )`, the signs are terminals.

use super::layout::Statement;
use super::token::{Token, TokenKind};
use crate::notation::habit::Habit;

/// What a file does with one kind of sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Operator,
    /// It has it as both, so each place is judged on its own.
    Mixed,
    Terminal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub const ALL: [Self; 3] = [Self::Round, Self::Square, Self::Curly];

    pub fn signs(self) -> [char; 2] {
        match self {
            Self::Round => ['(', ')'],
            Self::Square => ['[', ']'],
            Self::Curly => ['{', '}'],
        }
    }

    pub fn habit(self) -> Habit {
        match self {
            Self::Round => Habit::Groups,
            Self::Square => Habit::Options,
            Self::Curly => Habit::Repetitions,
        }
    }

    pub fn opened_by(token: &Token<'_>) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|bracket| token.is(bracket.signs()[0]))
    }

    pub fn closed_by(token: &Token<'_>) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|bracket| token.is(bracket.signs()[1]))
    }
}

/// Two brackets that match, in the body of a rule.
#[derive(Clone, Copy)]
pub struct Pair<'a, 't> {
    pub body: &'a [Token<'t>],
    pub bracket: Bracket,
    pub open: usize,
    pub close: usize,
    /// Whether a bar stands between them, and in no inner pair.
    has_bar: bool,
}

/// All pairs of a body. A bracket with no partner is in none.
pub fn pairs<'a, 't>(body: &'a [Token<'t>]) -> Vec<Pair<'a, 't>> {
    let mut found = Vec::new();
    let mut open: Vec<Pair<'a, 't>> = Vec::new();
    for (at, token) in body.iter().enumerate() {
        if let Some(bracket) = Bracket::opened_by(token) {
            open.push(Pair {
                body,
                bracket,
                open: at,
                close: at,
                has_bar: false,
            });
        } else if let Some(pair) =
            open.pop_if(|pair| Bracket::closed_by(token) == Some(pair.bracket))
        {
            found.push(Pair { close: at, ..pair });
        } else if let Some(pair) = open.last_mut() {
            pair.has_bar |= token.is_bar();
        }
    }
    found
}

/// Whether the `*`, `+` or `?` at `at` stands as a suffix does: it touches a symbol before it, and none after.
pub fn looks_like_suffix(statement: &Statement<'_>, at: usize) -> bool {
    let body = &statement.body;
    let Some(previous) = at.checked_sub(1).map(|at| &body[at]) else {
        return false;
    };
    let touches_next = body.get(at + 1).is_some_and(|next| {
        next.touches_previous() && (next.is_symbol() || next.is_one_of("([{*+?="))
    });
    // `R -> R*` is a rule of regular expressions, as a rule that only repeats itself would say nothing.
    let starts = at == 1 || body[at - 2].is_bar();
    let ends = body.get(at + 1).is_none_or(Token::is_bar);
    let repeats_itself =
        starts && ends && super::head::plain_name(previous.text) == statement.head.name;
    body[at].is_one_of("*+?")
        && body[at].touches_previous()
        && (previous.is_symbol() || previous.is_one_of(")]}"))
        && !touches_next
        && !repeats_itself
}

impl<'a, 't> Pair<'a, 't> {
    pub fn inside(&self) -> &'a [Token<'t>] {
        &self.body[self.open + 1..self.close]
    }

    fn before(&self) -> Option<&'a Token<'t>> {
        self.body.get(self.open.checked_sub(1)?)
    }

    /// Whether it is all of an alternative and holds one name, as in `F -> ( E )`.
    pub fn only_encloses_a_name(&self) -> bool {
        matches!(self.inside(), [only] if only.is_name())
            && self.before().is_none_or(Token::is_bar)
            && self.body.get(self.close + 1).is_none_or(Token::is_bar)
    }

    /// Whether it parts alternatives that hold something. In `( | )` the brackets are two terminals.
    fn holds_choice(&self) -> bool {
        let inside = self.inside();
        self.has_bar
            && !inside.first().is_none_or(Token::is_bar)
            && !inside.last().is_none_or(Token::is_bar)
    }

    pub fn has_suffix(&self, statement: &Statement<'_>) -> bool {
        let is_ellipsis = |token: &Token<'_>| matches!(token.kind, TokenKind::Ellipsis);
        self.body
            .get(self.close + 1)
            .is_some_and(|next| is_ellipsis(next) || looks_like_suffix(statement, self.close + 1))
    }

    /// Whether it makes no sense as two terminals.
    pub fn shows_operator(&self, statement: &Statement<'_>) -> bool {
        let Some(first) = self.inside().first() else {
            return false;
        };
        let starts_with_sign = first.sign().is_some() && Bracket::opened_by(first).is_none()
            || first.is('(') && self.bracket == Bracket::Curly;
        let repeats_previous = matches!((self.before(), self.inside()), (Some(before), [only]) if before.is_name() && before.text == only.text);
        let is_keyword_clause = first.is_word() && first.text.eq_ignore_ascii_case("else");
        self.holds_choice()
            || self.has_suffix(statement)
            || self.bracket != Bracket::Round
                && (starts_with_sign && !first.is(':')
                    || repeats_previous && self.bracket == Bracket::Curly
                    || is_keyword_clause)
    }

    /// Whether this pair is an operator, in a file that has its kind as both.
    pub fn is_operator_if_mixed(&self, statement: &Statement<'_>) -> bool {
        if self.shows_operator(statement) {
            return true;
        }
        let inside = self.inside();
        match self.bracket {
            _ if inside.is_empty() => false,
            Bracket::Round => false,
            // A block holds a list, and a repetition of a list would say nothing.
            Bracket::Curly => {
                !inside.last().is_some_and(|last| last.is_one_of("}*+")) && !self.holds_list_name()
            }
            Bracket::Square => !self.is_index(),
        }
    }

    fn holds_list_name(&self) -> bool {
        let is_plural =
            |name: String| name.ends_with("list") || name.ends_with("seq") || name.ends_with("ts");
        matches!(self.inside(), [only] if only.is_name() && is_plural(super::head::plain_name(only.text).to_lowercase()))
    }

    /// `a[i]`, or `<id> [ <expr> ]`
    fn is_index(&self) -> bool {
        let has_part = |token: &Token<'_>, parts: &[&str]| {
            let name = token.text.to_lowercase();
            token.is_name() && parts.iter().any(|part| name.contains(part))
        };
        let touches_name =
            self.body[self.open].touches_previous() && self.before().is_some_and(Token::is_word);
        let follows_variable = self
            .before()
            .is_some_and(|before| has_part(before, &["id", "var", "name", "exp", "value"]));
        touches_name
            || follows_variable
                && matches!(self.inside(), [only] if has_part(only, &["exp", "index", "num", "int"]))
    }
}
