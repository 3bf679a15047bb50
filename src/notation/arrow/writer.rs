//! Writes textbook arrows, for rules that are nothing but alternatives of names and literals.

use crate::grammar::{Expr, ExprKind, Rule};
use crate::notation::writing::{CommentForm, Dialect, Writer, one_file, plain_name, raw_quoted};

pub(super) const DIALECT: Dialect = Dialect {
    legal_name,
    name: str::to_owned,
    defines: "->",
    then: " ",
    empty: "ε",
    end: "",
    comment: CommentForm::Line("#"),
    expr,
    files: one_file,
};

fn legal_name(rule: &Rule) -> String {
    let stem = rule.name.trim_end_matches('\'');
    plain_name(stem, |c| c == '-').replace('ε', "e") + &rule.name[stem.len()..]
}

fn expr(writer: &Writer<'_>, expr: &Expr) -> String {
    let ExprKind::Literal(text) = &expr.kind else {
        return String::new();
    };
    let is_word = text
        .bytes()
        .all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit())
        && !text.starts_with("eps")
        && text != "lambda";
    let is_sign = text.len() == 1
        && text.starts_with(|c: char| c.is_ascii_punctuation() && !"|'\"#<".contains(c));
    if (is_word || is_sign) && !writer.is_name(text) {
        text.clone()
    } else {
        raw_quoted(text)
    }
}
