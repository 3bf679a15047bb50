//! Descriptions that stand in place of symbols with nothing to mark them, as in
//! `<name> ::= a letter followed by letters or digits`.

use super::head::plain_name;
use super::survey::Survey;
use super::token::{Token, TokenKind};
use super::words::{self, Words};

/// Fewer words may be the keywords of one phrase, or misspelt names.
const SHORTEST_SENTENCE: usize = 4;
/// What such a sentence is about.
const SUBJECTS: &str = "letter digit character char symbol sequence string identifier number \
    integer alphanumeric";
/// What makes a sentence of it. `and`, `or` and `of` are keywords too often to count.
const LINKS: &str = "a an the any followed more zero one that valid except";

fn is_among(word: &str, list: &str) -> bool {
    let word = word.to_lowercase();
    let singular = word.strip_suffix('s').unwrap_or(&word);
    list.split(' ').any(|own| own == word || own == singular)
}

fn has_any(words: &[&str], list: &str) -> bool {
    words.iter().any(|word| is_among(word, list))
}

/// Whether a whole alternative describes texts in words.
pub fn is_description(tokens: &[Token<'_>], survey: &Survey, style: &Words) -> bool {
    let is_angled = |token: &Token<'_>| matches!(token.kind, TokenKind::Angled);
    let starts_with_words = matches!(tokens, [one, next, ..] if one.is_word() && next.is_word());
    // In a file that marks neither its names nor its terminals, any words can be terminals.
    let marks_symbols = survey.has_quotes || survey.has_angled_names;
    if !starts_with_words || !marks_symbols || tokens.iter().any(is_angled) {
        return false;
    }
    let words = tokens.iter().filter(|token| token.is_word());
    let words: Vec<&str> = words.map(|token| token.text).collect();
    if is_defined(words[0], survey) || survey.names.contains(&words.join(" ")) {
        return false;
    }
    if words[0].eq_ignore_ascii_case("any") {
        return survey.has_quotes || has_any(&words, SUBJECTS);
    }
    let has_literals = tokens.iter().any(|token| token.quoted().is_some());
    !has_literals && is_sentence(&words, survey, style)
}

fn is_defined(word: &str, survey: &Survey) -> bool {
    !survey.has_angled_names && survey.names.contains(&plain_name(word))
}

fn is_sentence(words: &[&str], survey: &Survey, style: &Words) -> bool {
    let may_be_names =
        || !survey.has_angled_names && survey.names.iter().any(|name| name.contains(' '));
    if words.len() < SHORTEST_SENTENCE || may_be_names() {
        return false;
    }
    let is_english = has_any(words, SUBJECTS) && has_any(words, LINKS);
    // In any language, a file that quotes its keywords has no other use for plain words.
    let is_plain = |word: &&str| {
        word.chars().skip(1).all(char::is_lowercase)
            && !words::is_keyword(word)
            && !is_defined(word, survey)
    };
    let are_like_names = words
        .iter()
        .all(|word| word.starts_with(char::is_uppercase));
    is_english || style.quotes_keywords() && words.iter().all(is_plain) && !are_like_names
}
