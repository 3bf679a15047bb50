//! The recognizer against brute force, against ANTLR's trees, and on what it says of a rejection.

use std::collections::BTreeSet;

use super::{Chart, ChartItem, Count, Recognizer, Rejection};
use crate::source::{Budget, Stop};
use crate::testing::{accepts, all_texts, check_language, for_all, load, load_files, toys, tree};

fn count(recognizer: &Recognizer, text: &str) -> Option<Count> {
    recognizer
        .parse(text, &Budget::default())
        .unwrap()
        .ok()
        .map(|parse| parse.count(&Budget::default()).unwrap())
}

#[track_caller]
fn check_tree(grammar: &str, text: &str, lisp: &str) {
    assert_eq!(tree(&load("G.g4", grammar), text).lisp(), lisp);
}

#[test]
fn verdicts_and_counts_are_those_of_brute_force() {
    for_all(150, toys(), |toy| {
        let recognizer = toy.recognizer();
        for text in all_texts("ab", 4) {
            let expected = toy.count(&text).map_or(Some(Count::Infinite), |count| {
                (count > 0).then(|| Count::Finite(count.into()))
            });
            assert_eq!(count(&recognizer, &text), expected, "{text:?}");
        }
    });
}

#[test]
fn each_listed_tree_is_another_derivation_of_the_text() {
    for_all(150, toys(), |toy| {
        let recognizer = toy.recognizer();
        for parse in all_texts("ab", 4)
            .iter()
            .filter_map(|text| recognizer.parse(text, &Budget::default()).unwrap().ok())
        {
            let listed = parse.listed_trees(&recognizer).min(12);
            let derivations: BTreeSet<String> = (0..listed)
                .map(|number| format!("{:?}", parse.derivation(&recognizer, number).unwrap()))
                .collect();
            assert_eq!(derivations.len() as u64, listed);
            for tree in (0..listed).map(|number| parse.tree(&recognizer, number).unwrap()) {
                assert_eq!(
                    tree.leaves()
                        .map(|bytes| &tree.text()[bytes])
                        .collect::<String>(),
                    **parse.text()
                );
            }
        }
    });
}

#[test]
fn precedence_never_changes_the_language_and_the_chart_agrees() {
    for_all(150, toys(), |toy| {
        let (plain, antlr) = (
            toy.recognizer(),
            load_files(&[("toy.g4", &toy.antlr())], Some("r0")),
        );
        for text in all_texts("ab", 5) {
            assert_eq!(accepts(&antlr, &text), accepts(&plain, &text), "{text:?}");
            let chart = Chart::new(&plain, &text, &Budget::default()).unwrap();
            let is_whole = |item: &ChartItem| {
                item.origin == 0
                    && chart.dotted_rule(*item).starts_with("r0")
                    && chart.dotted_rule(*item).ends_with('•')
            };
            assert_eq!(
                chart.rows[text.len()].items.iter().any(is_whole),
                accepts(&plain, &text),
                "{text:?}"
            );
        }
    });
}

#[test]
fn trees_are_counted_without_being_listed() {
    let catalan_40 = "2622127042276492108820";
    assert_eq!(
        count(&load("g.bnf", "s ::= s s | 'k'"), &"k".repeat(41))
            .unwrap()
            .to_string(),
        catalan_40
    );
}

#[test]
fn right_recursion_takes_linear_space_where_lookahead_cannot_help() {
    let recognizer = load(
        "g.bnf",
        "top ::= s '.' | 'x' s 'a'  s ::= 'a' rest  rest ::= s | ''",
    );
    let parse = recognizer
        .parse(&("a".repeat(3_000) + "."), &Budget::default())
        .unwrap()
        .unwrap();
    assert!(parse.size() < 3_000 * 20, "{}", parse.size());
    assert_eq!(
        parse
            .into_tree(&recognizer)
            .unwrap()
            .lisp()
            .matches("(s a")
            .count(),
        3_000
    );
}

#[test]
fn a_cycle_is_left_out_of_the_first_tree_and_taken_once_in_the_second() {
    let recognizer = load("g.bnf", "s ::= s | 'k'");
    let parse = recognizer.parse("k", &Budget::default()).unwrap().unwrap();
    assert_eq!(
        [0, 1].map(|number| parse.tree(&recognizer, number).unwrap().lisp()),
        ["(s k)", "(s (s k))"]
    );
}

// The trees below are those of ANTLR 4.13.2.
#[test]
fn the_order_of_alternatives_is_precedence() {
    let grammar =
        "e: e '!' | <assoc=right> e '^' e | '-' e | e '*' e | e '+' e | 'not' e | e '?' | 'n';";
    check_tree(
        grammar,
        "n+n*n+n",
        "(e (e (e n) + (e (e n) * (e n))) + (e n))",
    );
    check_tree(
        grammar,
        "-n^n^n!",
        "(e - (e (e n) ^ (e (e n) ^ (e (e n) !))))",
    );
    check_tree(grammar, "n*notn+n", "(e (e n) * (e not (e (e n) + (e n))))");
    check_tree(grammar, "n+n?*n", "(e (e (e (e n) + (e n)) ?) * (e n))");
    assert_eq!(
        count(&load("G.g4", grammar), "-n*notn+n?^n!")
            .unwrap()
            .to_string(),
        "1"
    );
}

#[test]
fn the_first_tree_is_antlrs() {
    check_tree(
        "s: 'i' s ('e' s)? | 'x';",
        "iixex",
        "(s i (s i (s x) e (s x)))",
    );
    check_tree(
        "t: s EOF; s: 'i' s ('e' s)?? | 'x';",
        "iixex",
        "(t (s i (s i (s x)) e (s x)) <EOF>)",
    );
    check_tree(
        "s: a* b* EOF; a: 'x'; b: 'x';",
        "xx",
        "(s (a x) (a x) <EOF>)",
    );
    check_tree(
        "s: a*? b* EOF; a: 'x'; b: 'x';",
        "xx",
        "(s (b x) (b x) <EOF>)",
    );
    check_tree(
        "s: a b EOF; a: 'x' | 'x' 'x'; b: 'x'+;",
        "xxx",
        "(s (a x) (b x x) <EOF>)",
    );
    check_tree(
        "s: e .*? ';' ~';' EOF; e: ; W: [a-z];",
        "a;;b",
        "(s e a ; ; b <EOF>)",
    );
}

#[test]
fn the_lexer_takes_the_longest_match_and_then_the_first_rule() {
    let recognizer = load(
        "G.g4",
        "s: 'if' ID | KEY; ID: [a-z]+; KEY: 'key' | 'K'; WS: ' ' -> skip;",
    );
    check_language(
        &recognizer,
        &["if iff", "if key", "K"],
        &["if if", "ifx", "key"],
    );
}

#[test]
fn token_rules_may_be_recursive_lazy_or_end_with_the_text() {
    let recognizer = load(
        "G.g4",
        r"s: (C | L | 'x')+; C: '/*' (C | .)*? '*/'; L: '#' ~'\n'* ('\n' | EOF);",
    );
    check_language(
        &recognizer,
        &["/* a /* b */ c */x", "x#end", "#\n/**/"],
        &["/* a */ b */", "/* a"],
    );
}

#[test]
fn modes_and_commands_run_as_in_antlr() {
    let lexer = r#"lexer grammar L; channels { NOTES }
        OPEN: '"' -> more, pushMode(IN); ID: [a-z]+; ALIAS: '$' -> type(ID);
        NOTE: '!' -> channel(NOTES); BACK: '}' -> popMode;
        mode IN; STRING: '"' -> popMode; CHAR: . -> more;"#;
    let recognizer = load_files(
        &[
            (
                "P.g4",
                "parser grammar P; options { tokenVocab = L; } s: (ID | STRING | BACK)* EOF;",
            ),
            ("L.g4", lexer),
        ],
        None,
    );
    assert_eq!(
        tree(&recognizer, r#"a!"b !"$"#).lisp(),
        r#"(s a "b !" $ <EOF>)"#
    );
    assert!(!accepts(&recognizer, "}"));
}

#[test]
fn a_token_that_matches_nothing_does_not_hang_the_lexer() {
    check_language(&load("G.g4", "s: A* EOF; A: 'a'*;"), &["aa"], &["ab"]);
}

#[test]
fn a_rejection_says_where_what_was_found_and_what_was_expected() {
    let recognizer = load("G.g4", "s: N ('+' N)*; N: [0-9]+; WS: [ \\n] -> skip;");
    let reject = |text| {
        recognizer
            .parse(text, &Budget::default())
            .unwrap()
            .unwrap_err()
            .to_string()
    };
    assert_eq!(reject("1 +\n + 2"), "2:2: unexpected '+'; expected N");
    assert_eq!(
        reject("1 22"),
        "1:3: unexpected '22'; expected '+' or the end of the text"
    );
    assert_eq!(reject("1+"), "1:3: the text ends too soon; expected N");
    assert_eq!(reject("1+é+"), "1:3: no token matches 'é'; expected N");
}

#[test]
fn how_a_file_was_saved_is_overlooked_and_does_not_hide_the_real_fault() {
    let recognizer = load(
        "G.g4",
        r"s: N (('\n' | '\t') N)*; N: [0-9]+; WS: ' ' -> skip;",
    );
    let (verdict, note) = recognizer
        .parse_saved("1\t2\r\n\u{a0}3\r\n", &Budget::default())
        .unwrap();
    assert!(verdict.is_ok());
    assert_eq!(
        note.unwrap().message,
        "the text is accepted apart from its CR or CRLF line ends, \
         its non-breaking spaces and its final line end"
    );
    let rejection = recognizer
        .parse_saved("1\r\n2 3\r\n", &Budget::default())
        .unwrap()
        .0
        .unwrap_err();
    assert_eq!(
        (
            rejection.position.line,
            rejection.position.column,
            rejection.bytes()
        ),
        (2, 3, 5..6)
    );
}

#[test]
fn the_chart_is_the_textbooks() {
    let chart = Chart::new(&load("g.txt", "S -> S + n | n"), "n+", &Budget::default()).unwrap();
    let row = |at: usize| {
        chart.rows[at]
            .items
            .iter()
            .map(|item| {
                format!(
                    "{} {} {}",
                    item.operation,
                    item.origin,
                    chart.dotted_rule(*item)
                )
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(row(0), ["predict 0 S → • S '+' 'n'", "predict 0 S → • 'n'"]);
    assert_eq!(row(1), ["scan 0 S → 'n' •", "complete 0 S → S • '+' 'n'"]);
    assert_eq!(row(2), ["scan 0 S → S '+' • 'n'"]);
}

#[test]
fn cancelled_work_stops() {
    let budget = Budget::default();
    budget.cancel();
    assert_eq!(
        load("g.bnf", "s ::= 'k'").parse("k", &budget).unwrap_err(),
        Stop::Cancelled
    );
}

fn rejection(grammar: &str, text: &str) -> Rejection {
    let verdict = load("g.bnf", grammar).parse(text, &Budget::default());
    verdict.unwrap().unwrap_err()
}

#[test]
fn a_text_that_an_exception_rules_out_is_told_so() {
    let assignment = "s ::= 'let ' name '=' [0-9]\nname ::= [a-z]+ - 'do'";
    for text in ["let do=1", "let do=?"] {
        assert_eq!(
            rejection(assignment, text).to_string(),
            "1:5: an exception rules out 'do'; `name` has [a-z]+ - 'do'"
        );
    }
    for (grammar, text, bytes) in [
        ("s ::= [a-z]+ - 'do'", "do", 0..2),
        ("s ::= [a-z]* - ''", "", 0..0),
        ("s ::= (([a-z]+ - 'do') - 'od') ';' | 'do' '!'", "do;", 0..2),
        ("s ::= ([a-z;]+ - 'do') ';'", "do;", 0..2),
        ("s ::= '<' (c - 'é')* '>'\nc ::= [a-zé]", "<aébc>", 2..4),
        ("s ::= '<' (c - 'é')* '>'\nc ::= [a-zé]", "<aé", 2..4),
        ("s ::= (([a-z]+ - 'do') - ('d' [a-z])) ';'", "do;", 0..2),
    ] {
        let rejection = rejection(grammar, text);
        assert!(
            rejection.what_was_found().contains("exception"),
            "{grammar}"
        );
        assert_eq!(rejection.bytes(), bytes, "{grammar}");
    }
}

#[test]
fn json_names_the_exception_beside_where_the_parser_stopped() {
    assert_eq!(
        rejection("s ::= [a-z]+ - 'do'", "do").to_json(),
        serde_json::json!({
            "line": 1, "column": 3, "found": "<EOF>", "expected": ["[a-z]"],
            "exception": { "line": 1, "column": 1, "text": "do", "rule": "s" },
        })
    );
}

#[test]
fn an_exception_is_not_blamed_for_another_fault() {
    let strings = "s ::= t ('+' t)*\nt ::= '/' (c - '/')* '/'\nc ::= [a-z+/]";
    let comment = "s ::= '{' (c* - (c* '}' c*)) '}' '(' 'x' ')'\nc ::= [a-z(){}]";
    let assignment = "s ::= id '=' id\nid ::= [a-z]+ - 'if'";
    for (grammar, text, found) in [
        (assignment, "if_x=a", "unexpected '_'"),
        (assignment, "a=if_", "unexpected '_'"),
        (assignment, "if", "the text ends too soon"),
        (strings, "/a/x", "unexpected 'x'"),
        (strings, "/a/++/b/", "unexpected '+'"),
        (strings, "/a/+/", "the text ends too soon"),
        (comment, "{a}(x", "the text ends too soon"),
        ("s ::= ([a-z]+ - 'do') ';'", "dot", "the text ends too soon"),
        ("s ::= ([a-z]* - '') ';'", ";", "unexpected ';'"),
    ] {
        assert_eq!(rejection(grammar, text).what_was_found(), found, "{text}");
    }
}

#[test]
fn a_token_of_no_characters_is_named_as_the_cause() {
    let in_the_middle = "s: B C; B: 'b'; A: 'a'* -> mode(M); mode M; C: 'c';";
    for (grammar, text) in [("s: ; A: 'a'*;", ""), (in_the_middle, "bc")] {
        let verdict = load("G.g4", grammar).parse(text, &Budget::default());
        assert_eq!(
            verdict.unwrap().unwrap_err().what_was_found(),
            "A matches the empty text, so the lexer reads that as a token"
        );
    }
}
