use std::collections::BTreeSet;
use std::sync::Arc;

use clap::ValueEnum;
use proptest::prelude::*;

use super::{Scope, Steps, convert, departures, normalize};
use crate::notation::Notation;
use crate::recognize::Recognizer;

use crate::source::Budget;
use crate::testing::{accepts, all_texts, check_language, for_all, load, load_files, toys};

fn reread(text: &str, notation: Notation, start: Option<&str>) -> Arc<Recognizer> {
    load_files(&[(&format!("g.{}", notation.extension()), text)], start)
}

/// The grammar in another notation, and what was lost.
fn converted(recognizer: &Recognizer, to: Notation) -> (String, Vec<String>) {
    let rewritten = convert(recognizer, to, &Budget::default()).unwrap();
    (
        to.write(&rewritten.document, "G", None).text,
        rewritten
            .losses
            .into_iter()
            .map(|loss| loss.message)
            .collect(),
    )
}

fn normalized(recognizer: &Recognizer, scope: Scope, to: Notation) -> Option<String> {
    let normal = normalize(recognizer, scope, to, Steps::Skipped, &Budget::default()).ok()?;
    Some(to.write(&normal.rewritten.document, "G", None).text)
}

#[track_caller]
fn check_same_language(one: &Recognizer, other: &Recognizer, texts: &[String]) {
    let written = other.grammar.sources.text(Default::default());
    texts.iter().for_each(|text| {
        assert_eq!(
            accepts(other, text),
            accepts(one, text),
            "{text:?} in\n{written}"
        )
    });
}

#[test]
fn random_grammars_keep_their_language_in_every_notation() {
    for_all(60, toys(), |toy| {
        for source in [
            toy.recognizer(),
            load_files(&[("g.g4", &toy.antlr())], Some("r0")),
        ] {
            for &notation in Notation::value_variants() {
                check_same_language(
                    &source,
                    &reread(&converted(&source, notation).0, notation, Some("r0")),
                    &all_texts("ab", 5),
                );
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
    for_all(40, awkward_ebnf(), |text| {
        let source = load("g.ebnf", &text);
        for &notation in Notation::value_variants() {
            check_same_language(
                &source,
                &reread(&converted(&source, notation).0, notation, Some("s")),
                &all_texts("ab\"'\\", 3),
            );
            if let Some(normal) = normalized(&source, Scope::ParserRules, notation)
                .map(|text| reread(&text, notation, Some("s")))
            {
                check_same_language(&source, &normal, &all_texts("ab\"'\\", 3));
                assert_eq!(
                    departures(&normal.grammar, normal.cfg.start, Scope::ParserRules),
                    [],
                    "{}",
                    normal.grammar.sources.text(Default::default())
                );
            }
        }
    });
}

#[test]
fn a_set_of_one_character_and_its_literal_stay_in_normal_form() {
    for (name, grammar) in [
        ("g.ebnf", "s = 'b' | ? [ab] ? - 'a';"),
        ("g.bnf", "s ::= 'b' | [b] | 'c'"),
    ] {
        for &notation in Notation::value_variants() {
            let text = normalized(&load(name, grammar), Scope::ParserRules, notation).unwrap();
            let normal = reread(&text, notation, Some("s"));
            assert_eq!(
                departures(&normal.grammar, normal.cfg.start, Scope::ParserRules),
                [],
                "{text}"
            );
        }
    }
}

#[test]
fn skipped_spaces_are_kept_by_a_conversion() {
    for source in [
        load("g.txt", "E -> E + id | ( E ) | id"),
        load(
            "G.g4",
            "e: e '+' ID | '(' e ')' | ID; ID: 'id'; WS: [ \\t]+ -> skip;",
        ),
    ] {
        for &notation in Notation::value_variants() {
            let other = reread(&converted(&source, notation).0, notation, None);
            check_language(&other, &["id", " ( id\t+ id ) "], &["i d", "id id", ""]);
        }
    }
}

#[test]
fn a_conversion_says_just_what_it_loses() {
    let losses =
        |grammar: &str| converted(&load("G.g4", grammar), crate::testing::notation("bnf")).1;
    assert_eq!(losses(include_str!("../../grammars/json.g4")), [""; 0]);
    for (grammar, lost) in [
        (
            "s: A B; A: 'a' -> pushMode(M); mode M; B: 'b';",
            "lexer modes are lost",
        ),
        (
            "s: ID | 'if' '!'; ID: [a-z]+;",
            "the lexer's choice of the first rule is lost: ID now also has texts that went to 'if'",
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

/// The four conditions, checked on the written BNF without the product's model.
fn check_normal_form(bnf: &str) {
    let joined = bnf
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .replace("> ::=", ">=");
    let mut rules: Vec<(&str, Vec<Vec<&str>>)> = Vec::new();
    for word in joined.split(' ') {
        match (word.strip_suffix('='), word) {
            (Some(name), _) => rules.push((name, vec![Vec::new()])),
            (_, "|") => rules.last_mut().unwrap().1.push(Vec::new()),
            (_, "\"\"") => {}
            _ => rules.last_mut().unwrap().1.last_mut().unwrap().push(word),
        }
    }
    assert!(!bnf.contains(['(', '*', '+', '?']), "{bnf}");
    for (at, (_, alternatives)) in rules.iter().enumerate() {
        let is_sequence = alternatives.len() == 1;
        assert!(
            is_sequence || alternatives.iter().all(|symbols| symbols.len() <= 1),
            "{bnf}"
        );
        assert!(
            !is_sequence
                || alternatives[0].len() > 1
                || (at == 0 && alternatives[0].iter().all(|symbol| symbol.starts_with('"'))),
            "{bnf}"
        );
        let mut used = rules
            .iter()
            .filter(|(name, _)| alternatives.iter().flatten().any(|symbol| symbol == name));
        assert!(
            used.all(|(_, other)| (other.len() == 1) != is_sequence),
            "{bnf}"
        );
    }
    assert_eq!(
        rules
            .iter()
            .map(|(_, alternatives)| alternatives.iter().collect::<BTreeSet<_>>())
            .collect::<BTreeSet<_>>()
            .len(),
        rules.len(),
        "{bnf}"
    );
}

#[test]
fn the_normal_form_keeps_the_language_meets_its_conditions_and_is_final() {
    for_all(400, toys(), |toy| {
        let source = toy.recognizer();
        let Some(text) = normalized(&source, Scope::ParserRules, crate::testing::notation("bnf"))
        else {
            return assert!(toy.outlines((4, 40, 0, 0)).is_empty());
        };
        check_normal_form(&text);
        let normal = reread(&text, crate::testing::notation("bnf"), Some("r0"));
        check_same_language(&source, &normal, &all_texts("ab", 5));
        assert_eq!(
            departures(&normal.grammar, normal.cfg.start, Scope::ParserRules),
            []
        );
        assert_eq!(
            normalized(&normal, Scope::ParserRules, crate::testing::notation("bnf")).unwrap(),
            text
        );
    });
}

#[test]
fn normalizing_gives_readable_names_and_leaves_the_lexer_as_it_was() {
    let source = load(
        "G.g4",
        "block: '{' statement* '}' EOF; statement: ID ('else' ID)? ';'; unused: 'key'; ID: [a-z]+; WS: ' ' -> skip;",
    );
    let text = normalized(
        &source,
        Scope::ParserRules,
        crate::testing::notation("antlr"),
    )
    .unwrap();
    assert!(
        text.contains("block : '{' statement_list '}' EOF ;") && text.contains("\nelse_opt : "),
        "{text}"
    );
    check_language(
        &reread(&text, crate::testing::notation("antlr"), None),
        &["{a else b; c;}"],
        &["{key;}"],
    );
    let whole = normalized(&source, Scope::AllRules, crate::testing::notation("antlr")).unwrap();
    check_language(
        &reread(&whole, crate::testing::notation("antlr"), None),
        &["{aelseb;key;}"],
        &["{ a;}"],
    );
}

#[test]
fn a_blow_up_is_refused() {
    let doubling: String = (0..60)
        .map(|at| format!("a{at} ::= a{0} a{0}\n", at + 1))
        .collect();
    let error = normalize(
        &load("g.bnf", &(doubling + "a60 ::= 'k'")),
        Scope::ParserRules,
        crate::testing::notation("bnf"),
        Steps::Skipped,
        &Budget::default(),
    )
    .unwrap_err();
    assert!(error.message.contains("past the limit on normal form size"));
}

#[test]
fn each_departure_from_the_normal_form_is_named() {
    for (grammar, what) in [
        ("s ::= 'a'* 'b'", "nested operator"),
        ("s ::= 'a' 'b' | 'c'", "is neither"),
        ("s ::= t | 'a'  t ::= 'b' | 'c'", "own form"),
        ("s ::= t 'a'  t ::= 'b'", "single symbol"),
        (
            "s ::= t u  t ::= 'a' | 'b'  u ::= 'b' | 'a'",
            "same right side",
        ),
    ] {
        let recognizer = load("g.bnf", grammar);
        assert!(
            departures(
                &recognizer.grammar,
                recognizer.cfg.start,
                Scope::ParserRules
            )[0]
            .message
            .contains(what),
            "{grammar}"
        );
    }
}
