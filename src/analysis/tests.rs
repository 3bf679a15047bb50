use super::{Ambiguity, Analysis, lint};
use crate::language::Effort;
use crate::report::analysis as words;
use crate::source::{Budget, Diagnostic};
use crate::testing::{layered, load};

/// The facts of each rule on one line, and the conflicts.
fn analysis(name: &str, text: &str) -> (Vec<String>, Vec<String>) {
    let recognizer = load(name, text);
    let grammar = &recognizer.grammar;
    let analysis = Analysis::new(&recognizer, &Budget::default()).unwrap();
    let rules = analysis.rules.iter().map(|facts| {
        let lines = words::rule(grammar, facts).join(";");
        lines.split_whitespace().collect::<Vec<_>>().join(" ")
    });
    let conflicts = analysis.conflicts.iter();
    let conflicts = conflicts.map(|conflict| words::conflict(grammar, conflict));
    (rules.collect(), conflicts.collect())
}

#[test]
fn first_and_follow_of_an_ll1_expression_grammar() {
    let (rules, conflicts) = analysis(
        "g.txt",
        "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id",
    );
    let expected = [
        "E: not nullable, least depth 2, shortest \"id\", indirect middle recursion; \
         FIRST '(' 'id'; FOLLOW ')' $",
        "E': nullable, least depth 0, shortest \"\", right recursion; \
         FIRST '+'; FOLLOW ')' $",
        "T: not nullable, least depth 1, shortest \"id\", indirect middle recursion; \
         FIRST '(' 'id'; FOLLOW ')' '+' $",
        "T': nullable, least depth 0, shortest \"\", right recursion; \
         FIRST '*'; FOLLOW ')' '+' $",
        "F: not nullable, least depth 0, shortest \"id\", indirect middle recursion; \
         FIRST '(' 'id'; FOLLOW ')' '*' '+' $",
    ];
    assert_eq!(rules, expected);
    assert_eq!(conflicts, [""; 0]);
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
fn lints() {
    let grammar = "grammar G;\ns: a K loop c EOF;\na: b 'x' | 'y';\nb: a;\nloop: 'l' loop;\n\
        c: c | 'c';\nlost: ('z'?)*;\nID: [a-z]+;\nK: 'key';\n// @pool K=no\n";
    let recognizer = load("G.g4", grammar);
    let show = |found: &Diagnostic| {
        let position = recognizer.grammar.sources.position(found.span.unwrap());
        format!("{} {}", position.line, found.message)
    };
    let expected = [
        "2 `s` never ends, so it has no text",
        "5 `loop` never ends, so it has no text",
        "6 `c` is in a cycle: c → c",
        "7 `lost` is unreachable: it is never used",
        "7 this loop is a cycle: its round can be empty",
        "9 `K` is always shadowed by `ID`",
        "10 this pool is ignored: `K` does not match 'no', a value of its pool; \
         the lexer reads it as the token ID",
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

#[test]
fn the_search_for_ambiguity_looks_both_into_lexemes_and_past_them() {
    let dangling = "s = 'if', name, 'then', s, ['else', s] | name ; name = 'x', {'x' | 'y'} ;";
    for (grammar, text) in [
        ("s = 'go', name ; name = 'x' | name, name ;", "go xxx"),
        (dangling, "if x then if x then x else x"),
    ] {
        let recognizer = layered(grammar, &["name"], &[]);
        let search = Ambiguity::search(&recognizer, Effort::Glance, &Budget::default());
        assert_eq!(search.unwrap().found.unwrap().trees[0].text(), text);
    }
}

#[test]
fn conflicts_that_are_settled_by_default_get_one_warning() {
    let warnings = |text: &str| -> Vec<String> {
        let recognizer = load("g.y", text);
        let mut found = lint(&recognizer, &Budget::default()).unwrap();
        found.retain(|own| own.message.contains("conflict"));
        let line = |own: &Diagnostic| recognizer.grammar.sources.position(own.span.unwrap()).line;
        let show = |own: &Diagnostic| format!("{} {}", line(own), own.message);
        found.iter().map(show).collect()
    };
    let action = "%%\ns: 'a' { f(); } 'b' 'c' | 'a' 'b' 'd';";
    let one = "2 the parser settles 1 shift/reduce conflict by default, against `s`";
    assert_eq!(warnings(action), [one]);
    let rules = "%%\ns: a 'x' 'y' | b 'x' 'z' | s ',' s;\na: 'q'; b: 'q';";
    let both = "2 the parser settles 1 shift/reduce conflict and 1 reduce/reduce conflict \
        by default, against `s` and `b`";
    assert_eq!(warnings(rules), [both]);
    assert_eq!(warnings(&format!("%expect 2 {rules}")), [both]);
    for quiet in [
        format!("%expect 1\n{action}"),
        format!("%glr-parser\n{rules}"),
        "%left ','\n%%\ns: s ',' s | 'a';".to_owned(),
    ] {
        assert_eq!(warnings(&quiet), [""; 0], "{quiet}");
    }
}
