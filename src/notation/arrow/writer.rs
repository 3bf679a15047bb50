//! Writes textbook arrows, for rules that are nothing but alternatives of names and literals.

use crate::grammar::{Expr, ExprKind, Rule, Whitespace};
use crate::notation::freeform::{Family, Manner};
use crate::notation::habit::Habit;
use crate::notation::writing::{CommentForm, Dialect, Writer, plain_name, raw_quoted};

pub(super) const DIALECT: Dialect = Dialect {
    legal_name,
    name: str::to_owned,
    defines: "->",
    then: " ",
    empty: "ε",
    end: "",
    comment: CommentForm::Line("#"),
    expr,
    files: |writer, _, _| MANNER.write(writer),
};

static MANNER: Manner = Manner {
    family: Family::Arrow,
    whitespace: Whitespace::Skipped,
    habits: &[Habit::Quotes, Habit::BareWords, Habit::Weights],
    cautious: Some(&ALL_QUOTED),
};

static ALL_QUOTED: Dialect = Dialect {
    expr: quoted,
    ..DIALECT
};

/// Primes may end a name. An `ε` would be read as the empty text.
fn legal_name(rule: &Rule) -> String {
    let stem = rule.name.trim_end_matches('\'');
    let primes = &rule.name[stem.len()..];
    plain_name(stem, |c| c == '-').replace('ε', "e") + primes
}

fn quoted(_: &Writer<'_>, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Literal(text) => raw_quoted(text),
        _ => String::new(),
    }
}

/// A terminal is quoted only where it would else be read as something other than itself.
fn expr(writer: &Writer<'_>, expr: &Expr) -> String {
    let ExprKind::Literal(text) = &expr.kind else {
        return String::new();
    };
    if (is_plain_word(text) || is_plain_sign(text)) && !writer.is_name(text) {
        text.clone()
    } else {
        raw_quoted(text)
    }
}

fn is_plain_word(text: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit();
    let may_mean_empty = text.starts_with("eps") || text == "lambda";
    text.chars().all(is_plain) && !may_mean_empty
}

/// Any one sign but those that start an alternative, a quote, a comment or a name.
fn is_plain_sign(text: &str) -> bool {
    text.parse()
        .is_ok_and(|c: char| c.is_ascii_punctuation() && !matches!(c, '|' | '\'' | '"' | '#' | '<'))
}
