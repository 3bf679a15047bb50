//! The pieces of a file, before it is known what its signs mean.

use std::ops::Range;

use super::head::Head;
use crate::source::{FileId, Span};

/// A message shows no more characters of a token than this.
pub const LONGEST_SHOWN: usize = 40;

#[derive(Clone, Debug)]
pub struct Token<'t> {
    pub kind: TokenKind,
    /// As it is written.
    pub text: &'t str,
    pub start: usize,
    pub gap: Gap,
}

#[derive(Clone, Debug)]
pub enum TokenKind {
    Head(Box<Head>),
    Word,
    /// A name in angle brackets.
    Angled,
    /// A literal, with its quotes taken off and its escapes read.
    Quoted(String),
    /// `[a-z]`
    Set,
    /// `#x20`
    Code,
    /// `/[a-z]+/`
    Regex,
    /// `\d+` or `/if/`, as all of a body.
    BareRegex,
    /// `? any character ?`
    Special,
    /// `[0.25]`
    Weight(f64),
    /// `...`, `..` or `…`
    Ellipsis,
    Epsilon,
    Bar,
    /// Any other one character.
    Sign(char),
}

/// What stands between a token and the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    /// A tab, or several spaces.
    Wide,
    /// The token starts its line, at this column.
    Line(usize),
    /// So it does, after a blank line or a comment.
    Paragraph(usize),
}

impl Token<'_> {
    pub fn bytes(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn span(&self) -> Span {
        Span::new(FileId::default(), self.bytes())
    }

    pub fn sign(&self) -> Option<char> {
        match self.kind {
            TokenKind::Sign(sign) => Some(sign),
            _ => None,
        }
    }

    pub fn is(&self, sign: char) -> bool {
        self.sign() == Some(sign)
    }

    pub fn is_one_of(&self, signs: &str) -> bool {
        self.sign().is_some_and(|sign| signs.contains(sign))
    }

    pub fn is_bar(&self) -> bool {
        matches!(self.kind, TokenKind::Bar)
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, TokenKind::Word)
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, TokenKind::Word | TokenKind::Angled)
    }

    pub fn quoted(&self) -> Option<&str> {
        match &self.kind {
            TokenKind::Quoted(text) => Some(text),
            _ => None,
        }
    }

    /// Whether it is a name or a terminal, whatever the file's habits are.
    pub fn is_symbol(&self) -> bool {
        use TokenKind::{Angled, BareRegex, Code, Epsilon, Quoted, Regex, Set, Special, Word};
        matches!(
            self.kind,
            Word | Angled | Quoted(_) | Set | Code | Regex | BareRegex | Special | Epsilon
        )
    }

    pub fn starts_symbol(&self) -> bool {
        self.is_symbol() || self.is_one_of("([{")
    }

    pub fn ends_symbol(&self) -> bool {
        self.is_symbol() || self.is_one_of(")]}")
    }

    pub fn is_ellipsis(&self) -> bool {
        matches!(self.kind, TokenKind::Ellipsis)
    }

    pub fn is_number(&self) -> bool {
        self.is_word() && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    pub fn touches_previous(&self) -> bool {
        self.gap == Gap::None
    }

    /// Its column, if it starts its line.
    pub fn indentation(&self) -> Option<usize> {
        match self.gap {
            Gap::Line(column) | Gap::Paragraph(column) => Some(column),
            _ => None,
        }
    }
}

/// From the first of `tokens` to the last.
pub fn span_of(tokens: &[Token<'_>]) -> Option<Span> {
    Some(tokens.first()?.span().to(tokens.last()?.span()))
}
