//! What a file says of its language, as it is written.

use crate::grammar::{Grouping, ParserKind, Repeat};
use crate::source::{Diagnostic, Span};

/// The token with which a parser recovers from a mistake.
pub const RECOVERY: &str = "error";

#[derive(Debug, Default)]
pub struct YaccFile {
    pub tokens: Vec<TokenDeclaration>,
    /// The names that are given a type, and so have a value.
    pub typed: Vec<String>,
    pub levels: Vec<LevelDeclaration>,
    pub start: Option<(String, Span)>,
    /// Whether it says `%no-default-prec`.
    pub needs_prec: bool,
    pub parser: ParserKind,
    /// The number after `%expect`.
    pub expected_conflicts: usize,
    pub rules: Vec<RuleDefinition>,
    /// The declarations that bear on the language, apart from the levels.
    pub statements: Vec<Span>,
    /// What stands within a statement and has no bearing on the language, such as an action.
    pub asides: Vec<Span>,
    pub remarks: Vec<Diagnostic>,
}

/// How a symbol is written. To Bison, `'+'` and `"+"` are two tokens.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Written {
    Name(String),
    Character(String),
    String(String),
}

#[derive(Clone, Debug)]
pub struct Mention {
    pub written: Written,
    pub span: Span,
}

#[derive(Debug)]
pub struct TokenDeclaration {
    pub token: Mention,
    pub alias: Option<String>,
    /// Where the declaration ends, which is at its alias if it has one.
    pub last_span: Span,
    /// Whether it has the number 0, which a lexer gives at the end of the text.
    pub is_end: bool,
}

#[derive(Debug)]
pub struct LevelDeclaration {
    pub grouping: Grouping,
    pub tokens: Vec<Mention>,
    pub span: Span,
}

#[derive(Debug)]
pub struct RuleDefinition {
    pub name: String,
    pub name_span: Span,
    pub span: Span,
    pub parameters: Vec<String>,
    pub is_inline: bool,
    pub productions: Vec<WrittenProduction>,
}

#[derive(Debug, Default)]
pub struct WrittenProduction {
    pub terms: Vec<Term>,
    pub prec: Option<Mention>,
    /// For each action before its end, the number of terms before that.
    pub actions: Vec<usize>,
    pub span: Span,
}

/// All but a plain symbol are Menhir's.
#[derive(Debug)]
pub enum Term {
    Symbol(Mention),
    /// `separated_list(COMMA, expr)`
    Applied(Mention, Vec<Term>),
    /// `expr*`
    Repeated(Box<Term>, Repeat, Span),
    /// Productions in the place of an argument.
    Anonymous(Vec<WrittenProduction>, Span),
}

impl WrittenProduction {
    pub fn recovers(&self) -> bool {
        self.terms.iter().any(|term| match term {
            Term::Symbol(mention) => mention.written.as_name() == Some(RECOVERY),
            _ => false,
        })
    }
}

impl Term {
    pub fn span(&self) -> Span {
        match self {
            Self::Symbol(mention) | Self::Applied(mention, _) => mention.span,
            Self::Repeated(.., span) | Self::Anonymous(_, span) => *span,
        }
    }
}

impl Written {
    pub fn as_name(&self) -> Option<&str> {
        match self {
            Self::Name(name) => Some(name),
            Self::Character(_) | Self::String(_) => None,
        }
    }

    /// The name, or what the quotes hold.
    pub fn text(&self) -> &str {
        let (Self::Name(text) | Self::Character(text) | Self::String(text)) = self;
        text
    }
}
