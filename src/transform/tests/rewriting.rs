//! What any transformation gets from `rewriting`, shown on one that is a few lines long.

use super::{check_same_language, reread};
use crate::grammar::plain::PlainAlternative;
use crate::grammar::plain::names::Helper;
use crate::grammar::{NonterminalId, Symbol};
use crate::recognize::Recognizer;
use crate::report::normalization::{heading, lines};
use crate::source::{Budget, Diagnostic};
use crate::testing::{all_texts, check_language, for_all, load, notation, toys};
use crate::transform::rewriting::{Rewriting, Transformed};
use crate::transform::{NORMALIZE, RuleScope, StepLog, Transformation};

const AUGMENT: Transformation = Transformation {
    name: "augment",
    help: "Add a start rule that nothing refers to",
    activity: "Augmenting",
    form: "augmented form",
    rewrites_helpers_first: false,
    rewrite: augment,
};

/// Puts `s' → s` above the start rule.
fn augment(rewriting: &mut Rewriting<'_>) -> Result<(), Diagnostic> {
    let plain = &mut rewriting.plain;
    let unit = |id| vec![PlainAlternative::new(vec![Symbol::Nonterminal(id)])];
    let start = plain.start();
    let name = plain.rule(start).name.clone();
    let above = plain.add_rule(Helper::Primed(&name), start, unit(start));
    *plain.alternatives_mut(NonterminalId::TOP) = unit(above);
    rewriting.note_step("add a start rule");
    Ok(())
}

fn augmented<'a>(source: &'a Recognizer, to: &str) -> (Transformed<'a>, String) {
    let target = notation(to);
    let budget = Budget::default();
    let scope = RuleScope::ParserRules;
    let result = AUGMENT
        .run(source, scope, target, StepLog::Recorded, &budget)
        .unwrap();
    let text = target.write(&result.rewritten.document, "G", None).text;
    (result, text)
}

fn shown(result: &Transformed<'_>) -> Vec<String> {
    let mut shown = Vec::new();
    for change in &result.changes {
        shown.push(heading(change));
        shown.extend(lines(change));
    }
    shown
}

#[test]
fn the_steps_of_a_transformation_show_helpers_by_their_names() {
    let source = load("g.bnf", "s ::= 'a'+ t\nt ::= 'b'");
    let (result, _) = augmented(&source, "bnf");
    let expected = [
        "give groups and loops rules of their own (3 rules)",
        "- s: 'a'+ t",
        "+ s: a_list t",
        "+ a_list: a_list 'a' | 'a'",
        "add a start rule (4 rules)",
        "+ s': s",
    ];
    assert_eq!(shown(&result), expected);
}

#[test]
fn steps_keep_their_names_when_a_later_one_renumbers_the_rules() {
    // The helpers have names in the first step, and the second brackets them.
    let helpers_first = Transformation {
        rewrites_helpers_first: false,
        ..*NORMALIZE
    };
    let steps = |grammar: &str| {
        let source = load("G.g4", grammar);
        let scope = RuleScope::ParserRules;
        let budget = Budget::default();
        let result = helpers_first.run(
            &source,
            scope,
            notation("antlr"),
            StepLog::Recorded,
            &budget,
        );
        shown(&result.unwrap())
    };
    let expected = [
        "give groups and loops rules of their own (3 rules)",
        "- s: 'a'? t",
        "+ s: a_opt t",
        "+ a_opt: 'a' | ε",
        "first: write out ?, * and + (2 rules)",
        "- s: a_opt t",
        "- a_opt: 'a' | ε",
        "+ s: ('a' | ε) t",
    ];
    assert_eq!(steps("s: 'a'? t; t: 'b';")[..expected.len()], expected);

    // Here a new rule takes the number of `a_opt`.
    let with_loops = steps("s: 'a'? 'b'*;");
    assert_eq!(with_loops[2], "+ s: a_opt b_list");
}

#[test]
fn a_transformation_keeps_the_lexer_and_the_rules_that_nothing_uses() {
    let grammar = "s: ID (',' ID)* EOF; other: 'key'; ID: [a-z]+; WS: ' ' -> skip;";
    let source = load("G.g4", grammar);
    let (_, text) = augmented(&source, "antlr");
    assert!(text.contains("other : 'key' ;"), "{text}");
    let result = reread(&text, notation("antlr"), None);
    check_language(&result, &["a, bc"], &["a,", "key"]);
}

#[test]
fn the_way_to_plain_rules_and_back_keeps_the_language() {
    let texts = all_texts("ab", 5);
    for_all(100, toys(), |toy| {
        let source = toy.recognizer();
        let (_, text) = augmented(&source, "bnf");
        let result = reread(&text, notation("bnf"), Some("r0"));
        check_same_language(&source, &result, &texts);
    });
}
