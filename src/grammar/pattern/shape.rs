//! A regex as a grammar expression, so that it is generated and analysed like the rest of a rule.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use crate::grammar::{Alternative, CharSet, Expr, ExprKind, Greed, Repeat};
use crate::source::Span;

/// Every part of the shape gets `span`, which is that of the whole regex.
pub fn shape_of(hir: &Hir, span: Span) -> Expr {
    let shape = |part| shape_of(part, span);
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Expr::literal("", span),
        HirKind::Literal(literal) => Expr::literal(String::from_utf8_lossy(&literal.0), span),
        HirKind::Class(class) => Expr::new(ExprKind::Set(members(class)), span),
        HirKind::Capture(capture) => shape(&capture.sub),
        HirKind::Concat(parts) => Expr::sequence(parts.iter().map(shape).collect(), span),
        HirKind::Alternation(parts) => {
            Expr::group(parts.iter().map(shape).map(Alternative::of).collect(), span)
        }
        HirKind::Repetition(repetition) => shape_of_repetition(repetition, span),
    }
}

fn members(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => CharSet::from(class),
        Class::Bytes(bytes) => match bytes.to_unicode_class() {
            Some(class) => CharSet::from(&class),
            None => CharSet::default(),
        },
    }
}

/// `x{3,}` is `x` twice and then `x+`. `x{3,5}` is `x` three times and then `x?` twice.
fn shape_of_repetition(repetition: &Repetition, span: Span) -> Expr {
    let item = shape_of(&repetition.sub, span);
    let greed = if repetition.greedy {
        Greed::Greedy
    } else {
        Greed::Lazy
    };
    let repeated = |repeat| {
        let kind = ExprKind::Repeat(Box::new(item.clone()), repeat, greed);
        Expr::new(kind, span)
    };
    let (required, rest) = match (repetition.min, repetition.max) {
        (0, None) => (0, Some(repeated(Repeat::Star))),
        (min, None) => (min - 1, Some(repeated(Repeat::Plus))),
        (min, Some(max)) => (min, times(repeated(Repeat::Optional), max - min, span)),
    };
    let parts = [times(item, required, span), rest];
    Expr::sequence(parts.into_iter().flatten().collect(), span)
}

/// `None` for no times at all.
fn times(item: Expr, count: u32, span: Span) -> Option<Expr> {
    let kind = match count {
        0 => return None,
        1 => return Some(item),
        _ => ExprKind::Times(Box::new(item), count.into()),
    };
    Some(Expr::new(kind, span))
}
