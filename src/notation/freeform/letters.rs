//! The theory book's `aSb`, which is three symbols.

use rustc_hash::FxHashSet;

use super::head::plain_name;
use super::mask::PRIMES;

/// Terminals that textbooks write as words, even where every other symbol is one letter.
const WORDS: [&str; 6] = ["id", "num", "int", "if", "then", "else"];
/// No capital has a longer index than this, with its primes.
const LONGEST_INDEX: usize = 8;

/// What follows the letter in `S0`, `S₁`, `S_2` and `S'`.
fn is_index(c: char) -> bool {
    c.is_numeric() || c == '_' || PRIMES.contains(&c)
}

pub fn is_capital(name: &str) -> bool {
    name.strip_prefix(char::is_uppercase)
        .is_some_and(|index| index.chars().all(is_index))
}

/// The length of the longest name that `rest` starts with, among those that are a letter and an
/// index.
fn name_length(rest: &str, names: &FxHashSet<String>) -> Option<usize> {
    let index = rest
        .char_indices()
        .skip(1)
        .take(LONGEST_INDEX)
        .take_while(|(_, c)| is_index(*c));
    let ends =
        std::iter::once(rest.ceil_char_boundary(1)).chain(index.map(|(at, c)| at + c.len_utf8()));
    ends.filter(|end| names.contains(&plain_name(&rest[..*end])))
        .last()
}

/// The symbols of `word`, where each letter is one.
pub fn cut<'t>(word: &'t str, names: &FxHashSet<String>) -> Vec<&'t str> {
    let mut symbols = Vec::new();
    let mut rest = word;
    while !rest.is_empty() {
        let small = rest.find(|c: char| !c.is_lowercase()).unwrap_or(rest.len());
        let terminal = if WORDS.contains(&&rest[..small]) {
            small
        } else {
            rest.ceil_char_boundary(1)
        };
        let (symbol, after) = rest.split_at(name_length(rest, names).unwrap_or(terminal));
        symbols.push(symbol);
        rest = after;
    }
    symbols
}

/// Whether `word` is like `aSb` or `SS`, and not like `NUM`, whose capitals are not all names.
pub fn is_compact(word: &str, names: &FxHashSet<String>) -> bool {
    let symbols = cut(word, names);
    let (named, others): (Vec<&str>, Vec<&str>) = symbols
        .iter()
        .partition(|symbol| names.contains(&plain_name(symbol)));
    if others.is_empty() {
        return named.len() > 1;
    }
    !named.is_empty()
        && others
            .concat()
            .contains(|c: char| !c.is_uppercase() && c != '_')
}

/// Whether `word` is a capital and then small letters that could be spoken.
pub fn reads_as_word(word: &str) -> bool {
    const SHORTEST_REST: usize = 3;
    word.strip_prefix(char::is_uppercase).is_some_and(|rest| {
        rest.len() >= SHORTEST_REST
            && rest.chars().all(char::is_lowercase)
            && rest.contains(['a', 'e', 'i', 'o', 'u'])
    })
}
