//! Rewrites a grammar into the forms that another notation has, and says what cannot be kept.

mod draft;
mod exceptions;
mod forms;
mod lexer;
mod tokens;

pub use draft::{Draft, hint, reference, sequence};
pub use lexer::Gaps;

use crate::grammar::{ExprKind, Level, Matching, Notation, Whitespace};
use crate::notation::Document;
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic, Stop};

/// A grammar that is ready to be written.
#[derive(Debug)]
pub struct Rewritten<'a> {
    pub document: Document<'a>,
    /// A warning for each thing that is lost.
    pub losses: Vec<Diagnostic>,
}

/// What a conversion is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Writing,
    /// Exceptions and counts have to go, while sets stay terminals wherever they can.
    Normalizing(Gaps),
}

pub fn convert<'a>(
    recognizer: &'a Recognizer,
    target: Notation,
    budget: &Budget,
) -> Result<Rewritten<'a>, Stop> {
    let mut draft = adapt(recognizer, target, Purpose::Writing, budget)?;
    if target == Notation::Antlr {
        draft.note_what_antlr_refuses();
    }
    Ok(draft.finish())
}

pub fn adapt<'a>(
    recognizer: &'a Recognizer,
    target: Notation,
    purpose: Purpose,
    budget: &Budget,
) -> Result<Draft<'a>, Stop> {
    let (grammar, is_writing) = (&*recognizer.grammar, purpose == Purpose::Writing);
    let gaps = if let Purpose::Normalizing(gaps) = purpose {
        gaps
    } else {
        Gaps::Kept
    };
    let mut draft = Draft::new(grammar, recognizer.cfg.start);
    let has_lexer = recognizer.cfg.level == Level::Tokens;
    if (target, grammar.notation, gaps) == (Notation::Antlr, Notation::Antlr, Gaps::Kept)
        && (has_lexer || is_writing)
    {
        return Ok(draft);
    }
    draft.spell_out_case();
    if has_lexer {
        draft.merge_lexer(
            recognizer,
            if target == Notation::Arrow {
                Gaps::Implied
            } else {
                gaps
            },
            budget,
        )?;
    } else {
        draft.keep_own_level(target);
    }
    if target != Notation::Antlr || !is_writing {
        draft.lose_precedence();
    }
    let kept_patterns = match target {
        Notation::Ebnf => Some(Matching::EveryLength),
        Notation::Grambler => Some(Matching::LeftmostFirst),
        _ => None,
    };
    let keeps_exceptions = is_writing && matches!(target, Notation::Ebnf | Notation::Bnf);
    let has_exceptions = draft
        .find(|expr| matches!(expr.kind, ExprKind::Except(..)))
        .is_some();
    draft.expand_patterns(kept_patterns.filter(|_| keeps_exceptions || !has_exceptions));
    if !is_writing || target != Notation::Ebnf {
        draft.expand_counts();
    }
    if !keeps_exceptions {
        draft.expand_exceptions(budget)?;
    }
    draft.split_literals(target);
    match (target, grammar.whitespace) {
        (Notation::Arrow, whitespace) => {
            draft.expand_sets();
            if whitespace == Whitespace::Significant && !has_lexer {
                draft.lose(
                    "the arrow notation skips spaces between terminals, so texts with more spaces are accepted too",
                    None,
                );
            }
        }
        (Notation::Antlr, whitespace) if draft.rules[draft.start.index()].is_syntax() => {
            draft.add_lexer(whitespace, purpose)
        }
        (_, Whitespace::Skipped) if target != grammar.notation || is_writing => {
            draft.allow_spaces()
        }
        _ => {}
    }
    draft.lose_pools(target);
    draft.name_nothing();
    draft.splice_groups();
    if is_writing && matches!(target, Notation::Arrow | Notation::Grambler) {
        draft.flatten(draft.order().into_iter().map(|id| id.index()).collect());
    }
    Ok(draft)
}
