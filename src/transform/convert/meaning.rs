//! Keeps the comments that give a grammar its meaning, or notes that they are lost.

use super::Purpose;
use crate::grammar::RuleKind;
use crate::meaning;
use crate::notation::{MeaningComments, Notation, RuleComment, directives};
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;
use crate::tree::{Abstraction, NodeKind, TREE_COMMENT, Treatment};

/// The comments on single rules that a meaning reads.
const RULE_COMMENTS: [&str; 2] = ["@type", TREE_COMMENT];

pub fn keep_or_note_lost(draft: &mut DraftGrammar<'_>, target: Notation, purpose: Purpose) {
    let Some((name, span)) = meaning::declared(draft.origin) else {
        return;
    };
    if purpose != Purpose::Writing {
        draft.lose(LossKind::Meaning, Some(span));
    } else if !target.dialect.has_comments() {
        draft.lose(LossKind::MeaningComment(target), Some(span));
    } else {
        let mut of_rules = former_tokens(draft);
        of_rules.extend(written_comments(draft));
        let order = draft.order();
        of_rules.retain(|comment| order.contains(&comment.rule));
        draft.meaning = Some(MeaningComments {
            name: name.to_owned(),
            of_rules,
        });
    }
}

fn written_comments(draft: &DraftGrammar<'_>) -> Vec<RuleComment> {
    let origin = draft.origin;
    let mut comments = Vec::new();
    for word in RULE_COMMENTS {
        for directive in directives::directives(&origin.sources, word) {
            if let Ok(rule) = origin.find(directive.name) {
                let value = directive.value.trim().to_owned();
                comments.push(RuleComment { word, rule, value });
            }
        }
    }
    comments
}

/// A token that has become an ordinary rule would be a node with its characters for children, and
/// so would what the lexer skipped. These comments keep the shapes that the meaning knows.
fn former_tokens(draft: &DraftGrammar<'_>) -> Vec<RuleComment> {
    let abstraction = Abstraction::new(draft.origin, &[]);
    let mut treatments = Vec::from_iter(draft.gap.map(|gap| (gap, Treatment::Hidden)));
    for (id, rule) in draft.origin.rules() {
        if matches!(rule.kind, RuleKind::Token(_)) && draft.rule(id).is_syntax() {
            treatments.push((id, abstraction.treatment(NodeKind::Token(id))));
        }
    }
    let comment = |(rule, treatment): (_, Treatment)| RuleComment {
        word: TREE_COMMENT,
        rule,
        value: treatment.name().to_owned(),
    };
    treatments.into_iter().map(comment).collect()
}
