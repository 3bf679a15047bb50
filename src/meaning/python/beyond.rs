//! Python that a grammar rejects only because the subset lacks it, which is no syntax error.

use crate::meaning::Fault;
use crate::meaning::words::is_in_word;

/// The keywords of expressions that the subset lacks, and what a message calls each.
const KEYWORDS: [(&str, &str); 3] = [
    ("is", "`is`"),
    ("for", "comprehensions"),
    ("lambda", "`lambda`"),
];

/// What may stand before a string's quote.
const STRING_PREFIXES: [&str; 8] = ["f", "r", "b", "u", "fr", "rf", "br", "rb"];

/// What follows the first digits in a literal such as `0x1F`, `1_000` or `2j`.
const IN_NUMBER: &str = "xXoObB_jJ";

/// The fault of a text that is rejected between `before` and `rest`, if Python may have that.
pub fn fault(before: &str, rest: &str) -> Option<Fault> {
    let feature = literal(before, rest).or_else(|| construct(before.trim_end(), rest))?;
    Some(Fault::unsupported(format!(
        "the subset of Python has no {feature}"
    )))
}

fn first_word(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_in_word).len()]
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_in_word).len()..]
}

fn literal(before: &str, rest: &str) -> Option<&'static str> {
    let word = last_word(before);
    let opens_string = rest.starts_with(['\'', '"']);
    if word.starts_with(|c: char| c.is_ascii_digit()) && rest.starts_with(|c| IN_NUMBER.contains(c))
    {
        Some("such number")
    } else if opens_string && STRING_PREFIXES.contains(&word.to_lowercase().as_str()) {
        Some("strings with a prefix")
    } else if opens_string && before.trim_end().ends_with(['\'', '"']) {
        Some("strings in triple quotes or side by side")
    } else {
        None
    }
}

/// `before` has no space at its end.
fn construct(before: &str, rest: &str) -> Option<&'static str> {
    let is_here = |word: &str| first_word(rest) == word || last_word(before) == word;
    if let Some((_, feature)) = KEYWORDS.iter().find(|(word, _)| is_here(word)) {
        return Some(feature);
    }
    let follows_operand = before.ends_with(|c| is_in_word(c) || ")]'\"".contains(c));
    let mut marks = rest.chars();
    let mark = marks.next()?;
    let is_doubled = rest[mark.len_utf8()..].starts_with(mark);
    match mark {
        '.' if follows_operand && marks.as_str().starts_with(char::is_alphabetic) => {
            Some("methods or attributes")
        }
        ',' if follows_operand => Some("tuples"),
        ')' if before.ends_with('(') => Some("tuples"),
        '{' if !follows_operand => Some("dictionaries or sets"),
        '&' | '|' | '^' if follows_operand && !is_doubled => Some("bit operators"),
        '<' | '>' if is_doubled || before.ends_with(mark) => Some("bit operators"),
        '~' if !follows_operand => Some("bit operators"),
        '#' => Some("comments"),
        _ => None,
    }
}
