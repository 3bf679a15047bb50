//! Writes BNF, with the W3C forms.

use crate::grammar::{Expr, ExprKind, Greed};
use crate::notation::writing::{CommentForm, Dialect, Writer, one_file, plain_name, raw_quoted};

pub(super) const DIALECT: Dialect = Dialect {
    legal_name: |rule| plain_name(&rule.name, |c| matches!(c, ' ' | '-')),
    name: |name| format!("<{name}>"),
    defines: "::=",
    then: " ",
    empty: "\"\"",
    end: "",
    comment: CommentForm::Block("/*", " */"),
    expr,
    files: one_file,
};

fn expr(writer: &Writer<'_>, expr: &Expr) -> String {
    let code = |c: char| format!("#x{:X}", c as u32);
    let operand = |item: &Expr| match item.kind {
        ExprKind::Repeat(..) | ExprKind::Except(..) => format!("({})", writer.expr(item)),
        _ => writer.expr(item),
    };
    match &expr.kind {
        ExprKind::Literal(text) => raw_quoted(text),
        ExprKind::Set(set) if set.len() == 1 => set.chars().map(code).collect(),
        ExprKind::Set(set) => {
            let rest = set.negated();
            let (sign, members) = if set.reads_negated() && !rest.is_empty() {
                ("^", &rest)
            } else {
                ("", set)
            };
            let is_plain = |c: char| c.is_ascii_graphic() && !"]^-#\"'<:".contains(c);
            // A hex digit right after a code would be read as a part of it.
            let has_codes = members
                .ranges()
                .iter()
                .any(|&(low, high)| !is_plain(low) || !is_plain(high));
            let spell = |c: char| {
                if is_plain(c) && !(has_codes && c.is_ascii_hexdigit()) {
                    c.to_string()
                } else {
                    code(c)
                }
            };
            match members.members(spell) {
                // That would be the number of a rule.
                plain
                    if plain.starts_with(|c: char| c.is_ascii_digit()) && !plain.contains('-') =>
                {
                    format!("[{sign}{}]", members.members(code))
                }
                plain => format!("[{sign}{plain}]"),
            }
        }
        ExprKind::Repeat(item, repeat, _) => operand(item) + repeat.suffix(Greed::Greedy),
        ExprKind::Except(item, unless) => format!("({} - {})", operand(item), operand(unless)),
        ExprKind::Group(group) => format!("({})", writer.choice(group)),
        _ => String::new(),
    }
}
