//! Whether bare brackets, braces and `* + ?` are operators or terminals.
//!
//! A file that quotes its signs settles that at once. One that does not has to show it:
//! `{ , <id> }` makes no sense as a block, and `( a | b )` none as brackets, so both are taken for
//! operators. Where the file shows nothing, as in `F -> ( E )`, the signs are terminals.

use super::head::plain_name;
use super::layout::Statement;
use super::ranges;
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
    statement: &'a Statement<'t>,
    pub bracket: Bracket,
    pub open: usize,
    pub close: usize,
    /// Whether a bar stands between them, and in no inner pair.
    has_bar: bool,
}

/// All pairs of a body. A bracket with no partner is in none.
pub fn pairs<'a, 't>(statement: &'a Statement<'t>) -> Vec<Pair<'a, 't>> {
    let mut found = Vec::new();
    let mut open: Vec<Pair<'a, 't>> = Vec::new();
    for (at, token) in statement.body.iter().enumerate() {
        if let Some(bracket) = Bracket::opened_by(token) {
            open.push(Pair {
                statement,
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

/// Whether the `*`, `+` or `?` at `at` stands as a suffix does: it touches a symbol before it, and
/// none after.
pub fn looks_like_suffix(statement: &Statement<'_>, at: usize) -> bool {
    let body = &statement.body;
    let Some(previous) = at.checked_sub(1).map(|at| &body[at]) else {
        return false;
    };
    let touches_next = body.get(at + 1).is_some_and(|next| {
        next.touches_previous() && (next.is_symbol() || next.is_one_of("([{*+?="))
    });
    // `R -> R*` is a rule of regular expressions, as a rule that only repeats itself would say
    // nothing.
    let starts = at == 1 || body[at - 2].is_bar();
    let ends = body.get(at + 1).is_none_or(Token::is_bar);
    let repeats_itself = starts && ends && plain_name(previous.text) == statement.head.name;
    // In `[-]?[0-9]+` nothing is spaced.
    let is_tight = matches!(previous.kind, TokenKind::Set) || previous.is(']') && body[at].is('?');
    body[at].is_one_of("*+?")
        && body[at].touches_previous()
        && previous.ends_symbol()
        && (is_tight || !touches_next)
        && !repeats_itself
}

impl<'a, 't> Pair<'a, 't> {
    pub fn inside(&self) -> &'a [Token<'t>] {
        &self.statement.body[self.open + 1..self.close]
    }

    fn before(&self) -> Option<&'a Token<'t>> {
        self.statement.body[..self.open].last()
    }

    fn after(&self) -> Option<&'a Token<'t>> {
        self.statement.body.get(self.close + 1)
    }

    /// The name that is all there is inside.
    fn only_name(&self) -> Option<&'a Token<'t>> {
        match self.inside() {
            [only] if only.is_name() => Some(only),
            _ => None,
        }
    }

    /// Whether it is all of an alternative and holds one name, as in `F -> ( E )`.
    pub fn only_encloses_a_name(&self) -> bool {
        self.only_name().is_some()
            && self.before().is_none_or(Token::is_bar)
            && self.after().is_none_or(Token::is_bar)
    }

    /// Whether it is all of an alternative, or of a group.
    pub fn stands_alone(&self) -> bool {
        self.before()
            .is_none_or(|before| before.is_bar() || before.is('('))
            && self
                .after()
                .is_none_or(|after| after.is_bar() || after.is(')'))
    }

    /// Whether it is the `{2,4}` of a literal or a set.
    pub fn is_count(&self) -> bool {
        let is_counted =
            |token: &Token<'_>| token.quoted().is_some() || matches!(token.kind, TokenKind::Set);
        let rounds = ranges::rounds(&self.statement.body[self.open..]);
        self.bracket == Bracket::Curly
            && self.before().is_some_and(is_counted)
            && matches!(rounds, Ok(Some(_)))
    }

    /// Whether it parts alternatives that hold something. In `( | )` the brackets are two
    /// terminals.
    fn holds_choice(&self) -> bool {
        let ends = [self.inside().first(), self.inside().last()];
        self.has_bar && !ends.into_iter().flatten().any(Token::is_bar)
    }

    pub fn has_suffix(&self) -> bool {
        self.after().is_some_and(|next| {
            next.is_ellipsis() || looks_like_suffix(self.statement, self.close + 1)
        })
    }

    /// Whether it opens an alternative as `[<article>] <noun>` does, with another rule's name.
    fn leads_names(&self) -> bool {
        let is_angled = |token: &Token<'_>| matches!(token.kind, TokenKind::Angled);
        let is_other =
            |name: &Token<'_>| is_angled(name) && plain_name(name.text) != self.statement.head.name;
        self.only_name().is_some_and(is_other)
            && self.before().is_none_or(Token::is_bar)
            && self
                .after()
                .is_some_and(|next| is_angled(next) || next.is('['))
    }

    /// Whether it makes no sense as two terminals.
    pub fn shows_operator(&self) -> bool {
        let Some(first) = self.inside().first() else {
            return false;
        };
        // `{ , <id> }` and `[ else <stmt> ]` go on with what stands before them.
        let goes_on = first.sign().is_some() && !first.is_one_of("([{:")
            || first.text.eq_ignore_ascii_case("else");
        let repeats_previous = self
            .only_name()
            .zip(self.before())
            .is_some_and(|(name, before)| name.text == before.text);
        let is_shown_by_content = match self.bracket {
            Bracket::Round => false,
            Bracket::Square => goes_on || self.leads_names(),
            Bracket::Curly => goes_on || first.is('(') || repeats_previous,
        };
        is_shown_by_content || self.holds_choice() || self.has_suffix()
    }

    /// Whether this pair is an operator, in a file that has its kind as both.
    pub fn is_operator_if_mixed(&self) -> bool {
        match self.bracket {
            _ if self.shows_operator() => true,
            _ if self.inside().is_empty() => false,
            Bracket::Round => false,
            Bracket::Curly => !self.is_block(),
            Bracket::Square => !self.is_index(),
        }
    }

    /// A block holds a list, and a repetition of a list would say nothing.
    fn is_block(&self) -> bool {
        let is_list = |token: &Token<'_>| {
            let name = plain_name(token.text).to_lowercase();
            ["list", "seq", "ts"]
                .iter()
                .any(|ending| name.ends_with(ending))
        };
        self.inside()
            .last()
            .is_some_and(|last| last.is_one_of("}*+"))
            || self.only_name().is_some_and(is_list)
    }

    /// `a[i]`, or `<id> [ <expr> ]`
    fn is_index(&self) -> bool {
        let is_named = |token: Option<&Token<'_>>, parts: &[&str]| {
            let name = token
                .filter(|token| token.is_name())
                .map(|token| token.text.to_lowercase());
            name.is_some_and(|name| parts.iter().any(|part| name.contains(part)))
        };
        let touches_word = self.statement.body[self.open].touches_previous()
            && self.before().is_some_and(Token::is_word);
        let follows_variable = is_named(self.before(), &["id", "var", "name", "exp", "value"]);
        touches_word
            || follows_variable && is_named(self.only_name(), &["exp", "index", "num", "int"])
    }
}
