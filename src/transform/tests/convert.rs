use std::sync::Arc;

use proptest::prelude::*;

use super::{check_no_departures, check_same_language, normalized, reread};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::report::losses::warnings;
use crate::source::Budget;
use crate::testing::{all_texts, check_language, for_all, load, load_files, notation, toys};
use crate::transform::{RuleScope, convert};

/// The grammar, written in another notation and read again.
fn converted(recognizer: &Recognizer, to: Notation, start: Option<&str>) -> Arc<Recognizer> {
    let rewritten = convert(recognizer, to, &Budget::default()).unwrap();
    reread(&to.write(&rewritten.document, "G", None).text, to, start)
}

/// Whether the grammar needs more variables than `to` has letters for.
fn is_too_large(recognizer: &Recognizer, to: Notation) -> bool {
    let refusal = convert(recognizer, to, &Budget::default()).err();
    refusal.is_some_and(|error| error.message.contains("26 capitals"))
}

#[test]
fn random_grammars_keep_their_language_in_every_notation() {
    let texts = all_texts("ab", 5);
    for_all(60, toys(), |toy| {
        let with_lexer = load_files(&[("g.g4", &toy.antlr())], Some("r0"));
        for source in [toy.recognizer(), with_lexer] {
            for target in Notation::all().filter(|to| !is_too_large(&source, *to)) {
                check_same_language(&source, &converted(&source, target, Some("r0")), &texts);
            }
        }
    });
}

/// EBNF with awkward characters, sets, counts and exceptions.
fn awkward_ebnf() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec![
        "'a'",
        "'ab'",
        "'\"'",
        "\"'a\"",
        "'\\'",
        "? [a-b] ?",
        "? [\"\\\\]+ ?",
        "()",
    ])
    .prop_map(str::to_owned);
    let expr = leaf.prop_recursive(3, 12, 2, |inner| {
        let forms = vec![
            "(A, B)",
            "(A | B)",
            "[A]",
            "{A}",
            "({A}-)",
            "(2 * A)",
            "(9 * [A])",
            "(A - B)",
        ];
        (prop::sample::select(forms), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    });
    (expr.clone(), expr.clone(), expr).prop_map(|(a, b, c)| {
        format!("s = {a} | long name - {b}; long name = {c} | 'b', long name;")
    })
}

#[test]
fn sets_counts_and_exceptions_keep_their_language_too() {
    let texts = all_texts("ab\"'\\", 3);
    // An exception is slow to write out, so each grammar goes to one notation only.
    let targets = prop::sample::select(Notation::all().collect::<Vec<_>>());
    for_all(90, (awkward_ebnf(), targets), |(text, target)| {
        let source = load("g.ebnf", &format!("(* @assume no-spaces *)\n{text}"));
        if is_too_large(&source, target) {
            return;
        }
        check_same_language(&source, &converted(&source, target, Some("s")), &texts);
        if let Some(text) = normalized(&source, RuleScope::ParserRules, target) {
            let normal = reread(&text, target, Some("s"));
            check_same_language(&source, &normal, &texts);
            check_no_departures(&normal);
        }
    });
}

#[test]
fn skipped_spaces_are_kept_by_a_conversion() {
    let by_notation = load("g.txt", "E -> E + id | ( E ) | id");
    let by_lexer = load(
        "G.g4",
        "e: e '+' ID | '(' e ')' | ID; ID: 'id'; WS: [ \\t]+ -> skip;",
    );
    for source in [by_notation, by_lexer] {
        // A notation of single letters says that it loses them.
        for target in Notation::all().filter(|to| !to.forms.has_only_letters()) {
            let other = converted(&source, target, None);
            check_language(&other, &["id", " ( id\t+ id ) "], &["i d", "id id", ""]);
        }
    }
}

/// What a grammar with a lexer loses on the way to BNF.
fn losses(grammar: &str) -> Vec<String> {
    let recognizer = load("G.g4", grammar);
    let rewritten = convert(&recognizer, notation("bnf"), &Budget::default()).unwrap();
    let warnings = warnings(&rewritten).into_iter();
    warnings.map(|warning| warning.message).collect()
}

#[test]
fn a_conversion_says_just_what_it_loses() {
    assert_eq!(losses(include_str!("../../../grammars/json.g4")), [""; 0]);
    for (grammar, lost) in [
        (
            "s: A B; A: 'a' -> pushMode(M); mode M; B: 'b';",
            "lexer modes are lost",
        ),
        (
            "s: ID | 'if' '!'; ID: [a-z]+;",
            "the lexer's choice of the first rule is lost: \
             ID now also has texts that went to 'if'",
        ),
        (
            "s: N N; N: [0-9]+; WS: ' ' -> skip;",
            "the lexer's choice of the longest match is lost: N can now stand right before N",
        ),
        (
            "s: C; C: '<' .*? '>';",
            "non-greedy loops in tokens are lost",
        ),
        ("e: e '+' e | 'n';", "ANTLR's precedence in `e` is lost"),
    ] {
        assert!(
            matches!(&losses(grammar)[..], [only] if only.starts_with(lost)),
            "{:?}",
            losses(grammar)
        );
    }
}

#[test]
fn adjacent_empty_rules_get_a_warning_where_the_targets_tool_fails_on_them() {
    let is_warned_of = |grammar: &str, target: &str| {
        let recognizer = load("G.g4", grammar);
        let rewritten = convert(&recognizer, notation(target), &Budget::default()).unwrap();
        let warning = "rules that match the empty text meet in `s`";
        warnings(&rewritten)
            .iter()
            .any(|own| own.message.contains(warning))
    };
    for grammar in [
        "s: 'a' 'b'? 'c'*; WS: ' ' -> skip;",
        "s: e t; t: e 'a'; e: ;",
        "s: t f e; t: 'a' e; e: 'e' | ; f: 'f' | ;",
    ] {
        assert!(is_warned_of(grammar, "grambler"), "{grammar}");
        assert!(!is_warned_of(grammar, "bnf"), "{grammar}");
    }
    for grammar in [
        "s: 'a' 'b'? 'c'*;",
        "s: 'a' 'b'; WS: ' ' -> skip;",
        "s: e 'a' e; e: ;",
    ] {
        assert!(!is_warned_of(grammar, "grambler"), "{grammar}");
    }
}
