use crate::source::{Paint, Severity};
use crate::testing::{check_language, load, load_files, read_files, tree};

/// Each diagnostic of a grammar, as `severity line:column message; help`.
fn findings(name: &str, text: &str) -> Vec<String> {
    let reading = read_files(&[(name, text)]);
    let show = |found: &crate::source::Diagnostic| {
        let place = found
            .span
            .map(|span| reading.sources.position(span))
            .map_or_else(String::new, |at| format!("{}:{} ", at.line, at.column));
        format!("{:?} {place}{}", found.severity, found.summary())
    };
    reading.diagnostics.iter().map(show).collect()
}

#[track_caller]
fn check_finding(name: &str, text: &str, start: &str) {
    let found = findings(name, text);
    assert!(found.iter().any(|own| own.starts_with(start)), "{found:#?}");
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
    check_finding(
        "g.ebnf",
        "s = 'a'+;",
        "Error 1:8 ISO EBNF has no `*` or `+`",
    );
    check_finding("g.bnf", "<s> ::= <t>", "Error 1:9 `t` is not defined");
    check_finding(
        "g.grambler",
        "s: 'a' \"b(?=c)\";",
        "Error 1:10 this regex uses lookahead",
    );
    check_finding("g.txt", "S -> a\nT b", "Error 2:3 unexpected `b`");
    check_finding("g.bnf", " \n", "Error `g.bnf` has no rules");
    check_finding("g.g4", "// only this", "Error `g.g4` has no rules");
}

#[test]
fn deep_nesting_is_a_limit_in_every_notation() {
    for (name, head, depth) in [
        ("G.g4", "s:", 101),
        ("G.g4", "s:", 100_000),
        ("g.ebnf", "s=", 100_000),
        ("g.bnf", "s::=", 100_000),
    ] {
        let found = findings(
            name,
            &format!("{head}{}'k'{};", "(".repeat(depth), ")".repeat(depth)),
        );
        assert!(found[0].contains("past the limit on nesting"), "{found:?}");
    }
}

#[test]
fn antlrs_decorations_are_read_and_code_is_only_warned_of() {
    let text = r#"/** Doc. */ grammar G;
        options { superClass = a.B; } tokens { T, U } @parser::members { String s = "}"; /* } */ char c = '}'; }
        s returns [int[] v] throws E locals [int i] @init { i = 0; } : x=e[1] ys+=e[a[0]]* {$i > 0}?<fail='no'> EOF # One
          | <assoc=right> ('b' | : 'c') # Two ; catch [E e] { } finally { }
        e[int p] : 'a' ;"#
        .replace("| : 'c'", "| (options { k = 1; } : 'c')");
    check_language(&load("G.g4", &text), &["a", "aaa", "c"], &["", "bc"]);
    let warnings: Vec<String> = findings("G.g4", &text)
        .into_iter()
        .filter(|found| found.contains("actions"))
        .collect();
    assert_eq!(warnings.len(), 1);
    check_finding("G.g4", &text, "Warning 2:48 the token `T` has no rule");
}

#[test]
fn escapes_sets_and_properties() {
    let grammar = r"s: A | B | C | D; A: '\u0041\u{1F600}\uD83D\uDE00\t\\\''; B: [\]\-a-c\p{Greek}]; C: ~[\P{InCyrillic}]; D: ~('!' | '#'..'~' | [\u0080-\u{10FFFF}]);";
    check_language(
        &load("G.g4", grammar),
        &["A😀😀\t\\'", "]", "-", "λ", "ж", "\""],
        &["d", "é", "!"],
    );
}

#[test]
fn case_is_ignored_for_a_grammar_or_a_rule() {
    let grammar = "grammar G; options { caseInsensitive = true; } s: 'if' A B; A: [a-c] ~'x'; B options { caseInsensitive = false; } : 'z';";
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
    let start = |text: &str| {
        load("G.g4", text)
            .grammar
            .rule(load("G.g4", text).cfg.start)
            .name
            .clone()
    };
    assert_eq!(
        [
            "a: b; b: 'b'; c: b EOF;",
            "b: 'b'; a: b a?;",
            "a: b; b: a | 'b';",
            "P: Q; Q: 'q';"
        ]
        .map(start),
        ["c", "a", "a", "P"]
    );
}

#[test]
fn iso_ebnf() {
    let grammar =
        "(* a (* nested *) remark *) größe der zahl = 2 * (ziffer - '0'), (/ '.' /), (: 'x' ! 'y' :) / {'z'}- | .
        ziffer = '0' | \"1\" | ? [2-4] ?;";
    let recognizer = load_files(&[("g.ebnf", grammar)], Some("größe der zahl"));
    check_language(
        &recognizer,
        &["12", "41.xyx", "zz", ""],
        &["10", "1", "12z"],
    );
    check_finding(
        "g.ebnf",
        "s = 'a' - t; t = 'a', t | 'b';",
        "Error 1:11 the right side of this exception is recursive",
    );
    check_finding(
        "g.ebnf",
        "s = ? any character ? | 'a';",
        "Warning 1:5 this special sequence matches nothing",
    );
    check_language(
        &load(
            "g.ebnf",
            "id = (l, {l}) - key; l = ? [a-z] ?; key = 'if' | 'i';",
        ),
        &["iff", "f"],
        &["if", "i"],
    );
    check_language(
        &load(
            "g.ebnf",
            "s = letter-vowel, my-name; letter = 'a'|'b'; vowel = 'a'; my-name = “c”;",
        ),
        &["bc"],
        &["ac"],
    );
}

#[test]
fn ebnf_without_commas_is_read_only_if_it_has_one_reading() {
    check_language(
        &load(
            "g.ebnf",
            "s = big word word '!'\nbig word = 'B'\nword = 'w'",
        ),
        &["Bw!"],
        &["Bww!"],
    );
    check_finding(
        "g.ebnf",
        "s = a b 'x'; a = 'a'; b = 'b'; a b = 'c';",
        "Error 1:5 this can be read as `a, b` or as `a b`; put commas",
    );
    check_finding(
        "g.ebnf",
        "s = 'x' a b = 'b'",
        "Error 1:9 it is not clear which of these words start a new rule; add `;`",
    );
}

#[test]
fn bnf_with_the_w3c_forms_and_without_quotes() {
    let w3c = "[1] Name ::= Start (Char - '.')* #x21? /* c */ [ wfc: Unique ]\n[2] Start ::= [^#x0-@] \n[3a] Char ::= [a-c#x2E-#x30]+";
    check_language(&load("g.ebnf", w3c), &["Zab0!", "é"], &["0", "Z."]);
    check_language(
        &load(
            "g.bnf",
            "<a list> ::= <x> { \",\" <x> } [ \";\" ]\n<x> ::= 'x' | \"\"",
        ),
        &["x,,x;", ""],
        &["xx"],
    );
    check_language(
        &load("g.bnf", "<e> ::= <e> + <d> | ( <e> ) | <d>\n<d> ::= 0 | 1"),
        &["(0+1)"],
        &["01"],
    );
    check_finding(
        "g.bnf",
        "<e> ::= <e> + \"n\" | \"n\"",
        "Warning 1:13 this `+` is read as a repetition",
    );
}

#[test]
fn textbook_arrows() {
    let ll = "E -> T E'\nE’ → + T E' | ε\nT -> (E)\n   | id | 'a|b'";
    assert_eq!(
        tree(&load("g.txt", ll), " id\u{a0}+\ta|b ").lisp(),
        "(E (T id) (E' + (T a|b) E'))"
    );
    assert_eq!(
        tree(&load("g.txt", "S -> aSb | ab"), "aabb").lisp(),
        "(S a (S a b) b)"
    );
    check_language(
        &load(
            "g.txt",
            "# c\nStmt -> id:=Expr | <long name>\nExpr -> Expr || Expr | NUM |\n<long name> -> λ",
        ),
        &["id := NUM || ", ""],
        &["id : = NUM"],
    );
    assert!(
        read_files(&[("g.txt", "S -> aSB | b")])
            .diagnostics
            .iter()
            .any(|found| found.severity == Severity::Warning)
    );
}

#[test]
fn arrows_as_slides_and_books_set_them() {
    let check = |grammar, accepted: &[&str], rejected: &[&str]| {
        check_language(&load("g.txt", grammar), accepted, rejected)
    };
    check(
        "S0 -> S\nS -> aSb ∣ lambda",
        &["", "aabb"],
        &["aSb", "lambda"],
    );
    check(
        "S → S₁ | S_2\nS₁ → 0S₁1 | 𝜀\nS_2 → 1S_20 | \\epsilon",
        &["0011", "10", ""],
        &["0110"],
    );
    check(
        "E -> T E1\nE1 -> plus T E1 | ε\nT -> NUM",
        &["NUM plus NUM"],
        &["NUM p l u s NUM"],
    );
    check("S → aSa,\nS → bSb,\nS → λ.", &["abba"], &["a.a,"]);
    check(
        "1 Goal → Expr\n(2) Expr → Expr + name\n3      | name",
        &["name+name"],
        &["name 3"],
    );
    check(
        "S -> A # A   // start | x\nA -> a | b | ... | z\t# any\nA -> 0 |\n 1 | 2",
        &["q#1"],
        &["x", "...#a"],
    );
    check_finding(
        "g.txt",
        "Start -> S\nS -> aSb | c",
        "Warning 2:6 `aSb` is one terminal",
    );
    check_finding("g.txt", "S -> a | ... | 9", "Error 1:10 these dots");
}

#[test]
fn bnf_as_slides_and_books_set_it() {
    check_language(
        &load("g.bnf", "<n> ::= <d><n> ∣ λ\n<d> ::= 0|1|...|9"),
        &["", "597"],
        &["...", "λ"],
    );
    check_finding(
        "g.bnf",
        "<s> ::= a { <s> }",
        "Warning 1:11 this `{` is read as a terminal",
    );
}

#[test]
fn grambler_and_its_java_classes() {
    let class = r#"package p; // addProduction("no"
        public class G extends Grammar { public G() { super();
            addProduction("s", new String[]{"n", "'\\n'", "s"}, new String[]{"n"});
            addProduction("n", new String[]{"\"\\d+\""});
            addProduction("n", new String[]{"'\\''"}); } }"#;
    for recognizer in [
        load("G.java", class),
        load("g.grambler", r#"s: n '\n' s | n; n: "\d+"; n: '\'';"#),
    ] {
        check_language(&recognizer, &["12\n'"], &["12'", "٣"]);
    }
}

#[test]
fn spaces_and_line_ends_of_any_kind_change_nothing() {
    for (name, text) in [
        ("G.g4", "s: 'a' t;\nt: 'b';\n"),
        ("g.ebnf", "s = 'a', t;\nt = 'b';\n"),
        ("g.bnf", "<s> ::= 'a' <t>\n<t> ::= 'b'\n"),
        ("g.txt", "s -> a t\nt -> b\n"),
        ("g.grambler", "s: 'a' t;\nt: 'b';\n"),
    ] {
        for (from, to) in [(" ", "\u{a0}"), (" ", "\t"), ("\n", "\r\n"), ("\n", "\r")] {
            assert_eq!(
                tree(
                    &load(name, &format!("\u{feff}{}", text.replace(from, to))),
                    "ab"
                )
                .lisp(),
                "(s a (t b))"
            );
        }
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
