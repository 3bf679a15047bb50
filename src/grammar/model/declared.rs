//! The precedence that a yacc file declares, by which its parser settles conflicts.
//!
//! ```text
//! %left '+' '-'
//! %left '*'
//! %precedence NEG
//! %%
//! e: e '+' e | e '*' e | '-' e %prec NEG | N;
//! ```
//!
//! Each line is a [`PrecedenceLevel`], and a later one binds more tightly. An alternative has the
//! level of the token that its `%prec` names, or else that of its last token. Tokens are kept by
//! name, because one such as `NEG` is in no rule and has no text.
//!
//! ANTLR declares nothing: there the order of the alternatives and their `Assoc` decide.

#[derive(Clone, Debug, Default)]
pub struct DeclaredPrecedence {
    /// The loosest first.
    pub levels: Vec<PrecedenceLevel>,
    /// `%no-default-prec`: an alternative without `%prec` has no level.
    pub needs_prec: bool,
    pub parser: ParserKind,
    /// `%expect`: how many shift/reduce conflicts the author knows to be left open.
    pub expected_conflicts: usize,
}

#[derive(Clone, Debug)]
pub struct PrecedenceLevel {
    pub grouping: Grouping,
    pub tokens: Vec<TokenName>,
}

/// What happens where two operators of one level meet, as in `1 - 2 - 3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    /// `%nonassoc`: the text is rejected.
    Forbidden,
    /// `%precedence`: the conflict stays.
    Unsaid,
}

/// A token, in the way in which the rules refer to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TokenName {
    /// The text of an `ExprKind::Literal`.
    Literal(String),
    /// The name of a token's rule, or a name that only serves for precedence.
    Named(String),
}

/// The parser that the file's own tool makes of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ParserKind {
    /// That of Bison and ocamlyacc, unless the file asks for another.
    #[default]
    Lalr,
    /// One whose lookahead is exact: `%define lr.type` with `ielr` or `canonical-lr`.
    Lr1,
    /// `%glr-parser`, which follows every choice that precedence leaves open.
    Glr,
}

/// What a yacc file says of an alternative beside its symbols.
#[derive(Clone, Debug, Default)]
pub struct YaccMarks {
    /// The token that its `%prec` names.
    pub prec: Option<TokenName>,
    /// For each action in the middle of it, the number of items before that. Such an action leaves
    /// no node, but the parser has to decide on it as on an empty rule.
    pub actions: Vec<usize>,
}
