//! Keeps the meaning of rules whose texts are skipped, in a grammar without a lexer.
//!
//! They stay skipped where the notation can say so. Elsewhere they are written out: with `WS`
//! skipped, `s: 'a' NAME` becomes `s: gap 'a' gap NAME gap` and `gap: WS*`.

use super::lexemes::LexemesBecome;
use super::{Conversion, patterns, spaces};
use crate::grammar::{Alternative, Expr, ExprKind, Layer, Repeat, RuleId, Whitespace};
use crate::source::{Span, Stop};
use crate::transform::draft::{DraftGrammar, any_of, reference};

pub fn keep_meaning(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    let origin = draft.origin;
    let become_tokens = conversion.lexemes == LexemesBecome::Tokens;
    if origin.skipped.is_empty() || become_tokens || origin.is_lexeme(draft.start) {
        return Ok(());
    }
    if can_stay_skipped(draft, conversion) {
        draft.skipped = origin.skipped.clone();
    } else {
        write_out(draft);
    }
    Ok(())
}

/// Text would be skipped between the parts of any terminal that a later step takes apart.
fn can_stay_skipped(draft: &DraftGrammar<'_>, conversion: &Conversion<'_>) -> bool {
    let is_taken_apart = |expr: &Expr| match &expr.kind {
        ExprKind::Pattern(pattern) => !patterns::is_writable(pattern, conversion.target),
        _ => false,
    };
    conversion.is_writing()
        && conversion.is_own_notation()
        && draft.origin.semantics.whitespace == Whitespace::Significant
        && draft.find(is_taken_apart).is_none()
}

fn write_out(draft: &mut DraftGrammar<'_>) {
    let origin = draft.origin;
    let mut phrases: Vec<RuleId> = draft.order();
    phrases.retain(|id| draft.rule(*id).layer == Layer::Phrase);
    let any = any_of(origin.skipped.iter().copied().map(reference));
    let rounds = any.repeated(Repeat::Star, Span::default());
    let gap = draft.add("gap", vec![Alternative::of(rounds)]);
    draft.rewrite_in(&phrases, |_, _, expr| {
        let is_token = match expr.kind {
            ExprKind::Literal(_) | ExprKind::Set(_) | ExprKind::Pattern(_) => true,
            ExprKind::Rule(id) => origin.is_lexeme(id),
            _ => false,
        };
        if is_token {
            *expr = Expr::sequence(vec![reference(gap), expr.clone()], expr.span);
        }
    });
    spaces::end_with(draft, gap);
}
