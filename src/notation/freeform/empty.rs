//! The ways of writing the empty text that could also be terminals.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::head::plain_name;
use super::layout::{Statement, all_tokens};
use super::survey::Survey;
use super::token::{Token, TokenKind};

/// Whether `word`, as all of an alternative, stands for the empty text.
pub fn means_empty(word: &str) -> bool {
    let plain = plain_name(word).to_lowercase();
    let is_angled = word.starts_with(['<', '⟨']);
    matches!(
        plain.as_str(),
        "λ" | "𝜆" | "∈" | "€" | "eps" | "epsilon" | "lambda" | "empty" | "nothing"
    ) || is_angled
        && matches!(
            plain.as_str(),
            "null" | "nil" | "void" | "e" | "empty string"
        )
}

/// The letter `e` or `E`, if it is only ever a whole alternative and is no member of an alphabet.
/// That is how `ε` is written by those who cannot type it, or else as a sign.
pub fn letter_for_empty(statements: &[Statement<'_>], survey: &Survey) -> Option<&'static str> {
    let alternatives = statements.iter().flat_map(Statement::alternatives);
    let is_empty =
        |token: &Token<'_>| matches!(token.kind, TokenKind::Epsilon) || means_empty(token.text);
    if all_tokens(statements).any(is_empty) {
        return None;
    }
    let is_sure = |letter: &&str| {
        let is_neighbour = |token: &Token<'_>| {
            ["d", "f", "D", "F"].contains(&token.text) && !survey.names.contains(token.text)
        };
        let is_in_word = |token: &Token<'_>| {
            survey.is_textbook
                && token.is_word()
                && token.text.len() > 1
                && token.text.contains(*letter)
        };
        let mut with_letter = alternatives
            .clone()
            .filter(|own| own.iter().any(|token| token.text == *letter));
        !survey.names.contains(*letter)
            && with_letter.clone().next().is_some()
            && with_letter.all(|own| own.len() == 1)
            && !all_tokens(statements).any(|token| is_neighbour(token) || is_in_word(token))
    };
    let signs = ["#", "^", "@", "$", "\"", "`", "&", "~"].into_iter();
    let sign = || signs.clone().find(|sign| ends_a_list(statements, sign));
    let null = || {
        ["null", "NULL"]
            .into_iter()
            .find(|word| ends_a_list_of_letters(statements, word, survey))
    };
    ["e", "E"]
        .into_iter()
        .find(is_sure)
        .or_else(sign)
        .or_else(null)
}

/// Whether `word` is an alternative of a recursive rule, in a file whose other terminals are too
/// short to be keywords.
fn ends_a_list_of_letters(statements: &[Statement<'_>], word: &str, survey: &Survey) -> bool {
    const LONGEST_SYMBOL: usize = 2;
    let is_list = |statement: &Statement<'_>| {
        statement
            .alternatives()
            .any(|own| matches!(own, [only] if only.text == word))
            && statement
                .body
                .iter()
                .any(|token| token.text == statement.head.name)
    };
    let mut long =
        all_tokens(statements).filter(|token| token.is_word() && token.text.len() > LONGEST_SYMBOL);
    statements.iter().any(is_list)
        && long.all(|token| token.text == word || survey.names.contains(token.text))
}

/// The signs that are all of an alternative in a rule whose others have several symbols.
pub fn lone_signs(statements: &[Statement<'_>]) -> Vec<char> {
    let is_phrase = |own: &[Token<'_>]| own.len() > 1 && own.iter().any(Token::is_name);
    let of_phrases = statements
        .iter()
        .filter(|own| own.alternatives().any(is_phrase));
    let sign = |own: &[Token<'_>]| match own {
        [only] => only.sign(),
        _ => None,
    };
    let signs: BTreeSet<char> = of_phrases
        .flat_map(Statement::alternatives)
        .filter_map(sign)
        .collect();
    signs.into_iter().collect()
}

/// Whether `sign` only ever stands alone, and somewhere ends a list, as in `S -> a S | #`. In
/// `S -> 0 S 1 | #` it is more likely a terminal.
fn ends_a_list(statements: &[Statement<'_>], sign: &str) -> bool {
    let is_sign = |own: &[Token<'_>]| matches!(own, [only] if only.text == sign);
    let mut alternatives = statements.iter().flat_map(Statement::alternatives);
    let stands_alone =
        alternatives.all(|own| is_sign(own) || own.iter().all(|token| token.text != sign));
    let with_sign = statements
        .iter()
        .filter(|own| own.alternatives().any(is_sign));
    let names: FxHashSet<&str> = with_sign.map(|own| own.head.name.as_str()).collect();
    let is_list = |statement: &Statement<'_>| {
        let name = statement.head.name.as_str();
        let mut lasts = statement.alternatives().filter_map(<[_]>::last);
        names.contains(name) && lasts.any(|last| plain_name(last.text).ends_with(name))
    };
    stands_alone && statements.iter().any(is_list)
}

/// The `ε` or `λ` that is the empty text though it is quoted: it only ever stands alone, in a file
/// that has no other way to say so. A grammar of regexes, or of the lambda calculus, means the sign.
pub fn quoted_for_empty(statements: &[Statement<'_>]) -> Option<&'static str> {
    let alternatives = statements.iter().flat_map(Statement::alternatives);
    let is_empty = |own: &[Token<'_>]| match own {
        [only] => {
            matches!(only.kind, TokenKind::Epsilon)
                || means_empty(only.text)
                || only.quoted() == Some("")
        }
        _ => own.is_empty(),
    };
    let is_of_regexes =
        all_tokens(statements).any(|token| matches!(token.quoted(), Some("|" | "∅")));
    if is_of_regexes || alternatives.clone().any(is_empty) {
        return None;
    }
    // A mark that ends the rule may still stand after it.
    let is_alone = |own: &[Token<'_>]| own.iter().filter(|token| token.is_symbol()).count() == 1;
    let is_meant = |sign: &&str| {
        let has_sign = |own: &[Token<'_>]| own.iter().any(|token| token.quoted() == Some(sign));
        let is_phrase = |own: &[Token<'_>]| own.iter().any(Token::is_name);
        let ends_phrases = |own: &Statement<'_>| {
            own.alternatives().any(has_sign) && own.alternatives().any(is_phrase)
        };
        alternatives
            .clone()
            .all(|own| is_alone(own) || !has_sign(own))
            && statements.iter().any(ends_phrases)
    };
    ["ε", "λ"].into_iter().find(is_meant)
}
