//! What the texts of a set or a regex are made of, whichever of them it matched.
//!
//! `[+-]` holds signs, which go in a label. `[a-z+]` holds data, so even its `+` is a leaf.

use crate::grammar::{CharSet, Expr, ExprKind, Terminal};

/// A set with more members than ASCII has punctuation marks holds data, and not operators.
const MOST_SIGNS: usize = 32;

/// Each takes in those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    /// Nothing but white space.
    Spacing,
    /// No letter or digit, as in `[+-]`.
    Signs,
    /// Anything.
    Data,
}

impl Content {
    pub fn of_terminal(terminal: &Terminal) -> Self {
        match terminal {
            Terminal::Set(set) => Self::of_set(set),
            // A keyword goes in a label, in whichever case it is written.
            Terminal::Pattern(pattern) if pattern.is_text_in_any_case() => Self::Signs,
            Terminal::Pattern(pattern) => Self::of(pattern.shape()),
            _ => Self::Data,
        }
    }

    pub fn of_set(set: &CharSet) -> Self {
        let members = set.chars().enumerate();
        Self::widest(members.map(|(at, c)| match at {
            0..MOST_SIGNS => Self::of_char(c),
            _ => Self::Data,
        }))
    }

    /// Of the terminals in `expr`. The rules that it refers to do not count.
    pub fn of(expr: &Expr) -> Self {
        match &expr.kind {
            ExprKind::Literal(text) => Self::widest(text.chars().map(Self::of_char)),
            ExprKind::Set(set) => Self::of_set(set),
            ExprKind::Pattern(pattern) => Self::of(pattern.shape()),
            ExprKind::Rule(_) | ExprKind::Eof => Self::Spacing,
            ExprKind::AnyTokenBut(_) => Self::Data,
            ExprKind::Group(group) => {
                let items = group.iter().flat_map(|alternative| &alternative.items);
                Self::widest(items.map(Self::of))
            }
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) | ExprKind::Except(item, _) => {
                Self::of(item)
            }
        }
    }

    fn of_char(c: char) -> Self {
        if c.is_alphanumeric() {
            Self::Data
        } else if c.is_whitespace() {
            Self::Spacing
        } else {
            Self::Signs
        }
    }

    /// This runs for each leaf of a tree, so it stops as soon as it knows.
    fn widest(parts: impl Iterator<Item = Self>) -> Self {
        let mut widest = Self::Spacing;
        for part in parts {
            widest = widest.max(part);
            if widest == Self::Data {
                break;
            }
        }
        widest
    }
}
