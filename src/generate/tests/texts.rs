//! The texts themselves: that they are read back as they were meant, and that they read well.

use std::collections::BTreeSet;

use serde::de::IgnoredAny;

use super::{builtin, items, set_of, texts};
use crate::generate::Generated;
use crate::testing::{load, load_files, tree};
use crate::workbook::BUILTINS;

#[track_caller]
fn check_texts(grammar: &str, words: &str, expected: &[&str]) {
    assert_eq!(texts(grammar, words), set_of(expected));
}

#[test]
fn tokens_are_spelled_so_that_the_lexer_gives_them_back() {
    check_texts("s: ID | 'x' '!'; ID: [xy];", "", &["y", "x!"]);
    check_texts(
        "s: '/' '/' | '/' '*'; C: '//' -> skip; NL: '\\n' -> skip;",
        "",
        &["/\n/", "/*"],
    );
    check_texts("s: C; C: '<' [a>]*? '>';", "repetitions=1", &["<>", "<a>"]);
    check_texts(
        "tokens { V } s: V | T; T: [\\uD800-\\uE000];",
        "",
        &["\u{e000}"],
    );
    check_texts("s: ('a' | EOF) 'b';", "", &["ab"]);
    check_texts(
        "s: 'if' '(' X '<' '-' X ')' X '(' X ',' X ')' ';'; X: [x]+; WS: ' ' -> skip;",
        "repetitions=0 X=x",
        &["if (x < -x) x(x, x);"],
    );
}

#[test]
fn unseen_text_takes_the_lexer_into_the_mode_of_a_token() {
    let parser = "parser grammar P; options { tokenVocab = L; } s: A B T A;";
    let lexer = "lexer grammar L; A: 'a'; GO: '>' -> skip, pushMode(M); Q: '\"' -> more, mode(S); \
                 mode M; B: 'b' -> popMode; \
                 mode S; T: '\"' -> mode(DEFAULT_MODE);";
    let recognizer = load_files(&[("P.g4", parser), ("L.g4", lexer)], None);
    assert_eq!(items(&recognizer, "", 1)[0].text(), "a>b\"\"a");
}

#[test]
fn the_tree_of_a_generated_text_respects_precedence_and_the_dangling_else() {
    for (grammar, can_be_ambiguous) in [
        ("e: e '*' e | e '+' e | '-' e | '(' e ')' | 'n';", false),
        ("s: 'i' s ('e' s)? | 'x';", true),
    ] {
        let recognizer = load("G.g4", grammar);
        let found = items(&recognizer, "", 200);
        for item in &found {
            assert_eq!(item.tree().lisp(), tree(&recognizer, item.text()).lisp());
        }
        assert_eq!(found.iter().any(Generated::is_ambiguous), can_be_ambiguous);
    }
}

#[test]
fn every_builtin_reads_well() {
    for own in BUILTINS {
        let name = own.name();
        let found = items(&builtin(name), "", 1_000);
        let texts = || found.iter().map(Generated::text);
        let mut lengths: Vec<usize> = texts().map(|text| text.chars().count()).collect();
        lengths.sort_unstable();
        let distinct = texts().collect::<BTreeSet<_>>().len();
        assert!((8..=80).contains(&lengths[500]), "{name}: {}", lengths[500]);
        assert!(lengths[990] <= 400, "{name}: {}", lengths[990]);
        assert!(distinct >= 700, "{name}: {distinct}");
        for item in &found {
            assert!(!item.is_ambiguous());
            assert_eq!(item.warnings().count(), 0);
            assert!(item.depth() <= 20);
            assert!(item.repetitions() <= 20);
        }
    }
}

#[test]
fn an_independent_parser_accepts_the_json() {
    for item in items(&builtin("json"), "STRING=", 1_000) {
        // JSON's grammar allows numbers and escapes that no program can hold.
        assert!(
            serde_json::from_str::<IgnoredAny>(item.text()).is_ok(),
            "{}",
            item.text()
        );
    }
}
