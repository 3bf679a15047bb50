//! Cuts a text into lines of tokens. It never fails, as a line may turn out to be prose.

use crate::notation::freeform::lines;
use crate::source::{FileId, Span};

/// A tab reaches to the next multiple of this.
const TAB_WIDTH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    /// `=`
    Defines,
    /// `=/`
    Extends,
    /// `/`, or `|` in its place.
    Or,
    Open,
    Close,
    /// `3`, `*`, `1*4` or `1#`
    Count,
    /// `"a"`, `%s"a"`, `%i"a"` or `'a'`
    Quoted,
    /// `%x41`, `%d48-57` or `%x0D.0A`
    Numeric,
    /// `<words>`
    Prose,
    /// A character that starts none of these.
    Stray,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub kind: TokenKind,
    pub text: &'t str,
    pub span: Span,
}

/// A line that has tokens.
pub struct Line<'t> {
    pub first: Token<'t>,
    /// All of them, with the first.
    pub tokens: Vec<Token<'t>>,
    pub indentation: usize,
    /// Whether a blank line parts it from the last line with tokens.
    pub follows_blank: bool,
}

impl Token<'_> {
    /// Whether `next` follows it with no space between them.
    pub fn touches(self, next: Self) -> bool {
        self.span.end == next.span.start
    }
}

pub fn lines_of_tokens(text: &str) -> Vec<Line<'_>> {
    let mut found = Vec::new();
    let mut follows_blank = true;
    for (offset, line) in lines(text) {
        follows_blank |= line.trim().is_empty();
        let tokens = tokens(line, offset);
        if let Some(&first) = tokens.first() {
            found.push(Line {
                first,
                tokens,
                indentation: indentation(line),
                follows_blank,
            });
            follows_blank = false;
        }
    }
    found
}

fn indentation(line: &str) -> usize {
    let spaces = line.chars().take_while(|c| c.is_whitespace());
    spaces.fold(0, |column, c| match c {
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => column + 1,
    })
}

fn tokens(line: &str, offset: usize) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_start();
    // No list starts with a space, so this is a comment, as it is in many other notations.
    if rest.starts_with("# ") || rest.starts_with("##") || rest == "#" {
        return tokens;
    }
    while !rest.is_empty() && !rest.starts_with(';') && !is_slashed_comment(rest, &tokens) {
        let (kind, length) = token_at(rest);
        let start = offset + line.len() - rest.len();
        tokens.push(Token {
            kind,
            text: &rest[..length],
            span: Span::new(FileId::default(), start..start + length),
        });
        // What follows an unclosed quote or `<` is never looked at, so it need not be cut.
        if kind == TokenKind::Stray && rest.starts_with(['"', '\'', '<', '%']) {
            break;
        }
        rest = rest[length..].trim_start();
    }
    tokens
}

/// After tokens, `//` may as well be a slip for `/`, so it is a comment only on a line of its own.
fn is_slashed_comment(rest: &str, before: &[Token<'_>]) -> bool {
    before.is_empty() && rest.starts_with("//")
}

/// The kind and the length of the token that `rest` starts with.
fn token_at(rest: &str) -> (TokenKind, usize) {
    let stray = (TokenKind::Stray, rest.ceil_char_boundary(1));
    let enclosed = |kind, open: usize, close: char| match rest[open..].find(close) {
        Some(inside) => (kind, open + inside + 1),
        None => stray,
    };
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
    match rest.as_bytes() {
        [b'=', b'/', ..] => (TokenKind::Extends, 2),
        [b'=', ..] => (TokenKind::Defines, 1),
        [b'/' | b'|', ..] => (TokenKind::Or, 1),
        [b'(' | b'[', ..] => (TokenKind::Open, 1),
        [b')' | b']', ..] => (TokenKind::Close, 1),
        [b'"', ..] => enclosed(TokenKind::Quoted, 1, '"'),
        [b'\'', ..] => enclosed(TokenKind::Quoted, 1, '\''),
        [b'<', ..] => enclosed(TokenKind::Prose, 1, '>'),
        [b'%', b's' | b'S' | b'i' | b'I', b'"', ..] => enclosed(TokenKind::Quoted, 3, '"'),
        [b'%', ..] => {
            let value = run(&rest[1..], |c| is_in_name(c) || c == '.');
            (TokenKind::Numeric, 1 + value)
        }
        [b'0'..=b'9' | b'*' | b'#', ..] => (TokenKind::Count, count_length(rest)),
        _ if rest.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
            (TokenKind::Name, run(rest, is_in_name))
        }
        _ => stray,
    }
}

fn count_length(rest: &str) -> usize {
    let digits = |text| run(text, |c| c.is_ascii_digit());
    let least = digits(rest);
    match rest[least..].strip_prefix(['*', '#']) {
        Some(most) => least + 1 + digits(most),
        None => least,
    }
}

/// The length of the `wanted` characters that `text` starts with.
fn run(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(wanted).len()
}

/// The tokens of `text` with one space after each, and none of its comments.
pub fn without_layout(text: &str) -> String {
    let lines = lines_of_tokens(text);
    let tokens = lines.iter().flat_map(|line| &line.tokens);
    tokens.flat_map(|token| [token.text, " "]).collect()
}
