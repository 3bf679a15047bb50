//! Writes ISO/IEC 14977.

use crate::grammar::{Expr, ExprKind, Repeat, Whitespace};
use crate::notation::freeform::{Family, Manner};
use crate::notation::habit::Habit;
use crate::notation::writing::{CommentForm, Dialect, Writer, plain_name, raw_quoted, regex_class};

pub(super) const DIALECT: Dialect = Dialect {
    legal_name: |rule| plain_name(&rule.name, |c| c == ' '),
    name: str::to_owned,
    defines: "=",
    then: ", ",
    empty: "",
    end: " ;",
    comment: CommentForm::Block("(*", "*)"),
    expr,
    files: |writer, _, _| MANNER.write(writer),
};

static MANNER: Manner = Manner {
    family: Family::Ebnf,
    whitespace: Whitespace::Significant,
    habits: &[
        Habit::RuleEnds,
        Habit::Quotes,
        Habit::QuotedSigns,
        Habit::Commas,
        Habit::Groups,
        Habit::Options,
        Habit::Repetitions,
        Habit::Suffixes,
    ],
    cautious: None,
};

fn expr(writer: &Writer<'_>, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Literal(text) => raw_quoted(text),
        ExprKind::Set(set) => format!("? {} ?", regex_class(set)),
        ExprKind::Pattern(pattern) => format!("? {} ?", pattern.source()),
        ExprKind::Repeat(item, repeat, _) => repetition(writer, item, *repeat),
        ExprKind::Times(item, count) => format!("{count} * {}", operand(writer, item)),
        ExprKind::Except(item, unless) => {
            format!("{} - {}", operand(writer, item), operand(writer, unless))
        }
        _ => format!("( {} )", without_brackets(writer, expr)),
    }
}

fn repetition(writer: &Writer<'_>, item: &Expr, repeat: Repeat) -> String {
    let content = without_brackets(writer, item);
    let is_never_empty = matches!(item.kind, ExprKind::Literal(_) | ExprKind::Set(_));
    match repeat {
        Repeat::Optional => format!("[ {content} ]"),
        Repeat::Star => format!("{{ {content} }}"),
        // `{x}-` takes away the empty text, which `x+` has if `x` does.
        Repeat::Plus if is_never_empty => format!("{{ {content} }}-"),
        Repeat::Plus => format!("{}, {{ {content} }}", operand(writer, item)),
    }
}

/// An expression that is about to be put in brackets, so that a group needs none of its own.
fn without_brackets(writer: &Writer<'_>, item: &Expr) -> String {
    match &item.kind {
        ExprKind::Group(group) => writer.choice(group),
        _ => writer.expr(item),
    }
}

/// An expression in a form that can stand beside `*` or `-`.
fn operand(writer: &Writer<'_>, item: &Expr) -> String {
    match item.kind {
        ExprKind::Except(..) | ExprKind::Times(..) | ExprKind::Repeat(_, Repeat::Plus, _) => {
            format!("( {} )", writer.expr(item))
        }
        _ => writer.expr(item),
    }
}
