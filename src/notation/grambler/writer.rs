//! Writes Grambler's notation, for rules that are nothing but alternatives of names and terminals.

use crate::grammar::{Expr, ExprKind};
use crate::notation::writing::{CommentForm, Dialect, Writer, one_file, plain_name, regex_class};
use crate::source::words::is_invisible;

pub(super) const DIALECT: Dialect = Dialect {
    legal_name: |rule| plain_name(&ascii_name(&rule.name), |_| false),
    name: str::to_owned,
    defines: ":",
    then: " ",
    empty: "\"()\"",
    end: ";",
    comment: CommentForm::None,
    expr,
    files: one_file,
};

/// Grambler's names are ASCII, so any other letter is written as its code.
fn ascii_name(name: &str) -> String {
    let spell = |c: char| match c {
        _ if c.is_alphanumeric() && !c.is_ascii() => format!("u{:04X}", u32::from(c)),
        _ => c.to_string(),
    };
    name.chars().map(spell).collect()
}

fn expr(_: &Writer<'_>, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Literal(text) if text.is_empty() => DIALECT.empty.to_owned(),
        ExprKind::Literal(text) if text.contains(needs_regex) => literal_as_regex(text),
        ExprKind::Literal(text) => literal(text),
        ExprKind::Set(set) => format!("\"{}\"", regex_class(set)),
        // Conversion has rewritten the patterns that cannot be quoted.
        ExprKind::Pattern(pattern) => {
            format!("\"{}\"", pattern.quotable_source().unwrap_or_default())
        }
        _ => String::new(),
    }
}

/// A literal has no safe way to hold a backslash: it cannot end in one, and `'\\n'` is a line
/// feed. Nor has it escapes for most invisible characters.
fn needs_regex(c: char) -> bool {
    let is_hidden = is_invisible(c) || matches!(c, '\u{85}' | '\u{2028}' | '\u{2029}');
    c == '\\' || (is_hidden && !matches!(c, ' ' | '\n' | '\r' | '\t'))
}

fn literal(text: &str) -> String {
    let spell = |c: char| match c {
        '\'' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    format!("'{}'", text.chars().map(spell).collect::<String>())
}

fn literal_as_regex(text: &str) -> String {
    let spell = |c: char| match c {
        '\\' => r"[\\]".to_owned(),
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ if c.is_ascii_punctuation() => format!("\\{c}"),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    };
    format!("\"{}\"", text.chars().map(spell).collect::<String>())
}
