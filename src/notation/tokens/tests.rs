use crate::notation::tests::{check_finding, findings};
use crate::testing::{check_language, load};

#[test]
fn a_token_matches_its_own_name_and_a_customary_one_its_usual_texts() {
    let grammar = load(
        "g.bnf",
        "s ::= 'set' var_name '=' (INT_LITERAL | stringConstant | BLOB) EOF",
    );
    let accepted = [
        "set n = 12",
        "set n = \"a b\" EOF",
        "set var_name = INT_LITERAL",
        "set n = BLOB",
    ];
    check_language(
        &grammar,
        &accepted,
        &["set 1 = 1", "set n = m", "set set = 1", "set n = 1.5"],
    );
}

#[test]
fn one_warning_lists_the_tokens() {
    let found = findings("g.bnf", "s ::= 'go' A1 number A1 <any letter>");
    let listed = "Warning 1:12 `A1`, `number` and `any letter` have no rules";
    assert!(
        matches!(&found[..], [only] if only.starts_with(listed)),
        "{found:?}"
    );
}

#[test]
fn the_name_of_a_type_is_a_keyword() {
    let grammar = load(
        "g.bnf",
        "decl ::= type ID ';' | FLOAT ID '!'\ntype ::= INT | STRING",
    );
    check_language(&grammar, &["INT x;", "FLOAT x!"], &["1 x;", "1.5 x!"]);
}

#[test]
fn prose_has_the_texts_that_it_describes() {
    let grammar = load("g.ebnf", "s = '<', {? any character except \">\" ?}, '>';");
    check_language(&grammar, &["<a b>"], &["<a>b>"]);
}

#[test]
fn a_comment_declares_a_token() {
    let grammar = load(
        "g.bnf",
        "// @token colour = #[0-9a-f]{3}\ns ::= 'paint' colour",
    );
    check_language(&grammar, &["paint #0af"], &["paint colour", "paint #0a"]);
    check_finding(
        "g.bnf",
        "// @token c = (\ns ::= 'k' c",
        "Error 1:1 in the token `c`: bad regex",
    );
}

#[test]
fn any_other_name_is_reported_once_with_the_way_to_make_it_a_token() {
    let found = findings("g.bnf", "s ::= 'go' colour colour");
    assert!(
        matches!(&found[..], [only] if only.contains("`// @token colour = REGEX`")),
        "{found:?}"
    );
}

#[test]
fn the_start_rule_is_found_as_the_notation_suggests() {
    let start = |name: &str, text: &str| {
        let recognizer = load(name, text);
        recognizer.grammar.rule(recognizer.cfg.start).name.clone()
    };
    assert_eq!(
        start("g.bnf", "a ::= 'k'\nb ::= a\nc ::= a d\nd ::= c"),
        "c"
    );
    assert_eq!(start("g.bnf", "a ::= c\nb ::= c\nc ::= 'k'"), "a");
    assert_eq!(start("g.bnf", "%start b\na ::= b\nb ::= 'k'"), "b");
    assert_eq!(start("g.txt", "A -> a\nS -> A b"), "S");
    assert_eq!(start("g.txt", "A -> S a\nS -> A b | c\nU -> A"), "A");
}
