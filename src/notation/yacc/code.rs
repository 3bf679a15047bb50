//! Finds the end of a piece of program code, without understanding it.
//!
//! A brace counts unless it is in a string, a character or a comment, so those are all that has to
//! be known of a language: `{ puts("}"); /* } */ }` is one action. Bison's files hold C, C++, Java,
//! D or Go, which are read alike, and Menhir's hold OCaml.

use super::Tool;

/// A quote that is not closed within this many bytes is an apostrophe.
const LONGEST_CHARACTER: usize = 80;
/// C++ allows a raw string's delimiter this many characters.
const LONGEST_DELIMITER: usize = 16;

/// The length of the code in the brackets that `text` opens, with them. `None` if they never close.
pub fn bracketed_length(text: &str, [open, close]: [char; 2], tool: Tool) -> Option<usize> {
    let mut depth = 1;
    let mut at = open.len_utf8();
    while depth > 0 {
        let rest = &text[at..];
        let length = unit_length(rest, tool)?;
        if length == 1 && rest.starts_with(open) {
            depth += 1;
        } else if rest.starts_with(close) {
            depth -= 1;
        }
        at += length;
    }
    Some(at)
}

/// The length of the `%{ … %}` that `text` opens.
pub fn prologue_length(text: &str, tool: Tool) -> Option<usize> {
    let mut at = "%{".len();
    while !text[at..].starts_with("%}") {
        at += unit_length(&text[at..], tool)?;
    }
    Some(at + "%}".len())
}

/// The length of the word, literal, comment or sign that `text` starts with.
fn unit_length(text: &str, tool: Tool) -> Option<usize> {
    match tool {
        Tool::Bison => c_unit_length(text),
        Tool::Menhir if text.starts_with("(*") => ocaml_comment_length(text),
        Tool::Menhir => ocaml_unit_length(text),
    }
}

/// The length of `text` through the first `close` that comes after its first `skipped` bytes.
pub fn length_through(text: &str, skipped: usize, close: &str) -> Option<usize> {
    Some(skipped + text[skipped..].find(close)? + close.len())
}

pub fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

pub fn length_while(text: &str, holds: impl Fn(char) -> bool) -> usize {
    text.find(|c| !holds(c)).unwrap_or(text.len())
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the literal that `text` opens with a quote, if that is closed on its line.
pub fn quoted_length(text: &str) -> Option<usize> {
    let mut chars = text.char_indices();
    let (_, quote) = chars.next()?;
    while let Some((at, c)) = chars.next() {
        match c {
            '\n' => return None,
            '\\' => {
                chars.next();
            }
            _ if c == quote => return Some(at + 1),
            _ => {}
        }
    }
    None
}

fn character_length(text: &str) -> Option<usize> {
    quoted_length(&text[..text.floor_char_boundary(LONGEST_CHARACTER)])
}

fn c_unit_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    match first {
        '/' if text.starts_with("/*") => length_through(text, 2, "*/"),
        '/' if text.starts_with("//") => Some(line_length(text)),
        // Java's text blocks and Go's raw strings may hold line ends.
        '"' if text.starts_with("\"\"\"\n") => length_through(text, 3, "\"\"\""),
        '`' => length_through(text, 1, "`").or(Some(1)),
        '"' => quoted_length(text).or_else(|| Some(line_length(text))),
        '\'' => character_length(text).or(Some(1)),
        // C++ parts the digits of `1'000` with a quote.
        '0'..='9' => Some(length_while(text, |c| is_in_word(c) || c == '\'')),
        _ if is_in_word(first) => c_word_length(text),
        _ => Some(first.len_utf8()),
    }
}

/// A word, and if it opens a raw string of C++ such as `R"x(…)x"`, all of that.
fn c_word_length(text: &str) -> Option<usize> {
    let (word, rest) = text.split_at(length_while(text, is_in_word));
    if !matches!(word, "R" | "LR" | "uR" | "UR" | "u8R") || !rest.starts_with('"') {
        return Some(word.len());
    }
    let near = &rest[1..rest.floor_char_boundary(LONGEST_DELIMITER + 2)];
    match near.split_once('(') {
        Some((delimiter, _)) => length_through(text, word.len(), &format!("){delimiter}\"")),
        None => Some(word.len()),
    }
}

fn ocaml_unit_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    match first {
        '"' => ocaml_string_length(text),
        '{' => ocaml_brace_length(text),
        '\'' => {
            let is_character = text[1..].starts_with('\\') || text.chars().nth(2) == Some('\'');
            // Any other quote starts a type variable, as in `'a list`.
            character_length(text).filter(|_| is_character).or(Some(1))
        }
        _ if is_in_word(first) => Some(length_while(text, |c| is_in_word(c) || c == '\'')),
        _ => Some(first.len_utf8()),
    }
}

fn ocaml_string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        if c == '"' && !is_escaped {
            return Some(at + 1);
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    None
}

/// A brace, and if it opens a string such as `{x|…|x}`, all of that.
fn ocaml_brace_length(text: &str) -> Option<usize> {
    let inside = &text[1..];
    let (name, rest) = inside.split_at(length_while(inside, |c| c.is_lowercase() || c == '_'));
    if rest.starts_with('|') {
        length_through(text, name.len() + 2, &format!("|{name}}}"))
    } else {
        Some(1)
    }
}

/// OCaml's comments nest, and a string in one is still a string.
pub fn ocaml_comment_length(text: &str) -> Option<usize> {
    let mut depth = 1;
    let mut at = "(*".len();
    while depth > 0 {
        let rest = &text[at..];
        if rest.starts_with("(*") {
            depth += 1;
            at += 2;
        } else if rest.starts_with("*)") {
            depth -= 1;
            at += 2;
        } else {
            at += ocaml_unit_length(rest)?;
        }
    }
    Some(at)
}

/// The length of the type that `text` opens with `<`, such as `<std::pair<A, B>>` or `<a -> b>`.
pub fn tag_length(text: &str, tool: Tool) -> Option<usize> {
    let mut depth = 0;
    let mut previous = ' ';
    for (at, c) in text.char_indices() {
        match (previous, c) {
            ('-', '>') => {}
            ('[', '<' | '>') if tool == Tool::Menhir => {}
            (_, '<') => depth += 1,
            (_, '>') if depth == 1 => return Some(at + 1),
            (_, '>') => depth -= 1,
            ('\n', '%') => return None,
            _ => {}
        }
        previous = c;
    }
    None
}
