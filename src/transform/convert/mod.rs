//! Rewrites a grammar into the forms that another notation has, and says what cannot be kept.

mod draft;
mod exceptions;
mod forms;
mod lexer;
mod tokens;

pub use draft::{Draft, hint, reference, sequence};
pub use lexer::Gaps;

use crate::grammar::{ExprKind, Level, Whitespace};
use crate::notation::{Document, Notation};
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
    draft.note_refused_recursion(target);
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
    let is_own_notation = target == Notation::of(grammar);
    let skips_spaces = target.semantics.whitespace == Whitespace::Skipped;
    let mut draft = Draft::new(grammar, recognizer.cfg.start);
    let has_lexer = recognizer.cfg.level == Level::Tokens;
    if is_own_notation && target.has_lexer() && gaps == Gaps::Kept && (has_lexer || is_writing) {
        return Ok(draft);
    }
    draft.spell_out_case();
    if has_lexer {
        draft.merge_lexer(
            recognizer,
            if skips_spaces { Gaps::Implied } else { gaps },
            budget,
        )?;
    } else {
        draft.keep_own_level(target);
    }
    if target.semantics.operators != grammar.semantics.operators || !is_writing {
        draft.lose_precedence();
    }

    let keeps_exceptions = is_writing && target.forms.exceptions;
    let has_exceptions = draft
        .find(|expr| matches!(expr.kind, ExprKind::Except(..)))
        .is_some();
    draft.expand_patterns(
        target
            .forms
            .patterns
            .filter(|_| keeps_exceptions || !has_exceptions),
    );
    if !is_writing || !target.forms.counts {
        draft.expand_counts();
    }
    if !keeps_exceptions {
        draft.expand_exceptions(budget)?;
    }
    if !target.forms.escapes {
        draft.split_literals();
    }
    if !target.forms.sets {
        draft.expand_sets();
    }
    let whitespace = grammar.semantics.whitespace;
    if skips_spaces {
        if whitespace == Whitespace::Significant && !has_lexer {
            draft.lose(format!("the {target} notation skips spaces between terminals, so texts with more spaces are accepted too"), None);
        }
    } else if target.has_lexer() && draft.rules[draft.start.index()].is_syntax() {
        draft.add_lexer(whitespace, purpose);
    } else if whitespace == Whitespace::Skipped && (!is_own_notation || is_writing) {
        draft.allow_spaces();
    }
    draft.lose_pools(target);
    draft.name_nothing();
    draft.splice_groups();
    if is_writing && !target.forms.groups {
        draft.flatten(draft.order().into_iter().map(|id| id.index()).collect());
    }
    Ok(draft)
}
