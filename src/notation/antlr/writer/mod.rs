//! Writes ANTLR 4: its names and expressions here, and its files in `layout`.

mod layout;

use crate::grammar::{CharSet, Expr, ExprKind, Rule};
use crate::notation::writing::{CommentForm, Dialect, Writer, plain_name};
use crate::source::words::quoted;

pub(super) const DIALECT: Dialect = Dialect {
    legal_name,
    name: str::to_owned,
    defines: ":",
    then: " ",
    empty: "",
    end: " ;",
    comment: CommentForm::Line("//"),
    expr,
    files: layout::files,
};

const RESERVED_WORDS: &str = "EOF catch channels finally fragment grammar import lexer locals \
                              mode options parser private protected public returns throws tokens";

/// A parser rule's name starts with a small letter, and a lexer rule's with a capital.
fn legal_name(rule: &Rule) -> String {
    let name = plain_name(&rule.name, |_| false);
    let (first, rest) = name.split_at(name.ceil_char_boundary(1));
    let mut name = if !rule.is_syntax() {
        first.to_uppercase() + rest
    } else if name.contains(char::is_lowercase) {
        first.to_lowercase() + rest
    } else {
        name.to_lowercase()
    };
    if RESERVED_WORDS.split(' ').any(|word| word == name) {
        name.push('_');
    }
    name
}

fn expr(writer: &Writer<'_>, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Literal(text) => quoted(text, '\''),
        // In a parser rule, `.` is any token.
        ExprKind::Set(set) if *set == CharSet::any() => r"[\u0000-\u{10FFFF}]".to_owned(),
        ExprKind::Set(set) => set.to_string(),
        ExprKind::Eof => "EOF".to_owned(),
        ExprKind::AnyTokenBut(tokens) if tokens.is_empty() => ".".to_owned(),
        ExprKind::AnyTokenBut(tokens) => {
            let tokens: Vec<String> = tokens.iter().map(|token| writer.expr(token)).collect();
            format!("~({})", tokens.join(" | "))
        }
        ExprKind::Group(group) if !group.is_empty() => format!("({})", writer.choice(group)),
        ExprKind::Repeat(item, repeat, greed) if matches!(item.kind, ExprKind::Repeat(..)) => {
            format!("({}){}", writer.expr(item), repeat.suffix(*greed))
        }
        ExprKind::Repeat(item, repeat, greed) => writer.expr(item) + repeat.suffix(*greed),
        // What matches nothing is written as a lone surrogate, which no text holds.
        _ => r"'\uD800'".to_owned(),
    }
}
