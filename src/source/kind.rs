//! What a diagnostic is about, so that code can tell one from another without reading its message.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum DiagnosticKind {
    /// Nothing needs to tell this from others.
    #[default]
    General,
    /// A file breaks the syntax of its notation.
    Syntax,
    Undefined,
    Duplicate,
    /// A reader had to choose how to take something.
    Assumption(Assumption),
    Unreachable,
    /// A rule with no text.
    Endless,
    Cycle,
    LeftRecursion,
    /// A token that the lexer never gives.
    Shadowed,
    /// Something that a conversion cannot keep.
    Loss,
    /// A constraint that no text can meet, which is known before any is generated.
    Infeasible,
    /// Work was cancelled, or is past a limit.
    Stopped,
    /// Whoever was reading what is written has stopped.
    PipeClosed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Assumption {
    /// A set in a parser rule matches one character.
    SetInParserRule,
    /// A backslash in a literal stands for itself.
    NoEscapes,
    /// All outside angle brackets is terminals.
    NothingQuoted,
    /// A sign that could be an operator is a terminal.
    SignIsTerminal,
    /// A sign that could be a terminal is an operator.
    SignIsOperator,
    /// A word that could be a rule's name, or several symbols, is one terminal.
    WordIsTerminal,
    /// A word that could be a keyword is the empty text.
    WordIsEmpty,
    /// An undefined name is a token.
    NameIsToken,
    /// Spaces may stand between characters that could spell one token.
    CharactersAreApart,
    /// Spaces count where they could be meant to be skipped.
    SpacesCount,
    /// A rule that could be several strings is one.
    RuleIsString,
    /// A customary name matches only itself.
    TokenIsItself,
    /// A keyword is also an identifier.
    KeywordIsName,
    /// A later rule is the start, where the first could be.
    LaterStart,
    /// A line with no bar is another alternative.
    LineIsAlternative,
    /// A line that is not indented continues a rule.
    LineContinues,
    /// A line is no part of the grammar.
    LineIsProse,
    /// A later block of a page is another grammar.
    SecondGrammar,
}
