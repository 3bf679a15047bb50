use std::collections::BTreeSet;
use std::sync::Arc;

use clap::ValueEnum;
use proptest::prelude::*;

use super::{
    Ambiguity, Analysis, Effort, Scope, Side, Steps, compare, convert, departures, lint, list,
    normalize,
};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::report::analysis as words;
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

fn analysis(name: &str, text: &str) -> (Vec<String>, Vec<String>) {
    let recognizer = load(name, text);
    let (grammar, analysis) = (
        &recognizer.grammar,
        Analysis::new(&recognizer, &Budget::default()).unwrap(),
    );
    let rules = analysis.rules.iter().map(|facts| {
        words::rule(grammar, facts)
            .join(";")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    });
    (
        rules.collect(),
        analysis
            .conflicts
            .iter()
            .map(|conflict| words::conflict(grammar, conflict))
            .collect(),
    )
}

#[test]
fn first_and_follow_of_an_ll1_expression_grammar() {
    let (rules, conflicts) = analysis(
        "g.txt",
        "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id",
    );
    let expected = [
        r#"E: not nullable, least depth 2, shortest "id", indirect middle recursion; FIRST '(' 'id'; FOLLOW ')' $"#,
        r#"E': nullable, least depth 0, shortest "", right recursion; FIRST '+'; FOLLOW ')' $"#,
        r#"T: not nullable, least depth 1, shortest "id", indirect middle recursion; FIRST '(' 'id'; FOLLOW ')' '+' $"#,
        r#"T': nullable, least depth 0, shortest "", right recursion; FIRST '*'; FOLLOW ')' '+' $"#,
        r#"F: not nullable, least depth 0, shortest "id", indirect middle recursion; FIRST '(' 'id'; FOLLOW ')' '*' '+' $"#,
    ];
    assert_eq!(
        (rules, conflicts),
        (expected.map(str::to_owned).to_vec(), Vec::new())
    );
}

#[test]
fn ll1_conflicts() {
    assert_eq!(
        analysis("g.txt", "S -> i S R | x\nR -> e S | ε").1,
        ["R: alternatives 1 and 2, on 'e' (FIRST/FOLLOW)"]
    );
    assert_eq!(
        analysis("g.txt", "S -> a b | c | a d").1,
        ["S: alternatives 1 and 3, on 'a' (FIRST/FIRST)"]
    );
    assert_eq!(
        analysis("G.g4", "s: 'a' (',' 'a')* ','? 'b'+ EOF;").1,
        ["s: going on with or leaving (',' 'a')*, on ',' (FIRST/FOLLOW)"]
    );
    assert_eq!(
        analysis("g.bnf", "s ::= [0-9] | '0' 'x'").1,
        ["s: alternatives 1 and 2, on '0' and [0-9] (FIRST/FIRST)"]
    );
}

#[test]
fn a_shortest_text_is_one_that_the_rule_really_has() {
    assert!(
        analysis("g.ebnf", "s = {'a'} - ('' | 'a');").0[0]
            .starts_with(r#"s: not nullable, least depth 0, shortest "aa""#)
    );
    assert!(
        analysis(
            "G.g4",
            "s: ID ID; K: 'a'; ID: L+; fragment L: [a-z]; WS: ' ' -> skip;"
        )
        .0[0]
            .starts_with(r#"s: not nullable, least depth 2, shortest "b b""#)
    );
}

#[test]
fn the_search_finds_a_shortest_ambiguous_text_and_claims_no_more() {
    let search = |text: &str| {
        words::ambiguity(
            &Ambiguity::search(&load("g.txt", text), Effort::Glance, &Budget::default()).unwrap(),
        )
    };
    assert_eq!(
        search("E -> E - E | n")[1..],
        [
            "  (E (E (E n) - (E n)) - (E n))",
            "  (E (E n) - (E (E n) - (E n)))"
        ]
    );
    assert!(search("E -> E - n | n")[0].ends_with("which is no proof"));
}

#[test]
fn the_list_is_that_of_brute_force() {
    for_all(200, toys(), |toy| {
        let recognizer = toy.recognizer();
        let expected: Vec<String> = all_texts("ab", 6)
            .into_iter()
            .filter(|text| accepts(&recognizer, text))
            .take(9)
            .collect();
        let (texts, _) = list(&recognizer, 9, Effort::Thorough, &Budget::default()).unwrap();
        assert_eq!(
            texts
                .into_iter()
                .filter(|text| text.len() <= 6)
                .collect::<Vec<_>>(),
            expected
        );
    });
}

#[test]
fn a_list_counts_tokens_and_knows_its_end() {
    let (texts, reach) = list(
        &load(
            "G.g4",
            "s: 'let' ID | 'a' 'a' 'a' | 'nothing'; ID: [a-z]+; WS: ' ' -> skip;",
        ),
        9,
        Effort::Glance,
        &Budget::default(),
    )
    .unwrap();
    assert_eq!(
        (texts, reach.is_all),
        (
            ["nothing", "let b", "a a a"].map(str::to_owned).to_vec(),
            true
        )
    );
}

#[test]
fn comparing_finds_the_shortest_difference() {
    let difference = |one: (&str, &str), other: (&str, &str)| {
        compare(
            &load(one.0, one.1),
            &load(other.0, other.1),
            &Budget::default(),
        )
        .unwrap()
        .difference
    };
    assert_eq!(
        difference(("a.txt", "S -> aSb | SS | ε"), ("b.txt", "S -> aSb | ε")),
        Some(("abab".to_owned(), Side::First))
    );
    assert_eq!(
        difference(
            ("a.g4", "s: ID; ID: [a-z]+;"),
            ("b.ebnf", "s = ? [a-z][a-z_]* ?;")
        ),
        Some(("a_".to_owned(), Side::Second))
    );
    assert_eq!(
        difference(
            ("a.g4", "s: 'a' '+'; WS: ' ' -> skip;"),
            ("b.g4", "s: 'a' '+';")
        ),
        Some(("a +".to_owned(), Side::First))
    );
    assert_eq!(
        difference(("a.txt", "S -> aSb | ε"), ("b.bnf", "s ::= ('a' s 'b')?")),
        None
    );
}

#[test]
fn lints() {
    let grammar = "grammar G;\ns: a K loop c EOF;\na: b 'x' | 'y';\nb: a;\nloop: 'l' loop;\nc: c | 'c';\nlost: ('z'?)*;\nID: [a-z]+;\nK: 'key';\n// @pool K=no\n";
    let recognizer = load("G.g4", grammar);
    let show = |found: &crate::source::Diagnostic| {
        format!(
            "{} {}",
            recognizer
                .grammar
                .sources
                .position(found.span.unwrap())
                .line,
            found.message
        )
    };
    let expected = [
        "2 `s` never ends, so it has no text",
        "5 `loop` never ends, so it has no text",
        "6 `c` is in a cycle: c → c",
        "7 `lost` is unreachable: it is never used",
        "7 this loop is a cycle: its round can be empty",
        "9 `K` is always shadowed by `ID`",
        "10 this pool is ignored: `K` does not match 'no', a value of its pool; the lexer reads it as the token ID",
        "3 `a` is indirectly left-recursive: a → b → a",
        "6 `c` is left-recursive: c → c",
        "8 no parser rule uses the token `ID`",
    ];
    assert_eq!(
        lint(&recognizer, &Budget::default())
            .unwrap()
            .iter()
            .map(show)
            .collect::<Vec<_>>(),
        expected
    );
}
