//! Keeps what the grammar meant for spaces, where the target means something else.
//!
//! Spaces that were skipped are written out: `s: 'a' 'b'` becomes `s: ws 'a' ws 'b' ws`.

use std::mem;

use super::{Conversion, groups};
use crate::grammar::plain::names::Helper;
use crate::grammar::{Alternative, CharSet, Expr, ExprKind, Layer, Repeat, RuleId, Whitespace};
use crate::source::{Span, Stop};
use crate::transform::draft::{DraftGrammar, reference, set_of};
use crate::transform::loss::LossKind;

pub fn keep_meaning(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    let were_skipped = draft.origin.semantics.whitespace == Whitespace::Skipped;
    if conversion.target_skips_spaces() {
        // What a lexer loses here is noted when it is merged.
        if !were_skipped && !conversion.source_has_lexer() {
            draft.lose(LossKind::SignificantSpaces(conversion.target), None);
            // A lexeme would need spaces around it, where the grammar had none.
            for rule in &mut draft.rules {
                rule.layer = Layer::Phrase;
            }
        }
        return Ok(());
    }
    // Written out, the spaces would bury the few symbols that such a grammar has.
    if were_skipped && conversion.target.forms.has_only_letters() {
        draft.lose(LossKind::SkippedSpaces(conversion.target), None);
        return Ok(());
    }
    // A normal form in the grammar's own notation is read as the grammar was.
    let is_read_alike = conversion.is_own_notation() && !conversion.is_writing();
    if conversion.has_spaces_to_keep() && !conversion.needs_new_lexer(draft) {
        if is_read_alike {
            draft.skips_spaces = true;
        } else {
            write_out(draft);
        }
    }
    Ok(())
}

/// The characters that a written-out gap allows.
pub fn space_characters() -> CharSet {
    CharSet::new([('\t', '\n'), ('\r', '\r'), (' ', ' ')])
}

/// Lets spaces stand before each terminal and lexeme of a phrase, and after the last.
pub fn write_out(draft: &mut DraftGrammar<'_>) {
    let space = set_of(space_characters(), Span::default());
    let spaces = Alternative::of(space.repeated(Repeat::Star, Span::default()));
    let mut gap = None;
    if draft.rule(draft.start).layer == Layer::Lexeme {
        wrap_start(draft);
    }
    let mut phrases = draft.order();
    phrases.retain(|id| draft.rule(*id).layer == Layer::Phrase);
    draft.rewrite_in(&phrases, |draft, _, expr| {
        let is_token = match expr.kind {
            ExprKind::Literal(_) | ExprKind::Set(_) | ExprKind::Pattern(_) => true,
            ExprKind::Rule(id) => draft.rule(id).layer == Layer::Lexeme,
            _ => false,
        };
        if is_token {
            let gap = gap.get_or_insert_with(|| draft.add("ws", vec![spaces.clone()]));
            *expr = Expr::sequence(vec![reference(*gap), expr.clone()], expr.span);
        }
    });
    if let Some(gap) = gap {
        end_with(draft, gap);
    }
}

/// Lets `gap` follow the whole text.
pub fn end_with(draft: &mut DraftGrammar<'_>, gap: RuleId) {
    let start = draft.start.index();
    if draft.references().edges().any(|(_, to)| to == start) {
        wrap_start(draft);
    }
    for alternative in &mut draft.rule_mut(draft.start).alternatives {
        alternative.items.push(reference(gap));
    }
    groups::splice_everywhere(draft);
}

/// Puts a new start rule around the old one, and gives it the old one's name.
fn wrap_start(draft: &mut DraftGrammar<'_>) {
    let inner = draft.start;
    let name = draft.rule(inner).name.clone();
    let outer = draft.add(
        Helper::Inner(&name),
        vec![Alternative::of(reference(inner))],
    );
    let inner_name = mem::replace(&mut draft.rule_mut(outer).name, name);
    draft.rule_mut(inner).name = inner_name;
    draft.start = outer;
}
