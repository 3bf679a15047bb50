//! The terminals of plain productions, and which expressions are terminals.

use std::sync::Arc;

use super::{Case, CharSet, Expr, ExprKind, Grammar, Level, Pattern, TokenType};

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

    /// Whether there is a place in some text where it matches no character.
    pub fn may_be_empty(&self) -> bool {
        match self {
            Self::Eof => true,
            Self::Pattern(pattern) => pattern.may_be_empty(),
            _ => false,
        }
    }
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
