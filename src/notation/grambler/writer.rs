//! Writes Grambler's notation, for rules that are nothing but alternatives of names and terminals.

use crate::grammar::{Expr, ExprKind};
use crate::notation::writing::{Dialect, Writer, plain_name, regex_class};

pub(in crate::notation) static DIALECT: Dialect = Dialect {
    legal_name: |rule| plain_name(&rule.name, |_| false),
    name: str::to_owned,
    defines: ":",
    then: " ",
    empty: "\"()\"",
    end: ";",
    comment: ("//", ""),
    expr,
};

fn expr(_: &Writer<'_>, expr: &Expr) -> String {
    let escaped = |c: char| match c {
        '\\' | '\'' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    match &expr.kind {
        ExprKind::Literal(text) => format!("'{}'", text.chars().map(escaped).collect::<String>()),
        ExprKind::Set(set) => format!("\"{}\"", regex_class(set)),
        ExprKind::Pattern(pattern) => format!("\"{}\"", pattern.source()),
        _ => String::new(),
    }
}
