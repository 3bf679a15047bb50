//! What a conversion loses, in words.

use crate::grammar::{Grammar, RuleId, TokenType};
use crate::notation::{Document, Notation};
use crate::source::words::listed;
use crate::source::{Diagnostic, DiagnosticKind};
use crate::transform::{Loss, LossKind, Rewritten};

const WEIGHTS: &str = "the weights of alternatives are lost: \
    the language is the same, but its texts are generated in other shares";
const MEANING: &str = "the `@meaning` is lost, as it hangs on the shapes of trees, which change: \
    the language is the same, but its texts have no types or values";
const NEVER_GENERATED: &str = "a token's own name becomes an alternative like any other: \
    the language is the same, but the name is generated too";
const EOF: &str =
    "this `EOF` is lost: it becomes empty, so it also matches before the end of the text";
const REGEX_ANCHORS: &str = "the anchors and lookarounds of this regex are lost, \
    so more texts may be accepted";
const REGEX_MATCHING: &str = "a regex no longer takes just its one leftmost-first match, \
    but any length, so more texts may be accepted";
const EXCEPTION: &str = "this exception is lost, as it is too large or too entangled \
    to write out: its texts are accepted too";
const LEXER_MODES: &str = "lexer modes are lost: a token of any mode can stand \
    wherever a rule allows it, and so can what any mode skips";
const OTHER_MODES: &str = "lexer modes are lost: a token of any but the default mode \
    matches only its own name";
const MORE_COMMAND: &str =
    "`more` is lost: the text of such a rule is no longer a part of the token after it";
const LAZY_LOOPS: &str =
    "non-greedy loops in tokens are lost: such a token can now hold its own end";
const LEXER_CHOICES: &str = "the lexer's choice of the longest match and the first rule is lost, \
    so more texts may be accepted";

/// A warning for each thing that is lost.
pub fn warnings(rewritten: &Rewritten<'_>) -> Vec<Diagnostic> {
    let warning = |loss: &Loss| Diagnostic {
        span: loss.span,
        kind: DiagnosticKind::Loss,
        ..Diagnostic::warning(message(&rewritten.document, &loss.kind))
    };
    rewritten.losses.iter().map(warning).collect()
}

fn message(result: &Document<'_>, kind: &LossKind) -> String {
    let origin = result.origin;
    match kind {
        LossKind::Precedence(rules) => precedence(origin, rules),
        LossKind::SettledConflicts(rules) => settled_conflicts(origin, rules),
        LossKind::Pools(target, rules) => pools(origin, *target, rules),
        LossKind::Meaning => MEANING.to_owned(),
        LossKind::MeaningComment(target) => meaning_comment(*target),
        LossKind::Weights => WEIGHTS.to_owned(),
        LossKind::NeverGenerated => NEVER_GENERATED.to_owned(),
        LossKind::Eof => EOF.to_owned(),
        LossKind::RegexAnchors => REGEX_ANCHORS.to_owned(),
        LossKind::RegexMatching => REGEX_MATCHING.to_owned(),
        LossKind::Exception => EXCEPTION.to_owned(),
        LossKind::SetMembers(target) => set_members(*target),
        LossKind::CapitalsInSets(target) => capitals_in_sets(*target),
        LossKind::LongTerminals(target) => long_terminals(*target),
        LossKind::SkippedSpaces(target) => skipped_spaces(*target),
        LossKind::SignificantSpaces(target) => significant_spaces(*target),
        LossKind::UnbrokenTokens(target) => unbroken_tokens(*target),
        LossKind::WordEdges(rules) => word_edges(origin, rules),
        LossKind::TouchingTokens(target) => touching_tokens(*target),
        LossKind::RefusedRecursion(target, rule) => refused_recursion(result, *target, *rule),
        LossKind::AdjacentEmptyRules(target, rule) => adjacent_empty_rules(result, *target, *rule),
        LossKind::LexerModes => LEXER_MODES.to_owned(),
        LossKind::OtherModes => OTHER_MODES.to_owned(),
        LossKind::TokenTexts(tokens) => token_texts(result, tokens),
        LossKind::MoreCommand => MORE_COMMAND.to_owned(),
        LossKind::LazyLoops => LAZY_LOOPS.to_owned(),
        LossKind::SkippedTokens(rules) => skipped_tokens(origin, rules),
        LossKind::FirstRule { loser, winner } => first_rule(origin, *loser, *winner),
        LossKind::LongestMatch { first, second } => longest_match(origin, *first, *second),
        LossKind::LexerChoices => LEXER_CHOICES.to_owned(),
    }
}

fn names(grammar: &Grammar, rules: &[RuleId], conjunction: &str) -> String {
    let names = rules
        .iter()
        .map(|id| format!("`{}`", grammar.rule(*id).name));
    listed(names, conjunction)
}

fn precedence(grammar: &Grammar, rules: &[RuleId]) -> String {
    format!(
        "{}'s precedence in {} is lost: the texts are the same, but they have other trees too",
        Notation::of(grammar).title,
        names(grammar, rules, "and")
    )
}

fn settled_conflicts(grammar: &Grammar, rules: &[RuleId]) -> String {
    format!(
        "the precedence and the default choices that settle the conflicts in {} are lost: \
         texts may have other trees, and some that were rejected may be accepted",
        names(grammar, rules, "and")
    )
}

fn pools(grammar: &Grammar, target: Notation, rules: &[RuleId]) -> String {
    let reason = if target.dialect.has_comments() {
        "a `*` could end the comment".to_owned()
    } else {
        format!("{} has no comments", target.title)
    };
    format!(
        "the `@pool` of {} is lost, as {reason}: \
         the language is the same, but other texts are generated",
        names(grammar, rules, "and")
    )
}

fn meaning_comment(target: Notation) -> String {
    format!(
        "the `@meaning` is lost, as {} has no comments: a workbook's `[meaning]` can name it",
        target.title
    )
}

fn token_texts(result: &Document<'_>, tokens: &[RuleId]) -> String {
    let names = tokens
        .iter()
        .map(|id| format!("`{}`", result.rules[id.index()].name));
    format!(
        "the texts of {} are lost, as no regex has them: such a token matches only its own name",
        listed(names, "and")
    )
}

fn capitals_in_sets(target: Notation) -> String {
    format!(
        "in {} a capital is a variable, so the capitals that can stand here are lost",
        target.title
    )
}

fn long_terminals(target: Notation) -> String {
    format!(
        "in {} a terminal is one character, so a longer one becomes several terminals: \
         the texts are the same, but trees and tables are not",
        target.title
    )
}

fn skipped_spaces(target: Notation) -> String {
    format!(
        "{} skips no spaces, so a text with spaces between its terminals is no longer accepted",
        target.title
    )
}

fn first_rule(grammar: &Grammar, loser: TokenType, winner: TokenType) -> String {
    format!(
        "the lexer's choice of the first rule is lost: {} now also has texts that went to {}",
        grammar.show_token(loser),
        grammar.show_token(winner)
    )
}

fn longest_match(grammar: &Grammar, first: TokenType, second: TokenType) -> String {
    format!(
        "the lexer's choice of the longest match is lost: \
         {} can now stand right before {} without running into it",
        grammar.show_token(first),
        grammar.show_token(second)
    )
}

fn set_members(target: Notation) -> String {
    format!(
        "{} has neither sets nor escapes, so line ends, control characters \
         and all but ASCII in a large set are lost",
        target.title
    )
}

fn significant_spaces(target: Notation) -> String {
    format!(
        "{} skips spaces between terminals, so texts with more spaces are accepted too",
        target.title
    )
}

fn unbroken_tokens(target: Notation) -> String {
    format!(
        "{} skips spaces between all terminals, so they are accepted inside tokens too",
        target.title
    )
}

fn word_edges(grammar: &Grammar, rules: &[RuleId]) -> String {
    format!(
        "{} can now start or end within a word, \
         so texts that lack a space between two words are accepted too",
        names(grammar, rules, "and")
    )
}

fn touching_tokens(target: Notation) -> String {
    format!(
        "a lexer for {} takes the longest match, \
         so a text in which two tokens touch may be judged otherwise",
        target.title
    )
}

fn refused_recursion(result: &Document<'_>, target: Notation, rule: RuleId) -> String {
    format!(
        "`{}` is indirectly left-recursive in the output: \
         gramlab reads that, but {} itself refuses it",
        result.rules[rule.index()].name,
        target.title
    )
}

fn adjacent_empty_rules(result: &Document<'_>, target: Notation, rule: RuleId) -> String {
    format!(
        "in the output, rules that match the empty text meet in `{}`: \
         gramlab parses that, but {} itself may wrongly reject some texts",
        result.rules[rule.index()].name,
        target.title
    )
}

fn skipped_tokens(grammar: &Grammar, rules: &[RuleId]) -> String {
    format!(
        "skipped tokens are dropped, so a text with {} in it is no longer accepted",
        names(grammar, rules, "or")
    )
}
