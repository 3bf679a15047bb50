//! The terminals of plain productions, and which expressions are terminals.

use std::sync::Arc;

use super::{Case, CharSet, Expr, ExprKind, Grammar, Level, Pattern, Repeat, TokenType};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    /// One token of any of these types, which are sorted.
    Tokens(Vec<TokenType>),
    /// The end of the text. As in ANTLR, matching it consumes nothing.
    Eof,
    Literal(String, Case),
    Set(CharSet),
    Pattern(Arc<Pattern>),
}

impl Terminal {
    /// The terminal that `expr` is, if it is one. That depends on the level: the name of a lexer
    /// rule is a terminal among tokens, but not among characters.
    pub fn of(grammar: &Grammar, expr: &Expr, level: Level, case: Case) -> Option<Self> {
        match (&expr.kind, level) {
            (ExprKind::Eof, _) => Some(Self::Eof),
            (_, Level::Tokens) => grammar.vocabulary().matched_by(expr).map(Self::Tokens),
            (ExprKind::Literal(text), _) => Some(Self::Literal(text.clone(), case)),
            (ExprKind::Set(set), _) => Some(Self::Set(set.clone())),
            (ExprKind::Pattern(pattern), _) => Some(Self::Pattern(pattern.clone())),
            (ExprKind::AnyTokenBut(items), _) => Some(Self::Set(any_character_but(items))),
            _ => None,
        }
    }

    /// Its token type, if it matches just one.
    pub fn sole_token(&self) -> Option<TokenType> {
        match self {
            Self::Tokens(types) if types.len() == 1 => Some(types[0]),
            _ => None,
        }
    }

    /// Whether there is a place in some text where it matches no character.
    pub fn may_be_empty(&self) -> bool {
        match self {
            Self::Eof => true,
            Self::Pattern(pattern) => pattern.may_be_empty(),
            _ => false,
        }
    }

    /// The characters that its texts can start with. A token has none of its own.
    pub fn first_characters(&self) -> CharSet {
        match self {
            Self::Tokens(_) | Self::Eof => CharSet::default(),
            Self::Literal(text, case) => match (text.chars().next(), case) {
                (Some(first), Case::Sensitive) => CharSet::single(first),
                (Some(first), Case::Insensitive) => CharSet::either_case(first),
                (None, _) => CharSet::default(),
            },
            Self::Set(set) => set.clone(),
            Self::Pattern(pattern) => {
                let mut ranges = Vec::new();
                add_first_of_shape(pattern.shape(), &mut ranges);
                CharSet::new(ranges)
            }
        }
    }
}

/// Adds what the shape of a pattern can start with, and says whether it may be empty.
fn add_first_of_shape(expr: &Expr, ranges: &mut Vec<(char, char)>) -> bool {
    match &expr.kind {
        ExprKind::Literal(text) => {
            ranges.extend(text.chars().next().map(|first| (first, first)));
            false
        }
        ExprKind::Set(set) => {
            ranges.extend(set.ranges());
            false
        }
        ExprKind::Repeat(item, repeat, _) => {
            let item_may_be_empty = add_first_of_shape(item, ranges);
            item_may_be_empty || *repeat != Repeat::Plus
        }
        ExprKind::Times(item, _) => add_first_of_shape(item, ranges),
        ExprKind::Group(group) => {
            let mut may_be_empty = false;
            for alternative in group {
                may_be_empty |= add_first_of_sequence(&alternative.items, ranges);
            }
            may_be_empty
        }
        _ => false,
    }
}

/// The same for a sequence, which stops at its first item that cannot be empty.
fn add_first_of_sequence(items: &[Expr], ranges: &mut Vec<(char, char)>) -> bool {
    for item in items {
        let may_be_empty = add_first_of_shape(item, ranges);
        if !may_be_empty {
            return false;
        }
    }
    true
}

/// Without a lexer a token is a character, so only sets and literals of one character bar any.
fn any_character_but(items: &[Expr]) -> CharSet {
    let mut rest = CharSet::any();
    for item in items {
        let barred = match &item.kind {
            ExprKind::Set(set) => set.clone(),
            ExprKind::Literal(text) => text.parse().map(CharSet::single).unwrap_or_default(),
            _ => continue,
        };
        rest = rest.minus(&barred);
    }
    rest
}
