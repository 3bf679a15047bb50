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
/// What makes a sentence of it.
const LINKS: &str = "a an the any all of followed by or and more with zero one that valid except";

fn is_among(word: &str, list: &str) -> bool {
    let word = word.to_lowercase();
    let singular = word.strip_suffix('s').unwrap_or(&word);
    list.split(' ').any(|own| own == word || own == singular)
}

/// Whether a whole alternative describes texts in words.
pub fn is_description(tokens: &[Token<'_>], survey: &Survey, style: &Words) -> bool {
    let is_unmarked = |token: &Token<'_>| !matches!(token.kind, TokenKind::Angled);
    let words = tokens.iter().filter(|token| token.is_word());
    let words: Vec<&str> = words.map(|token| token.text).collect();
    let is_defined =
        |word: &&str| !survey.has_angled_names && survey.names.contains(&plain_name(word));
    let starts_with_words = matches!(tokens, [one, next, ..] if one.is_word() && next.is_word());
    if !starts_with_words
        || !tokens.iter().all(is_unmarked)
        || is_defined(&words[0])
        || survey.names.contains(&words.join(" "))
    {
        return false;
    }
    // In a file that marks neither its names nor its terminals, any words can be terminals.
    let marks_symbols = survey.has_quotes || survey.has_angled_names;
    let is_of_any = words[0].eq_ignore_ascii_case("any")
        && (survey.has_quotes || words.iter().any(|word| is_among(word, SUBJECTS)));
    let is_sentence = words.len() >= SHORTEST_SENTENCE
        && (is_english(&words)
            || style.quotes_keywords() && !words.iter().any(is_defined) && is_plain(&words));
    marks_symbols && (is_of_any || is_sentence)
}

fn is_english(words: &[&str]) -> bool {
    let count = |list: &str| words.iter().filter(|word| is_among(word, list)).count();
    count(SUBJECTS) > 0 && count(LINKS) > 1
}

/// Whether none of the words is a keyword, or shaped as a name or a token.
fn is_plain(words: &[&str]) -> bool {
    let is_plain =
        |word: &&str| !words::is_keyword(word) && word.chars().skip(1).all(char::is_lowercase);
    words.iter().all(is_plain)
        && !words
            .iter()
            .all(|word| word.starts_with(char::is_uppercase))
}
