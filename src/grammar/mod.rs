//! A grammar in its two forms.
//!
//! `model` has the rules as their author wrote them, with brackets, loops and spans, and
//! `semantics` says what a notation implies beside them. `lower` turns that into the plain
//! productions of `cfg`, with ANTLR's `precedence` built in. `facts` and `lookahead` are what can
//! be read off those, mostly by means of a `relation`. `lexemes` tells which of them spell a token.
//! `lr` makes of them the parser that Bison would.
//!
//! Both forms share `charset` and `pattern` for their terminals, and `show` for messages.

mod blocks;
mod cfg;
mod charset;
mod facts;
mod lexemes;
mod lookahead;
mod lower;
pub mod lr;
mod model;
mod pattern;
pub mod plain;
mod precedence;
mod relation;
mod semantics;
mod show;
mod terminal;

pub use cfg::{
    Cfg, Derivation, Nonterminal, NonterminalId, Production, ProductionId, Role, Step, Symbol,
    TerminalId,
};
pub use charset::{CharSet, same_but_for_case};
pub use lexemes::{Lexemes, splits_word};
pub use lookahead::Lookahead;
pub use lower::Precedence;
pub use model::{
    Alternative, Assoc, Case, Command, DeclaredPrecedence, DefaultPool, Expr, ExprKind, Grammar,
    Greed, Grouping, Layer, Level, LexerSettings, ModeId, ParserKind, PrecedenceLevel, Prominence,
    Repeat, Rule, RuleId, RuleKind, Spelling, TokenName, TokenType, Weight, YaccMarks,
};
pub use pattern::{Matching, Pattern, PatternError, PatternErrorKind, RegexDialect};
pub use precedence::Operators;
pub use relation::Relation;
pub use semantics::{DefaultStart, Lexing, OperatorOrder, Semantics, TerminalsAre, Whitespace};
pub use terminal::Terminal;
