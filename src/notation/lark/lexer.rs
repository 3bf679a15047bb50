//! Cuts a Lark file into tokens.
//!
//! A line end closes a statement, unless a backslash stands before it or the next token is a `|`.

use crate::source::{Diagnostic, DiagnosticKind, FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Name,
    Number,
    /// A string with its quotes and its flag.
    Text,
    /// A regex with its slashes and its flags.
    Regex,
    /// `%` and a word.
    Directive,
    Sign(&'static str),
    LineEnd,
}

#[derive(Clone, Copy, Debug)]
pub struct LarkToken {
    pub lexeme: Lexeme,
    pub span: Span,
}

/// A sign comes before those that it starts with.
const SIGNS: [&str; 17] = [
    "->", "..", ".", ":", ",", "|", "(", ")", "[", "]", "{", "}", "?", "*", "+", "~", "!",
];

const REGEX_FLAGS: [char; 6] = ['i', 'm', 's', 'l', 'u', 'x'];

pub fn syntax_error(message: impl Into<String>, span: Span) -> Diagnostic {
    let error = Diagnostic::error(message);
    error.of_kind(DiagnosticKind::Syntax).at(span)
}

/// The last token is a line end, and no two of those are neighbours.
pub fn tokens(text: &str, file: FileId) -> Result<Vec<LarkToken>, Diagnostic> {
    let mut tokens: Vec<LarkToken> = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let rest = &text[at..];
        if let Some(length) = skipped_length(rest) {
            at += length;
            continue;
        }
        let Some((lexeme, length)) = next_token(rest) else {
            return Err(stray(
                rest,
                Span::new(file, at..text.ceil_char_boundary(at + 1)),
            ));
        };
        let span = Span::new(file, at..at + length);
        at += length;
        push(&mut tokens, LarkToken { lexeme, span });
    }
    let end = LarkToken {
        lexeme: Lexeme::LineEnd,
        span: Span::new(file, at..at),
    };
    push(&mut tokens, end);
    Ok(tokens)
}

fn push(tokens: &mut Vec<LarkToken>, token: LarkToken) {
    let follows_line_end = tokens
        .last()
        .is_some_and(|last| last.lexeme == Lexeme::LineEnd);
    match token.lexeme {
        Lexeme::LineEnd if follows_line_end => return,
        Lexeme::Sign("|") if follows_line_end => tokens.truncate(tokens.len() - 1),
        _ => {}
    }
    tokens.push(token);
}

/// The length of the space, comment or escaped line end that `rest` starts with.
fn skipped_length(rest: &str) -> Option<usize> {
    if rest.starts_with("//") || rest.starts_with('#') {
        return Some(rest.find('\n').unwrap_or(rest.len()));
    }
    let after = match rest.strip_prefix('\\') {
        Some(escaped) => escaped.trim_start_matches(' ').strip_prefix('\n')?,
        None => rest.strip_prefix(|c: char| c.is_whitespace() && c != '\n')?,
    };
    Some(rest.len() - after.len())
}

fn next_token(rest: &str) -> Option<(Lexeme, usize)> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let is_digit = |c: char| c.is_ascii_digit();
    let length_to = |after: &str| rest.len() - after.len();
    let unsigned = rest.strip_prefix(['+', '-']).unwrap_or(rest);
    if unsigned.starts_with(is_digit) {
        return Some((
            Lexeme::Number,
            length_to(unsigned.trim_start_matches(is_digit)),
        ));
    }
    let (lexeme, after) = match rest.chars().next()? {
        '\n' => (Lexeme::LineEnd, &rest[1..]),
        '"' => {
            let after = after_closing(&rest[1..], '"', false)?;
            (Lexeme::Text, after.strip_prefix('i').unwrap_or(after))
        }
        '/' => {
            let after = after_closing(&rest[1..], '/', true)?;
            (Lexeme::Regex, after.trim_start_matches(REGEX_FLAGS))
        }
        '%' => (Lexeme::Directive, rest[1..].trim_start_matches(is_letter)),
        first if is_letter(first) => (Lexeme::Name, rest.trim_start_matches(is_letter)),
        _ => {
            let sign = SIGNS.into_iter().find(|sign| rest.starts_with(sign))?;
            (Lexeme::Sign(sign), &rest[sign.len()..])
        }
    };
    Some((lexeme, length_to(after)))
}

/// What follows the first `close` that no backslash escapes.
fn after_closing(inside: &str, close: char, may_span_lines: bool) -> Option<&str> {
    let mut chars = inside.chars();
    let mut is_escaped = false;
    loop {
        let c = chars.next().filter(|c| may_span_lines || *c != '\n')?;
        if c == close && !is_escaped {
            return Some(chars.as_str());
        }
        is_escaped = c == '\\' && !is_escaped;
    }
}

/// The error for the first character of `rest`, with which no token starts.
fn stray(rest: &str, span: Span) -> Diagnostic {
    let first = &rest[..span.range().len()];
    let error = syntax_error(format!("unexpected `{first}`"), span);
    match first {
        "\"" => syntax_error("this string is not closed on its line", span),
        "/" => syntax_error("this regex is not closed", span),
        "'" | "“" | "‘" => error.help("a string stands in straight double quotes"),
        ";" => error.help("a rule ends with its line"),
        "=" => error.help("a rule is defined with `:`"),
        _ => error,
    }
}
