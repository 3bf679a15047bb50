//! What a grammar's rules mean, beyond their shape. A notation chooses these, and nothing else
//! asks which notation it was.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Semantics {
    pub lexing: Lexing,
    pub terminals: TerminalsAre,
    pub whitespace: Whitespace,
    pub operators: OperatorOrder,
    pub start: DefaultStart,
}

/// How a text is cut into terminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lexing {
    /// Terminals are matched on the characters, wherever the rules allow them.
    #[default]
    Scannerless,
    /// A lexer makes tokens first: the longest match wins, and then the first rule.
    LongestMatch,
}

/// How an analysis takes two terminals that overlap, such as `a` and `ab`, where there is no lexer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TerminalsAre {
    /// One character of lookahead cannot tell them apart.
    #[default]
    Texts,
    /// They are two symbols of an alphabet, as in a textbook.
    Symbols,
}

/// What a grammar that is matched on characters does with spaces between its terminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Whitespace {
    #[default]
    Significant,
    Skipped,
}

/// What settles the tree of `1+2*3` under `e: e '*' e | e '+' e`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OperatorOrder {
    /// Nothing does, so the text has two trees.
    #[default]
    Unordered,
    /// In a directly left-recursive rule, an earlier alternative binds more tightly.
    ByAlternative,
    /// As in yacc: the tree is the one that an LR parser builds, whose conflicts are settled by the
    /// grammar's `DeclaredPrecedence`, and then for a shift or the earlier rule.
    Declared,
}

/// Which rule is the start if the user names none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DefaultStart {
    FirstRule,
    /// The first parser rule that nothing else refers to, one that ends in `EOF` first.
    /// If every rule is referred to, it is the first rule.
    #[default]
    FirstUnreferenced,
    /// The first rule, unless `S` reaches that and is not reached by it.
    FirstUnlessS,
    /// The rule that reaches the most rules, the earliest of equals.
    ReachingMost,
}

impl Semantics {
    /// A context-free grammar on characters, with nothing implied.
    pub const PLAIN: Self = Self {
        lexing: Lexing::Scannerless,
        terminals: TerminalsAre::Texts,
        whitespace: Whitespace::Significant,
        operators: OperatorOrder::Unordered,
        start: DefaultStart::FirstUnreferenced,
    };
}
