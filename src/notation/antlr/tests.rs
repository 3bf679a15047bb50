//! Reading ANTLR 4.

use crate::notation::tests::{check_finding, findings};
use crate::source::Paint;
use crate::testing::{check_language, load, load_files, read_files, tree};

#[test]
fn common_slips_are_located_and_explained() {
    check_finding(
        "G.g4",
        "s: a\na: 'x';",
        "Error 1:5 the rule before `a` has no end; add `;` here",
    );
    check_finding("G.g4", "s: 'x;", "Error 1:4 this quote is never closed");
    check_finding(
        "G.g4",
        "s: \"x\";",
        "Error 1:4 ANTLR's literals take single quotes",
    );
    check_finding("G.g4", "s: ‘x’;", "Error 1:4 `‘` is a curly quote");
    check_finding("G.g4", "s: ('x';", "Error 1:8 unexpected `;`");
    check_finding(
        "G.g4",
        "A: 'a' -> pushMode(M);",
        "Error 1:11 there is no mode `M`",
    );
    check_finding(
        "G.g4",
        "A: [\\p{Nope}];",
        "Error 1:4 the Unicode property `Nope` is not known",
    );
    check_finding(
        "G.g4",
        "parser grammar P; options { tokenVocab = L; } s: A;",
        "Error 1:42 cannot read the lexer `L`",
    );
}

#[test]
fn all_semantic_errors_come_at_once() {
    let text = "grammar G;\ns: 'a' trem A;\nterm: 'b';\nterm: 'c';\nA: B [z-a];";
    let expected = [
        "Error 2:8 `trem` is not defined; did you mean `term`?",
        "Error 4:1 `term` is defined twice; rename one, or join them with `|`",
        "Error 5:4 `B` is not defined; define it, or quote it if it is a terminal",
        "Error 5:6 this range runs backwards; put its lower end first",
    ];
    assert_eq!(findings("G.g4", text), expected);
    let reading = read_files(&[("G.g4", text)]);
    let shown = reading.diagnostics[1].render(&reading.sources, Paint::Plain);
    assert!(
        shown.contains("G.g4:4:1")
            && shown.contains("3 | term: 'b';")
            && shown.contains("first defined here"),
        "{shown}"
    );
}

#[test]
fn antlrs_decorations_are_read_and_code_is_only_warned_of() {
    let text = r#"/** Doc. */ grammar G;
        options { superClass = a.B; } tokens { T, U }
        @parser::members { String s = "}"; /* } */ char c = '}'; }
        s returns [int[] v] throws E locals [int i] @init { i = 0; }
          : x=e[1] ys+=e[a[0]]* {$i > 0}?<fail='no'> EOF # One
          | <assoc=right> ('b' | (options { k = 1; } : 'c')) # Two
          ; catch [E e] { } finally { }
        e[int p] : 'a' ;"#;
    check_language(&load("G.g4", text), &["a", "aaa", "c"], &["", "bc"]);
    let warnings: Vec<String> = findings("G.g4", text)
        .into_iter()
        .filter(|found| found.contains("actions"))
        .collect();
    assert_eq!(warnings.len(), 1);
    check_finding("G.g4", text, "Warning 2:48 the token `T` has no rule");
}

#[test]
fn escapes_sets_and_properties() {
    let grammar = r"s: A | B | C | D;
        A: '\u0041\u{1F600}\uD83D\uDE00\t\\\'';
        B: [\]\-a-c\p{Greek}];
        C: ~[\P{InCyrillic}];
        D: ~('!' | '#'..'~' | [\u0080-\u{10FFFF}]);";
    check_language(
        &load("G.g4", grammar),
        &["A😀😀\t\\'", "]", "-", "λ", "ж", "\""],
        &["d", "é", "!"],
    );
}

#[test]
fn case_is_ignored_for_a_grammar_or_a_rule() {
    let grammar = "grammar G; options { caseInsensitive = true; }
        s: 'if' A B;
        A: [a-c] ~'x';
        B options { caseInsensitive = false; } : 'z';";
    check_language(&load("G.g4", grammar), &["IfB.z"], &["ifaXz", "ifa.Z"]);
}

#[test]
fn imports_nest_override_and_may_form_a_cycle() {
    let files = [
        ("A.g4", "grammar A; import B; s: b c N; c: 'own';"),
        ("B.g4", "parser grammar B; import X=C; b: 'b'; c: 'lost';"),
        ("C.g4", "lexer grammar C; import B; N: [0-9];"),
    ];
    check_language(&load_files(&files, None), &["bown1"], &["blost1"]);
}

#[test]
fn either_file_of_a_split_pair_will_do() {
    let (lexer, parser) = (
        ("XLexer.g4", "lexer grammar XLexer; A: 'a';"),
        (
            "Other.g4",
            "parser grammar Other; options { tokenVocab=XLexer; } s: 'a' A;",
        ),
    );
    for files in [[lexer, parser], [parser, lexer]] {
        assert_eq!(tree(&load_files(&files, None), "aa").lisp(), "(s a a)");
    }
}

#[test]
fn arguments_to_a_rule_of_another_file_are_no_set() {
    let files = [
        (
            "Top.g4",
            "grammar Top; import Calls, Takes; top: call own[7]; own[int n]: 'o';",
        ),
        (
            "Calls.g4",
            "parser grammar Calls; call: take[1] take[2]* own[3];",
        ),
        ("Takes.g4", "parser grammar Takes; take[int n]: 't';"),
    ];
    check_language(&load_files(&files, None), &["too", "tttoo"], &["t1oo"]);
}

#[test]
fn arguments_may_span_lines_and_hold_brackets() {
    for arguments in [
        "[$x.text,\n2]",
        " [\n1\n]",
        r#"["]"]"#,
        "[']']",
        "['[', ']']",
        r#"[f("a]b", '\''), "["]"#,
        "[x[1]]",
    ] {
        let grammar = format!("s: x=a{arguments} 'b' a{arguments}*; // it's\na[int n]: 'a';");
        check_language(&load("G.g4", &grammar), &["ab", "abaa"], &["a", "a]b"]);
    }
}

#[test]
fn a_set_of_quotes_after_a_name_is_no_argument() {
    let grammar = r#"s: a['] 'x' ['] | a ["] 'y' ["]; a: 'a';"#;
    check_language(&load("G.g4", grammar), &["a'x'", "a\"y\""], &["a"]);
}

#[test]
fn a_set_that_spans_lines_is_not_dropped_as_arguments() {
    check_finding(
        "G.g4",
        "s: X; X: A [a-z\n0-9]; A: 'a';",
        "Error 1:10 `A` takes no arguments",
    );
}

#[test]
fn sets_in_parser_rules_share_characters_with_literals() {
    check_language(
        &load("G.g4", "s: '0' [0-9] ID; ID: [a-z]+;"),
        &["00x", "07x"],
        &["70x"],
    );
    check_language(
        &load("G.g4", "s: 'if' | [a-z]+ '=';"),
        &["if", "if="],
        &["i"],
    );
}

#[test]
fn the_default_start_rule() {
    for (text, start) in [
        ("a: b; b: 'b'; c: b EOF;", "c"),
        ("b: 'b'; a: b a?;", "a"),
        ("a: b; b: a | 'b';", "a"),
        ("P: Q; Q: 'q';", "P"),
    ] {
        let recognizer = load("G.g4", text);
        assert_eq!(recognizer.grammar.rule(recognizer.cfg.start).name, start);
    }
}
