//! Writes BNF, with the W3C forms.

use crate::grammar::{CharSet, Expr, ExprKind, Greed, Whitespace};
use crate::notation::freeform::{Family, Manner};
use crate::notation::habit::Habit;
use crate::notation::writing::{CommentForm, Dialect, Writer, plain_name, raw_quoted};

pub(super) const DIALECT: Dialect = Dialect {
    legal_name: |rule| plain_name(&rule.name, |c| matches!(c, ' ' | '-')),
    name: |name| format!("<{name}>"),
    defines: "::=",
    then: " ",
    empty: "\"\"",
    end: "",
    comment: CommentForm::Block("/*", "*/"),
    expr,
    files: |writer, _, _| MANNER.write(writer),
};

static MANNER: Manner = Manner {
    family: Family::Bnf,
    whitespace: Whitespace::Significant,
    habits: &[
        Habit::Quotes,
        Habit::QuotedSigns,
        Habit::Groups,
        Habit::Suffixes,
    ],
    cautious: Some(&SETS_IN_CODES),
};

/// `[cr]` could be taken for an optional `cr`, and `[#x63#x72]` cannot.
static SETS_IN_CODES: Dialect = Dialect {
    expr: |writer, item| match &item.kind {
        ExprKind::Set(set) if set.len() > 1 && !set.reads_negated() => {
            format!("[{}]", set.members(code))
        }
        _ => expr(writer, item),
    },
    ..DIALECT
};

fn expr(writer: &Writer<'_>, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Literal(text) => raw_quoted(text),
        ExprKind::Set(set) if set.len() == 1 => set.chars().map(code).collect(),
        ExprKind::Set(set) => bracketed_set(set),
        ExprKind::Repeat(item, repeat, _) => operand(writer, item) + repeat.suffix(Greed::Greedy),
        // Between two characters, a `-` could be taken for a range.
        ExprKind::Except(item, unless)
            if matches!(
                (&item.kind, &unless.kind),
                (ExprKind::Literal(_), ExprKind::Literal(_))
            ) =>
        {
            format!("({} - ({}))", writer.expr(item), writer.expr(unless))
        }
        ExprKind::Except(item, unless) => {
            format!("({} - {})", operand(writer, item), operand(writer, unless))
        }
        ExprKind::Group(group) => format!("({})", writer.choice(group)),
        _ => String::new(),
    }
}

/// An expression in a form that an operator can follow.
fn operand(writer: &Writer<'_>, item: &Expr) -> String {
    match item.kind {
        ExprKind::Repeat(..) | ExprKind::Except(..) => format!("({})", writer.expr(item)),
        _ => writer.expr(item),
    }
}

fn code(c: char) -> String {
    format!("#x{:X}", u32::from(c))
}

fn bracketed_set(set: &CharSet) -> String {
    let left_out = set.negated();
    if set.reads_negated() && !left_out.is_empty() {
        format!("[^{}]", members(&left_out))
    } else {
        format!("[{}]", members(set))
    }
}

/// The members of a set, as themselves where that is safe, and else as codes.
fn members(set: &CharSet) -> String {
    let is_plain = |c: char| c.is_ascii_graphic() && !"]^-#\"'<:".contains(c);
    let mut ends = set.ranges().iter().flat_map(|&(low, high)| [low, high]);
    let has_codes = ends.any(|c| !is_plain(c));
    let text = set.members(|c| {
        // A hex digit right after a code would be read as a part of it.
        let could_join_code = has_codes && c.is_ascii_hexdigit();
        if is_plain(c) && !could_join_code {
            c.to_string()
        } else {
            code(c)
        }
    });
    let looks_like_rule_number =
        text.starts_with(|c: char| c.is_ascii_digit()) && !text.contains('-');
    if looks_like_rule_number {
        set.members(code)
    } else {
        text
    }
}
