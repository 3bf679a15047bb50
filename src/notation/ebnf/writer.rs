//! Writes ISO/IEC 14977.

use crate::grammar::{Expr, ExprKind, Repeat};
use crate::notation::writing::{
    CommentForm, Dialect, Writer, one_file, plain_name, raw_quoted, regex_class,
};

pub(super) const DIALECT: Dialect = Dialect {
    legal_name: |rule| plain_name(&rule.name, |c| c == ' '),
    name: str::to_owned,
    defines: "=",
    then: ", ",
    empty: "",
    end: " ;",
    comment: CommentForm::Block("(*", " *)"),
    expr,
    files: one_file,
};

fn expr(writer: &Writer<'_>, expr: &Expr) -> String {
    let content = |item: &Expr| {
        if let ExprKind::Group(group) = &item.kind {
            writer.choice(group)
        } else {
            writer.expr(item)
        }
    };
    let primary = |item: &Expr| match item.kind {
        ExprKind::Except(..) | ExprKind::Times(..) | ExprKind::Repeat(_, Repeat::Plus, _) => {
            format!("( {} )", writer.expr(item))
        }
        _ => writer.expr(item),
    };
    match &expr.kind {
        ExprKind::Literal(text) => raw_quoted(text),
        ExprKind::Set(set) => format!("? {} ?", regex_class(set)),
        ExprKind::Pattern(pattern) => format!("? {} ?", pattern.source()),
        ExprKind::Repeat(item, Repeat::Optional, _) => format!("[ {} ]", content(item)),
        ExprKind::Repeat(item, Repeat::Star, _) => format!("{{ {} }}", content(item)),
        // `{x}-` takes away the empty text, which `x+` has if `x` does.
        ExprKind::Repeat(item, Repeat::Plus, _)
            if matches!(item.kind, ExprKind::Literal(_) | ExprKind::Set(_)) =>
        {
            format!("{{ {} }}-", content(item))
        }
        ExprKind::Repeat(item, Repeat::Plus, _) => {
            format!("{}, {{ {} }}", primary(item), content(item))
        }
        ExprKind::Times(item, count) => format!("{count} * {}", primary(item)),
        ExprKind::Except(item, unless) => format!("{} - {}", primary(item), primary(unless)),
        _ => format!("( {} )", content(expr)),
    }
}
