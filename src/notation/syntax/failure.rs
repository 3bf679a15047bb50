//! Words a syntax error. A slip that the notation knows comes first, then a slip with quotes, and
//! last a plain list of what was expected.

use super::PestRule;
use crate::source::words::{clipped, is_invisible, listed, quoted};
use crate::source::{Diagnostic, FileId, Fix, Span};

/// A longer word is clipped, so that the message fits on a line.
const MOST_SHOWN_CHARACTERS: usize = 40;

/// What word processors put in place of straight quotes.
const CURLY_QUOTES: [char; 6] = ['‘', '’', '“', '”', '„', '′'];

/// The error for a parser that stopped at `offset`, where it wanted one of `expected`.
pub fn unexpected<R: PestRule>(
    text: &str,
    offset: usize,
    expected: &[R],
    file: FileId,
) -> Diagnostic {
    let (before, after) = text.split_at(offset);
    let found = first_word_or_character(after);
    let span = Span::new(file, offset..offset + found.len());
    if let Some(slip) = R::explain(before, after, file).or_else(|| slip_with_quotes(after)) {
        let place = slip.span.unwrap_or(span);
        return slip.at(place);
    }
    let error = if found.is_empty() {
        let end = before.trim_end().len();
        Diagnostic::error("the file ends too soon").at(Span::new(file, end..end))
    } else if found.chars().any(is_invisible) {
        Diagnostic::error(format!("unexpected {}", quoted(found, '`'))).at(span)
    } else {
        let shown = clipped(found, MOST_SHOWN_CHARACTERS);
        Diagnostic::error(format!("unexpected `{shown}`")).at(span)
    };
    let names = distinct_descriptions(expected);
    if names.is_empty() {
        return error;
    }
    error.help(format!("expected {}", listed(names, "or")))
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn first_word_or_character(text: &str) -> &str {
    let word_length = text.len() - text.trim_start_matches(is_word_character).len();
    &text[..word_length.max(text.ceil_char_boundary(1))]
}

fn distinct_descriptions<R: PestRule>(rules: &[R]) -> Vec<&'static str> {
    let mut names = Vec::new();
    for name in rules.iter().filter_map(|rule| rule.describe()) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// The error for a text that starts with a curly quote, or with one that its line does not close.
fn slip_with_quotes(text: &str) -> Option<Diagnostic> {
    let quote = text.chars().next()?;
    if CURLY_QUOTES.contains(&quote) {
        let error = Diagnostic::error(format!("`{quote}` is a curly quote"));
        return Some(error.help("type straight quotes instead"));
    }
    let rest_of_line = text.strip_prefix(['\'', '"'])?.split('\n').next()?;
    let without_escapes = rest_of_line
        .replace(r"\\", "")
        .replace(&format!("\\{quote}"), "");
    if without_escapes.contains(quote) {
        return None;
    }
    let error = Diagnostic::error("this quote is never closed");
    Some(error.help(format!("add `{quote}` on this line")))
}

/// In `a: b ⏎ c: d`, the reader takes `c` for a symbol and stops at its colon.
pub fn missing_semicolon(before: &str, after: &str, file: FileId) -> Option<Diagnostic> {
    let up_to_colon = before.trim_end();
    let up_to_head = up_to_colon.trim_end_matches(is_word_character);
    let head = &up_to_colon[up_to_head.len()..];
    let earlier_rules = up_to_head.trim_end().trim_end_matches("fragment");
    let end = earlier_rules.trim_end().len();
    if !after.starts_with(':') || head.is_empty() || end == 0 {
        return None;
    }
    let error = Diagnostic::error(format!("the rule before `{head}` has no end"));
    let span = Span::new(file, end..end);
    let text = ";".to_owned();
    Some(
        error
            .at(span)
            .help("add `;` here")
            .fix(Fix::Write { span, text }),
    )
}
