//! Spells out literals that match in either case: `'if'` becomes `[iI] [fF]`.

use super::Conversion;
use crate::grammar::{Case, CharSet, Expr, ExprKind, Level};
use crate::source::{Span, Stop};
use crate::transform::draft::{DraftGrammar, set_of};

pub fn spell_out(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    if conversion.is_writing()
        && conversion.is_own_notation()
        && conversion.target.forms.either_case
    {
        return Ok(());
    }
    draft.rewrite(|draft, owner, expr| {
        // A literal of a parser rule stands for a token, which has a case of its own.
        if let ExprKind::Literal(text) = &expr.kind
            && draft.rule(owner).case == Case::Insensitive
            && draft.origin.level(owner) == Level::Characters
        {
            *expr = in_either_case(text, expr.span);
        }
    });
    for rule in &mut draft.rules {
        rule.case = Case::Sensitive;
    }
    Ok(())
}

pub fn in_either_case(text: &str, span: Span) -> Expr {
    if !text.contains(char::is_alphabetic) {
        return Expr::literal(text, span);
    }
    let letter = |c: char| match CharSet::either_case(c) {
        set if set.len() > 1 => set_of(set, span),
        _ => Expr::literal(c, span),
    };
    Expr::sequence(text.chars().map(letter).collect(), span)
}
