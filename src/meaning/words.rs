//! Looking at the words of a text, as several languages must.

/// Whether `c` can be in a name or a number, in most languages.
pub fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether `word` is one of `words`, which spaces part.
pub fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|own| own == word)
}
