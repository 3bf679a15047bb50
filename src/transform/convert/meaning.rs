//! Keeps the comments that give a grammar its meaning, or notes that they are lost.

use super::Purpose;
use crate::meaning;
use crate::notation::Notation;
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;

pub fn keep_or_note_lost(draft: &mut DraftGrammar<'_>, target: Notation, purpose: Purpose) {
    let Some((name, span)) = meaning::declared(draft.origin) else {
        return;
    };
    if purpose != Purpose::Writing {
        draft.lose(LossKind::Meaning, Some(span));
    } else if !target.dialect.has_comments() {
        draft.lose(LossKind::MeaningComment(target), Some(span));
    } else {
        draft.meaning = Some(name);
    }
}
