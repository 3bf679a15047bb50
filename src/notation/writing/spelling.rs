//! Spellings of names, literals and sets that several notations use.

use crate::grammar::CharSet;

/// `name` in letters, digits and `_`, and whatever else `keep` allows, starting with a letter.
pub fn plain_name(name: &str, keep: impl Fn(char) -> bool) -> String {
    let is_barred = |c: char| !c.is_alphanumeric() && !keep(c);
    let plain = name.replace('\'', "_prime").replace(is_barred, "_");
    if plain.starts_with(char::is_alphabetic) {
        plain
    } else {
        format!("r{plain}")
    }
}

/// `text` between whichever straight quotes it does not hold.
pub fn raw_quoted(text: &str) -> String {
    if text.contains('"') {
        format!("'{text}'")
    } else {
        format!("\"{text}\"")
    }
}

/// A set as a class of a regex. It has no space, `"` or `?` in it, as those could end the regex.
pub fn regex_class(set: &CharSet) -> String {
    if !set.reads_negated() {
        return format!("[{}]", set.members(class_member));
    }
    let left_out = set.negated();
    if left_out.is_empty() {
        r"[\s\S]".to_owned()
    } else {
        format!("[^{}]", left_out.members(class_member))
    }
}

fn class_member(c: char) -> String {
    match c {
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        '\\' | ']' | '[' | '^' | '-' | '&' => format!("\\{c}"),
        _ if c.is_ascii_graphic() && !matches!(c, '"' | '?') => c.to_string(),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    }
}
