//! Keeps the language of rules that are written for an LR parser.
//!
//! Such a parser settles each conflict one way, and so rejects some texts: of `s: 'a' s 'a' | 'a'`
//! it never reduces the middle `a`. A result with conflicts thus asks for a GLR parser.

use std::sync::Arc;

use crate::grammar::{Grammar, OperatorOrder, ParserKind};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};
use crate::transform::draft::DraftGrammar;

/// For a draft that has no precedence, or has lost it.
pub fn leave_open(
    draft: &mut DraftGrammar<'_>,
    target: Notation,
    budget: &Budget,
) -> Result<(), Stop> {
    if target.semantics.operators != OperatorOrder::Declared {
        return Ok(());
    }
    let result = Grammar::new(draft.kept_rules(), target.semantics);
    let recognizer = Recognizer::new(Arc::new(result), draft.start, budget);
    budget.poll()?;
    // Rules that are too large to tell are taken to have conflicts.
    let has_none = recognizer.is_ok_and(|own| own.settled_rules().is_empty());
    if !has_none {
        draft.precedence.parser = ParserKind::Glr;
    }
    Ok(())
}
