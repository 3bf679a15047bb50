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
    let signs = ["#", "^", "@", "$"].into_iter();
    let sign = || signs.clone().find(|sign| ends_a_list(statements, sign));
    ["e", "E"].into_iter().find(is_sure).or_else(sign)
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
