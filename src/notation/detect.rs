//! Which notation a file is in: by its extension, else by how its first rule is written.

use std::path::Path;

use crate::grammar::Notation;
use crate::source::SourceFile;

impl Notation {
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Antlr => "g4",
            Self::Ebnf => "ebnf",
            Self::Bnf => "bnf",
            Self::Arrow => "txt",
            Self::Grambler => "grambler",
        }
    }

    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "g4" => Some(Self::Antlr),
            "ebnf" => Some(Self::Ebnf),
            "bnf" => Some(Self::Bnf),
            "grambler" | "java" => Some(Self::Grambler),
            _ => None,
        }
    }
}

pub fn detect(file: &SourceFile) -> Notation {
    match (
        Notation::of_path(Path::new(&file.name)),
        by_content(&file.text),
    ) {
        // Arrows have no extension of their own, and the W3C calls its BNF "EBNF".
        (Some(Notation::Ebnf | Notation::Bnf), Some(found @ (Notation::Arrow | Notation::Bnf))) => {
            found
        }
        (named, found) => named.or(found).unwrap_or(Notation::Antlr),
    }
}

/// Whether a rule in one notation is easily taken for a rule in the other.
pub(super) fn are_alike(one: Notation, other: Notation) -> bool {
    [one, other]
        .iter()
        .all(|notation| matches!(notation, Notation::Antlr | Notation::Grambler))
}

pub(super) fn by_content(text: &str) -> Option<Notation> {
    if is_java(text) {
        return Some(Notation::Grambler);
    }
    let text = without_leading_comments(text);
    let words: Vec<&str> = text.split_whitespace().take(3).collect();
    match words[..] {
        ["grammar", name, ..] | ["lexer" | "parser", "grammar", name]
            if name.starts_with(char::is_alphabetic) =>
        {
            return Some(Notation::Antlr);
        }
        _ => {}
    }
    const SIGNS: [(&str, Notation); 7] = [
        ("::=", Notation::Bnf),
        (":=", Notation::Bnf),
        ("->", Notation::Arrow),
        ("→", Notation::Arrow),
        ("⟶", Notation::Arrow),
        ("=", Notation::Ebnf),
        (":", Notation::Antlr),
    ];
    let sign_at = |at: usize| SIGNS.iter().find(|(sign, _)| text[at..].starts_with(sign));
    match text.char_indices().find_map(|(at, _)| sign_at(at))?.1 {
        Notation::Antlr if has_double_quoted_terminal(text) => Some(Notation::Grambler),
        notation => Some(notation),
    }
}

pub(super) fn is_java(text: &str) -> bool {
    text.contains("addProduction") && text.contains("new String")
}

fn without_leading_comments(mut text: &str) -> &str {
    const COMMENTS: [(&str, &str); 5] = [
        ("/*", "*/"),
        ("(*", "*)"),
        ("//", "\n"),
        ("#", "\n"),
        (";", "\n"),
    ];
    loop {
        text = text.trim_start();
        match COMMENTS
            .iter()
            .find(|(opening, _)| text.starts_with(opening))
        {
            Some((opening, closing)) => {
                text = text[opening.len()..]
                    .split_once(closing)
                    .map_or("", |(_, rest)| rest)
            }
            None => return text,
        }
    }
}

/// ANTLR has `"` only inside its literals, sets, actions and comments.
fn has_double_quoted_terminal(text: &str) -> bool {
    let (mut closing, mut previous) = (None, ' ');
    for c in text.chars() {
        closing = match (closing, c) {
            (Some(_), _) if previous == '\\' => closing,
            (Some(end), _) => (c != end).then_some(end),
            (None, '"') => return true,
            (None, '\'') => Some('\''),
            (None, '[') => Some(']'),
            (None, '{') => Some('}'),
            (None, '/') if previous == '/' => Some('\n'),
            (None, '*') if previous == '/' => Some('/'),
            (None, _) => None,
        };
        previous = if previous == '\\' { ' ' } else { c };
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_extension_decides_and_then_the_first_rule() {
        for (name, text, notation) in [
            ("G.G4", "s -> a", Notation::Antlr),
            ("g", "// a = b\ngrammar G;", Notation::Antlr),
            ("g", r#"s: '"' ["] '\\'; WS: ' ' -> skip;"#, Notation::Antlr),
            ("g", r#"s: '\'' "\d+";"#, Notation::Grambler),
            ("g", "(* a -> b *) grammar = rule, ':';", Notation::Ebnf),
            ("g.ebnf", "[1] s ::= 'a'", Notation::Bnf),
            ("g.txt", "# x: y\nS → a := b", Notation::Arrow),
        ] {
            assert_eq!(detect(&SourceFile::grammar(name, text)), notation, "{text}");
        }
    }
}
