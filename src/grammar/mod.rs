//! The grammar model, as written and with spans, and its plain context-free form.

mod blocks;
mod cfg;
mod charset;
mod facts;
mod lower;
mod model;
mod pattern;
pub mod plain;
mod precedence;
mod relation;
mod semantics;
mod show;
mod vocabulary;

pub use cfg::{
    Cfg, Derivation, Level, Nonterminal, NonterminalId, Production, ProductionId, Role, Step,
    Symbol, Terminal, TerminalId,
};
pub use charset::{CharSet, same_but_for_case};
pub use facts::Lookahead;
pub use lower::Precedence;
pub use model::{
    Alternative, Assoc, Case, Command, DefaultPool, Expr, ExprKind, Grammar, Greed, LexerSettings,
    ModeId, Repeat, Rule, RuleId, RuleKind,
};
pub use pattern::{Matching, Pattern, PatternErrorKind};
pub use precedence::Operators;
pub use relation::Relation;
pub use semantics::{DefaultStart, Lexing, OperatorOrder, Semantics, TerminalsAre, Whitespace};
pub use vocabulary::{Spelling, TokenType, Vocabulary};
