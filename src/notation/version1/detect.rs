//! Which notation a file is in: by its extension, else by how its first rule is written.

use std::path::Path;

use crate::notation::grambler::{has_double_quoted_terminal, is_java};
use crate::notation::registry::Notation;
use crate::source::SourceFile;

const COMMENTS: [(&str, &str); 5] = [
    ("/*", "*/"),
    ("(*", "*)"),
    ("//", "\n"),
    ("#", "\n"),
    (";", "\n"),
];
/// Of two that start alike, the longer comes first.
const SIGNS: [(&str, &str); 7] = [
    ("::=", "bnf"),
    (":=", "bnf"),
    ("->", "arrow"),
    ("→", "arrow"),
    ("⟶", "arrow"),
    ("=", "ebnf"),
    (":", "antlr"),
];

pub fn detect(file: &SourceFile) -> Notation {
    let name = match (by_extension(&file.name), by_content(&file.text)) {
        (Some("ebnf" | "bnf"), found @ Some("arrow" | "bnf")) => found,
        (named, found) => named.or(found),
    };
    name.and_then(Notation::named).unwrap_or_default()
}

fn by_extension(name: &str) -> Option<&'static str> {
    match Path::new(name)
        .extension()?
        .to_str()?
        .to_ascii_lowercase()
        .as_str()
    {
        "g4" => Some("antlr"),
        "ebnf" => Some("ebnf"),
        "bnf" => Some("bnf"),
        "grambler" | "java" => Some("grambler"),
        _ => None,
    }
}

fn by_content(text: &str) -> Option<&'static str> {
    if is_java(text) {
        return Some("grambler");
    }
    let text = without_leading_comments(text);
    let words: Vec<&str> = text.split_whitespace().take(3).collect();
    if let ["grammar", name, ..] | ["lexer" | "parser", "grammar", name] = words[..]
        && name.starts_with(char::is_alphabetic)
    {
        return Some("antlr");
    }
    let sign_at = |at: usize| SIGNS.iter().find(|(sign, _)| text[at..].starts_with(sign));
    match text.char_indices().find_map(|(at, _)| sign_at(at))?.1 {
        "antlr" if has_double_quoted_terminal(text) => Some("grambler"),
        notation => Some(notation),
    }
}

fn without_leading_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let Some((opening, closing)) = COMMENTS
            .iter()
            .find(|(opening, _)| text.starts_with(opening))
        else {
            return text;
        };
        text = text[opening.len()..]
            .split_once(closing)
            .map_or("", |(_, rest)| rest);
    }
}
