//! The rules of a notation with a character for each symbol. They are kept in XML, which nobody
//! would want to read, so a sheet prints them with arrows.

use crate::grammar::{Alternative, Expr, ExprKind, Grammar};
use crate::source::words::visible;

/// A line for each variable that has productions.
pub fn arrows(grammar: &Grammar) -> String {
    let mut lines = Vec::new();
    for (_, rule) in grammar.rules() {
        let sides = rule.alternatives.iter().map(|own| right_side(grammar, own));
        let sides: Vec<String> = sides.collect();
        if !sides.is_empty() {
            lines.push(format!("{} -> {}", rule.name, sides.join(" | ")));
        }
    }
    lines.join("\n")
}

fn right_side(grammar: &Grammar, alternative: &Alternative) -> String {
    if alternative.items.is_empty() {
        return "ε".to_owned();
    }
    let symbols = alternative.items.iter().map(|item| symbol(grammar, item));
    symbols.collect::<Vec<_>>().join(" ")
}

/// A terminal is quoted only where it could be taken for a part of the notation.
fn symbol(grammar: &Grammar, item: &Expr) -> String {
    match &item.kind {
        ExprKind::Rule(id) => grammar.rule(*id).name.clone(),
        ExprKind::Literal(text) => match text.as_str() {
            "'" => "\"'\"".to_owned(),
            "|" | "\"" | "ε" => format!("'{text}'"),
            _ if text.trim().is_empty() => format!("'{}'", visible(text)),
            _ => visible(text),
        },
        _ => String::new(),
    }
}
