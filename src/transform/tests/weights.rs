//! Weights are written to arrows, and are lost elsewhere.

use super::reread;
use crate::grammar::Weight;
use crate::source::Budget;
use crate::testing::{load, notation};
use crate::transform::{LossKind, NORMALIZE, RuleScope, StepLog, convert};

const WEIGHTED: &str = "S -> 'a' S [0.125] | ε [0.875] | 'b' [0.0]";

#[test]
fn arrows_keep_weights() {
    let source = load("g.txt", WEIGHTED);
    let arrow = notation("arrow");
    let rewritten = convert(&source, arrow, &Budget::default()).unwrap();
    assert_eq!(rewritten.losses, []);
    let text = arrow.write(&rewritten.document, "G", None).text;
    let again = reread(&text, arrow, None);
    let alternatives = &again.grammar.rule(again.cfg.start).alternatives;
    let weights: Vec<_> = alternatives.iter().map(|own| own.weight).collect();
    assert_eq!(weights, [0.125, 0.875, 0.0].map(Weight::new).map(Some));
}

#[test]
fn other_notations_and_the_normal_form_say_that_they_lose_them() {
    let source = load("g.txt", WEIGHTED);
    let budget = Budget::default();
    let bnf = notation("bnf");
    let arrow = notation("arrow");
    let converted = convert(&source, bnf, &budget).unwrap();
    let normal = NORMALIZE
        .run(
            &source,
            RuleScope::ParserRules,
            arrow,
            StepLog::Skipped,
            &budget,
        )
        .unwrap();
    for (rewritten, target) in [(converted, bnf), (normal.rewritten, arrow)] {
        let mut losses = rewritten.losses.iter();
        assert!(losses.any(|loss| loss.kind == LossKind::Weights));
        let text = target.write(&rewritten.document, "G", None).text;
        assert!(!text.contains("0.125"), "{text}");
    }
}
