//! What a rewritten grammar no longer says.

use crate::grammar::{RuleId, TokenType};
use crate::notation::Notation;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    pub kind: LossKind,
    /// The first place that has what is lost.
    pub span: Option<Span>,
}

/// Rules and tokens are those of the grammar as it was written, unless a variant says otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LossKind {
    /// The order of alternatives in these rules no longer settles their trees.
    Precedence(Vec<RuleId>),
    /// The conflicts of these rules are no longer settled as a yacc file's parser settles them.
    SettledConflicts(Vec<RuleId>),
    /// The comments of the notation cannot hold the pools of these rules.
    Pools(Notation, Vec<RuleId>),
    /// The grammar's meaning hangs on the shapes of trees, which a transformation changes.
    Meaning,
    /// The notation has no comment to name the meaning in.
    MeaningComment(Notation),
    /// The weights of alternatives.
    Weights,
    /// That an alternative, such as a token's own name, is matched but not generated.
    NeverGenerated,
    /// The end of the text, where it is not the end of a start rule.
    Eof,
    RegexAnchors,
    /// A regex that had one match at a place has every match.
    RegexMatching,
    /// An exception that could not be written out.
    Exception,
    /// Members of a set that the notation has no way to write.
    SetMembers(Notation),
    /// Capitals in a set, which the notation would take for variables.
    CapitalsInSets(Notation),
    /// A terminal of several characters is several terminals.
    LongTerminals(Notation),
    /// The grammar skipped spaces, which the notation does not.
    SkippedSpaces(Notation),
    /// The notation skips spaces, which the grammar did not.
    SignificantSpaces(Notation),
    /// The notation skips spaces, also between the characters of what was one token.
    UnbrokenTokens(Notation),
    /// These lexemes can now start or end within a word.
    WordEdges(Vec<RuleId>),
    /// Lexemes have become tokens of this notation, whose lexer decides where each ends.
    TouchingTokens(Notation),
    /// The notation's own tool refuses this rule of the result, as indirectly left-recursive.
    RefusedRecursion(Notation, RuleId),
    /// The notation's own tool may fail on the adjacent empty rules in this rule of the result.
    AdjacentEmptyRules(Notation, RuleId),
    LexerModes,
    /// Only the tokens of the default mode keep their texts.
    OtherModes,
    /// These rules of the result are tokens that no regex could be written for.
    TokenTexts(Vec<RuleId>),
    MoreCommand,
    LazyLoops,
    /// The texts of these rules are no longer skipped.
    SkippedTokens(Vec<RuleId>),
    /// `loser` now has texts that the lexer gave to `winner`.
    FirstRule {
        loser: TokenType,
        winner: TokenType,
    },
    /// `first` can now stand right before `second`, where the lexer would have read on.
    LongestMatch {
        first: TokenType,
        second: TokenType,
    },
    /// The lexer is too large to tell whether either of the two above is lost.
    LexerChoices,
}
