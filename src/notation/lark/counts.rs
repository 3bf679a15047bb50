//! `item ~ least..most`, in a form that gives each number of rounds one derivation.

use crate::grammar::{Alternative, Expr, ExprKind, Repeat};
use crate::source::Span;

/// A range that is no wider than this is a plain choice of its counts.
const WIDEST_LISTED: u32 = 8;

/// At least as many as the copies of its item that [`counted`] makes.
pub fn copies(least: u32, most: u32) -> usize {
    let width = most - least;
    if width <= WIDEST_LISTED {
        return width as usize + 1;
    }
    let bits = width.ilog2() as usize + 1;
    bits * (bits + 1)
}

pub fn counted(item: &Expr, least: u32, most: u32, span: Span) -> Expr {
    if least == most {
        return times(item, least.into(), span);
    }
    if most - least <= WIDEST_LISTED {
        let exactly = |count: u32| Alternative::of(times(item, count.into(), span));
        return Expr::group((least..=most).map(exactly).collect(), span);
    }
    let parts = vec![
        times(item, least.into(), span),
        at_most(item, (most - least).into(), span),
    ];
    Expr::sequence(parts, span)
}

fn times(item: &Expr, count: u64, span: Span) -> Expr {
    match count {
        0 => Expr::literal("", span),
        1 => item.clone(),
        _ => Expr::new(ExprKind::Times(Box::new(item.clone()), count), span),
    }
}

/// In binary: at most 7 rounds are `x{4}? x{2}? x?`, and at most 9 are that, or `x{8} x?`.
fn at_most(item: &Expr, most: u64, span: Span) -> Expr {
    let bits = (most + 1).ilog2();
    let digit = |bit: u32| times(item, 1 << bit, span).repeated(Repeat::Optional, span);
    let few = Expr::sequence((0..bits).rev().map(digit).collect(), span);
    let Some(rest) = most.checked_sub(1 << bits) else {
        return few;
    };
    let many = vec![times(item, 1 << bits, span), at_most(item, rest, span)];
    Expr::group(
        vec![Alternative::of(few), Alternative::new(many, span)],
        span,
    )
}
