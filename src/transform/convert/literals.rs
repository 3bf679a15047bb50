//! Splits literals for a notation without escapes.
//!
//! There a literal holds one kind of quote at most, and an invisible character needs a set.

use super::Conversion;
use crate::grammar::{CharSet, Expr, ExprKind};
use crate::source::words::is_invisible;
use crate::source::{Span, Stop};
use crate::transform::draft::{DraftGrammar, set_of};

pub fn split(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    if conversion.target.forms.escapes {
        return Ok(());
    }
    draft.rewrite(|_, _, expr| {
        if let ExprKind::Literal(text) = &expr.kind {
            *expr = Expr::sequence(pieces(text, expr.span), expr.span);
        }
    });
    Ok(())
}

fn pieces(text: &str, span: Span) -> Vec<Expr> {
    let mut pieces: Vec<Expr> = Vec::new();
    for c in text.chars() {
        match pieces.last_mut().map(|piece| &mut piece.kind) {
            _ if is_invisible(c) => pieces.push(set_of(CharSet::single(c), span)),
            Some(ExprKind::Literal(piece)) if !has_other_quote(piece, c) => piece.push(c),
            _ => pieces.push(Expr::literal(c, span)),
        }
    }
    pieces
}

fn has_other_quote(piece: &str, next: char) -> bool {
    match next {
        '"' => piece.contains('\''),
        '\'' => piece.contains('"'),
        _ => false,
    }
}
